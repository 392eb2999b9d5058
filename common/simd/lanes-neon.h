/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lanes for NEON; see lanes.h. */

#pragma once

#include <arm_neon.h>

typedef float32x4_t Lanes;
typedef guint32 Codes __attribute__ ((vector_size (16)));

static inline Lanes
lanes_min (Lanes a, Lanes b)
{
  return vminq_f32 (a, b);
}

static inline Lanes
lanes_max (Lanes a, Lanes b)
{
  return vmaxq_f32 (a, b);
}

static inline Lanes
lanes_inverse (Lanes a)
{
  return 1 / a;
}

static inline gfloat
lanes_sum (Lanes a)
{
  return vaddvq_f32 (a);
}

static inline Codes
lanes_truncate (Lanes a)
{
  return (Codes) vcvtq_u32_f32 (a);
}

static inline Lanes
lanes_total_each (const Lanes v[4])
{
  return vpaddq_f32 (vpaddq_f32 (v[0], v[1]), vpaddq_f32 (v[2], v[3]));
}
