/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the input at any position and spacing. */

#pragma once

#include "common/cvbs/input.h"
#include "common/line/kernels.h"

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
