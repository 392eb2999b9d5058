/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the line kernels for this CPU. */

#include "common/line/kernels-3d.h"

static const AkKernels *const tables[] = AK_SIMD_TABLES (ak_kernels);
static const AkKernels3d *const tables_3d[] = AK_SIMD_TABLES (ak_kernels_3d);

const AkKernels *
ak_kernels_nth (guint index)
{
  return index < ak_simd_count () ? tables[index] : NULL;
}

const AkKernels *
ak_kernels (void)
{
  return tables[ak_simd_choice ()];
}

const AkKernels3d *
ak_kernels_3d_nth (guint index)
{
  return index < ak_simd_count () ? tables_3d[index] : NULL;
}

const AkKernels3d *
ak_kernels_3d (void)
{
  return tables_3d[ak_simd_choice ()];
}
