/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the kernels for this CPU. */

#include "common/cvbs/kernels.h"

#include <string.h>

const AkKernels *
ak_kernels_nth (guint index)
{
  if (index == 0)
    return &ak_kernels_1;
#if defined(__x86_64__) || defined(__aarch64__)
  if (index == 1)
    return &ak_kernels_4;
#endif
#ifdef __x86_64__
  if (index == 2 && __builtin_cpu_supports ("avx2") &&
      __builtin_cpu_supports ("fma"))
    return &ak_kernels_8;
  /* CPUs from before VBMI2 slow their clock for the wide vectors. */
  if (index == 3 && __builtin_cpu_supports ("avx512bw") &&
      __builtin_cpu_supports ("avx512vbmi2"))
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
