/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The clamp: follows the blanking level and the depth of sync below it, in the
 * input's own units.
 *
 * It normally follows the back porch. Some home computers start the picture
 * right after sync, so that the porch rises and falls with the picture while
 * the tip stays. The clamp then follows the tip, and takes the depth from the
 * blank lines after field sync. */

#pragma once

#include "common/cvbs/flywheel.h"
#include "common/cvbs/mean.h"

typedef struct
{
  AkFlywheel blanking;
  AkMean depth;
  guint odd_porches, odd_depths; /* lines in a row that were far from usual */
  guint covered_porches; /* since the last blank line */
  gboolean follows_tip;
} AkClamp;

/* What has been measured on a line with sync. */
typedef struct
{
  gdouble tip, porch;
  gdouble noise_power; /* the variance of a point on the tip */
  guint n_blank; /* counts the blank lines after field sync from 1; else 0 */
} AkClampReading;

/* So many lines with sync after field sync are taken to have no picture. */
#define AK_BLANK_LINES 6

void ak_clamp_init (AkClamp *clamp, gdouble blanking, gdouble depth);
void ak_clamp_update (AkClamp *clamp, const AkClampReading *reading);

/* Takes over what @ahead, a copy that ran ahead, has found of the signal. */
void ak_clamp_learn_from (AkClamp *clamp, const AkClamp *ahead);

/* The usual variance of a point on the tip. */
gdouble ak_clamp_noise_power (const AkClamp *clamp);

/* The level that tells sync from the rest. */
static inline gdouble
ak_clamp_slice_level (const AkClamp *clamp)
{
  return clamp->blanking.value - clamp->depth.value / 2;
}
