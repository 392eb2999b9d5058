/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lanes for AVX-512; see lanes.h. */

#pragma once

#include <immintrin.h>

typedef __m512 Lanes;
typedef guint32 Codes __attribute__ ((vector_size (64)));

static inline Lanes
lanes_min (Lanes a, Lanes b)
{
  return _mm512_min_ps (a, b);
}

static inline Lanes
lanes_max (Lanes a, Lanes b)
{
  return _mm512_max_ps (a, b);
}

static inline Lanes
lanes_inverse (Lanes a)
{
  return _mm512_rcp14_ps (a);
}

static inline gfloat
lanes_sum (Lanes a)
{
  return _mm512_reduce_add_ps (a);
}

static inline Codes
lanes_truncate (Lanes a)
{
  return (Codes) _mm512_cvttps_epi32 (a);
}

/* Works within each quarter. */
static inline Lanes
add_pairs (Lanes a, Lanes b)
{
  return _mm512_shuffle_ps (a, b, 0x88) + _mm512_shuffle_ps (a, b, 0xdd);
}

static inline Lanes
add_fours (const Lanes v[4])
{
  return add_pairs (add_pairs (v[0], v[1]), add_pairs (v[2], v[3]));
}

static inline Lanes
add_quarters (Lanes a, Lanes b)
{
  return _mm512_shuffle_f32x4 (a, b, 0x88) + _mm512_shuffle_f32x4 (a, b, 0xdd);
}

static inline Lanes
lanes_total_each (const Lanes v[16])
{
  return add_quarters (add_quarters (add_fours (v), add_fours (v + 4)),
      add_quarters (add_fours (v + 8), add_fours (v + 12)));
}
