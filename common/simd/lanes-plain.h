/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lanes for plain C; see lanes.h. */

#pragma once

typedef gfloat Lanes;
typedef guint32 Codes;

static inline Lanes
lanes_min (Lanes a, Lanes b)
{
  return a < b ? a : b;
}

static inline Lanes
lanes_max (Lanes a, Lanes b)
{
  return a > b ? a : b;
}

static inline Lanes
lanes_inverse (Lanes a)
{
  return 1 / a;
}

static inline gfloat
lanes_sum (Lanes a)
{
  return a;
}

static inline Codes
lanes_truncate (Lanes a)
{
  return (Codes) a;
}

static inline Lanes
lanes_total_each (const Lanes vectors[1])
{
  return vectors[0];
}
