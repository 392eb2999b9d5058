/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels, compiled once for each vector width. ORC cannot say these: it
 * has no table look-up, no sum across a vector and too few operands. */

#include "common/cvbs/kernels.h"
#include "common/cvbs/lanes.h"

#include <math.h>

#define FOR_EACH_VECTOR(i) \
  for (gsize i = AK_PLANE_FIRST; (i) < AK_PLANE_END; (i) += AK_LANES)

typedef struct
{
  Lanes re, im;
} Complex;

static inline Complex
load (const AkPhasors *from, gsize i)
{
  return (Complex){ lanes_load (from->re + i), lanes_load (from->im + i) };
}

static inline void
store (AkPhasors *to, gsize i, Complex value)
{
  lanes_store (to->re + i, value.re);
  lanes_store (to->im + i, value.im);
}

static inline Complex
multiply (Complex a, Complex b)
{
  return (Complex){ a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re };
}

static inline Complex
add (Complex a, Complex b)
{
  return (Complex){ a.re + b.re, a.im + b.im };
}

static inline Complex
times (Complex a, Lanes factor)
{
  return (Complex){ a.re * factor, a.im * factor };
}

static inline Lanes
square (Lanes a)
{
  return a * a;
}

/* The square of the distance. */
static inline Lanes
apart (Complex a, Complex b)
{
  return square (a.re - b.re) + square (a.im - b.im);
}

static void
resample (gfloat *out, gsize count, const gfloat *in, guint64 position,
    guint64 step, const AkPolyphase *filter, AkScale scale, gfloat limit)
{
  for (gsize i = 0; i < count; i += AK_LANES) {
    Lanes sums[AK_LANES], result;

#pragma GCC unroll 16
    for (gsize lane = 0; lane < AK_LANES; lane++, position += step) {
      const gfloat *samples = in + (position >> 32);
      const gfloat *taps =
          filter->taps[(guint32) position >> (32 - AK_PHASE_BITS)];
      Lanes sum = lanes_load (samples) * lanes_load (taps);

#pragma GCC unroll 32
      for (gsize t = AK_LANES; t < AK_TAPS; t += AK_LANES)
        sum += lanes_load (samples + t) * lanes_load (taps + t);
      sums[lane] = sum;
    }
    result = lanes_total_each (sums) * scale.gain + scale.offset;
    lanes_store (out + i, lanes_clamp (result, -limit, limit));
  }
}

/* Independent sums, enough to hide the latency of each. */
#define SUMS 8

static void
weigh (
    gfloat *out, const gfloat *const *rows, const gfloat *weights, gsize n_rows)
{
  for (gsize i = AK_PLANE_FIRST; i < AK_PLANE_END; i += SUMS * AK_LANES) {
    Lanes sums[SUMS] = { 0 };

    for (gsize row = 0; row < n_rows; row++) {
#pragma GCC unroll 8
      for (gsize s = 0; s < SUMS; s++)
        sums[s] += lanes_load (rows[row] + i + s * AK_LANES) * weights[row];
    }
#pragma GCC unroll 8
    for (gsize s = 0; s < SUMS; s++)
      lanes_store (out + i + s * AK_LANES, sums[s]);
  }
}

static void
oscillate (AkPhasors *out, gdouble phase, gdouble step)
{
  gdouble re = cos (step), im = sin (step);
  gfloat *out_re = out->re + AK_PLANE_FIRST, *out_im = out->im + AK_PLANE_FIRST;
  Complex value, turn;

  /* Each round doubles both the phasors known and the turn that follows. */
  out_re[0] = cos (phase);
  out_im[0] = sin (phase);
  for (gsize known = 1; known < AK_LANES; known *= 2) {
    gdouble doubled_re = re * re - im * im;

    for (gsize i = 0; i < known; i++) {
      out_re[known + i] = out_re[i] * re - out_im[i] * im;
      out_im[known + i] = out_re[i] * im + out_im[i] * re;
    }
    im *= 2 * re;
    re = doubled_re;
  }

  value = load (out, AK_PLANE_FIRST);
  turn = (Complex){ lanes_splat (re), lanes_splat (im) };
  FOR_EACH_VECTOR (i)
  {
    store (out, i, value);
    value = multiply (value, turn);
  }
}

