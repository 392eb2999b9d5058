/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The demodulator's inner loops, compiled for each vector width. Counts are
 * multiples of AK_MAX_LANES unless a kernel says otherwise. */

#pragma once

#include "common/rf/batch.h"
#include "common/simd/simd.h"

#include <complex.h>

/* Laid out like a vector kernel's Complex with one lane. */
typedef struct
{
  gfloat re, im;
} AkRfValue;

typedef struct
{
  gsize size; /* a power of 4 */
  AkRfValue *twiddles; /* element k is exp (-2 pi i k / size) */
} AkRfFft;

/* The length of the transforms that filter, and how far a filter reaches to
 * each side, in steps. */
#define AK_RF_BLOCK 1024
#define AK_RF_REACH 128

/* convolve() takes a multiple of this many blocks. */
#define AK_RF_BLOCKS (2 * AK_MAX_LANES)

/* Real samples that are @stride floats apart. */
typedef struct
{
  gfloat *samples;
  gsize stride;
} AkRfChannel;

/* Each output is the sum of all inputs, each through its own real filter. */
typedef struct
{
  const AkRfFft *fft;
  const AkRfChannel *in, *out;
  gsize n_in, n_out;
  const AkRfValue *spectra; /* [n_in][n_out][AK_RF_BLOCK], as forward() gives */
  gsize n_blocks, hop; /* each block gives @hop samples */
  gpointer scratch; /* aligned, for n_out + 1 blocks of vectors */
} AkRfConvolution;

/* A stretch of AM samples that is short against the carrier's phase noise. */
typedef struct
{
  AkRfSignal oscillator; /* from a phase of 0; its count is the cell's */
  const gfloat *ramp; /* rises from 0 to 1 across the cell */
  AkRfValue dc;
} AkRfCell;

/* A gain and an offset, each of which changes by its step with every sample. */
typedef struct
{
  gfloat gain, gain_step, offset, offset_step;
} AkRfScale;

typedef struct
{
  /* In place, on rows of one value for each lane. forward() leaves the bins in
   * the order that inverse() takes them: see ak_rf_fft_bin(). Neither scales.
   */
  void (*forward) (const AkRfFft *fft, gpointer rows);
  void (*inverse) (const AkRfFft *fft, gpointer rows);
  void (*convolve) (const AkRfConvolution *job);
} AkRfFourierKernels;

typedef struct
{
  /* These take any count. */
  void (*load_words) (
      const AkRfSignal *out, const gint16 *in, gboolean is_iq, gfloat scale);
  void (*load_floats) (
      const AkRfSignal *out, const gfloat *in, gboolean is_iq, gfloat scale);

  /* out = (in - dc) * oscillator * phase. sums[0] is the sum of that, and
   * sums[1] its sum weighted by the ramp. */
  void (*mix) (const AkRfCell *cell, const AkRfSignal *in, AkRfValue phase,
      const AkRfSignal *out, AkRfValue sums[2]);
  /* Multiplies in place by a value that goes from ends[0] to ends[1]. */
  void (*rotate) (
      const AkRfCell *cell, const AkRfSignal *signal, const AkRfValue ends[2]);

  /* The angle in radians from the sample before, after taking off @dc and
   * turning by @turn. */
  void (*discriminate) (
      const AkRfSignal *in, AkRfValue dc, AkRfValue turn, gfloat *out);
  /* Returns the sum of what it writes. */
  gfloat (*power) (const AkRfSignal *in, gfloat *out);

  /* Scales, rounds and clamps. */
  void (*store_words) (
      gint16 *out, const gfloat *in, gsize count, AkRfScale scale);
} AkRfKernels;

/* The widest that this CPU runs. */
const AkRfKernels *ak_rf_kernels (void);
const AkRfFourierKernels *ak_rf_fourier_kernels (void);

/* Index 0 is plain C, and ak_simd_count() is the number of widths. */
const AkRfKernels *ak_rf_kernels_nth (guint index);
const AkRfFourierKernels *ak_rf_fourier_kernels_nth (guint index);

static inline AkRfValue
ak_rf_value (double complex value)
{
  return (AkRfValue){ creal (value), cimag (value) };
}

static inline double complex
ak_rf_complex (AkRfValue value)
{
  return value.re + I * value.im;
}

static inline double complex
ak_rf_sample (const AkRfSignal *signal, gssize index)
{
  return signal->re[index] + I * signal->im[index];
}

/* The unit vector at an angle of @cycles. */
static inline double complex
ak_rf_phasor (gdouble cycles)
{
  return cexp (2 * G_PI * cycles * I);
}

static inline gdouble
ak_rf_power (double complex value)
{
  return creal (value) * creal (value) + cimag (value) * cimag (value);
}
