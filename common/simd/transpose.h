/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Moves between groups of 8 floats in memory, and 8 vectors with one lane for
 * each group: lane t of vector x is element 8 t + x. */

#pragma once

#include "common/simd/lanes.h"

#if AK_LANES == 8

/* Transposes the two 4 x 4 matrices in the halves of four vectors. */
static inline void
transpose_halves (Lanes v[4])
{
  Lanes a = _mm256_unpacklo_ps (v[0], v[1]),
        b = _mm256_unpackhi_ps (v[0], v[1]);
  Lanes c = _mm256_unpacklo_ps (v[2], v[3]),
        d = _mm256_unpackhi_ps (v[2], v[3]);

  v[0] = _mm256_shuffle_ps (a, c, 0x44);
  v[1] = _mm256_shuffle_ps (a, c, 0xee);
  v[2] = _mm256_shuffle_ps (b, d, 0x44);
  v[3] = _mm256_shuffle_ps (b, d, 0xee);
}

static inline void
lanes_load_by_8 (Lanes v[8], const gfloat *from)
{
#pragma GCC unroll 8
  for (gsize i = 0; i < 8; i++) {
    const gfloat *low = from + i % 4 * 8 + i / 4 * 4;

    v[i] = _mm256_loadu2_m128 (low + 32, low);
  }
  transpose_halves (v);
  transpose_halves (v + 4);
}

/* Adds to the floats in memory, and overwrites @v. */
static inline void
lanes_add_by_8 (gfloat *to, Lanes v[8])
{
  transpose_halves (v);
  transpose_halves (v + 4);
#pragma GCC unroll 8
  for (gsize i = 0; i < 8; i++) {
    gfloat *low = to + i % 4 * 8 + i / 4 * 4;

    _mm256_storeu2_m128 (
        low + 32, low, v[i] + _mm256_loadu2_m128 (low + 32, low));
  }
}

#else

/* At the other widths, the compiler finds its own shuffles. */
static inline void
lanes_load_by_8 (Lanes v[8], const gfloat *from)
{
  gfloat columns[8][AK_LANES];

  for (gsize t = 0; t < AK_LANES; t++) {
#pragma GCC unroll 8
    for (gsize x = 0; x < 8; x++)
      columns[x][t] = from[8 * t + x];
  }
  memcpy (v, columns, sizeof columns);
}

static inline void
lanes_add_by_8 (gfloat *to, Lanes v[8])
{
  gfloat columns[8][AK_LANES];

  memcpy (columns, v, sizeof columns);
  for (gsize t = 0; t < AK_LANES; t++) {
#pragma GCC unroll 8
    for (gsize x = 0; x < 8; x++)
      to[8 * t + x] += columns[x][t];
  }
}

#endif
