/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Works out when the bytes that are read from a port were captured.
 *
 * The time at which a read ends is a poor guide: it has the scheduler's jitter,
 * and with a backlog the read ends at once. So each buffer is taken to start
 * where the last one ended, and to last as long as its bytes take on the bus.
 * The clock only corrects that slowly, to follow the drift of the signal. After
 * a gap or a silence, the timeline starts again from the clock.
 *
 * Start with a zeroed AkTimeline, and advance it for each read. Times are in
 * microseconds. */

#pragma once

#include <glib.h>

typedef struct
{
  gint64 start, end;
} AkInterval;

typedef struct
{
  gboolean is_file; /* its bytes are timed by their number alone */
  gboolean running; /* there has been a read */
  gboolean late; /* the last read waited, and still ended too late */
  gint64 end; /* of the last span */
} AkTimeline;

/* Returns the span in which the bytes of a read were captured. The read ran
 * during @read, and its bytes last for @duration. @after_gap says that some are
 * missing before them. Spans never overlap. */
AkInterval ak_timeline_advance (
    AkTimeline *timeline, AkInterval read, gint64 duration, gboolean after_gap);
