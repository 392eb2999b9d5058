/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Time from byte positions, and back for seeking. Frames are counted, and a
 * stretch of bytes without a frame counts for as many as would fit in it. */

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
} GstBt656Spot;

typedef struct
{
  GstBt656Spot now;
  gboolean started;
  gboolean resuming; /* the next frame may be any, from @now on */
  GArray *index; /* of exact spots */
  GstClockTime spacing;
} GstBt656Timeline;

GstClockTime gst_bt656_spot_time (
    const GstBt656Spot *spot, guint64 frames_later);

/* The time that @bytes take, which may be negative. */
GstClockTimeDiff gst_bt656_bytes_to_time (
    const AkStreamFormat *format, gint64 bytes);

void gst_bt656_timeline_init (GstBt656Timeline *timeline);
void gst_bt656_timeline_clear (GstBt656Timeline *timeline);

/* Forgets everything; the next frame is at @time. */
void gst_bt656_timeline_restart (GstBt656Timeline *timeline, GstClockTime time);

/* The next bytes are those at @position. Returns about what time that is. */
GstClockTime gst_bt656_timeline_resume (
    GstBt656Timeline *timeline, gint64 position);

/* Moves on to @frame. @time, if valid, overrules the count. */
void gst_bt656_timeline_advance (
    GstBt656Timeline *timeline, const AkFrame *frame, GstClockTime time);

/* Where to start reading for the frame at @time. Far beyond the index that is
 * an estimate if @may_estimate, and otherwise the index's end. */
gint64 gst_bt656_timeline_locate (
    const GstBt656Timeline *timeline, GstClockTime time, gboolean may_estimate);

/* Of a stream of @size bytes; GST_CLOCK_TIME_NONE before the first frame. */
GstClockTime gst_bt656_timeline_duration (
    const GstBt656Timeline *timeline, gint64 size);
