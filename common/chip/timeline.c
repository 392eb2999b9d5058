/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Steers a port's timeline by the clock. */

#include "common/chip/timeline.h"

/* A read that is later than this was held up, or else the port fell silent. */
#define MAX_JITTER 20000
/* No port's buffer holds more video than this. */
#define MAX_BACKLOG 500000
/* Each read corrects the timeline by this fraction of its error. */
#define SMOOTHING 16

/* Tells a port that fell silent from a thread that was held up. Both make a
 * read late, but a thread that was held up then finds a backlog, so its next
 * read does not wait. Two late reads in a row mean that the port was silent. */
static gboolean
was_silent (AkTimeline *timeline, gboolean waited, gint64 error)
{
  gboolean was_late = timeline->late;

  timeline->late = waited && error > MAX_JITTER;
  return timeline->late && (was_late || error > MAX_BACKLOG);
}

/* Corrects the predicted @span by the time at which @read ended. */
static AkInterval
steer (
    AkTimeline *timeline, AkInterval span, AkInterval read, gboolean after_gap)
{
  gint64 duration = span.end - span.start, error = read.end - span.end;
  /* A read that had to wait ended when its last byte came. One that did not
   * still shows that the timeline is ahead if it ends before the span does,
   * unless a program is writing to the port faster than real time. */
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
