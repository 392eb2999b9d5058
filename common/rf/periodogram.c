/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Power spectra by Welch's method. */

#include "common/rf/periodogram.h"

#include "common/decoder/sort.h"
#include "common/rf/fft.h"
#include "common/rf/statistics.h"

#include <math.h>

#define WIDEST_BIN 24e3
#define MOST_SEGMENTS 32

/* NOLINTBEGIN(*.Malloc): the analyzer does not know g_auto. */
AkRfPeriodogram
ak_rf_periodogram_measure (
    const AkRfSignal *signal, gdouble rate, double complex dc)
{
  const AkRfFft *fft = ak_rf_fft_get (rate / WIDEST_BIN);
  gsize size = fft->size,
        n_segments = MIN (signal->count / size, MOST_SEGMENTS);
  AkRfPeriodogram spectrum = { g_new0 (gfloat, size), size, rate / size };
  g_autofree AkRfValue *values = g_new (AkRfValue, size);
  g_autofree gfloat *sums = g_new0 (gfloat, size);
  AkRfValue offset = ak_rf_value (dc);

  for (gsize segment = 0; segment < n_segments; segment++) {
    gsize first = segment * (signal->count / n_segments);

    for (gsize i = 0; i < size; i++) {
      gfloat hann = (1 - fft->twiddles[i].re) / size;

      values[i] = (AkRfValue){ (signal->re[first + i] - offset.re) * hann,
        (signal->im[first + i] - offset.im) * hann };
    }
    ak_rf_fft_forward (fft, values);
    for (gsize i = 0; i < size; i++)
      sums[i] += values[i].re * values[i].re + values[i].im * values[i].im;
  }
  for (gsize i = 0; i < size; i++)
    spectrum.bins[ak_rf_fft_bin (fft, i) & (size - 1)] =
        sums[i] / MAX (n_segments, 1);
  return spectrum;
}
/* NOLINTEND(*.Malloc) */

void
ak_rf_periodogram_clear (AkRfPeriodogram *spectrum)
{
  g_clear_pointer (&spectrum->bins, g_free);
}

gdouble
ak_rf_periodogram_floor (const AkRfPeriodogram *spectrum)
{
  gdouble least = 1e-6 * ak_rf_mean (spectrum->bins, spectrum->size), sum = 0;

  if (least == 0)
    return 0;
  for (gsize i = 0; i < spectrum->size; i++)
    sum += log (MAX (spectrum->bins[i], least));
  return exp (sum / spectrum->size);
}

static gssize
bin_of (const AkRfPeriodogram *spectrum, gdouble frequency)
{
  return lround (frequency / spectrum->spacing);
}

static gfloat *
power_at (const AkRfPeriodogram *spectrum, gssize bin)
{
  return &spectrum->bins[bin & (spectrum->size - 1)];
}

AkRfPeak
ak_rf_periodogram_peak (
    const AkRfPeriodogram *spectrum, gdouble centre, gdouble reach)
{
  gssize best = bin_of (spectrum, centre - reach);
  gssize last = bin_of (spectrum, centre + reach);
  gdouble below, peak, above;

  for (gssize bin = best; bin <= last; bin++) {
    if (*power_at (spectrum, bin) > *power_at (spectrum, best))
      best = bin;
  }
  below = *power_at (spectrum, best - 1);
  peak = *power_at (spectrum, best);
  above = *power_at (spectrum, best + 1);
  return (AkRfPeak){ (best + (above - below) / (below + peak + above + 1e-30)) *
        spectrum->spacing,
    peak };
}

gdouble
ak_rf_periodogram_median (
    const AkRfPeriodogram *spectrum, gdouble centre, gdouble reach)
{
  gssize first = bin_of (spectrum, centre - reach);
  gssize count = bin_of (spectrum, centre + reach) - first + 1;
  g_autofree gfloat *powers = g_new (gfloat, count);

  for (gssize i = 0; i < count; i++)
    powers[i] = *power_at (spectrum, first + i);
  ak_sort_floats (powers, count);
  return powers[count / 2];
}

void
ak_rf_periodogram_erase (
    AkRfPeriodogram *spectrum, gdouble centre, gdouble reach)
{
  gssize last = bin_of (spectrum, centre + reach);

  for (gssize bin = bin_of (spectrum, centre - reach); bin <= last; bin++)
    *power_at (spectrum, bin) = 0;
}
