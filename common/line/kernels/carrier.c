/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that work on the subcarrier. */

#include "common/line/kernels/table.h"

/* A unit phasor, a vector of elements at a time. */
typedef struct
{
  Complex value, turn;
} Oscillator;

static inline Oscillator
oscillator_start (const AkTone *tone)
{
  static const gfloat index_bits[][AK_MAX_LANES] = {
    { 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1 },
    { 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1 },
    { 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1 },
    { 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1 },
  };
  Complex value = { lanes_splat (tone->re), lanes_splat (tone->im) };
  gdouble re = tone->turn_re, im = tone->turn_im;

  /* Each bit of a lane's index turns it twice as far as the bit before. */
#pragma GCC unroll 4
  for (gsize bit = 0, width = 1; width < AK_LANES; bit++, width *= 2) {
    Lanes set = lanes_load (index_bits[bit]);
    gdouble doubled_re = re * re - im * im;

    value = complex_multiply (
        value, (Complex){ 1 - set + set * (gfloat) re, set * (gfloat) im });
    im *= 2 * re;
    re = doubled_re;
  }
  return (Oscillator){ value, { lanes_splat (re), lanes_splat (im) } };
}

static inline Complex
oscillator_next (Oscillator *oscillator)
{
  Complex value = oscillator->value;

  oscillator->value = complex_multiply (value, oscillator->turn);
  return value;
}

/* Filters this many vectors at once, so that each tap is loaded once for all.
 */
#define GROUP 4

static inline void
filter_band (Complex sums[GROUP], const AkSamples *in, gsize i,
    const AkBandFilter *filter)
{
#pragma GCC unroll 4
  for (gsize g = 0; g < GROUP; g++)
    sums[g] =
        (Complex){ lanes_load (in->even + i + g * AK_LANES) * filter->re[0] };
#pragma GCC unroll 1
  for (gint t = 1; t <= AK_BAND_REACH; t++) {
    const gfloat *rights = ak_samples_shifted (in, t) + i, *lefts = rights - t;

#pragma GCC unroll 4
    for (gsize g = 0; g < GROUP; g++) {
      Lanes right = lanes_load (rights + g * AK_LANES);
      Lanes left = lanes_load (lefts + g * AK_LANES);

      sums[g].re += (right + left) * filter->re[t];
      sums[g].im += (right - left) * filter->im[t];
    }
  }
}

void
KERNEL (demodulate) (AkBand *out, const AkSamples *in,
    const AkBandFilter *filter, const AkTone *carrier)
{
  Oscillator oscillator = oscillator_start (carrier);

  for (gsize i = AK_PLANE_FIRST; i < AK_PLANE_END; i += GROUP * AK_LANES) {
    Complex bands[GROUP];

    filter_band (bands, in, i, filter);
#pragma GCC unroll 4
    for (gsize g = 0; g < GROUP; g++) {
      gsize at = i + g * AK_LANES;

      lanes_store (out->low + at, lanes_load (in->even + at) - bands[g].re);
      complex_store (&out->wide, at,
          complex_multiply (
              bands[g], complex_conjugate (oscillator_next (&oscillator))));
    }
  }
}

void
KERNEL (remove_chroma) (AkSamples *luma, const AkSamples *composite,
    const AkPhasors *chroma, const AkBetweenFilter *filter,
    const AkTone *carrier)
{
  Oscillator oscillator = oscillator_start (carrier);
  AkBetweenFilter taps = *filter;
  AkPhasors modulated;

  for (gsize t = 0; t < AK_BETWEEN_REACH; t++) {
    gsize before = AK_PLANE_FIRST - 1 - t, after = AK_PLANE_END + t;

    modulated.re[before] = modulated.im[before] = 0;
    modulated.re[after] = modulated.im[after] = 0;
  }
  FOR_EACH_VECTOR (i) {
    Complex value = complex_multiply (
        complex_load (chroma, i), oscillator_next (&oscillator));

    complex_store (&modulated, i, value);
    lanes_store (luma->even + i, lanes_load (composite->even + i) - value.re);
  }
  FOR_EACH_VECTOR (i) {
    Lanes odd = lanes_load (composite->odd + i);

#pragma GCC unroll 4
    for (gsize t = 0; t < AK_BETWEEN_REACH; t++) {
      Complex left = complex_load (&modulated, i - t);
      Complex right = complex_load (&modulated, i + t + 1);

      odd -=
          (left.re + right.re) * taps.re[t] + (right.im - left.im) * taps.im[t];
    }
    lanes_store (luma->odd + i, odd);
  }
}

void
KERNEL (discriminate) (gfloat *out, const AkPhasors *in)
{
  FOR_EACH_VECTOR (i) {
    Complex turn = complex_multiply (
        complex_load (in, i + 1), complex_conjugate (complex_load (in, i)));
    Lanes tangent =
        lanes_clamp (turn.im / lanes_max (turn.re, lanes_splat (1e-3f)), -1, 1);
    Lanes t2 = lanes_square (tangent);

    /* A Padé approximant of the arc tangent. */
    lanes_store (out + i, tangent * (15 + 4 * t2) / (15 + 9 * t2));
  }
}

/* Emphasis comes with a change and dies away within a few elements, so it is
 * not much more than the difference to some element close by. */
void
KERNEL (bound_emphasis) (gfloat *least, gfloat *most, const gfloat *in)
{
  const gfloat leeway = 1.8f, noise = 1;

  FOR_EACH_VECTOR (i) {
    Lanes before = lanes_load (in + i - 3), now = lanes_load (in + i);
    Lanes soon = lanes_load (in + i + 4), later = lanes_load (in + i + 8);
    Lanes low = lanes_min (lanes_min (before, now), lanes_min (soon, later));
    Lanes high = lanes_max (lanes_max (before, now), lanes_max (soon, later));

    lanes_store (least + i, now + leeway * (low - now) - noise);
    lanes_store (most + i, now + leeway * (high - now) + noise);
  }
}
