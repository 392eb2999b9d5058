/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AK4254, a video switch with seven inputs and two outputs. */

#pragma once

#include "common/bus/bus.h"

#define AK_SWITCH_FIRST_ADDRESS 0x10
#define AK_SWITCH_LAST_ADDRESS 0x13
#define AK_SWITCH_N_INPUTS 7
#define AK_SWITCH_N_OUTPUTS 2
#define AK_SWITCH_KEEP (-1)

/* How the switch is wired. @select_gpios chooses parallel control, @spi_device
 * 3-wire control, and @address alone I2C. Strings are NULL when not given. */
typedef struct
{
  const gchar *i2c_device;
  guint address; /* 0 when not given; 3-wire control sends its low two bits */
  const gchar *spi_device;
  const gchar *select_gpios; /* the output's SELx0,SELx1,SELx2 lines */
  const gchar *powerdown_gpio;
  guint output; /* 1 or 2: the one that feeds the decoder */
  /* For the other output: an input, 0 for off, or AK_SWITCH_KEEP. 3-wire
   * control cannot read what there is to keep, and turns it off. */
  gint other_input;
} AkSwitchConfig;

typedef struct AkSwitch AkSwitch;

/* Whether @config speaks of a switch at all. */
gboolean ak_switch_is_configured (const AkSwitchConfig *config);

/* Powers the switch up and selects @input. Errors are in AK_BUS_ERROR. */
AkSwitch *ak_switch_open (
    AkBus *bus, const AkSwitchConfig *config, guint input, GError **error);

/* @input is 1 to 7, or 0 for off. Selecting the same input again restores a
 * switch that was reset. */
gboolean ak_switch_select (AkSwitch *self, guint input, GError **error);

/* Turns the output off, powers down unless the other output is in use, and
 * frees @self. */
void ak_switch_close (AkSwitch *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkSwitch, ak_switch_close)
