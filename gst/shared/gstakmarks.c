/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The timestamps and flags of input buffers. */

#include "gst/shared/gstakmarks.h"

/* These bound the memory when buffers are tiny, or no frame comes. */
#define MIN_DISTANCE 2048
#define MAX_MARKS 16384

#define NTH(marks, n) (&g_array_index ((marks)->pending, GstAkMark, n))

void
gst_ak_marks_init (GstAkMarks *marks)
{
  marks->pending = g_array_new (FALSE, FALSE, sizeof (GstAkMark));
  gst_ak_marks_reset (marks);
}

void
gst_ak_marks_clear (GstAkMarks *marks)
{
  g_array_unref (marks->pending);
}

void
gst_ak_marks_reset (GstAkMarks *marks)
{
  *marks = (GstAkMarks){ g_array_set_size (marks->pending, 0),
    .stamp.time = GST_CLOCK_TIME_NONE };
}

void
gst_ak_marks_add (
    GstAkMarks *marks, GstBuffer *buffer, gint64 offset, gboolean timed)
{
  guint count = marks->pending->len;
  const GstAkMark *last = count ? NTH (marks, count - 1) : NULL;
  gboolean in_gap =
      last ? (last->flags & GST_BUFFER_FLAG_GAP) != 0 : marks->gap;
  GstAkMark mark = {
    offset, timed ? GST_BUFFER_PTS (buffer) : GST_CLOCK_TIME_NONE,
    GST_BUFFER_FLAGS (buffer) & (GST_BUFFER_FLAG_DISCONT | GST_BUFFER_FLAG_GAP)
  };
  gboolean new_flags = mark.flags != (in_gap ? GST_BUFFER_FLAG_GAP : 0);
  gboolean new_time = GST_CLOCK_TIME_IS_VALID (mark.time) &&
      (!last || offset - last->offset >= MIN_DISTANCE);

  if (!new_flags && !new_time)
    return;
  if (count == MAX_MARKS)
    g_array_remove_range (marks->pending, 0, MAX_MARKS / 2);
  g_array_append_val (marks->pending, mark);
}

GstAkMark
gst_ak_marks_find_time (const GstAkMarks *marks, gint64 offset)
{
  GstAkMark best = marks->stamp;

  for (guint i = 0; i < marks->pending->len; i++) {
    const GstAkMark *mark = NTH (marks, i);

    if (mark->offset > offset &&
        (GST_CLOCK_TIME_IS_VALID (best.time) || marks->started))
      break;
    if (GST_CLOCK_TIME_IS_VALID (mark->time))
      best = *mark;
  }
  return best;
}

GstBufferFlags
gst_ak_marks_take (GstAkMarks *marks, gint64 start, gint64 end)
{
  GstBufferFlags flags = 0;
  gboolean gap = marks->gap;
  guint n = 0;

  marks->stamp.time = GST_CLOCK_TIME_NONE;
  for (; n < marks->pending->len && NTH (marks, n)->offset < end; n++) {
    const GstAkMark *mark = NTH (marks, n);

    flags |= mark->flags & GST_BUFFER_FLAG_DISCONT;
    marks->gap = (mark->flags & GST_BUFFER_FLAG_GAP) != 0;
    if (mark->offset <= (start + end) / 2)
      gap = marks->gap;
    if (GST_CLOCK_TIME_IS_VALID (mark->time))
      marks->stamp = *mark;
  }
  if (n > 0)
    g_array_remove_range (marks->pending, 0, n);
  marks->started = TRUE;
  return flags | (gap ? GST_BUFFER_FLAG_GAP : 0);
}
