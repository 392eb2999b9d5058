/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gives each frame of a capture its time, and finds the bytes for a time.
 *
 * A capture has no timestamps, so frames are counted, and a stretch of bytes
 * without a frame counts for as many as would fit in it. Frames whose time is
 * certain go into an index, twice a second at first. A seek starts from the
 * index, and estimates from the frame size where the index ends. */

#pragma once

#include "common/bt656/frame.h"

#include <gst/gst.h>

/* A frame's place in the stream and in time. */
typedef struct
{
  gint64 position, end;
  GstClockTime base; /* it is frame @count of those from this time on */
  guint64 count;
  AkStreamFormat format;
  gboolean exact; /* playing from the start gives it the same time */
} GstBt656Entry;

typedef struct
{
  GstBt656Entry now; /* the last frame */
  gboolean started; /* there has been one */
  gboolean resuming; /* the next frame may be any, from @now on */
  GArray *index; /* of exact entries */
  GstClockTime spacing; /* between the entries of the index */
} GstBt656Timeline;

/* The time at which the frame @frames_later after @entry starts. */
GstClockTime gst_bt656_entry_time (
    const GstBt656Entry *entry, guint64 frames_later);

/* The time that @bytes take, which may be negative. */
GstClockTimeDiff gst_bt656_bytes_to_time (
    const AkStreamFormat *format, gint64 bytes);

void gst_bt656_timeline_init (GstBt656Timeline *timeline);
void gst_bt656_timeline_clear (GstBt656Timeline *timeline);

/* Forgets everything; the next frame is at @time. */
void gst_bt656_timeline_restart (GstBt656Timeline *timeline, GstClockTime time);

/* The next bytes are those at @position. */
void gst_bt656_timeline_resume (GstBt656Timeline *timeline, gint64 position);

/* Moves on to @frame. @time, if valid, overrules the count. */
void gst_bt656_timeline_advance (
    GstBt656Timeline *timeline, const AkFrame *frame, GstClockTime time);

/* Where to start reading for the frame at @time. Far beyond the index that is
 * an estimate if @may_estimate, and otherwise the index's end. -1 before
 * the first frame. */
gint64 gst_bt656_timeline_locate (
    const GstBt656Timeline *timeline, GstClockTime time, gboolean may_estimate);

/* The end of the last frame before @offset, which for the size of a stream is
 * its duration. GST_CLOCK_TIME_NONE before the first frame. */
GstClockTime gst_bt656_timeline_time_at (
    const GstBt656Timeline *timeline, gint64 offset);
