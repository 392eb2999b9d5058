/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The timeline of a port. */

#include "common/chip/timeline.h"

/* A read that is later than this was held up, or else the port fell silent. */
#define MAX_JITTER 20000
/* No port holds a longer backlog. */
#define MAX_HOLD_UP 500000
#define SMOOTHING 16

/* A read that was held up has a backlog behind it, so the next will not wait.
 */
static gboolean
was_silent (AkTimeline *timeline, gboolean waited, gint64 error)
{
  gboolean was_late = timeline->late;

  timeline->late = waited && error > MAX_JITTER;
  return timeline->late && (was_late || error > MAX_HOLD_UP);
}

static AkInterval
steer (
    AkTimeline *timeline, AkInterval span, AkInterval read, gboolean after_gap)
{
  gint64 duration = span.end - span.start, error = read.end - span.end;
  /* Only a read that had to wait tells when its last byte came. Any read tells
   * that it came no later, unless the writer is simply faster than video. */
  gboolean waited = read.end - read.start > duration / 4;
  gboolean slightly_ahead = error < 0 && error > -duration / 2;

  if (was_silent (timeline, waited, error) || (after_gap && error > 0))
    return (AkInterval){ read.end - duration, read.end };
  if (waited && error < -duration / SMOOTHING)
    span.end += MAX (error, -duration) / 2;
  else if ((waited && !timeline->late) || slightly_ahead)
    span.end += error / SMOOTHING;
  return span;
}

AkInterval
ak_timeline_advance (
    AkTimeline *timeline, AkInterval read, gint64 duration, gboolean after_gap)
{
  AkInterval span = { timeline->end, timeline->end + MAX (duration, 1) };

  if (!timeline->running)
    span = (AkInterval){ read.end - MAX (duration, 1), read.end };
  else if (!timeline->is_file)
    span = steer (timeline, span, read, after_gap);
  timeline->running = TRUE;
  timeline->end = span.end;
  return span;
}
