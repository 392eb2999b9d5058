/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A radix-4 FFT, and overlap-save convolution with it.
 *
 * Each lane transforms a block of its own, so the butterflies never move a
 * value between lanes and one text serves every instruction set. The filters
 * are real, so the real and the imaginary part of a lane carry two different
 * blocks as well. The bins are never sorted, since a product of two spectra
 * does not depend on their order. */

#include "common/rf/rfkernels.h"
#include "common/simd/lanes.h"

#define ALWAYS_INLINE static inline __attribute__ ((always_inline))

/* The rows that are moved to or from the lanes at a time. */
#define TILE 16

ALWAYS_INLINE Complex
splat (AkRfValue value)
{
  return (Complex){ lanes_splat (value.re), lanes_splat (value.im) };
}

/* A transform of four points. Swapping x[1] and x[3] makes it the inverse. */
ALWAYS_INLINE void
butterfly (Complex a, Complex b, Complex c, Complex d, Complex x[4])
{
  Complex even_sum = complex_add (a, c),
          even_difference = complex_subtract (a, c);
  Complex odd_sum = complex_add (b, d),
          odd_difference = complex_subtract (b, d);
  Complex turned = { odd_difference.im, -odd_difference.re };

  x[0] = complex_add (even_sum, odd_sum);
  x[1] = complex_add (even_difference, turned);
  x[2] = complex_subtract (even_sum, odd_sum);
  x[3] = complex_subtract (even_difference, turned);
}

/* Decimation in frequency, on @size rows. */
static void
forward_pass (const AkRfFft *fft, Complex *rows, gsize size)
{
  const AkRfValue *w = fft->twiddles;
  gsize n = size / 4, step = fft->size / size;

  for (gsize i = 0, k = 0; i < n; i++, k += step) {
    Complex *row = rows + i, x[4];

    butterfly (row[0], row[n], row[2 * n], row[3 * n], x);
    row[0] = x[0];
    row[n] = complex_multiply (x[1], splat (w[k]));
    row[2 * n] = complex_multiply (x[2], splat (w[2 * k]));
    row[3 * n] = complex_multiply (x[3], splat (w[3 * k]));
  }
}

ALWAYS_INLINE Complex
untwiddle (Complex a, AkRfValue w)
{
  return (Complex){ a.re * w.re + a.im * w.im, a.im * w.re - a.re * w.im };
}

/* Undoes forward_pass(). */
static void
inverse_pass (const AkRfFft *fft, Complex *rows, gsize size)
{
  const AkRfValue *w = fft->twiddles;
  gsize n = size / 4, step = fft->size / size;

  for (gsize i = 0, k = 0; i < n; i++, k += step) {
    Complex *row = rows + i, x[4];

    butterfly (row[0], untwiddle (row[n], w[k]),
        untwiddle (row[2 * n], w[2 * k]), untwiddle (row[3 * n], w[3 * k]), x);
    row[0] = x[0];
    row[n] = x[3];
    row[2 * n] = x[2];
    row[3 * n] = x[1];
  }
}

/* The passes of size 4 need no twiddles. */
ALWAYS_INLINE void
smallest_passes (Complex *rows, gsize count, gboolean is_inverse)
{
  for (Complex *row = rows; row < rows + count; row += 4) {
    Complex x[4];

    butterfly (row[0], row[1], row[2], row[3], x);
    row[0] = x[0];
    row[1] = x[is_inverse ? 3 : 1];
    row[2] = x[2];
    row[3] = x[is_inverse ? 1 : 3];
  }
}

/* The passes run depth first, so that most of them work in the L1 cache. */
static void
forward (const AkRfFft *fft, gpointer data)
{
  Complex *rows = data;

  for (gsize first = 0; first < fft->size; first += 16) {
    for (gsize size = fft->size; size >= 16; size /= 4) {
      if ((first & (size - 1)) == 0)
        forward_pass (fft, rows + first, size);
    }
    smallest_passes (rows + first, 16, FALSE);
  }
}

static void
inverse (const AkRfFft *fft, gpointer data)
{
  Complex *rows = data;

  for (gsize end = 16; end <= fft->size; end += 16) {
    smallest_passes (rows + end - 16, 16, TRUE);
    for (gsize size = 16; (end & (size - 1)) == 0; size *= 4)
      inverse_pass (fft, rows + end - size, size);
  }
}

/* A row holds one float from each of this many blocks. */
#define ROW ((gsize) 2 * AK_LANES)

#if AK_LANES >= 4
#define SIDE 4

typedef gfloat Quad __attribute__ ((vector_size (16), aligned (4), may_alias));

#ifdef __clang__
#define PICK(a, b, ...) __builtin_shufflevector (a, b, __VA_ARGS__)
#else
typedef gint32 Indices __attribute__ ((vector_size (16)));
#define PICK(a, b, ...) __builtin_shuffle (a, b, (Indices){ __VA_ARGS__ })
#endif

ALWAYS_INLINE Quad
load_quad (const gfloat *from, gsize stride)
{
  if (stride == 1)
    return *(const Quad *) from;
  if (stride == 2)
    return PICK (*(const Quad *) from, *(const Quad *) (from + 3), 0, 2, 5, 7);
  return (Quad){ from[0], from[stride], from[2 * stride], from[3 * stride] };
}

