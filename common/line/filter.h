/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* FIR filters: their design, and their use on planes. */

#pragma once

#include "common/line/kernels.h"

#define AK_MAX_REACH AK_BAND_REACH

/* taps[0] weighs the element @reach to the left. */
typedef struct
{
  gint reach;
  gfloat taps[2 * AK_MAX_REACH + 1];
} AkFilter;

/* A Kaiser-windowed sinc at @distance from its centre. It is 6 dB down at
 * @cutoff, in cycles a sample, and ends at @reach. */
gdouble ak_windowed_sinc (
    gdouble distance, gdouble cutoff, gdouble reach, gdouble beta);

/* Has a gain of 1 at DC. With a @reach of 0 it passes everything. */
AkFilter ak_filter_lowpass (gint reach, gdouble cutoff, gdouble beta);

/* Filters at half rate. */
void ak_filter_plane (
    const AkFilter *filter, gfloat gain, const gfloat *in, gfloat *out);
void ak_filter_phasors (
    const AkFilter *filter, const AkPhasors *in, AkPhasors *out);

/* Filters at full rate, for the even samples or, with a @parity of 1, the odd.
 */
void ak_filter_samples (const AkFilter *filter, gfloat gain,
    const AkSamples *in, gint parity, gfloat *out);
