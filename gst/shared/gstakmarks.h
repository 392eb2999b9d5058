/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Remembers the timestamps and flags of input buffers by byte offset.
 *
 * Input buffers have nothing to do with frames, and a frame leaves long after
 * its first byte came in. So each buffer leaves a mark where it starts, and
 * each frame takes the marks that fall within it. */

#pragma once

#include <gst/gst.h>

typedef struct
{
  gint64 offset;
  GstClockTime time; /* GST_CLOCK_TIME_NONE if the buffer had none */
  GstBufferFlags flags; /* DISCONT and GAP */
} GstAkMark;

typedef struct
{
  GArray *pending; /* of GstAkMark, in order of offset */
  gboolean gap; /* the GAP flag in force before the first pending mark */
  GstAkMark stamp; /* the last timestamp among those that were last taken */
  gboolean started; /* marks have been taken since the reset */
} GstAkMarks;

void gst_ak_marks_init (GstAkMarks *marks);
void gst_ak_marks_clear (GstAkMarks *marks);
void gst_ak_marks_reset (GstAkMarks *marks);

/* Notes that @buffer starts at @offset. Its timestamp counts only if @timed. */
void gst_ak_marks_add (
    GstAkMarks *marks, GstBuffer *buffer, gint64 offset, gboolean timed);

/* The last timestamp at or before @offset that has not served an earlier frame.
 * A stream's first frame may have to make do with a later one. The result's
 * time is not valid if there is none. */
GstAkMark gst_ak_marks_find_time (const GstAkMarks *marks, gint64 offset);

/* Removes the marks before @end, for the frame that begins at @start. Returns
 * DISCONT if any of them has it, and GAP if the middle of the frame has it. */
GstBufferFlags gst_ak_marks_take (GstAkMarks *marks, gint64 start, gint64 end);
