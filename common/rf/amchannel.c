/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The shape of an AM television channel. */

#include "common/rf/amchannel.h"

#include "common/rf/fftfilter.h"

#include <math.h>

#define NYQUIST_SLOPE 0.5e6
#define CUTOFF_WIDTH 0.2e6

typedef struct
{
  const gchar *name;
  gdouble sound;
  gdouble weakest; /* sound, as a share of the vision carrier's power */
  gdouble cutoff; /* clear of the sound, and of NICAM at 5.85 MHz */
} System;

enum
{
  SYSTEM_M,
  SYSTEM_BG
};

/* System L is D/K with positive modulation. A weak peak at 4.5 MHz is more
 * likely to be the colour of PAL or SECAM than sound. */
static const System systems[] = {
  [SYSTEM_M] = { "M/N", 4.5e6, 0.02, 4.22e6 },
  [SYSTEM_BG] = { "B/G", 5.5e6, 0.002, 5.2e6 },
  { "I", 6.0e6, 0.002, 5.65e6 },
  { "D/K", 6.5e6, 0.002, 5.35e6 },
};

/* How far the sampled band reaches above (1) or below (-1) the carrier. */
static gdouble
room (const AkRfStation *station, gint side)
{
  if (side < 0 && !station->rates->is_iq)
    return station->carrier;
  return station->rates->input / 2 - side * station->carrier;
}

static gboolean
has_sound (const AkRfStation *station, const System *system, gint side)
{
  gdouble frequency = station->carrier + side * system->sound;
  AkRfPeak peak = ak_rf_periodogram_peak (station->spectrum, frequency, 150e3);

  return system->sound < room (station, side) &&
      fabs (peak.frequency - frequency) < 50e3 &&
      peak.power > system->weakest * station->power &&
      peak.power >
      5 * ak_rf_periodogram_median (station->spectrum, frequency, 300e3);
}

/* A neighbouring channel's vision carrier can be as far away as some system's
 * sound, so the nearest sound carrier wins. */
static const System *
find_sound (const AkRfStation *station, gint side)
{
  for (gsize i = 0; i < G_N_ELEMENTS (systems); i++) {
    if (has_sound (station, &systems[i], side))
      return &systems[i];
  }
  return NULL;
}

/* The vestige ends 1.25 MHz from the carrier at most. With nothing to choose
 * between the sides, as from a modulator that sends both, the wider one wins.
 */
static gint
side_by_picture (const AkRfStation *station)
{
  gdouble above = room (station, 1), below = room (station, -1);
  gdouble end = MIN (0.9 * MIN (above, below), 4e6), start = 1.3e6;

  if (end > start + 0.2e6) {
    gdouble middle = (start + end) / 2, reach = (end - start) / 2;
    gdouble upper = ak_rf_periodogram_median (
        station->spectrum, station->carrier + middle, reach);
    gdouble lower = ak_rf_periodogram_median (
        station->spectrum, station->carrier - middle, reach);

    if (MAX (upper, lower) > 1.5 * MIN (upper, lower))
      return upper > lower ? 1 : -1;
  }
  return below > above + 0.1e6 && above < 6e6 ? -1 : 1;
}

static gint
find_side (const AkRfStation *station)
{
  const System *upper = find_sound (station, 1);
  const System *lower = find_sound (station, -1);

  if (upper == lower)
    return side_by_picture (station);
  return !lower || (upper && upper->sound < lower->sound) ? 1 : -1;
}

AkRfChannelShape
ak_rf_channel_find (const AkRfStation *station, AkRfSideband sideband)
{
  gint side = sideband == AK_RF_SIDEBAND_AUTO ? find_side (station)
      : sideband == AK_RF_SIDEBAND_UPPER      ? 1
                                              : -1;
  const System *system = find_sound (station, side);
  AkRfChannelShape shape = { "unknown",
    side > 0 ? AK_RF_SIDEBAND_UPPER : AK_RF_SIDEBAND_LOWER };

  if (system) {
    shape.system = system->name;
    shape.sound = side * system->sound;
  } else {
    system = &systems[station->lines == 525 ? SYSTEM_M : SYSTEM_BG];
  }
  if (station->is_positive)
    shape.system = "L";
  shape.slope = CLAMP (0.8 * room (station, -side), 50e3, NYQUIST_SLOPE);
  shape.cutoff = CLAMP (
      room (station, side) - CUTOFF_WIDTH / 2, NYQUIST_SLOPE, system->cutoff);
  return shape;
}

/* Near the carrier both sidebands are sent, and further out only one. On the
 * slope, the gains of each pair add up to that of the single one. */
double complex
ak_rf_channel_response (gdouble frequency, gconstpointer data)
{
  const AkRfChannelShape *shape = data;
  gdouble offset =
      shape->sideband == AK_RF_SIDEBAND_LOWER ? -frequency : frequency;

  return 2 * ak_rf_edge (offset, shape->slope) *
      ak_rf_edge (shape->cutoff - fabs (offset), CUTOFF_WIDTH);
}
