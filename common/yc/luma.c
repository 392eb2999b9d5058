/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The luma filters. */

#include "common/yc/luma.h"

void
ak_luma_init (AkLuma *luma)
{
  /* For the AK8858's -3 dB points: 4.00, 3.30 and 2.94 MHz. */
  static const gdouble cutoffs[AK_N_BANDWIDTHS] = { 0, 4.27e6, 3.57e6, 3.21e6 };

  for (AkBandwidth b = AK_BANDWIDTH_WIDE; b < AK_N_BANDWIDTHS; b++)
    luma->filters[b] = ak_filter_lowpass (8, cutoffs[b] / AK_PIXEL_RATE, 4);
}

static void
filter_both (
    const AkFilter *filter, gfloat gain, const AkSamples *in, AkSamples *out)
{
  ak_filter_samples (filter, gain, in, 0, out->even);
  ak_filter_samples (filter, gain, in, 1, out->odd);
}

static const AkSamples *
sharpen (AkLuma *luma, const AkCvbsControls *controls, const AkSamples *samples)
{
  /* This has a gain of 1 at 3.4 MHz, and none at DC. */
  static const AkFilter detail = { 2, { -0.25f, 0, 0.5f, 0, -0.25f } };
  AkSamples *out = &luma->sharpened;

  *out = *samples;
  filter_both (&detail, controls->sharpness, samples, &luma->detail);
  ak_kernels ()->add_cored (out->even, luma->detail.even, controls->coring);
  ak_kernels ()->add_cored (out->odd, luma->detail.odd, controls->coring);
  return out;
}

const AkSamples *
ak_luma_filter (
    AkLuma *luma, const AkCvbsControls *controls, const AkSamples *samples)
{
  if (controls->sharpness > 0)
    samples = sharpen (luma, controls, samples);
  if (controls->luma_bandwidth == AK_BANDWIDTH_FULL)
    return samples;
  filter_both (
      &luma->filters[controls->luma_bandwidth], 1, samples, &luma->filtered);
  return &luma->filtered;
}
