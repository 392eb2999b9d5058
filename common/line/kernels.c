/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the line kernels for this CPU. */

#include "common/line/kernels.h"

static const AkKernels *const tables[] = AK_SIMD_TABLES (ak_kernels);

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
