/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks the wiring against a chip's table. */

#include "common/chip/wiring.h"

#include "common/chip/refuse.h"

guint
ak_wiring_address (const AkWiring *wiring)
{
  return wiring->address > 0x7F && wiring->address % 2 == 0
      ? wiring->address / 2
      : wiring->address;
}

gboolean
ak_wiring_check (const AkWiring *wiring, const AkChip *chip, GError **error)
{
  guint pin = ak_wiring_address (wiring) - AK_CHIP_FIRST_ADDRESS;

  if (!wiring->i2c_device)
    return ak_refuse (error,
        "No i2c-device is set. Name the decoder's bus, such as /dev/i2c-1, or "
        "set simulate=true");
  if (pin >= (chip ? chip->n_addresses : 2))
    return ak_refuse (error,
        "The %s has no i2c-address 0x%02x. It has 0x44 (0x88)%s",
        chip ? chip->name : "decoder", wiring->address,
        chip && chip->n_addresses == 1 ? "" : " and 0x45 (0x8a)");
  if (chip && wiring->reset_gpio && !chip->power.has_reset_pin)
    return ak_refuse (error,
        "The %s has no pin for reset-gpio. It has powerdown-gpio, which also "
        "resets it",
        chip->name);
  if (chip && wiring->powerdown_gpio && !wiring->reset_gpio &&
      chip->power.has_reset_pin)
    return ak_refuse (error,
        "The %s needs a reset after every power-down. Set reset-gpio too, or "
        "leave powerdown-gpio out",
        chip->name);
  return TRUE;
}
