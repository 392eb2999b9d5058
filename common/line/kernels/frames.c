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
  _Pragma ( \
      "GCC unroll 4") for (gsize n_ = 0, \
                           (i) = AK_PLANE_FIRST + (block) *AK_BLOCK_WIDTH; \
                           n_ < AK_BLOCK_WIDTH / AK_LANES; \
                           n_++, (i) += AK_LANES)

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

/* a times the conjugate of b. */
static inline AkUnit
unit_divide (AkUnit a, AkUnit b)
{
  return (AkUnit){ a.re * b.re + a.im * b.im, a.im * b.re - a.re * b.im };
}

static inline Complex
splat_unit (AkUnit unit)
{
  return (Complex){ lanes_splat (unit.re), lanes_splat (unit.im) };
}

/* How one block of a line appears in the other frame. */
typedef struct
{
  const AkBand *band;
  gint x;
  AkUnit luma_turn;
  gfloat v_sign;
} View;

/* The other frame should hold the same chroma, and the same luma turned. */
static inline __attribute__ ((always_inline)) void
gather_block (AkEvidence *out, const AkBand *own, const AkPhasors *chroma,
    View view, const AkShiftFilter *fraction, gsize block)
{
  gint x = view.x;

  FOR_EACH_VECTOR_OF_BLOCK (i, block)
  {
    Complex estimate = complex_load (chroma, i);
    Complex luma = complex_subtract (complex_load (&own->wide, i), estimate);
    Complex found = { fetch (view.band->wide.re + x, fraction),
      fetch (view.band->wide.im + x, fraction) };
    Lanes low = fetch (view.band->low + x, fraction);

    estimate.im *= view.v_sign;
    complex_store (&out->residual, i,
        complex_subtract (complex_subtract (found, estimate),
            complex_multiply (luma, splat_unit (view.luma_turn))));
    lanes_store (
        out->luma_mismatch + i, lanes_square (lanes_load (own->low + i) - low));
    x += AK_LANES;
  }
}

static inline void
clear_block (AkEvidence *out, gsize block)
{
  out->r_re[block] = out->v_sign[block] = 1;
  out->r_im[block] = out->doubt[block] = 0;
  out->mismatch[block] = NO_MATCH;
  FOR_EACH_VECTOR_OF_BLOCK (i, block)
  {
    complex_store (&out->residual, i, (Complex){ 0 });
    lanes_store (out->luma_mismatch + i, lanes_splat (NO_MATCH));
  }
}

void
KERNEL (gather_evidence) (AkEvidence *out, const AkFrameLine *own,
    const AkPhasors *chroma, const AkFrameLine *others,
    const AkMatch matches[AK_N_BLOCKS])
{
  out->upcoming = others[matches[AK_N_BLOCKS / 2].rise + 1].band;
  for (gsize block = 0; block < AK_N_BLOCKS; block++) {
    AkMatch match = matches[block];
    const AkFrameLine *other = &others[match.rise];
    AkUnit turn =
        unit_divide (unit_divide (own->carrier, other->carrier), match.turn);
    View view = { other->band, match.x, turn,
      own->alternation * other->alternation };

    if (!other->band) {
      clear_block (out, block);
      continue;
    }
    if (match.fraction) {
      AkShiftFilter fraction = *match.fraction;

      gather_block (out, own->band, chroma, view, &fraction, block);
    } else {
      gather_block (out, own->band, chroma, view, NULL, block);
    }
    out->r_re[block] = turn.re;
    out->r_im[block] = turn.im;
    out->v_sign[block] = view.v_sign;
    out->mismatch[block] = match.mismatch;
    out->doubt[block] = match.doubt;
  }
}

/* The normal equations for dU and dV: uu dU + uv dV = u, uv dU + vv dV = v. */
typedef struct
{
  Lanes uu, uv, vv;
} Matrix;

/* What one frame adds to them, for each block. */
typedef struct
{
  AkPerBlock u_re, u_im, v_re, v_im; /* the residual for a dU or a dV of 1 */
  AkPerBlock uu, uv, vv;
  AkPerBlock rough_weight;
} Terms;

