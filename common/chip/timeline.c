/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The timeline of a port. */

#include "common/chip/timeline.h"

/* A larger error is no jitter: the port was silent, or has another rate. */
#define MAX_JITTER 20000
#define SMOOTHING 16
/* A span gives up no more than this part of its duration. */
#define MAX_SQUEEZE 8

static AkInterval
steer (AkInterval span, AkInterval read, gboolean after_gap)
{
  gint64 duration = span.end - span.start, error = read.end - span.end;
  /* Only a read that had to wait tells when its last byte came. Any read tells
   * that it came no later, unless the writer is simply faster than video. */
  gboolean waited = read.end - read.start > duration / 4;
  gboolean slightly_ahead = error < 0 && error > -duration / 2;

  if (error > 0 && (after_gap || (waited && error > MAX_JITTER)))
    return (AkInterval){ read.end - duration, read.end };
  if (waited || slightly_ahead)
    span.end += MAX (error / SMOOTHING, -duration / MAX_SQUEEZE);
  return span;
}

AkInterval
ak_timeline_advance (
    AkTimeline *timeline, AkInterval read, gint64 duration, gboolean after_gap)
{
  AkInterval span = { timeline->end, timeline->end + MAX (duration, 1) };

  if (!timeline->running)
    span = (AkInterval){ read.end - MAX (duration, 1), read.end };
  else if (!timeline->recorded)
    span = steer (span, read, after_gap);
  timeline->running = TRUE;
  timeline->end = span.end;
  return span;
}
