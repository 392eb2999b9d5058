/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Drives a decoder's reset and power-down lines, in the order and with the
 * delays that its datasheet asks for. Both lines are active low. */

#pragma once

#include "common/bus/bus.h"
#include "common/chip/chip.h"

typedef struct
{
  AkBus *bus;
  AkLine *reset, *power_down; /* NULL when not wired */
  AkPowerTimes times;
} AkPower;

/* Takes the chip through a power-down and a reset, as far as the lines are
 * named. When @chip is NULL, the delays suit every chip. */
gboolean ak_power_up (AkPower *power, AkBus *bus, const AkChip *chip,
    const gchar *reset, const gchar *power_down, GError **error);

/* Also after a failed ak_power_up(), or on a zeroed @power. */
void ak_power_down (AkPower *power);