ALWAYS_INLINE void
store_quad (gfloat *to, gsize stride, Quad quad)
{
  if (stride == 1) {
    *(Quad *) to = quad;
    return;
  }
  to[0] = quad[0];
  to[stride] = quad[1];
  to[2 * stride] = quad[2];
  to[3 * stride] = quad[3];
}

/* Copies a square of SIDE floats each way, turning its rows into columns. A
 * stride is from float to float, and a pitch from row to row. */
ALWAYS_INLINE void
transpose (gfloat *to, gsize to_stride, gsize to_pitch, const gfloat *from,
    gsize stride, gsize pitch)
{
  Quad a = load_quad (from, stride), b = load_quad (from + pitch, stride);
  Quad c = load_quad (from + 2 * pitch, stride);
  Quad d = load_quad (from + 3 * pitch, stride);
  Quad low_ab = PICK (a, b, 0, 4, 1, 5), low_cd = PICK (c, d, 0, 4, 1, 5);
  Quad high_ab = PICK (a, b, 2, 6, 3, 7), high_cd = PICK (c, d, 2, 6, 3, 7);

  store_quad (to, to_stride, PICK (low_ab, low_cd, 0, 1, 4, 5));
  store_quad (to + to_pitch, to_stride, PICK (low_ab, low_cd, 2, 3, 6, 7));
  store_quad (
      to + 2 * to_pitch, to_stride, PICK (high_ab, high_cd, 0, 1, 4, 5));
  store_quad (
      to + 3 * to_pitch, to_stride, PICK (high_ab, high_cd, 2, 3, 6, 7));
}
#else
#define SIDE 1

ALWAYS_INLINE void
transpose (gfloat *to, gsize to_stride, gsize to_pitch, const gfloat *from,
    gsize stride, gsize pitch)
{
  *to = *from;
}
#endif

ALWAYS_INLINE void
gather (gfloat *rows, const gfloat *samples, gsize stride, gsize hop)
{
  for (gsize first = 0; first < AK_RF_BLOCK; first += TILE) {
    for (gsize block = 0; block < ROW; block += SIDE) {
      for (gsize i = first; i < first + TILE; i += SIDE)
        transpose (rows + i * ROW + block, 1, ROW,
            samples + (block * hop + i) * stride, stride, hop * stride);
    }
  }
}

ALWAYS_INLINE void
scatter (gfloat *samples, const gfloat *rows, gsize stride, gsize hop)
{
  for (gsize first = 0; first < hop; first += TILE) {
    for (gsize block = 0; block < ROW; block += SIDE) {
      for (gsize i = first; i < first + TILE; i += SIDE)
        transpose (samples + (block * hop + i) * stride, stride, hop * stride,
            rows + i * ROW + block, 1, ROW);
    }
  }
}

/* These two have the common strides compiled apart. */
static void
read_blocks (Complex *rows, const AkRfChannel *in, gssize first, gsize hop)
{
  const gfloat *samples = in->samples + first * (gssize) in->stride;

  if (in->stride == 1)
    gather ((gfloat *) rows, samples, 1, hop);
  else if (in->stride == 2)
    gather ((gfloat *) rows, samples, 2, hop);
  else
    gather ((gfloat *) rows, samples, in->stride, hop);
}

static void
write_blocks (
    const AkRfChannel *out, gsize first, const Complex *rows, gsize hop)
{
  gfloat *samples = out->samples + first * out->stride;

  if (out->stride == 1)
    scatter (samples, (const gfloat *) rows, 1, hop);
  else
    scatter (samples, (const gfloat *) rows, out->stride, hop);
}

static void
accumulate (Complex *sum, const Complex *in, const AkRfValue *spectrum,
    gboolean is_first)
{
  for (gsize k = 0; k < AK_RF_BLOCK; k++) {
    Complex product = complex_multiply (in[k], splat (spectrum[k]));

    sum[k] = is_first ? product : complex_add (sum[k], product);
  }
}

static void
convolve_blocks (const AkRfConvolution *job, gssize first)
{
  Complex *in = job->scratch, *sums = in + AK_RF_BLOCK;
  const AkRfValue *spectrum = job->spectra;

  for (gsize i = 0; i < job->n_in; i++) {
    read_blocks (in, &job->in[i], first - AK_RF_REACH, job->hop);
    forward (job->fft, in);
    for (gsize o = 0; o < job->n_out; o++, spectrum += AK_RF_BLOCK)
      accumulate (sums + o * AK_RF_BLOCK, in, spectrum, i == 0);
  }
  for (gsize o = 0; o < job->n_out; o++) {
    Complex *sum = sums + o * AK_RF_BLOCK;

    inverse (job->fft, sum);
    write_blocks (&job->out[o], first, sum + AK_RF_REACH, job->hop);
  }
}

static void
convolve (const AkRfConvolution *job)
{
  for (gsize block = 0; block < job->n_blocks; block += ROW)
    convolve_blocks (job, block * job->hop);
}

const AkRfFourierKernels KERNEL (rf_fourier) = { forward, inverse, convolve };
