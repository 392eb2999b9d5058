/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that compare a line with the same line of other frames. */

#include "common/line/kernels/table.h"

/* The luma mismatch where there is no reference, in squared codes. */
#define NO_MATCH 1e4f

/* Elements on either side that count towards the expected error of each. */
#define REACH 2

/* The estimate that the frame comb starts from has at least this share of the
 * weight. That keeps the equations well conditioned. */
#define DAMPING 2e-3f

#define FOR_EACH_VECTOR_OF_BLOCK(i, block) \
  for (gsize i = AK_PLANE_FIRST + (block) *AK_BLOCK_WIDTH; \
       (i) < AK_PLANE_FIRST + ((block) + 1) * AK_BLOCK_WIDTH; (i) += AK_LANES)

static inline Lanes
interpolate (const gfloat *at, const AkShiftFilter *fraction)
{
  Lanes sum = lanes_load (at - 2) * fraction->taps[0];

#pragma GCC unroll 8
  for (gint t = 1; t < AK_SHIFT_TAPS; t++)
    sum += lanes_load (at + t - 2) * fraction->taps[t];
  return sum;
}

gfloat
KERNEL (match_block) (const AkBlockPair *pair)
{
  Lanes sums[2] = { 0 };

#pragma GCC unroll 8
  for (gsize y = 0; y < AK_BLOCK_ROWS; y++) {
    const gfloat *own = pair->own[2 * y] + pair->own_x;
    const gfloat *other = pair->other[2 * y] + pair->other_x;

#pragma GCC unroll 4
    for (gsize x = 0; x < AK_BLOCK_WIDTH; x += AK_LANES)
      sums[y % 2] +=
          lanes_square (lanes_load (own + x) - lanes_load (other + x));
  }
  return lanes_sum (sums[0] + sums[1]);
}

AkBlockFit
KERNEL (fit_block) (const AkBlockPair *pair, const AkShiftFilter *fraction)
{
  Lanes squares = { 0 }, products = { 0 }, slopes = { 0 };

  for (gsize y = 0; y < AK_BLOCK_ROWS; y++) {
#pragma GCC unroll 4
    for (gsize x = 0; x < AK_BLOCK_WIDTH; x += AK_LANES) {
      const gfloat *own = pair->own[2 * y] + pair->own_x + x;
      Lanes difference = lanes_load (own) -
          interpolate (pair->other[2 * y] + pair->other_x + x, fraction);
      Lanes slope = 0.75f * (lanes_load (own + 1) - lanes_load (own - 1)) -
          0.13f * (lanes_load (own + 2) - lanes_load (own - 2));

      squares += lanes_square (difference);
      products += difference * slope;
      slopes += lanes_square (slope);
    }
  }
  return (AkBlockFit){ lanes_sum (squares), lanes_sum (products),
    lanes_sum (slopes) };
}

static inline Lanes
fetch (const gfloat *at, const AkShiftFilter *fraction)
{
  return fraction ? interpolate (at, fraction) : lanes_load (at);
}

static inline Complex
splat_unit (AkUnit unit)
{
  return (Complex){ lanes_splat (unit.re), lanes_splat (unit.im) };
}

/* The reference should hold the same chroma, and the same luma turned. */
static inline void
gather_block (AkEvidence *out, const AkBand *own, const AkPhasors *chroma,
    AkMatch match, gsize block)
{
  const AkReference *reference = match.reference;

  FOR_EACH_VECTOR_OF_BLOCK (i, block)
  {
    Complex estimate = complex_load (chroma, i);
    Complex luma = complex_subtract (complex_load (&own->wide, i), estimate);
    Complex found = { fetch (
                          reference->wide.re + i + match.shift, match.fraction),
      fetch (reference->wide.im + i + match.shift, match.fraction) };

    estimate.im *= match.v_sign;
    complex_store (&out->residual, i,
        complex_subtract (complex_subtract (found, estimate),
            complex_multiply (luma, splat_unit (match.luma_turn))));
    lanes_store (out->luma_mismatch + i,
        lanes_square (lanes_load (own->low + i) -
            fetch (reference->low + i + match.shift, match.fraction)));
  }
}

void
KERNEL (gather_evidence) (AkEvidence *out, const AkBand *own,
    const AkPhasors *chroma, const AkMatch matches[AK_N_BLOCKS])
{
  for (gsize block = 0; block < AK_N_BLOCKS; block++) {
    const AkMatch *match = &matches[block];
    AkUnit turn = match->luma_turn;

    if (match->reference) {
      gather_block (out, own, chroma, *match, block);
      out->blocks[block].by_u = (AkUnit){ 1 - turn.re, -turn.im };
      out->blocks[block].by_v = (AkUnit){ turn.im, match->v_sign - turn.re };
      out->blocks[block].mismatch = match->mismatch;
      continue;
    }
    memset (&out->blocks[block], 0, sizeof out->blocks[block]);
    FOR_EACH_VECTOR_OF_BLOCK (i, block)
    {
      complex_store (&out->residual, i, (Complex){ 0 });
      lanes_store (out->luma_mismatch + i, lanes_splat (NO_MATCH));
    }
  }
}