static void
rotate (AkPhasors *out, const AkPhasors *in, const AkPhasors *carrier,
    gfloat direction)
{
  FOR_EACH_VECTOR (i)
  {
    Complex turn = load (carrier, i);

    turn.im *= direction;
    store (out, i, multiply (load (in, i), turn));
  }
}

/* The adaptive comb blends four estimates of a line's chroma. */
enum
{
  COMB_UP, /* the whole band, combed with the line above */
  COMB_DOWN,
  NOTCH, /* the middle of the band, of this line alone */
  NARROW_COMB, /* the middle of the band, with both adjacent lines */
  N_ESTIMATES
};

static inline Complex
load_adjacent (const AkCombLines *lines, gsize side, gsize i)
{
  Complex value = load (&lines->adjacent[side]->narrow, i);

  value.im *= lines->adjacent_v;
  return value;
}

/* How wrong each estimate is likely to be, from the signs of what it cannot
 * cope with. The factors minimise the luma error of the blend over four
 * photographs, bars and a zone plate, in NTSC and PAL. */
static void
expect_errors (AkPlane errors[N_ESTIMATES], const AkCombLines *lines)
{
  const AkBand *own = lines->own;

  FOR_EACH_VECTOR (i)
  {
    Complex narrow = load (&own->narrow, i);
    Lanes detail = apart (load (&own->wide, i), narrow);
    Lanes luma_step[2], chroma_step[2], chroma_steps, chroma_edge;
    Complex left = times (load (&own->narrow, i - 1), lanes_splat (2));
    Complex right = times (load (&own->narrow, i + 1), lanes_splat (2));

#pragma GCC unroll 2
    for (gsize side = 0; side < 2; side++) {
      const AkBand *other = lines->comb[side];

      luma_step[side] =
          square (lanes_load (own->low + i) - lanes_load (other->low + i));
      chroma_step[side] = apart (narrow, load (&other->narrow, i)) +
          apart (narrow, load_adjacent (lines, side, i));
      left = add (left, load_adjacent (lines, side, i - 1));
      right = add (right, load_adjacent (lines, side, i + 1));
      lanes_store (errors[COMB_UP + side] + i,
          luma_step[side] + 2.4f * chroma_step[side] + 1.7f * detail + 40);
    }
    chroma_steps = chroma_step[0] + chroma_step[1];
    chroma_edge = apart (left, right) * (1.0f / 16);
    lanes_store (errors[NOTCH] + i,
        chroma_steps + 14 * detail + 6.5f * chroma_edge + 0.05f);
    lanes_store (errors[NARROW_COMB] + i,
        0.07f * (luma_step[0] + luma_step[1]) + 0.25f * chroma_steps +
            2.6f * chroma_edge + 27);
  }
}

/* The inverse square of the error around element @i. */
static inline Lanes
trust (const gfloat *errors, gsize i)
{
  Lanes near = lanes_load (errors + i - 1) + lanes_load (errors + i) +
      lanes_load (errors + i + 1);
  Lanes far = lanes_load (errors + i - 2) + lanes_load (errors + i + 2);

  return 1 / square (near + 0.5f * far);
}

