/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a board's chips are connected: the settings that are fixed while it runs.
 */

#pragma once

#include "common/chip/chip.h"
#include "common/chip/switch.h"

typedef struct
{
  const gchar *i2c_device;
  guint address; /* 7 bits, or 8 as in the datasheets */
  AkChipId chip;
  const gchar *reset_gpio, *powerdown_gpio; /* NULL when not wired */
  AkSwitchConfig video_switch;
} AkWiring;

/* The 7-bit form of an address that is given in either. */
guint ak_wiring_address (const AkWiring *wiring);

/* Whether @chip, or any chip if that is NULL, can be wired in this way. */
gboolean ak_wiring_check (
    const AkWiring *wiring, const AkChip *chip, GError **error);
