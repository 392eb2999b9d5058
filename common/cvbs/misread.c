/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Signs of a wrong sample format. */

#include "common/cvbs/misread.h"

#include <math.h>

/* More than the VBI. */
#define CHECKED_LINES 40

/* Fewer are spikes. */
#define LEAST_WRAPS 32

/* In samples. On shorter lines, subcarrier can repeat every two or three. */
#define LEAST_INTERLEAVED_PERIOD 1000

typedef struct
{
  const AkInput *input;
  gint64 from, to;
} Run;

static Run
checked_run (const AkSync *sync)
{
  gint64 from = MAX (sync->edge.value, sync->finder.input->start) +
      AK_CONNECTION_COMPONENT;

  return (Run){ sync->finder.input, from,
    MIN (from + CHECKED_LINES * sync->finder.period, sync->finder.input->end) };
}

gboolean
ak_misread_wraps (const AkSync *sync)
{
  Run run = checked_run (sync);
  AkSampleFormat format = run.input->sampling.format;
  gfloat half_range = ak_sample_info (format)->half_range;
  guint around = 0, through = 0;

  for (gint64 i = run.from; half_range > 1 && i < run.to; i++) {
    gfloat before = ak_input_sample (run.input, i - 1);
    gfloat after = ak_input_sample (run.input, i);

    if (fabsf (after - before) > half_range)
      around++;
    else
      through += (before < 0) != (after < 0);
  }
  return around > LEAST_WRAPS + 4 * through;
}

/* The mean change between samples @stride apart, from the one at @phase.
 * None counts for more than @limit, as these samples may wrap too. */
static gdouble
mean_change (Run run, gint stride, gint phase, gfloat limit)
{
  gdouble sum = 0;

  for (gint64 i = run.from + phase; i < run.to; i += stride) {
    gfloat change = fabsf (ak_input_sample (run.input, i) -
        ak_input_sample (run.input, i - stride));

    sum += MIN (change, limit);
  }
  return sum * stride / MAX (run.to - run.from, 1);
}

/* How far the back porch is above the tip, in the samples whose position is
 * @phase more than a multiple of @stride. */
static gdouble
depth_in_lane (const AkSync *sync, Run run, gint stride, gint phase)
{
  gdouble period = sync->finder.period, sum = 0;
  gint64 point = period / AK_SYNC_POINTS;
  gint64 distance = (sync->finder.width + 2) * point / stride * stride;

  for (guint line = 1; line < CHECKED_LINES; line++) {
    gint64 from = sync->edge.value + line * period + 3 * point;

    from += phase - from % stride;
    for (gint64 i = from; i < from + 4 * point && i + distance < run.to;
         i += stride)
      sum += ak_input_sample (run.input, i + distance) -
          ak_input_sample (run.input, i);
  }
  return sum * sync->finder.polarity;
}

/* A sound carrier at a half or a third of the rate looks like interleaving too,
 * but leaves the same sync in all the samples. */
static gboolean
has_sync_in_every_lane (const AkSync *sync, Run run, gint stride)
{
  gdouble least = G_MAXDOUBLE, most = 0;

  for (gint phase = 0; phase < stride; phase++) {
    gdouble depth = depth_in_lane (sync, run, stride, phase);

    least = MIN (least, depth);
    most = MAX (most, depth);
  }
  return least > 0.75 * most;
}

gboolean
ak_misread_is_interleaved (const AkSync *sync)
{
  Run run = checked_run (sync);
  gdouble roughness = mean_change (run, 1, 0, G_MAXFLOAT);

  if (sync->finder.period < LEAST_INTERLEAVED_PERIOD ||
      roughness < sync->clamp.depth.value / 2)
    return FALSE;
  for (gint stride = 2; stride <= AK_CONNECTION_COMPONENT; stride++) {
    for (gint phase = 0; phase < stride; phase++) {
      if (mean_change (run, stride, phase, roughness) < 0.45 * roughness &&
          !has_sync_in_every_lane (sync, run, stride))
        return TRUE;
    }
  }
  return FALSE;
}
