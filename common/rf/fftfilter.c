/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filters by fast convolution.
 *
 * The response is sampled in frequency, transformed to taps and tapered. The
 * taps are then split into real filters at the lower rate: one from each phase
 * and part (real or imaginary) of the input to each of the output. So a change
 * of rate and complex signals need no code of their own in the kernel. */

#include "common/rf/fftfilter.h"

#include "common/rf/fft.h"

#include <math.h>
#include <stdlib.h>

#define MAX_CHANNELS 32
#define MAX_HOP (AK_RF_BLOCK - 2 * AK_RF_REACH)

G_STATIC_ASSERT (AK_RF_BATCH + AK_RF_MARGIN == AK_RF_BLOCKS * MAX_HOP);
G_STATIC_ASSERT (AK_RF_BATCH == AK_RF_BLOCKS * (MAX_HOP - 16));

struct AkRfFilter
{
  AkRfLayout layout;
  guint n_in, n_out;
  AkRfValue *spectra;
  gpointer scratch;
};

AkRfFilter *
ak_rf_filter_new (AkRfLayout layout)
{
  AkRfFilter *filter = g_new (AkRfFilter, 1);

  filter->layout = layout;
  filter->n_in = layout.down * (layout.complex_in ? 2 : 1);
  filter->n_out = layout.up * (layout.complex_out ? 2 : 1);
  g_assert (filter->n_in <= MAX_CHANNELS && filter->n_out <= MAX_CHANNELS);
  filter->spectra =
      g_new0 (AkRfValue, filter->n_in * filter->n_out * AK_RF_BLOCK);
  filter->scratch = ak_alloc_aligned (
      (filter->n_out + 1) * AK_RF_BLOCK * AK_MAX_LANES * sizeof (AkRfValue));
  return filter;
}

void
ak_rf_filter_free (AkRfFilter *filter)
{
  g_free (filter->spectra);
  free (filter->scratch);
  g_free (filter);
}

gdouble
ak_rf_edge (gdouble distance, gdouble width)
{
  gdouble x = 3 * distance / width;

  return fabs (x) > 6 ? x > 0 : 0.5 * erfc (-x / G_SQRT2);
}

/* The taper is flat for most of its length, so that it leaves the long tail of
 * a de-emphasis as it is. */
static gdouble
taper (gdouble steps)
{
  gdouble left = (1 - fabs (steps) / AK_RF_REACH) / 0.4;

  return 0.5 - 0.5 * cos (G_PI * CLAMP (left, 0, 1));
}

/* Returns the taps at the higher rate, with the negative times at the end. */
static AkRfValue *
sample_response (const AkRfLayout *layout, const AkRfFft *fft,
    AkRfResponse response, gconstpointer data)
{
  AkRfValue *taps = g_new (AkRfValue, fft->size);
  gdouble spacing = layout->rate * layout->up / fft->size;
  gdouble gain = (gdouble) layout->up / fft->size / AK_RF_BLOCK;

  for (gsize i = 0; i < fft->size; i++)
    taps[i] =
        ak_rf_value (gain * response (ak_rf_fft_bin (fft, i) * spacing, data));
  ak_rf_fft_inverse (fft, taps);
  return taps;
}

/* Channels are numbered by part, and then by phase. */
static void
design_path (const AkRfLayout *layout, const AkRfValue *taps, gsize n_taps,
    guint in, guint out, AkRfValue *spectrum)
{
  gssize ratio = layout->down * layout->up;
  gssize phase = (gssize) (out % layout->up) - (gssize) (in % layout->down);
  guint in_part = in / layout->down, out_part = out / layout->up;

  for (gssize step = -AK_RF_BLOCK / 2; step < AK_RF_BLOCK / 2; step++) {
    gssize time = step * ratio + phase;
    AkRfValue tap = taps[time & (n_taps - 1)];
    gfloat part = in_part == out_part ? tap.re : out_part ? tap.im : -tap.im;

    spectrum[step & (AK_RF_BLOCK - 1)] = (AkRfValue){
      ABS (step) <= AK_RF_REACH ? part * taper ((gdouble) time / ratio) : 0
    };
  }
  ak_rf_fft_forward (ak_rf_fft_get (AK_RF_BLOCK), spectrum);
}

void
ak_rf_filter_design (
    AkRfFilter *filter, AkRfResponse response, gconstpointer data)
{
  const AkRfLayout *layout = &filter->layout;
  const AkRfFft *fft =
      ak_rf_fft_get (4 * AK_RF_REACH * layout->down * layout->up);
  g_autofree AkRfValue *taps = sample_response (layout, fft, response, data);
  AkRfValue *spectrum = filter->spectra;

  for (guint in = 0; in < filter->n_in; in++) {
    for (guint out = 0; out < filter->n_out; out++, spectrum += AK_RF_BLOCK)
      design_path (layout, taps, fft->size, in, out, spectrum);
  }
}

static void
split (const AkRfSignal *signal, guint phases, guint n_channels,
    AkRfChannel *channels)
{
  g_assert (phases > 0);
  for (guint c = 0; c < n_channels; c++)
    channels[c] =
        (AkRfChannel){ (c < phases ? signal->re : signal->im) + c % phases,
          phases };
}

void
ak_rf_filter_run (
    const AkRfFilter *filter, const AkRfSignal *in, const AkRfSignal *out)
{
  AkRfChannel inputs[MAX_CHANNELS], outputs[MAX_CHANNELS];
  gsize steps = out->count / filter->layout.up;
  gsize n_blocks = MAX (steps / MAX_HOP, AK_RF_BLOCKS);

  split (in, filter->layout.down, filter->n_in, inputs);
  split (out, filter->layout.up, filter->n_out, outputs);
  ak_rf_fourier_kernels ()->convolve (&(AkRfConvolution){
      ak_rf_fft_get (AK_RF_BLOCK), inputs, outputs, filter->n_in, filter->n_out,
      filter->spectra, n_blocks, steps / n_blocks, filter->scratch });
}
