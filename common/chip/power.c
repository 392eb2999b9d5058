/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The order and the delays of powering up and down. */

#include "common/chip/power.h"

/* The AK8851 reads its address pin ten clocks after the reset ends. */
#define AFTER_RESET 1

static AkPowerTimes
longest_times (void)
{
  AkPowerTimes all = { 0 };

  for (AkChipId id = AK_CHIP_AUTO + 1; id < AK_N_CHIPS; id++) {
    const AkPowerTimes *times = &ak_chip_get (id)->power;

    all.reset_before_power_down =
        MAX (all.reset_before_power_down, times->reset_before_power_down);
    all.power_down = MAX (all.power_down, times->power_down);
    all.wake = MAX (all.wake, times->wake);
  }
  return all;
}

static gboolean
open_low (AkBus *bus, const gchar *name, AkLine **line, gulong then_wait,
    GError **error)
{
  if (!name)
    return TRUE;
  *line = bus->open_line (bus, name, FALSE, error);
  if (*line)
    bus->delay (bus, then_wait);
  return *line != NULL;
}

gboolean
ak_power_up (AkPower *power, AkBus *bus, const AkChip *chip, const gchar *reset,
    const gchar *power_down, GError **error)
{
  AkPowerTimes times = chip ? chip->power : longest_times ();

  *power = (AkPower){ bus, .times = times };
  if (!reset && !power_down)
    return TRUE;
  if (!open_low (
          bus, reset, &power->reset, times.reset_before_power_down, error) ||
      !open_low (bus, power_down, &power->power_down, times.power_down, error))
    return FALSE;

  if (power->power_down && !ak_line_set (power->power_down, TRUE, error))
    return FALSE;
  bus->delay (bus, times.wake);
  if (power->reset && !ak_line_set (power->reset, TRUE, error))
    return FALSE;
  bus->delay (bus, AFTER_RESET);
  return TRUE;
}

/* The AK8851 and the AK8856 must be in reset, with their clock running, before
 * the power-down pin falls. Without that pin the chip is not reset, since that
 * would turn its analog part on again. */
void
ak_power_down (AkPower *power)
{
  if (power->power_down) {
    if (power->reset) {
      ak_line_set (power->reset, FALSE, NULL);
      power->bus->delay (power->bus, power->times.reset_before_power_down);
    }
    ak_line_set (power->power_down, FALSE, NULL);
    /* A pull-up ends the pulse as soon as the line is released. */
    power->bus->delay (power->bus, power->times.power_down);
  }
  g_clear_pointer (&power->power_down, ak_line_free);
  g_clear_pointer (&power->reset, ak_line_free);
}
