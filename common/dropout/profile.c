/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the profile kernels. */

#include "common/dropout/profile.h"

const AkProfileKernels *
ak_profile_kernels_nth (guint index)
{
  static const AkProfileKernels *const tables[] =
      AK_SIMD_TABLES (ak_profile_kernels);

  return tables[index];
}

const AkProfileKernels *
ak_profile_kernels (void)
{
  return ak_profile_kernels_nth (ak_simd_choice ());
}
