/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lanes for AVX2; see lanes.h. */

#pragma once

#include <immintrin.h>

typedef __m256 Lanes;
typedef guint32 Codes __attribute__ ((vector_size (32)));

static inline Lanes
lanes_min (Lanes a, Lanes b)
{
  return _mm256_min_ps (a, b);
}

static inline Lanes
lanes_max (Lanes a, Lanes b)
{
  return _mm256_max_ps (a, b);
}

static inline Lanes
lanes_inverse (Lanes a)
{
  return _mm256_rcp_ps (a);
}

static inline gfloat
lanes_sum (Lanes a)
{
  __m128 halves = _mm256_castps256_ps128 (a) + _mm256_extractf128_ps (a, 1);
  __m128 quarters = halves + _mm_movehl_ps (halves, halves);

  return quarters[0] + quarters[1];
}

static inline Codes
lanes_truncate (Lanes a)
{
  return (Codes) _mm256_cvttps_epi32 (a);
}

/* Works within each half, where shuffles are cheap. */
static inline Lanes
add_pairs (Lanes a, Lanes b)
{
  return _mm256_shuffle_ps (a, b, 0x88) + _mm256_shuffle_ps (a, b, 0xdd);
}

static inline Lanes
lanes_total_each (const Lanes v[8])
{
  Lanes low = add_pairs (add_pairs (v[0], v[1]), add_pairs (v[2], v[3]));
  Lanes high = add_pairs (add_pairs (v[4], v[5]), add_pairs (v[6], v[7]));

  return _mm256_blend_ps (low, high, 0xf0) +
      _mm256_permute2f128_ps (low, high, 0x21);
}
