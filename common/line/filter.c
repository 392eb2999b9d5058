/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* FIR filters. */

#include "common/line/filter.h"

#include <math.h>

static gdouble
bessel_i0 (gdouble x)
{
  gdouble sum = 1, term = 1;

  for (guint k = 1; term > 1e-7; k++) {
    term *= x * x / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

gdouble
ak_windowed_sinc (gdouble distance, gdouble cutoff, gdouble reach, gdouble beta)
{
  gdouble angle = 2 * G_PI * cutoff * distance;
  gdouble inside = 1 - distance * distance / (reach * reach);

  if (angle == 0)
    return bessel_i0 (beta);
  return sin (angle) / angle * bessel_i0 (beta * sqrt (MAX (inside, 0)));
}

AkFilter
ak_filter_lowpass (gint reach, gdouble cutoff, gdouble beta)
{
  AkFilter filter = { reach };
  gdouble sum = 0;

  for (gint t = 0; t <= 2 * reach; t++) {
    filter.taps[t] = ak_windowed_sinc (t - reach, cutoff, MAX (reach, 1), beta);
    sum += filter.taps[t];
  }
  for (gint t = 0; t <= 2 * reach; t++)
    filter.taps[t] /= sum;
  return filter;
}

static void
apply (
    const AkFilter *filter, gfloat gain, const gfloat *const *rows, gfloat *out)
{
  gfloat weights[G_N_ELEMENTS (filter->taps)];

  for (gsize t = 0; t < G_N_ELEMENTS (weights); t++)
    weights[t] = gain * filter->taps[t];
  ak_kernels ()->weigh (out, rows, weights, 2 * filter->reach + 1);
}

void
ak_filter_plane (
    const AkFilter *filter, gfloat gain, const gfloat *in, gfloat *out)
{
  const gfloat *rows[G_N_ELEMENTS (filter->taps)];

  for (gint t = 0; t <= 2 * filter->reach; t++)
    rows[t] = in + t - filter->reach;
  apply (filter, gain, rows, out);
}

void
ak_filter_phasors (const AkFilter *filter, const AkPhasors *in, AkPhasors *out)
{
  ak_filter_plane (filter, 1, in->re, out->re);
  ak_filter_plane (filter, 1, in->im, out->im);
}

void
ak_filter_samples (const AkFilter *filter, gfloat gain, const AkSamples *in,
    gint parity, gfloat *out)
{
  const gfloat *rows[G_N_ELEMENTS (filter->taps)];

  for (gint t = 0; t <= 2 * filter->reach; t++)
    rows[t] = ak_samples_shifted (in, parity + t - filter->reach);
  apply (filter, gain, rows, out);
}