typedef struct
{
  Terms terms[AK_N_REFERENCES];
  AkPerBlock rough_uu, rough_uv, rough_vv; /* the rough matrix, inverted */
  AkPlane errors[AK_N_REFERENCES], start_errors; /* that are expected */
} Equations;

/* Adds the weight of the estimate that the comb starts from, and inverts. */
static inline Matrix
invert (Matrix m, Lanes start_weight)
{
  Lanes start = start_weight + DAMPING * (m.uu + m.vv);
  Lanes uu = m.uu + start, vv = m.vv + start;
  Lanes scale = 1 / (uu * vv - m.uv * m.uv + 1e-36f);

  return (Matrix){ vv * scale, -m.uv * scale, uu * scale };
}

static inline Complex
matrix_apply (Matrix m, Complex a)
{
  return (Complex){ m.uu * a.re + m.uv * a.im, m.uv * a.re + m.vv * a.im };
}

static inline Matrix
matrix_add_scaled (Matrix a, Matrix b, Lanes factor)
{
  return (Matrix){ a.uu + b.uu * factor, a.uv + b.uv * factor,
    a.vv + b.vv * factor };
}

/* Here each lane is a block. */
static inline void
find_terms (Equations *out, const AkEvidence *evidence, const AkFrameFactors *k)
{
  for (gsize b = 0; b < AK_N_BLOCKS; b += AK_LANES) {
    Matrix rough = { 0 };

    for (gsize f = 0; f < AK_N_REFERENCES; f++) {
      Terms *terms = &out->terms[f];
      Complex r = { lanes_load (evidence[f].r_re + b),
        lanes_load (evidence[f].r_im + b) };
      Complex u = { 1 - r.re, -r.im };
      Complex v = { r.im, lanes_load (evidence[f].v_sign + b) - r.re };
      Matrix own = { complex_power (u), u.re * v.re + u.im * v.im,
        complex_power (v) };
      Lanes weight = 1 /
          lanes_square (lanes_load (evidence[f].mismatch + b) + k->rough.least);

      lanes_store (terms->u_re + b, u.re);
      lanes_store (terms->u_im + b, u.im);
      lanes_store (terms->v_re + b, v.re);
      lanes_store (terms->v_im + b, v.im);
      lanes_store (terms->uu + b, own.uu);
      lanes_store (terms->uv + b, own.uv);
      lanes_store (terms->vv + b, own.vv);
      lanes_store (terms->rough_weight + b, weight);
      rough = matrix_add_scaled (rough, own, weight);
    }
    rough = invert (rough, lanes_splat (1 / (k->rough.start * k->rough.start)));
    lanes_store (out->rough_uu + b, rough.uu);
    lanes_store (out->rough_uv + b, rough.uv);
    lanes_store (out->rough_vv + b, rough.vv);
  }
}

/* A frame's share of the right-hand sides u and v, before its weight. */
static inline Complex
project (const Terms *terms, gsize block, Complex residual)
{
  return (Complex){ residual.re * terms->u_re[block] +
        residual.im * terms->u_im[block],
    residual.re * terms->v_re[block] + residual.im * terms->v_im[block] };
}

static inline Complex
solve_roughly (const Equations *equations, const AkEvidence *evidence,
    gsize block, gsize i)
{
  Complex sum = { 0 };

#pragma GCC unroll 4
  for (gsize f = 0; f < AK_N_REFERENCES; f++)
    sum = complex_add_scaled (sum,
        project (&equations->terms[f], block,
            complex_load (&evidence[f].residual, i)),
        lanes_splat (equations->terms[f].rough_weight[block]));
  return matrix_apply ((Matrix){ lanes_splat (equations->rough_uu[block]),
                           lanes_splat (equations->rough_uv[block]),
                           lanes_splat (equations->rough_vv[block]) },
      sum);
}

