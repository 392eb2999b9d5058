/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A model of the AK4254, which the simulated board wires to its bus. */

#pragma once

#include "common/chip/switch.h"

typedef struct AkSimSwitch AkSimSwitch;

/* A switch strapped and wired as @config says, with both outputs off. It may
 * be used from any thread, and outlives what is opened on it. */
AkSimSwitch *ak_sim_switch_new (const AkSwitchConfig *config);
void ak_sim_switch_free (AkSimSwitch *self);

/* For the board's AkBus. Each returns NULL for what is not the switch's. */
AkI2c *ak_sim_switch_open_i2c (AkSimSwitch *self, guint address);
AkSpi *ak_sim_switch_open_spi (AkSimSwitch *self, const gchar *device);
AkLine *ak_sim_switch_open_line (
    AkSimSwitch *self, const gchar *name, gboolean high);

/* The input that reaches @output (1 or 2), or 0 when that is off. */
guint ak_sim_switch_routed_input (AkSimSwitch *self, guint output);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkSimSwitch, ak_sim_switch_free)
