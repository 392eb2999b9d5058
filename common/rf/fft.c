/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Single Fourier transforms. */

#include "common/rf/fft.h"

#define N_SIZES 3

const AkRfFft *
ak_rf_fft_get (gsize size)
{
  static AkRfFft ffts[N_SIZES];
  static gsize ready[N_SIZES];
  gsize index = 0, points = AK_RF_BLOCK;

  for (; points < size; points *= 4)
    index++;
  g_assert (index < N_SIZES);
  if (g_once_init_enter (&ready[index])) {
    ffts[index] = (AkRfFft){ points, g_new (AkRfValue, points) };
    for (gsize k = 0; k < points; k++)
      ffts[index].twiddles[k] =
          ak_rf_value (ak_rf_phasor (-(gdouble) k / points));
    g_once_init_leave (&ready[index], TRUE);
  }
  return &ffts[index];
}

void
ak_rf_fft_forward (const AkRfFft *fft, AkRfValue *values)
{
  ak_rf_fourier_kernels_nth (0)->forward (fft, values);
}

void
ak_rf_fft_inverse (const AkRfFft *fft, AkRfValue *values)
{
  ak_rf_fourier_kernels_nth (0)->inverse (fft, values);
}

/* The digits of the index in base 4 are those of the bin in reverse. */
gssize
ak_rf_fft_bin (const AkRfFft *fft, gsize index)
{
  gssize bin = 0, size = fft->size;

  for (gssize left = size; left > 1; left /= 4, index /= 4)
    bin = bin * 4 + index % 4;
  return bin < size / 2 ? bin : bin - size;
}
