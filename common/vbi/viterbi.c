/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of viterbi.h. */

#include "common/vbi/viterbi.h"

#include "common/simd/lanes.h"

#define HALF (AK_N_STATES / 2)
#define UNREACHABLE 1e9f

/* Half the squared distance, less a term that all patterns share. */
static inline Lanes
cost (const AkTrellis *trellis, guint bit, guint state, Lanes a, Lanes b)
{
  return lanes_load (trellis->half_energy[bit] + state) -
      a * lanes_load (trellis->first[bit] + state) -
      b * lanes_load (trellis->second[bit] + state);
}

/* States i and i + HALF both lead to states 2i and 2i + 1. @from_upper records,
 * by the new bit and i, which of the two was the cheaper way there. */
static inline void
step (const AkTrellis *trellis, const gfloat *values, gfloat *restrict totals,
    guint8 from_upper[restrict AK_N_STATES])
{
  Lanes a = lanes_splat (values[0]), b = lanes_splat (values[1]);
  gfloat best[AK_N_STATES], saving[AK_N_STATES];

  for (guint i = 0; i < HALF; i += AK_LANES) {
#pragma GCC unroll 2
    for (gsize bit = 0; bit < 2; bit++) {
      Lanes lower = lanes_load (totals + i) + cost (trellis, bit, i, a, b);
      Lanes upper =
          lanes_load (totals + HALF + i) + cost (trellis, bit, HALF + i, a, b);

      lanes_store (best + bit * HALF + i, lanes_min (lower, upper));
      lanes_store (saving + bit * HALF + i, lower - upper);
    }
  }
  for (gsize i = 0; i < HALF; i++) {
    totals[2 * i] = best[i];
    totals[2 * i + 1] = best[HALF + i];
  }
  for (gsize i = 0; i < AK_N_STATES; i++)
    from_upper[i] = saving[i] > 0;
}

static void
search (const AkTrellis *trellis, const gfloat *values, guint n, guint before,
    guint n_zeros, guint8 *patterns)
{
  guint8 from_upper[AK_MAX_STEPS][AK_N_STATES];
  gfloat totals[AK_N_STATES];
  guint state = 0;

  for (guint i = 0; i < AK_N_STATES; i++)
    totals[i] = i == before % AK_N_STATES ? 0 : UNREACHABLE;
  for (gsize t = 0; t < n; t++)
    step (trellis, values + 2 * t, totals, from_upper[t]);

  for (guint i = 0; i < AK_N_STATES; i += 1u << n_zeros)
    if (totals[i] < totals[state])
      state = i;
  while (n--) {
    patterns[n] =
        state + AK_N_STATES * from_upper[n][state % 2 * HALF + state / 2];
    state = patterns[n] / 2;
  }
}

static void
correlate (const gfloat *samples, const gfloat *shape, gfloat *products,
    gfloat *energies)
{
  for (guint shift = 0; shift < AK_PREAMBLE_SHIFTS; shift += AK_LANES) {
    Lanes product = { 0 }, sum = { 0 }, squares = { 0 };

    for (guint i = 0; i < AK_PREAMBLE_SAMPLES; i++) {
      Lanes value = lanes_load (samples + shift + i);

      product += value * shape[i];
      sum += value;
      squares += value * value;
    }
    lanes_store (products + shift, product);
    lanes_store (
        energies + shift, squares - sum * sum * (1.f / AK_PREAMBLE_SAMPLES));
  }
}

const AkViterbiKernels KERNEL (viterbi) = { search, correlate };
