/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The vector kernels that read worn teletext and VPS: a Viterbi search for the
 * likeliest bits, and the correlation that finds where teletext starts. */

#pragma once

#include "common/simd/simd.h"

/* A pattern is the last 8 bits, the newest lowest. A state is the last 7. */
#define AK_PATTERN_BITS 8
#define AK_N_PATTERNS (1 << AK_PATTERN_BITS)
#define AK_N_STATES (AK_N_PATTERNS / 2)
#define AK_MAX_STEPS 352

#define AK_PREAMBLE_SAMPLES 48
#define AK_PREAMBLE_SHIFTS 32

/* The two values that each pattern should give, and half the sum of their
 * squares, by the pattern's newest bit and the state before it. */
typedef struct
{
  gfloat first[2][AK_N_STATES], second[2][AK_N_STATES];
  gfloat half_energy[2][AK_N_STATES];
} AkTrellis;

static inline void
ak_trellis_set (AkTrellis *trellis, guint pattern, gfloat first, gfloat second)
{
  trellis->first[pattern % 2][pattern / 2] = first;
  trellis->second[pattern % 2][pattern / 2] = second;
  trellis->half_energy[pattern % 2][pattern / 2] =
      (first * first + second * second) / 2;
}

typedef struct
{
  /* Fills @patterns with the @n that lie nearest to the pairs of @values, by
   * squared distance. The sequence follows the pattern @before, and its last
   * @n_zeros bits are zero. */
  void (*search) (const AkTrellis *trellis, const gfloat *values, guint n,
      guint before, guint n_zeros, guint8 *patterns);
  /* Sets each of AK_PREAMBLE_SHIFTS @products to the dot product of @shape with
   * @samples from that offset on, and @energies to the sum of squares of those
   * samples about their mean. */
  void (*correlate) (const gfloat *samples, const gfloat *shape,
      gfloat *products, gfloat *energies);
} AkViterbiKernels;

AK_SIMD_DECLARE (AkViterbiKernels, ak_viterbi);

static inline const AkViterbiKernels *
ak_viterbi_kernels (guint choice)
{
  static const AkViterbiKernels *const tables[] = AK_SIMD_TABLES (ak_viterbi);

  return tables[choice];
}
