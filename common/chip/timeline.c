/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The timeline of a port. */

#include "common/chip/timeline.h"

/* A larger error is no jitter: the port was silent, or has another rate. */
#define MAX_JITTER 20000
#define SMOOTHING 16

AkSpan
ak_timeline_advance (
    AkTimeline *timeline, AkSpan read, gint64 duration, gboolean after_gap)
{
  AkSpan span = { timeline->end, timeline->end + duration };
  gint64 error = read.end - span.end;
  /* Only a read that had to wait tells when its last byte came. */
  gboolean waited = read.end - read.start > duration / 4;

  if (!timeline->running) {
    span = (AkSpan){ read.end - duration, read.end };
  } else if (!timeline->recorded && (waited || after_gap)) {
    if (after_gap || ABS (error) > MAX_JITTER) {
      span.start = MAX (span.start, read.end - duration);
      span.end = read.end;
    } else {
      span.end += error / SMOOTHING;
    }
  }
  span.end = MAX (span.end, span.start + 1);
  timeline->running = TRUE;
  timeline->end = span.end;
  return span;
}
