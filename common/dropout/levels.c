/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The levels of an undamaged signal. */

#include "common/dropout/levels.h"

#include <math.h>

#define IRE ((gfloat) AK_WHITE_SPAN / 100)

/* In lines. */
#define SETTLING 8
#define MEMORY 64
#define PEAK_MEMORY 16384
#define HIGHLIGHT_MEMORY (16 * PEAK_MEMORY)

/* In samples from the edge of the next line's sync. */
#define PORCH_START (-10)
#define TIP_START 10
#define TIP_SAMPLES 20

/* The power of the high frequencies from the sample @x on, scaled so that it is
 * the variance of white noise. */
static gfloat
measure_ripple (const AkSamples *samples, gint x)
{
  gfloat power = 0;

  for (gint i = x + 1; i < x + AK_PORCH_SAMPLES - 1; i++) {
    gfloat bend = *ak_samples_shifted (samples, i - 1) +
        *ak_samples_shifted (samples, i + 1) -
        2 * *ak_samples_shifted (samples, i);

    power += bend * bend;
  }
  return power / (6 * (AK_PORCH_SAMPLES - 2));
}

/* The variance that the difference from the last line's porch implies. */
static gfloat
compare_porch (AkSignalLevels *levels, const AkSamples *samples, gint x)
{
  gfloat power = 0;

  for (gint i = 0; i < AK_PORCH_SAMPLES; i++) {
    gfloat sample = *ak_samples_shifted (samples, x + i);

    power += (sample - levels->porch[i]) * (sample - levels->porch[i]);
    levels->porch[i] = sample;
  }
  return power / (2 * AK_PORCH_SAMPLES);
}

/* A sound carrier can be the same on every line, so it is measured as a ripple
 * that both porch and sync have. SECAM's subcarrier may run on into the porch.
 */
static gfloat
measure_noise (AkSignalLevels *levels, const AkLine *line, gint edge)
{
  gfloat on_porch = measure_ripple (&line->luma, edge + PORCH_START);
  gfloat on_tip = measure_ripple (&line->luma, edge + TIP_START);
  gfloat random = compare_porch (levels, &line->luma,
      edge + (line->norm == AK_NORM_SECAM ? TIP_START : PORCH_START));

  return MAX (random, MIN (on_porch, on_tip));
}

/* The weight of one line is limited, because a dropout may cross its porch. */
static void
add_noise (AkSignalLevels *levels, gfloat power)
{
  gfloat known = levels->noise_power;

  power = MIN (power, levels->lines < SETTLING ? 900 : 6 * known + 4);
  /* The added constant keeps a perfect signal away from denormal numbers. */
  levels->noise_power += (power + 1e-3f - known) /
      (gfloat) (power < known / 16 ? MIN (levels->lines, 4) : levels->lines);
  levels->noise = sqrtf (levels->noise_power);
}

static gfloat
measure_tip (const AkSamples *samples, gint x)
{
  gfloat even = 0, odd = 0;

  for (gint i = x / 2; i < (x + TIP_SAMPLES) / 2; i++) {
    even += samples->even[i];
    odd += samples->odd[i];
  }
  return (even + odd) / TIP_SAMPLES;
}

gboolean
ak_signal_levels_add_blanking (AkSignalLevels *levels, const AkLine *line)
{
  const AkRaster *raster = ak_raster_get (line->format.scan, AK_V_BITS_LONG);
  gint edge = (gint) raster->samples - AK_PLANE_ORIGIN;
  gfloat tip = measure_tip (&line->luma, edge + TIP_START);
  gboolean is_missing = levels->tip < -20 * IRE &&
      tip > levels->tip / 3 + MAX (2 * levels->noise + levels->tip / 2, 0);

  levels->lines = MIN (levels->lines + 1, MEMORY);
  add_noise (levels, measure_noise (levels, line, edge));
  levels->tip += (CLAMP (tip, -60 * IRE, -IRE) - levels->tip) / levels->lines;
  return is_missing;
}

void
ak_signal_levels_add_peak (AkSignalLevels *levels, gfloat luma)
{
  gfloat faded = levels->peak + (IRE - levels->peak) / PEAK_MEMORY;

  levels->peak = MAX (faded, MIN (luma, levels->line_peak));
  levels->line_peak = luma;
  levels->highlight += (IRE - levels->highlight) / HIGHLIGHT_MEMORY;
  levels->highlight = MAX (levels->highlight, luma);
}

gboolean
ak_signal_levels_are_known (const AkSignalLevels *levels)
{
  return levels->lines >= SETTLING;
}

/* How much larger than nominal the burst is; at least 1. */
static gfloat
chroma_scale (const AkLine *line)
{
  return line->has_color ? 1 / CLAMP (line->chroma_gain, 0.5, 1) : 1;
}

/* Saturated colours swing from -33 to 133 IRE, and sync is at -40. */
AkExtremes
ak_signal_levels_limits (const AkSignalLevels *levels, const AkLine *line)
{
  gfloat chroma = chroma_scale (line);
  gfloat scale = MAX (levels->peak / (100 * IRE), 1), noise = levels->noise;

  return (AkExtremes){
    .low = -52 * IRE * MAX (chroma, scale) - 5 * noise,
    .high = 200 * IRE * MAX (chroma, scale) + 5 * noise,
    .luma_low = -MAX (28 * IRE, 12 * IRE + 4 * noise),
    .luma_high = MAX (120 * IRE, 1.12f * levels->peak) + 2 * noise,
  };
}

/* A large burst or a deep sync shows that white is high too, even while the
 * picture is dark. */
gfloat
ak_signal_levels_ceiling (const AkSignalLevels *levels, const AkLine *line)
{
  gfloat white = 100 * MAX (chroma_scale (line) * IRE, levels->tip / -40);

  return MAX (135 * IRE, 1.15f * MAX (white, levels->highlight)) +
      2 * levels->noise;
}
