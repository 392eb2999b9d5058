/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A filter of any smooth frequency response, which can also change the rate by
 * a power of two. It adds no delay of its own.
 *
 * Create it for a layout, design it, and run it on each batch. It can be
 * designed again at any time. */

#pragma once

#include "common/rf/rfkernels.h"

typedef struct AkRfFilter AkRfFilter;

typedef struct
{
  gdouble rate; /* of the input */
  guint down, up; /* one of them is 1 */
  gboolean complex_in, complex_out; /* a real output is the real part */
} AkRfLayout;

/* The gain and phase at @frequency, which may be negative. */
typedef double complex (*AkRfResponse) (gdouble frequency, gconstpointer data);

AkRfFilter *ak_rf_filter_new (AkRfLayout layout);
void ak_rf_filter_free (AkRfFilter *filter);

void ak_rf_filter_design (
    AkRfFilter *filter, AkRfResponse response, gconstpointer data);

/* Fills @out, which holds AK_RF_BATCH steps or a multiple of AK_RF_BATCH +
 * AK_RF_MARGIN. Reads AK_RF_REACH steps before @in, and up to 16 more than that
 * after it. */
void ak_rf_filter_run (
    const AkRfFilter *filter, const AkRfSignal *in, const AkRfSignal *out);

/* A band edge for responses. It rises from 0 to 1 as @distance goes from
 * -@width to @width, where it is within -57 dB of them. */
gdouble ak_rf_edge (gdouble distance, gdouble width);
