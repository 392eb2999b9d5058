/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cycles of subcarrier in a line. */

#include "common/cvbs/cycles.h"

#include "common/cvbs/field.h"

#include <math.h>

/* PAL consoles are up to this many half cycles from the norm. */
#define MOST_HALVES 4

/* In codes: weaker chroma tells nothing. */
#define LEAST_CHROMA 4

static gdouble
fit_to_spots (const AkBurstBlock *block, gdouble cycles)
{
  guint samples = ak_raster_get (AK_SCAN_625I, AK_V_BITS_LONG)->samples;
  gdouble fit = 0;

  for (guint spot = 0; spot < AK_N_SPOTS; spot++) {
    gdouble way = (gdouble) (ak_spot_x (spot) - AK_BURST_CENTRE) / samples;

    fit += creal (block->spots[spot] * cexp (-4 * G_PI * I * cycles * way));
  }
  return fit;
}

/* Moves @cycles by the half cycles that the picture clearly asks for. */
static gdouble
ask_picture (const AkBurstBlock *block, gdouble cycles)
{
  gdouble total = 0, best = 0, second = 0, found = cycles;

  for (guint spot = 0; spot < AK_N_SPOTS; spot++)
    total += cabs (block->spots[spot]);
  for (gint halves = -MOST_HALVES; halves <= MOST_HALVES; halves++) {
    gdouble fit = fit_to_spots (block, cycles + halves / 2.0);

    second = MAX (second, MIN (fit, best));
    if (fit > best) {
      best = fit;
      found = cycles + halves / 2.0;
    }
  }
  return total > LEAST_CHROMA * LEAST_CHROMA * block->lines / 2.0 &&
          best > 0.7 * total && second < 0.8 * best
      ? found
      : cycles;
}

gdouble
ak_count_cycles (const AkBurstBlock *block, AkNorm norm, gdouble sample_rate,
    gdouble last_count)
{
  const AkNormInfo *info = ak_norm_info (norm);
  const AkCarrierSums *sums = &block->carriers[ak_carrier_of_norm (norm)];
  guint lag = info->color == AK_COLOR_PAL ? 2 : 1;
  gdouble fraction = carg (sums->lagged[lag - 1]) / (2 * G_PI);
  gdouble cycles = ak_cycles_of_norm (norm);
  gdouble misfit = remainder (fraction - lag * cycles, 1);

  if (info->color == AK_COLOR_SECAM)
    return cycles;
  if (fabs (misfit) < 0.04)
    return cycles + misfit / lag;
  if (sample_rate > 0)
    cycles = info->subcarrier / sample_rate * block->length / block->lines;
  else if (norm == AK_NORM_PAL && last_count > 0)
    cycles = last_count;
  else if (norm == AK_NORM_NTSC || norm == AK_NORM_NTSC_J)
    cycles += 0.05; /* many consoles have 228 cycles, and none has 227 */
  cycles += remainder (fraction - lag * cycles, 1) / lag;

  if (norm != AK_NORM_PAL || sample_rate > 0)
    return cycles;
  cycles = ask_picture (block, cycles);
  return fabs (cycles - ak_cycles_of_norm (norm)) < MOST_HALVES
      ? cycles
      : ak_cycles_of_norm (norm);
}
