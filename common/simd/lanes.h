/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A vector of AK_LANES floats, which the build sets. One lane is plain C.
 *
 * Arithmetic is the compiler's. Each instruction set adds what that cannot say:
 *   lanes_min, lanes_max
 *   lanes_inverse     1 / a, to at least 11 bits
 *   lanes_truncate    to Codes, which are unsigned and as many
 *   lanes_sum         the sum of the lanes of one vector
 *   lanes_total_each  lane i is the sum of the lanes of vector i */

#pragma once

#include "common/simd/simd.h"

#include <string.h>

#if AK_LANES == 1
#include "common/simd/lanes-plain.h"
#elif defined(__aarch64__)
#include "common/simd/lanes-neon.h"
#elif AK_LANES == 4
#include "common/simd/lanes-sse2.h"
#elif AK_LANES == 8
#include "common/simd/lanes-avx2.h"
#else
#include "common/simd/lanes-avx512.h"
#endif

/* Every file is compiled once for each width, so its names carry the width. */
#define KERNEL(name) G_PASTE (ak_##name##_, AK_LANES)

typedef struct
{
  Lanes re, im;
} Complex;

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

static inline void
codes_store (gpointer to, Codes codes)
{
  memcpy (to, &codes, sizeof codes);
}

/* Stores a[0], b[0], a[1], b[1] and so on. Compilers make shuffles of this. */
static inline void
codes_store_interleaved (gpointer to, Codes a, Codes b)
{
  guint32 firsts[AK_LANES], seconds[AK_LANES], pairs[2 * AK_LANES];

  codes_store (firsts, a);
  codes_store (seconds, b);
  for (gsize i = 0; i < AK_LANES; i++) {
    pairs[2 * i] = firsts[i];
    pairs[2 * i + 1] = seconds[i];
  }
  memcpy (to, pairs, sizeof pairs);
}

static inline Lanes
lanes_clamp (Lanes a, gfloat low, gfloat high)
{
  return lanes_min (lanes_max (a, lanes_splat (low)), lanes_splat (high));
}

static inline Lanes
lanes_square (Lanes a)
{
  return a * a;
}

static inline Complex
complex_add (Complex a, Complex b)
{
  return (Complex){ a.re + b.re, a.im + b.im };
}

static inline Complex
complex_subtract (Complex a, Complex b)
{
  return (Complex){ a.re - b.re, a.im - b.im };
}

static inline Complex
complex_scale (Complex a, Lanes factor)
{
  return (Complex){ a.re * factor, a.im * factor };
}

static inline Complex
complex_add_scaled (Complex a, Complex b, Lanes factor)
{
  return complex_add (a, complex_scale (b, factor));
}

static inline Complex
complex_multiply (Complex a, Complex b)
{
  return (Complex){ a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re };
}

static inline Complex
complex_conjugate (Complex a)
{
  return (Complex){ a.re, -a.im };
}

static inline Lanes
complex_power (Complex a)
{
  return lanes_square (a.re) + lanes_square (a.im);
}

/* The square of the distance. */
static inline Lanes
complex_apart (Complex a, Complex b)
{
  return complex_power ((Complex){ a.re - b.re, a.im - b.im });
}
