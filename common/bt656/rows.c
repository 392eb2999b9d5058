/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The portable row kernels, and the choice among the sets. */

#include "common/bt656/rows.h"

#include "common/bt656/kernels.h"
#include "common/bt656/rgb.h"
#include "common/bt656/v210.h"
#include "common/simd/simd.h"

AK_SIMD_DECLARE (AkRowKernels, ak_rows);

static void
gbr_to_rgb (guint8 *rgb, const guint8 *source, int width)
{
  ak_rgb_to_rgb (rgb, source, AK_PACKING_GBR, width);
}

static const AkRowKernels portable = {
  { ak_orc_odd_bytes, ak_orc_even_bytes },
  { ak_orc_uyvy_to_nv12, ak_orc_yuyv_to_nv12 },
  gbr_to_rgb,
  ak_v210_pack,
  { ak_orc_uyvy_to_i420, ak_orc_yuyv_to_i420 },
  ak_orc_uyvy10_to_planes,
};

const AkRowKernels *
ak_row_kernels_for (guint choice)
{
  static const AkRowKernels *const tables[] = AK_SIMD_TABLES (ak_rows);

  return tables[choice]->to_v210 ? tables[choice] : &portable;
}

const AkRowKernels *
ak_row_kernels (guint width)
{
  return width < AK_ROWS_VECTOR_WIDTH ? &portable
                                      : ak_row_kernels_for (ak_simd_choice ());
}
