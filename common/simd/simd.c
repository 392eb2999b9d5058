/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Asks the CPU which vector instructions it has. */

#include "common/simd/simd.h"

#include <stdlib.h>
#include <string.h>

guint
ak_simd_count (void)
{
#if defined(__x86_64__)
  if (!__builtin_cpu_supports ("avx2") || !__builtin_cpu_supports ("fma"))
    return 2;
  /* CPUs from before VBMI2 slow their clock for the wide vectors. */
  if (!__builtin_cpu_supports ("avx512bw") ||
      !__builtin_cpu_supports ("avx512vbmi2"))
    return 3;
  return 4;
#elif defined(__aarch64__)
  return 2;
#else
  return 1;
#endif
}

static gpointer
choose (gpointer unused)
{
  const gchar *orc_code = g_getenv ("ORC_CODE");
  gboolean plain = orc_code && strstr (orc_code, "backup");

  return GUINT_TO_POINTER (plain ? 0 : ak_simd_count () - 1);
}

guint
ak_simd_choice (void)
{
  static GOnce once = G_ONCE_INIT;

  return GPOINTER_TO_UINT (g_once (&once, choose, NULL));
}

gpointer
ak_alloc_aligned (gsize size)
{
  gpointer memory;

  if (posix_memalign (&memory, AK_MAX_LANES * sizeof (gfloat), size) != 0)
    g_error ("Could not allocate %" G_GSIZE_FORMAT " bytes", size);
  return memset (memory, 0, size);
}