/* The errors that are expected of each frame, and last of the start. */
typedef struct
{
  AkPlane of[AK_N_REFERENCES + 1];
} Errors;

#define START AK_N_REFERENCES

/* @change is what the last pass made of the error in the chroma. */
static inline __attribute__ ((always_inline)) void
expect_errors (Errors *out, const AkPhasors *chroma, const AkBand *own,
    const AkEvidence *evidence, const AkPhasors *change, AkPassFactors k)
{
  FOR_EACH_VECTOR (i) {
    gsize block = (i - AK_PLANE_FIRST) / AK_BLOCK_WIDTH;
    Lanes left[AK_N_REFERENCES], errors[AK_N_REFERENCES];

#pragma GCC unroll 4
    for (gsize f = 0; f < AK_N_REFERENCES; f++) {
      Complex residual = complex_load (&evidence[f].residual, i);

      left[f] = complex_power (residual);
      errors[f] = k.frame.luma * lanes_load (evidence[f].luma_mismatch + i) +
          k.frame.block * lanes_splat (evidence[f].blocks[block].mismatch) +
          k.frame.first * left[f] + k.frame.least;
      if (change) {
        Complex by = complex_load (change, i);

        residual = complex_add_scaled (
            residual, splat_unit (evidence[f].blocks[block].by_u), -by.re);
        left[f] = complex_power (complex_add_scaled (
            residual, splat_unit (evidence[f].blocks[block].by_v), -by.im));
      }
    }
#pragma GCC unroll 4
    for (gsize f = 0; f < AK_N_REFERENCES; f++)
      lanes_store (out->of[f] + i,
          errors[f] + k.frame.residual * left[f] +
              k.frame.partner * left[f ^ 1]);
    lanes_store (out->of[START] + i,
        k.start.least +
            k.start.band *
                complex_apart (
                    complex_load (&own->wide, i), complex_load (chroma, i)) +
            k.start.edge *
                complex_apart (complex_load (chroma, i - 1),
                    complex_load (chroma, i + 1)));
  }
}

/* The inverse square of the error around element @i. */
static inline Lanes
weight_at (const gfloat *errors, gsize i)
{
  Lanes sum = lanes_load (errors + i - REACH);

#pragma GCC unroll 8
  for (gint t = 1 - REACH; t <= REACH; t++)
    sum += lanes_load (errors + i + t);
  return lanes_inverse (lanes_square (sum));
}

/* Solves the two normal equations for dU and dV at each element. */
static inline void
solve_block (AkPhasors *change, const AkEvidence *evidence,
    const Errors *errors, gsize block)
{
  FOR_EACH_VECTOR_OF_BLOCK (i, block)
  {
    Lanes uu = { 0 }, uv = { 0 }, vv = { 0 }, u = { 0 }, v = { 0 }, start;

#pragma GCC unroll 4
    for (gsize f = 0; f < AK_N_REFERENCES; f++) {
      Complex by_u = splat_unit (evidence[f].blocks[block].by_u);
      Complex by_v = splat_unit (evidence[f].blocks[block].by_v);
      Complex residual = complex_load (&evidence[f].residual, i);
      Lanes weight = weight_at (errors->of[f], i);
      Complex weighted_u = complex_scale (by_u, weight);
      Complex weighted_v = complex_scale (by_v, weight);

      uu = uu + weighted_u.re * by_u.re + weighted_u.im * by_u.im;
      uv = uv + weighted_u.re * by_v.re + weighted_u.im * by_v.im;
      vv = vv + weighted_v.re * by_v.re + weighted_v.im * by_v.im;
      u = u + weighted_u.re * residual.re + weighted_u.im * residual.im;
      v = v + weighted_v.re * residual.re + weighted_v.im * residual.im;
    }
    start = weight_at (errors->of[START], i) + DAMPING * (uu + vv);
    uu += start;
    vv += start;
    complex_store (change, i,
        complex_scale ((Complex){ vv * u - uv * v, uu * v - uv * u },
            1 / (uu * vv - uv * uv + 1e-36f)));
  }
}

void
KERNEL (weigh_evidence) (AkPhasors *chroma, const AkBand *own,
    const AkEvidence evidence[AK_N_REFERENCES],
    const AkPassFactors factors[AK_N_PASSES])
{
  Errors errors;
  AkPhasors change;

  for (gsize e = 0; e < G_N_ELEMENTS (errors.of); e++)
    clear_margins (errors.of[e], REACH);
  for (gsize pass = 0; pass < AK_N_PASSES; pass++) {
    if (pass == 0)
      expect_errors (&errors, chroma, own, evidence, NULL, factors[pass]);
    else
      expect_errors (&errors, chroma, own, evidence, &change, factors[pass]);
    for (gsize block = 0; block < AK_N_BLOCKS; block++)
      solve_block (&change, evidence, &errors, block);
  }
  FOR_EACH_VECTOR (i) {
    complex_store (chroma, i,
        complex_add (complex_load (chroma, i), complex_load (&change, i)));
  }
}
