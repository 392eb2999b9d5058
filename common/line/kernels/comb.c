/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that compare a line with those above and below. */

#include "common/line/kernels/table.h"

/* Elements on either side that count towards the error of each. */
#define REACH 2

/* The adaptive comb blends four estimates of a line's chroma. */
enum
{
  COMB_UP, /* the whole band, combed with the line above */
  COMB_DOWN,
  NOTCH, /* the middle of the band, of this line alone */
  NARROW_COMB, /* the middle of the band, with both adjacent lines */
  N_ESTIMATES
};

typedef struct
{
  AkPlane errors[N_ESTIMATES];
  AkPhasors narrow_comb;
} Prospects;

/* How wrong each estimate is likely to be, from the signs of what it cannot
 * cope with. */
static inline void
expect_errors (Prospects *out, AkCombLines lines, AkCombFactors k)
{
  const AkBand *own = lines.own;

  FOR_EACH_VECTOR (i) {
    Complex narrow = complex_load (&own->narrow, i);
    Complex combed = complex_scale (narrow, lanes_splat (1 - 2 * k.adjacent));
    Lanes detail = complex_apart (complex_load (&own->wide, i), narrow);
    Lanes luma_steps = { 0 }, near_steps = { 0 }, far_steps = { 0 }, beyond;

#pragma GCC unroll 2
    for (gsize side = 0; side < 2; side++) {
      Complex adjacent = complex_load (&lines.adjacent[side]->narrow, i);
      Lanes luma_step = lanes_square (
          lanes_load (own->low + i) - lanes_load (lines.comb[side]->low + i));
      Lanes near_step;

      adjacent.im *= lines.adjacent_v;
      near_step = complex_apart (narrow, adjacent);
      combed = complex_add_scaled (combed, adjacent, lanes_splat (k.adjacent));
      lanes_store (out->errors[COMB_UP + side] + i,
          luma_step + k.comb.step * near_step + k.comb.detail * detail +
              k.comb.least);
      luma_steps += luma_step;
      near_steps += near_step;
      far_steps +=
          complex_apart (narrow, complex_load (&lines.comb[side]->narrow, i));
    }
    beyond = near_steps - k.notch.saturation * complex_power (combed);
    beyond = lanes_max (beyond, lanes_splat (0));
    lanes_store (out->errors[NOTCH] + i,
        k.notch.step * beyond + k.notch.detail * detail + k.notch.least);
    lanes_store (out->errors[NARROW_COMB] + i,
        k.narrow.luma_step * luma_steps + k.narrow.step * near_steps +
            k.narrow.far_step * far_steps + k.narrow.least);
    complex_store (&out->narrow_comb, i, combed);
  }
}

/* The inverse square of the error around element @i, and @more. */
static inline Lanes
trust (const gfloat *errors, gsize i, Lanes more)
{
  return lanes_inverse (lanes_square (lanes_load (errors + i - 1) +
      lanes_load (errors + i) + lanes_load (errors + i + 1) + more));
}

void
KERNEL (comb) (
    AkPhasors *out, const AkCombLines *lines, const AkCombFactors *factors)
{
  const AkBand *own = lines->own;
  const AkBand *above = lines->comb[0], *below = lines->comb[1];
  const AkBand *upcoming = lines->upcoming;
  AkCombFactors k = *factors;
  Prospects prospects;

  expect_errors (&prospects, *lines, k);
  for (gsize e = 0; e < N_ESTIMATES; e++)
    clear_margins (prospects.errors[e], REACH);
  clear_margins (prospects.narrow_comb.re, REACH);
  clear_margins (prospects.narrow_comb.im, REACH);

  FOR_EACH_VECTOR (i) {
    const AkPhasors *combed = &prospects.narrow_comb;
    Lanes edge = complex_apart (
        complex_load (combed, i - REACH), complex_load (combed, i + REACH));
    Lanes up = trust (prospects.errors[COMB_UP], i, lanes_splat (0));
    Lanes down = trust (prospects.errors[COMB_DOWN], i, lanes_splat (0));
    Lanes notch = trust (prospects.errors[NOTCH], i, k.notch.edge * edge);
    Lanes narrow =
        trust (prospects.errors[NARROW_COMB], i, k.narrow.edge * edge);
    Complex wide = complex_scale (complex_load (&own->wide, i), up + down);
    Complex sum = complex_scale (complex_load (&own->narrow, i), notch);

    prefetch_band (upcoming, i, TRUE);
    wide = complex_add_scaled (wide, complex_load (&above->wide, i), up);
    wide = complex_add_scaled (wide, complex_load (&below->wide, i), down);
    sum = complex_add_scaled (sum, complex_load (combed, i), narrow);
    sum = complex_add_scaled (sum, wide, lanes_splat (0.5f));
    complex_store (
        out, i, complex_scale (sum, 1 / (up + down + notch + narrow)));
  }
}

void
KERNEL (average_alike) (AkPhasors *out, const AkPhasors *own,
    const AkPhasors *above, const AkPhasors *below, gfloat tolerance)
{
  FOR_EACH_VECTOR (i) {
    Complex a = complex_load (above, i), b = complex_load (below, i);
    Lanes share =
        0.25f * tolerance * lanes_inverse (tolerance + complex_apart (a, b));

    complex_store (out, i,
        complex_add_scaled (complex_scale (complex_add (a, b), share),
            complex_load (own, i), 1 - 2 * share));
  }
}