static void
comb (AkPhasors *out, const AkCombLines *lines)
{
  AkPlane errors[N_ESTIMATES];

  expect_errors (errors, lines);
  for (gsize e = 0; e < N_ESTIMATES; e++) {
    errors[e][AK_PLANE_FIRST - 2] = errors[e][AK_PLANE_FIRST - 1] = 0;
    errors[e][AK_PLANE_END] = errors[e][AK_PLANE_END + 1] = 0;
  }

  FOR_EACH_VECTOR (i)
  {
    Lanes up = trust (errors[COMB_UP], i), down = trust (errors[COMB_DOWN], i);
    Lanes notch = trust (errors[NOTCH], i);
    Lanes narrow = trust (errors[NARROW_COMB], i);
    Complex adjacent =
        add (load_adjacent (lines, 0, i), load_adjacent (lines, 1, i));
    Complex twice = times (load (&lines->own->wide, i), up + down);

    twice = add (twice, times (load (&lines->comb[0]->wide, i), up));
    twice = add (twice, times (load (&lines->comb[1]->wide, i), down));
    twice =
        add (twice, times (load (&lines->own->narrow, i), 2 * notch + narrow));
    twice = add (twice, times (adjacent, 0.5f * narrow));
    store (out, i, times (twice, 0.5f / (up + down + notch + narrow)));
  }
}

static void
average_alike (AkPhasors *out, const AkPhasors *own, const AkPhasors *above,
    const AkPhasors *below, gfloat tolerance)
{
  FOR_EACH_VECTOR (i)
  {
    Complex a = load (above, i), b = load (below, i);
    Lanes share = 0.25f * tolerance / (tolerance + apart (a, b));

    store (out, i,
        add (times (load (own, i), 1 - 2 * share), times (add (a, b), share)));
  }
}

static void
discriminate (gfloat *out, const AkPhasors *in)
{
  FOR_EACH_VECTOR (i)
  {
    Complex from = load (in, i), turn;
    Lanes tangent, t2;

    from.im = -from.im;
    turn = multiply (load (in, i + 1), from);
    tangent = turn.im / lanes_max (turn.re, lanes_splat (1e-3f));
    tangent = lanes_clamp (tangent, -1, 1);
    /* A Padé approximant of the arc tangent. */
    t2 = square (tangent);
    lanes_store (out + i, tangent * (15 + 4 * t2) / (15 + 9 * t2));
  }
}

static void
add_cored (gfloat *out, const gfloat *detail, gfloat coring)
{
  FOR_EACH_VECTOR (i)
  {
    Lanes value = lanes_load (detail + i);

    value -= lanes_clamp (value, -coring, coring);
    lanes_store (out + i, lanes_load (out + i) + value);
  }
}

static inline Words
to_byte (Lanes value, guint index)
{
  guint shift = 8 * (G_BYTE_ORDER == G_LITTLE_ENDIAN ? index : 3 - index);

  return lanes_truncate (lanes_clamp (value + 0.5f, 0, 255)) << shift;
}

static AkOverflow
pack (guint8 *uyvy, const gfloat *const planes[4], AkScale luma)
{
  Lanes luma_peak = { 0 }, chroma_peak = { 0 };

  for (gsize i = 0; i < AK_PACKED_PAIRS; i += AK_LANES) {
    Lanes cb = lanes_load (planes[0] + i), cr = lanes_load (planes[2] + i);
    Lanes even = lanes_load (planes[1] + i) * luma.gain + luma.offset;
    Lanes odd = lanes_load (planes[3] + i) * luma.gain + luma.offset;
    Words words = to_byte (cb + 128, 0) | to_byte (even, 1) |
        to_byte (cr + 128, 2) | to_byte (odd, 3);

    memcpy (uyvy + 4 * i, &words, sizeof words);
    luma_peak = lanes_max (luma_peak, lanes_max (even, odd));
    chroma_peak = lanes_max (chroma_peak, lanes_max (square (cb), square (cr)));
  }
  return (lanes_largest (luma_peak) > 255 ? AK_OVERFLOW_LUMA : 0) |
      (lanes_largest (chroma_peak) > 127 * 127 ? AK_OVERFLOW_CHROMA : 0);
}

const AkKernels G_PASTE (ak_kernels_, AK_LANES) = { AK_KERNELS_NAME, resample,
  weigh, oscillate, rotate, comb, average_alike, discriminate, add_cored,
  pack };
