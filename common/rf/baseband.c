/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The output's levels and dropout marks.
 *
 * The levels only have to keep the video within 16 bits, since cvbsdec has a
 * clamp and an AGC of its own. So they ignore small changes, which keeps the
 * noise of the measurements out of the picture, and follow large ones slowly.
 */

#include "common/rf/baseband.h"

#include "common/log/log.h"
#include "common/rf/rfkernels.h"

#include <math.h>

#define AK_LOG_CATEGORY "rfdemod"

/* The share of the way to the target that the levels go in a batch. */
#define GLIDE 0.03

/* Field sync can spoil a measurement. It is shorter than a batch, so it cannot
 * spoil this many in a row. */
#define READINGS_TO_MOVE 3

/* A mark starts this long before a loss, and ends this long after it. */
#define MARK_BEFORE 0.2e-6
#define MARK_AFTER 0.5e-6

void
ak_rf_baseband_start (AkRfBaseband *baseband, AkRfLevels levels)
{
  *baseband = (AkRfBaseband){ levels, levels };
}

gboolean
ak_rf_baseband_follow (AkRfBaseband *baseband, AkRfLevels levels)
{
  gdouble gain = levels.depth / baseband->target.depth;
  gdouble shift = fabs ((levels.tip - baseband->target.tip) / levels.depth);

  if (gain < 0.5 || gain > 2 || shift > 1.5)
    return FALSE;
  if (fabs (gain - 1) <= 0.2 && shift <= 0.4) {
    baseband->n_unconfirmed = 0;
  } else if (++baseband->n_unconfirmed == READINGS_TO_MOVE) {
    AK_DEBUG ("The depth of sync has changed %.2f times, and its tip has moved "
              "by %.2f depths",
        gain, shift);
    baseband->target = levels;
    baseband->n_unconfirmed = 0;
  }
  return TRUE;
}

static AkRfScale
scale_of (AkRfLevels levels)
{
  gdouble gain = (AK_RF_BLANKING_CODE - AK_RF_TIP_CODE) / levels.depth;

  return (
      AkRfScale){ .gain = gain, .offset = AK_RF_TIP_CODE - gain * levels.tip };
}

void
ak_rf_baseband_scale (
    AkRfBaseband *baseband, const gfloat *video, gint16 *samples, gsize count)
{
  AkRfLevels *levels = &baseband->levels;
  AkRfScale scale = scale_of (*levels), end;

  levels->tip += GLIDE * (baseband->target.tip - levels->tip);
  levels->depth += GLIDE * (baseband->target.depth - levels->depth);
  end = scale_of (*levels);
  scale.gain_step = (end.gain - scale.gain) / count;
  scale.offset_step = (end.offset - scale.offset) / count;
  ak_rf_kernels ()->store_words (samples, video, count, scale);
}

static void
fill (gint16 *samples, guint up, gsize first, gsize end)
{
  for (gsize i = first * up; i < MIN (end, AK_RF_BATCH) * up; i++)
    samples[i] = AK_RF_DROPOUT_CODE;
}

guint
ak_rf_baseband_mark (AkRfBaseband *baseband, const AkRfRates *rates,
    const guint8 *lost, gsize n_flags, gint16 *samples)
{
  gdouble step_rate = rates->video / rates->up;
  gsize before = ceil (MARK_BEFORE * step_rate);
  gsize after = ceil (MARK_AFTER * step_rate), end = baseband->mark_left;
  guint count = 0;

  fill (samples, rates->up, 0, end);
  for (gsize step = 0; step < n_flags; step++) {
    gsize first = step - MIN (step, before);

    if (!lost[step])
      continue;
    count += end == 0 || first > end;
    fill (samples, rates->up, MAX (first, end), step + 1 + after);
    end = step + 1 + after;
  }
  baseband->mark_left = end - MIN (end, AK_RF_BATCH);
  return count;
}
