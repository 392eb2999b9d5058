/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds and measures single sync pulses. It keeps no state; sync.h follows the
 * pulses from line to line.
 *
 * The signal is read through a smoothing filter at AK_SYNC_POINTS points a
 * line. A pulse is first looked for where it crosses the slice level that the
 * clamp expects. If the level has moved, as it does behind a small coupling
 * capacitor or under a ghost, the pulse is found by its two edges instead.
 * Either way, each edge is timed half the sync depth above the tip beside it.
 */

#pragma once

#include "common/cvbs/resample.h"

/* Points are about 0.3 µs apart. */
#define AK_SYNC_POINTS 216

/* The width of line sync in points: in every norm, and from any source. */
#define AK_STANDARD_WIDTH 16
#define AK_LEAST_WIDTH 9
#define AK_MOST_WIDTH 38

#define AK_RIPPLE_POINTS 8

/* What pulses are looked for, and where. */
typedef struct
{
  const AkInput *input;
  const AkPolyphase *filter; /* from ak_resample_design_smooth() */
  gfloat polarity; /* 1 if sync goes down, -1 if it goes up */
  gdouble period; /* of a line in samples, as first found */
  gint width; /* of line sync, in points */
} AkPulseFinder;

/* The levels that a pulse is expected to have, in the input's units. */
typedef struct
{
  gfloat slice, depth;
  gfloat noise; /* the variance of a point */
} AkPulseLevels;

typedef struct
{
  gdouble position; /* in samples */
  /* The levels above the tip at two points outside the edge. A change in them
   * shows that the picture or a ghost has disturbed the edge. */
  gfloat outside[2];
} AkEdge;

typedef struct
{
  AkEdge leading;
  gdouble slope; /* of that edge, in level for each sample */
  gfloat slice; /* the level at which it was timed */
  gboolean is_line_sync; /* the rest is valid only if this is set */
  AkEdge trailing;
  gdouble tip, porch;
  gfloat ripple[AK_RIPPLE_POINTS]; /* changes along the tip */
} AkPulse;

/* Reads @count points of the first channel, with sync downward. */
void ak_pulse_look (const AkPulseFinder *finder, gdouble position, gdouble step,
    gfloat *points, gsize count);

/* Finds the pulse of any width that starts within about 2.5 µs of @due. */
gboolean ak_pulse_find_near (const AkPulseFinder *finder, AkPulseLevels levels,
    gdouble due, AkPulse *pulse);

/* Finds line sync within half a line of @due. */
gboolean ak_pulse_find_anywhere (const AkPulseFinder *finder,
    AkPulseLevels levels, gdouble due, AkPulse *pulse);

static inline guint
ak_count_below (const gfloat *points, gsize count, gfloat level)
{
  guint below = 0;

  for (gsize i = 0; i < count; i++)
    below += points[i] < level;
  return below;
}
