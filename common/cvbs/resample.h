/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the input at any position and spacing, through a polyphase filter.
 * Design a filter once, and then read stretches of the input through it. Each
 * result needs AK_TAPS / 2 samples on either side of its position. */

#pragma once

#include "common/cvbs/input.h"
#include "common/cvbs/kernels.h"

/* Beyond any picture, and small enough for every later sum to be finite. */
#define AK_CODE_LIMIT 1024

/* A stretch of one channel. */
typedef struct
{
  guint channel;
  gdouble position, step;
  AkScale scale;
} AkStretch;

/* A filter that keeps what fits in samples @step apart. */
void ak_resample_design_sharp (AkPolyphase *filter, gdouble step);

/* A filter that keeps sync pulses, and removes subcarrier and most noise, from
 * lines of @period samples. */
void ak_resample_design_smooth (AkPolyphase *filter, gdouble period);

/* @count is a multiple of AK_MAX_LANES. Results are held to ±@limit. */
void ak_resample (const AkInput *input, const AkPolyphase *filter,
    const AkStretch *stretch, gfloat limit, gfloat *out, gsize count);

/* Fills both planes of @samples, in codes. @stretch is that of the even one. */
void ak_resample_line (const AkInput *input, const AkPolyphase *filter,
    const AkStretch *stretch, AkSamples *samples);
