/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Power spectra. */

#include "common/cvbs/spectrum.h"

#include <math.h>

#define RUN AK_SPECTRUM_RUN

/* A peak is looked for in steps of a quarter of its half width, and then in
 * steps that are halved so many times. */
#define COARSE_STEP 0.01
#define HALVINGS 9

/* A parabola squared, which is close to a Hann window. Its mean is 8 / 15. */
static gfloat
window_at (gsize i)
{
  gfloat x = (2.0f * i + 1 - RUN) / RUN;

  return (1 - x * x) * (1 - x * x);
}

#define WINDOW_SUM (RUN * 8 / 15.0f)

void
ak_spectrum_add (AkSpectrum *spectrum, const gfloat run[RUN])
{
  gfloat windowed[2 * RUN] = { 0 }, products[RUN] = { 0 }, mean = 0;

  for (gsize i = 0; i < RUN; i++)
    mean += window_at (i) * run[i] / WINDOW_SUM;
  for (gsize i = 0; i < RUN; i++)
    windowed[i] = window_at (i) * (run[i] - mean) * (2 / WINDOW_SUM);
  for (gsize i = 0; i < RUN; i++) {
    for (gsize lag = 0; lag < RUN; lag++)
      products[lag] += windowed[i] * windowed[i + lag];
  }
  for (gsize lag = 0; lag < RUN; lag++)
    spectrum->products[lag] += products[lag];
  spectrum->n_runs++;
}

gdouble
ak_spectrum_power (const AkSpectrum *spectrum, gdouble frequency)
{
  gdouble first = cos (2 * G_PI * frequency), before = 1, cosine = first;
  gdouble sum = spectrum->products[0];

  for (gsize lag = 1; lag < RUN; lag++) {
    gdouble next = 2 * first * cosine - before;

    sum += 2 * spectrum->products[lag] * cosine;
    before = cosine;
    cosine = next;
  }
  return MAX (sum, 0) / MAX (spectrum->n_runs, 1);
}

gdouble
ak_spectrum_peak (const AkSpectrum *spectrum, gdouble lowest, gdouble highest)
{
  gdouble peak = lowest, most = 0, step = COARSE_STEP;

  for (guint n = 0; lowest + n * step < highest + step; n++) {
    gdouble frequency = MIN (lowest + n * step, highest);
    gdouble power = ak_spectrum_power (spectrum, frequency);

    if (power > most) {
      most = power;
      peak = frequency;
    }
  }
  for (guint n = 0; n < HALVINGS; n++) {
    step /= 2;
    peak += ak_spectrum_power (spectrum, peak + step) >
            ak_spectrum_power (spectrum, peak - step)
        ? step
        : -step;
  }
  return CLAMP (peak, lowest, highest);
}
