/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of one vector width; kernels.h says what they do. */

#pragma once

#include "common/line/kernels-3d.h"
#include "common/simd/lanes.h"

#define FOR_EACH_VECTOR(i) \
  for (gsize i = AK_PLANE_FIRST; (i) < AK_PLANE_END; (i) += AK_LANES)

static inline Complex
complex_load (const AkPhasors *from, gsize i)
{
  return (Complex){ lanes_load (from->re + i), lanes_load (from->im + i) };
}

static inline void
complex_store (AkPhasors *to, gsize i, Complex value)
{
  lanes_store (to->re + i, value.re);
  lanes_store (to->im + i, value.im);
}

/* The bands of 3d's history are far out of the cache, and too short for the CPU
 * to fetch ahead by itself. So loops that are bound by arithmetic fetch the
 * next line's meanwhile. @band may be NULL. */
static inline __attribute__ ((always_inline)) void
prefetch_band (const AkBand *band, gsize i, gboolean narrow_too)
{
  if (!band || i % AK_MAX_LANES != 0)
    return;
  __builtin_prefetch (band->wide.re + i, 0, 2);
  __builtin_prefetch (band->wide.im + i, 0, 2);
  __builtin_prefetch (band->low + i, 0, 2);
  if (narrow_too) {
    __builtin_prefetch (band->narrow.re + i, 0, 2);
    __builtin_prefetch (band->narrow.im + i, 0, 2);
  }
}

/* Zeros @reach elements on either side of those that kernels compute. */
static inline void
clear_margins (gfloat *plane, gsize reach)
{
  for (gsize t = 0; t < reach; t++)
    plane[AK_PLANE_FIRST - 1 - t] = plane[AK_PLANE_END + t] = 0;
}

#define DECLARE_KERNEL_3D(name) __typeof__ (*ak_kernels_3d_1.name) KERNEL (name)
#define DECLARE_KERNEL(name) __typeof__ (*ak_kernels_1.name) KERNEL (name)

/* filters.c */
DECLARE_KERNEL (weigh);
DECLARE_KERNEL (shelve);

/* carrier.c */
DECLARE_KERNEL (demodulate);
DECLARE_KERNEL (remove_chroma);
DECLARE_KERNEL (discriminate);
DECLARE_KERNEL (bound_emphasis);

/* comb.c */
DECLARE_KERNEL (comb);
DECLARE_KERNEL (average_alike);

/* codes.c */
DECLARE_KERNEL (add_cored);
DECLARE_KERNEL (pack_8);
DECLARE_KERNEL (pack_10);

/* tiles.c */
DECLARE_KERNEL_3D (analyse_line);
DECLARE_KERNEL_3D (filter_tiles);
DECLARE_KERNEL_3D (synthesise_line);

/* frames.c */
DECLARE_KERNEL_3D (match_block);
DECLARE_KERNEL_3D (fit_block);
DECLARE_KERNEL_3D (gather_evidence);
DECLARE_KERNEL_3D (weigh_evidence);
