/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the demodulator's kernels for this CPU. */

#include "common/rf/rfkernels.h"

AK_SIMD_DECLARE (AkRfKernels, ak_rf_kernels);
AK_SIMD_DECLARE (AkRfFourierKernels, ak_rf_fourier);

const AkRfKernels *
ak_rf_kernels_nth (guint index)
{
  static const AkRfKernels *const tables[] = AK_SIMD_TABLES (ak_rf_kernels);

  return tables[index];
}

const AkRfFourierKernels *
ak_rf_fourier_kernels_nth (guint index)
{
  static const AkRfFourierKernels *const tables[] =
      AK_SIMD_TABLES (ak_rf_fourier);

  return tables[index];
}

const AkRfKernels *
ak_rf_kernels (void)
{
  return ak_rf_kernels_nth (ak_simd_choice ());
}

const AkRfFourierKernels *
ak_rf_fourier_kernels (void)
{
  return ak_rf_fourier_kernels_nth (ak_simd_choice ());
}
