/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Dot products of 16-bit words, for the vector width of lanes.h.
 *
 * words_dot() gives partial sums of the products of two rows of AK_TAPS words,
 * of which the second is aligned.
 *
 * Those are totalled in two steps. words_fold() packs WORDS_FOLD of them into
 * one vector. words_finish() takes AK_LANES / WORDS_FOLD such vectors, and
 * gives a float for each dot product, in order. */

#pragma once

#include "common/simd/lanes.h"

G_STATIC_ASSERT (AK_TAPS == 32);

#define WORDS_FOLD (AK_LANES == 1 ? 1 : 4)

#if AK_LANES == 1

typedef gint32 Sums;

static inline Sums
words_dot (const gint16 *a, const gint16 *b)
{
  Sums sum = 0;

  for (gsize t = 0; t < AK_TAPS; t++)
    sum += a[t] * b[t];
  return sum;
}

static inline Sums
words_fold (const Sums v[1])
{
  return v[0];
}

static inline Lanes
words_finish (const Sums v[1])
{
  return (Lanes) v[0];
}

#elif defined(__aarch64__)

typedef int32x4_t Sums;

static inline Sums
words_dot (const gint16 *a, const gint16 *b)
{
  Sums sum = { 0 };

#pragma GCC unroll 4
  for (gsize t = 0; t < AK_TAPS; t += 8) {
    int16x8_t x = vld1q_s16 (a + t), y = vld1q_s16 (b + t);

    sum = vmlal_s16 (sum, vget_low_s16 (x), vget_low_s16 (y));
    sum = vmlal_high_s16 (sum, x, y);
  }
  return sum;
}

static inline Sums
words_fold (const Sums v[4])
{
  return vpaddq_s32 (vpaddq_s32 (v[0], v[1]), vpaddq_s32 (v[2], v[3]));
}

static inline Lanes
words_finish (const Sums v[1])
{
  return vcvtq_f32_s32 (v[0]);
}

#else

typedef gint32 Sums __attribute__ ((vector_size (sizeof (Lanes))));

/* The x86 widths differ only in the names of their types and instructions. */
#if AK_LANES == 4
typedef __m128i Words;
#define X86(name) _mm_##name
#elif AK_LANES == 8
typedef __m256i Words;
#define X86(name) _mm256_##name
#else
typedef __m512i Words;
#define X86(name) _mm512_##name
#endif

static inline Sums
words_dot (const gint16 *a, const gint16 *b)
{
  Sums sum = { 0 };

#pragma GCC unroll 4
  for (gsize t = 0; t < AK_TAPS; t += sizeof (Words) / sizeof (gint16)) {
    Words samples;

    memcpy (&samples, a + t, sizeof samples);
    sum += (Sums) X86 (madd_epi16) (samples, *(const Words *) (b + t));
  }
  return sum;
}

/* These two work within each 128 bits, where shuffles are cheap. */
static inline Sums
sum_pairs (Sums a, Sums b)
{
  return (Sums) X86 (shuffle_ps) ((Lanes) a, (Lanes) b, 0x88) +
      (Sums) X86 (shuffle_ps) ((Lanes) a, (Lanes) b, 0xdd);
}

static inline Sums
words_fold (const Sums v[4])
{
  return sum_pairs (sum_pairs (v[0], v[1]), sum_pairs (v[2], v[3]));
}

#if AK_LANES == 16
static inline Sums
sum_quarters (Sums a, Sums b)
{
  return (Sums) _mm512_shuffle_i32x4 ((Words) a, (Words) b, 0x88) +
      (Sums) _mm512_shuffle_i32x4 ((Words) a, (Words) b, 0xdd);
}
#endif

static inline Lanes
words_finish (const Sums v[AK_LANES / 4])
{
#if AK_LANES == 4
  Sums totals = v[0];
#elif AK_LANES == 8
  Words low = (Words) v[0], high = (Words) v[1];
  Sums totals = (Sums) _mm256_blend_epi32 (low, high, 0xf0) +
      (Sums) _mm256_permute2x128_si256 (low, high, 0x21);
#else
  Sums totals =
      sum_quarters (sum_quarters (v[0], v[1]), sum_quarters (v[2], v[3]));
#endif

  return X86 (cvtepi32_ps) ((Words) totals);
}

#endif
