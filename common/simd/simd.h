/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses among the vector widths that kernels are compiled for.
 *
 * A kernel file includes lanes.h and is listed in meson's simd_sources, which
 * compiles it once for each width. It ends in a table of its functions, named
 * KERNEL (name). A caller picks from those tables:
 *
 *   AK_SIMD_DECLARE (MyKernels, ak_name);
 *   static const MyKernels *const tables[] = AK_SIMD_TABLES (ak_name);
 *   tables[ak_simd_choice ()]->function (...);
 */

#pragma once

#include <glib.h>

/* The floats in the widest vector. Kernels take counts in multiples of it. */
#define AK_MAX_LANES 16

/* The length of the rows that words_dot() multiplies. */
#define AK_TAPS 32

#define AK_SIMD_DECLARE(Type, name) \
  extern const Type name##_1, name##_4, name##_8, name##_16

/* An array initializer, from plain C to the widest. */
/* clang-format off */
#if defined(__x86_64__)
#define AK_SIMD_TABLES(name) { &name##_1, &name##_4, &name##_8, &name##_16 }
#elif defined(__aarch64__)
#define AK_SIMD_TABLES(name) { &name##_1, &name##_4 }
#else
#define AK_SIMD_TABLES(name) { &name##_1 }
#endif
/* clang-format on */

/* How many of the tables this CPU can run. */
guint ak_simd_count (void);

/* The index of the widest of those, or 0 if ORC_CODE=backup asks for plain C.
 */
guint ak_simd_choice (void);

/* Like g_malloc0(), aligned for any vector. Free it with free(). */
gpointer ak_alloc_aligned (gsize size);
