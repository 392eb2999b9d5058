/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels that work sample by sample; rfkernels.h says what they do. */

#include "common/rf/rfkernels.h"
#include "common/simd/lanes.h"

#define SIGN_BIT 0x80000000u

static inline Complex
load (const AkRfSignal *signal, gssize i)
{
  return (Complex){ lanes_load (signal->re + i), lanes_load (signal->im + i) };
}

static inline Complex
load_centred (const AkRfSignal *signal, gssize i, AkRfValue dc)
{
  Complex value = load (signal, i);

  return (Complex){ value.re - dc.re, value.im - dc.im };
}

static inline void
store (const AkRfSignal *signal, gsize i, Complex value)
{
  lanes_store (signal->re + i, value.re);
  lanes_store (signal->im + i, value.im);
}

static inline Complex
splat (AkRfValue value)
{
  return (Complex){ lanes_splat (value.re), lanes_splat (value.im) };
}

static inline gfloat
total (Lanes lanes)
{
  gfloat values[AK_LANES], sum = 0;

  lanes_store (values, lanes);
#pragma GCC unroll 16
  for (gsize i = 0; i < AK_LANES; i++)
    sum += values[i];
  return sum;
}

/* The compiler vectorizes loops whose count it knows. */
#define FOR_EACH_SAMPLE(i, count, statement) \
  G_STMT_START \
  { \
    gsize first = 0; \
    for (; first + AK_MAX_LANES <= (count); first += AK_MAX_LANES) { \
      for (gsize lane = 0; lane < AK_MAX_LANES; lane++) { \
        gsize i = first + lane; \
        statement; \
      } \
    } \
    for (gsize i = first; (i) < (count); (i)++) { \
      statement; \
    } \
  } \
  G_STMT_END

static void __attribute__ ((noinline)) split_words (gfloat *restrict re,
    gfloat *restrict im, const gint16 *restrict in, gsize count, gfloat scale)
{
  if (im)
    FOR_EACH_SAMPLE (
        i, count, (re[i] = in[2 * i] * scale, im[i] = in[2 * i + 1] * scale));
  else
    FOR_EACH_SAMPLE (i, count, re[i] = in[i] * scale);
}

static void __attribute__ ((noinline)) split_floats (gfloat *restrict re,
    gfloat *restrict im, const gfloat *restrict in, gsize count, gfloat scale)
{
  if (im)
    FOR_EACH_SAMPLE (
        i, count, (re[i] = in[2 * i] * scale, im[i] = in[2 * i + 1] * scale));
  else
    FOR_EACH_SAMPLE (i, count, re[i] = in[i] * scale);
}

static void
load_words (
    const AkRfSignal *out, const gint16 *in, gboolean is_iq, gfloat scale)
{
  split_words (out->re, is_iq ? out->im : NULL, in, out->count, scale);
}

static void
load_floats (
    const AkRfSignal *out, const gfloat *in, gboolean is_iq, gfloat scale)
{
  split_floats (out->re, is_iq ? out->im : NULL, in, out->count, scale);
}

static void
mix (const AkRfCell *shared_cell, const AkRfSignal *in, AkRfValue phase,
    const AkRfSignal *out, AkRfValue sums[2])
{
  /* Copies cannot be changed by the stores, so they stay in registers. */
  const AkRfCell cell = *shared_cell;
  const AkRfSignal from = *in, to = *out;
  Complex sum = { 0 }, ramped = { 0 };

  for (gsize i = 0; i < cell.oscillator.count; i += AK_LANES) {
    Complex mixed = complex_multiply (load_centred (&from, i, cell.dc),
        complex_multiply (load (&cell.oscillator, i), splat (phase)));

    store (&to, i, mixed);
    sum = complex_add (sum, mixed);
    ramped = complex_add_scaled (ramped, mixed, lanes_load (cell.ramp + i));
  }
  sums[0] = (AkRfValue){ total (sum.re), total (sum.im) };
  sums[1] = (AkRfValue){ total (ramped.re), total (ramped.im) };
}

static void
rotate (const AkRfCell *cell, const AkRfSignal *signal, const AkRfValue ends[2])
{
  const AkRfSignal samples = *signal;
  Complex start = splat (ends[0]);
  Complex change =
      splat ((AkRfValue){ ends[1].re - ends[0].re, ends[1].im - ends[0].im });

  for (gsize i = 0; i < cell->oscillator.count; i += AK_LANES)
    store (&samples, i,
        complex_multiply (load (&samples, i),
            complex_add_scaled (start, change, lanes_load (cell->ramp + i))));
}

/* Negates @a in the lanes where @b is negative. */
static inline Lanes
times_sign (Lanes a, Lanes b)
{
  Codes bits, signs;

  memcpy (&bits, &a, sizeof bits);
  memcpy (&signs, &b, sizeof signs);
  bits ^= signs & SIGN_BIT;
  memcpy (&a, &bits, sizeof a);
  return a;
}

/* atan2() to 1e-5 without branches. In the first quadrant the angle is pi / 4 +
 * atan ((y - x) / (y + x)), and the signs mirror that into the others. The
 * polynomial is formula 4.4.47 of Abramowitz and Stegun. */
static inline Lanes
angle_of (Complex z)
{
  Lanes x = times_sign (z.re, z.re), y = times_sign (z.im, z.im);
  Lanes t = (y - x) / (y + x + 1e-30f), s = t * t;
  Lanes high = 0.1801410f + s * (-0.0851330f + s * 0.0208351f);
  Lanes arctangent = t * (0.9998660f + s * (-0.3302995f + s * high));

  return times_sign (
      (gfloat) G_PI_2 - times_sign ((gfloat) G_PI_4 - arctangent, z.re), z.im);
}

static void
discriminate (const AkRfSignal *in, AkRfValue dc, AkRfValue turn, gfloat *out)
{
  const AkRfSignal from = *in;

  for (gssize i = 0; i < (gssize) from.count; i += AK_LANES) {
    Complex change = complex_multiply (load_centred (&from, i, dc),
        complex_conjugate (load_centred (&from, i - 1, dc)));

    lanes_store (out + i, angle_of (complex_multiply (change, splat (turn))));
  }
}

static gfloat
power (const AkRfSignal *in, gfloat *out)
{
  const AkRfSignal from = *in;
  Lanes sum = { 0 };

  for (gsize i = 0; i < from.count; i += AK_LANES) {
    Lanes squares = complex_power (load (&from, i));

    lanes_store (out + i, squares);
    sum += squares;
  }
  return total (sum);
}

static void
store_words (gint16 *out, const gfloat *in, gsize count, AkRfScale scale)
{
  static const gfloat numbers[AK_MAX_LANES] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
    10, 11, 12, 13, 14, 15 };

  for (gsize i = 0; i < count; i += AK_MAX_LANES) {
    guint32 codes[AK_MAX_LANES];

    for (gsize j = 0; j < AK_MAX_LANES; j += AK_LANES) {
      Lanes n = lanes_load (numbers + j) + (gfloat) (gint) i;
      Lanes value =
          lanes_load (in + i + j) * (scale.gain + n * scale.gain_step) +
          (scale.offset + n * scale.offset_step);
      Codes rounded = lanes_truncate (lanes_clamp (value + 32768.5f, 0, 65535));

      memcpy (codes + j, &rounded, sizeof rounded);
    }
    for (gsize j = 0; j < AK_MAX_LANES; j++)
      out[i + j] = (gint) codes[j] - 32768;
  }
}

const AkRfKernels KERNEL (rf_kernels) = { load_words, load_floats, mix, rotate,
  discriminate, power, store_words };
