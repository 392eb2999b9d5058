/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sizes and rates that all stages of the demodulator share.
 *
 * The stream is demodulated in batches. A stage keeps no samples between
 * batches: it reads a margin on each side instead, so it has no delay and can
 * start anywhere. Lengths are counted in steps. A step is one sample at the
 * lower of the input rate and the video rate. */

#pragma once

#include "common/rf/rfsettings.h"

#define AK_RF_BATCH 24064
#define AK_RF_MARGIN 512

/* The input rate times or divided by a power of two gives a video rate from
 * this up to twice this. */
#define AK_RF_MIN_VIDEO_RATE 12e6

typedef struct
{
  gdouble input, video; /* samples a second */
  guint down, up; /* input and video samples in a step; one of them is 1 */
  gboolean is_iq;
} AkRfRates;

/* Points at sample 0. The margins can be read, and so can the rest of the last
 * batch. For a real signal, im is all zeros. */
typedef struct
{
  gfloat *re, *im;
  gsize count;
} AkRfSignal;

static inline AkRfRates
ak_rf_rates (gdouble input, gboolean is_iq)
{
  AkRfRates rates = { input, input, 1, 1, is_iq };

  for (; rates.video >= 2 * AK_RF_MIN_VIDEO_RATE; rates.down *= 2)
    rates.video /= 2;
  for (; rates.video < AK_RF_MIN_VIDEO_RATE; rates.up *= 2)
    rates.video *= 2;
  return rates;
}

/* The batches that a search for the carrier looks at: at least 4 ms. */
static inline guint
ak_rf_survey_batches (const AkRfRates *rates)
{
  return MAX (4 / rates->up, 1);
}

/* The part of @signal from sample @first, which may lie in the margin. */
static inline AkRfSignal
ak_rf_signal_at (const AkRfSignal *signal, gssize first, gsize count)
{
  return (AkRfSignal){ signal->re + first, signal->im + first, count };
}

/* Memory for a signal and its margins. */
typedef struct
{
  AkRfSignal signal;
  gfloat *memory;
} AkRfPlanes;

/* The samples start as zeros. */
static inline AkRfPlanes
ak_rf_planes_new (gsize count, gsize margin)
{
  gsize length = count + 2 * margin;
  gfloat *memory = g_new0 (gfloat, 2 * length);

  return (AkRfPlanes){ { memory + margin, memory + length + margin, count },
    memory };
}

static inline void
ak_rf_planes_clear (AkRfPlanes *planes)
{
  g_clear_pointer (&planes->memory, g_free);
}
