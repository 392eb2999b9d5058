/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the kernels for this CPU. */

#include "common/cvbs/kernels.h"

#include <string.h>

const AkKernels *
ak_kernels_nth (guint index)
{
  if (index < 2)
    return index == 0 ? &ak_kernels_1 : &ak_kernels_4;
#ifdef __x86_64__
  if (!__builtin_cpu_supports ("avx2") || !__builtin_cpu_supports ("fma"))
    return NULL;
  if (index == 2)
    return &ak_kernels_8;
  if (index == 3 && __builtin_cpu_supports ("avx512f") &&
      __builtin_cpu_supports ("avx512dq"))
    return &ak_kernels_16;
#endif
  return NULL;
}

static gpointer
choose (gpointer unused)
{
  const gchar *orc_code = g_getenv ("ORC_CODE");
  guint index = 0;

  if (!orc_code || !strstr (orc_code, "backup")) {
    while (ak_kernels_nth (index + 1))
      index++;
  }
  return (gpointer) ak_kernels_nth (index);
}

const AkKernels *
ak_kernels (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, choose, NULL);
}
