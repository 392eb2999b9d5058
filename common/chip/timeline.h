/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Works out when the bytes read from a port were captured. Reads end with the
 * scheduler's jitter, or at once when there is a backlog, so the bytes' own
 * duration leads and the clock only steers. Times are in microseconds. */

#pragma once

#include <glib.h>

typedef struct
{
  gint64 start, end;
} AkInterval;

typedef struct
{
  gboolean is_file; /* its bytes are timed by their number alone */
  gboolean running;
  gboolean late; /* the last read was */
  gint64 end;
} AkTimeline;

/* Bytes that last for @duration came from a read that took @read. @after_gap
 * says that some are missing before them. Spans never overlap. */
AkInterval ak_timeline_advance (
    AkTimeline *timeline, AkInterval read, gint64 duration, gboolean after_gap);
