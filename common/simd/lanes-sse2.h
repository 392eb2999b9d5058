/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lanes for SSE2; see lanes.h. */

#pragma once

#include <emmintrin.h>

typedef __m128 Lanes;
typedef guint32 Codes __attribute__ ((vector_size (16)));

static inline Lanes
lanes_min (Lanes a, Lanes b)
{
  return _mm_min_ps (a, b);
}

static inline Lanes
lanes_max (Lanes a, Lanes b)
{
  return _mm_max_ps (a, b);
}

static inline Lanes
lanes_inverse (Lanes a)
{
  return _mm_rcp_ps (a);
}

static inline gfloat
lanes_sum (Lanes a)
{
  Lanes halves = a + _mm_movehl_ps (a, a);

  return halves[0] + halves[1];
}

static inline Codes
lanes_truncate (Lanes a)
{
  return (Codes) _mm_cvttps_epi32 (a);
}

static inline Lanes
add_pairs (Lanes a, Lanes b)
{
  return _mm_shuffle_ps (a, b, 0x88) + _mm_shuffle_ps (a, b, 0xdd);
}

static inline Lanes
lanes_total_each (const Lanes v[4])
{
  return add_pairs (add_pairs (v[0], v[1]), add_pairs (v[2], v[3]));
}
