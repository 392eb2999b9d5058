/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A vector of AK_LANES floats, which the build sets. One lane is plain C. */

#pragma once

#include <glib.h>
#include <string.h>

#ifndef AK_LANES
#define AK_LANES 1
#endif

#if AK_LANES == 1

typedef gfloat Lanes;
typedef guint32 Words;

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

static inline Words
lanes_truncate (Lanes a)
{
  return (Words) a;
}

static inline Lanes
lanes_total_each (const Lanes vectors[AK_LANES])
{
  return vectors[0];
}

#else

typedef gfloat Lanes __attribute__ ((vector_size (4 * AK_LANES)));
typedef guint32 Words __attribute__ ((vector_size (4 * AK_LANES)));
typedef gint32 Mask __attribute__ ((vector_size (4 * AK_LANES)));

/* The even lanes of two vectors, or with @n = 1 the odd ones. */
#define ALTERNATE_4(n) (n), (n) + 2, (n) + 4, (n) + 6
#define ALTERNATE_8(n) ALTERNATE_4 (n), ALTERNATE_4 ((n) + 8)
#define ALTERNATE_16(n) ALTERNATE_8 (n), ALTERNATE_8 ((n) + 16)
#ifdef __clang__
#define ALTERNATE(a, b, n) \
  __builtin_shufflevector (a, b, G_PASTE (ALTERNATE_, AK_LANES) (n))
#else
#define ALTERNATE(a, b, n) \
  __builtin_shuffle (a, b, (Mask){ G_PASTE (ALTERNATE_, AK_LANES) (n) })
#endif

static inline Lanes
lanes_select (Mask mask, Lanes a, Lanes b)
{
  return (Lanes) ((mask & (Mask) a) | (~mask & (Mask) b));
}

static inline Lanes
lanes_min (Lanes a, Lanes b)
{
  return lanes_select (a < b, a, b);
}

static inline Lanes
lanes_max (Lanes a, Lanes b)
{
  return lanes_select (a > b, a, b);
}

static inline Words
lanes_truncate (Lanes a)
{
  return (Words) __builtin_convertvector(a, Mask);
}

/* Lane i of the result is the sum of the lanes of vectors[i]. */
static inline Lanes
lanes_total_each (Lanes vectors[AK_LANES])
{
#pragma GCC unroll 4
  for (gsize n = AK_LANES / 2; n > 0; n /= 2) {
#pragma GCC unroll 8
    for (gsize i = 0; i < n; i++) {
      Lanes a = vectors[2 * i], b = vectors[2 * i + 1];

      vectors[i] = ALTERNATE (a, b, 0) + ALTERNATE (a, b, 1);
    }
  }
  return vectors[0];
}

#endif

static inline Lanes
lanes_splat (gfloat value)
{
  return value - (Lanes){ 0 };
}

static inline Lanes
lanes_load (const gfloat *from)
{
  Lanes lanes;

  memcpy (&lanes, from, sizeof lanes);
  return lanes;
}

static inline void
lanes_store (gfloat *to, Lanes lanes)
{
  memcpy (to, &lanes, sizeof lanes);
}

static inline Lanes
lanes_clamp (Lanes a, gfloat low, gfloat high)
{
  return lanes_min (lanes_max (a, lanes_splat (low)), lanes_splat (high));
}

static inline gfloat
lanes_largest (Lanes lanes)
{
  gfloat values[AK_LANES], largest;

  lanes_store (values, lanes);
  largest = values[0];
  for (gsize i = 1; i < AK_LANES; i++)
    largest = MAX (largest, values[i]);
  return largest;
}