/* What is left of a frame's residual once the chroma has had @change. */
static inline Lanes
power_left (const Terms *terms, gsize block, Complex residual, Complex change)
{
  return complex_power ((Complex){ residual.re -
          change.re * terms->u_re[block] - change.im * terms->v_re[block],
      residual.im - change.re * terms->u_im[block] -
          change.im * terms->v_im[block] });
}

static inline void
expect_errors (Equations *equations, const AkPhasors *chroma, AkCombLines lines,
    const AkEvidence *evidence, AkFrameFactors k)
{
  const AkBand *own = lines.own;

  FOR_EACH_VECTOR (i) {
    gsize block = (i - AK_PLANE_FIRST) / AK_BLOCK_WIDTH;
    Complex change = solve_roughly (equations, evidence, block, i);
    Lanes band =
        complex_apart (complex_load (&own->wide, i), complex_load (chroma, i));
    Lanes edge = complex_apart (
        complex_load (chroma, i - 1), complex_load (chroma, i + 1));
    Lanes vertical = complex_apart (complex_load (&lines.comb[0]->wide, i),
        complex_load (&lines.comb[1]->wide, i));
    Lanes in_any_frame = k.frame.least + k.frame.edge * edge +
        k.frame.chroma * complex_power (complex_load (chroma, i));
    Lanes left[AK_N_REFERENCES];

    prefetch_band (evidence[0].upcoming, i, FALSE);
    prefetch_band (evidence[1].upcoming, i, FALSE);
#pragma GCC unroll 4
    for (gsize f = 0; f < AK_N_REFERENCES; f++)
      left[f] = power_left (&equations->terms[f], block,
          complex_load (&evidence[f].residual, i), change);
#pragma GCC unroll 4
    for (gsize f = 0; f < AK_N_REFERENCES; f++)
      lanes_store (equations->errors[f] + i,
          in_any_frame +
              k.frame.block * lanes_splat (evidence[f].mismatch[block]) +
              k.frame.luma * lanes_load (evidence[f].luma_mismatch + i) +
              k.frame.doubt * band * evidence[f].doubt[block] +
              k.frame.residual * left[f] + k.frame.partner * left[f ^ 1]);
    lanes_store (equations->start_errors + i,
        k.start.least +
            lanes_min (k.start.band * band + k.start.edge * edge,
                k.start.vertical * vertical));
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

static inline Complex
solve (const Equations *equations, const AkEvidence *evidence, gsize block,
    gsize i)
{
  Matrix matrix = { 0 };
  Complex sum = { 0 };

#pragma GCC unroll 4
  for (gsize f = 0; f < AK_N_REFERENCES; f++) {
    const Terms *terms = &equations->terms[f];
    Lanes weight = weight_at (equations->errors[f], i);

    matrix = matrix_add_scaled (matrix,
        (Matrix){ lanes_splat (terms->uu[block]),
            lanes_splat (terms->uv[block]), lanes_splat (terms->vv[block]) },
        weight);
    sum = complex_add_scaled (sum,
        project (terms, block, complex_load (&evidence[f].residual, i)),
        weight);
  }
  return matrix_apply (
      invert (matrix, weight_at (equations->start_errors, i)), sum);
}

void
KERNEL (weigh_evidence) (AkPhasors *chroma, const AkCombLines *lines,
    const AkEvidence evidence[AK_N_REFERENCES], const AkFrameFactors *factors)
{
  Equations equations;

  find_terms (&equations, evidence, factors);
  expect_errors (&equations, chroma, *lines, evidence, *factors);
  for (gsize f = 0; f < AK_N_REFERENCES; f++)
    clear_margins (equations.errors[f], REACH);
  clear_margins (equations.start_errors, REACH);
  FOR_EACH_VECTOR (i) {
    gsize block = (i - AK_PLANE_FIRST) / AK_BLOCK_WIDTH;

    prefetch_band (evidence[2].upcoming, i, FALSE);
    prefetch_band (evidence[3].upcoming, i, FALSE);
    complex_store (chroma, i,
        complex_add (
            complex_load (chroma, i), solve (&equations, evidence, block, i)));
  }
}
