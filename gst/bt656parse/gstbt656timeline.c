/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Frame times from byte offsets, and the index that seeks use. */

#include "gst/bt656parse/gstbt656timeline.h"

/* A full index drops every other entry, so it serves any length. */
#define INDEX_CAPACITY 8192
#define FIRST_SPACING (GST_SECOND / 2)

GstClockTime
gst_bt656_entry_time (const GstBt656Entry *entry, guint64 frames_later)
{
  return entry->base +
      gst_util_uint64_scale (entry->count + frames_later,
          entry->format.fps_d * GST_SECOND, entry->format.fps_n);
}

GstClockTimeDiff
gst_bt656_bytes_to_time (const AkStreamFormat *format, gint64 bytes)
{
  GstClockTimeDiff time = gst_util_uint64_scale (ABS (bytes),
      format->fps_d * GST_SECOND, format->fps_n * format->frame_size);

  return bytes < 0 ? -time : time;
}

void
gst_bt656_timeline_init (GstBt656Timeline *timeline)
{
  timeline->index = g_array_new (FALSE, FALSE, sizeof (GstBt656Entry));
  gst_bt656_timeline_restart (timeline, 0);
}

void
gst_bt656_timeline_clear (GstBt656Timeline *timeline)
{
  g_array_unref (timeline->index);
}

void
gst_bt656_timeline_restart (GstBt656Timeline *timeline, GstClockTime time)
{
  *timeline = (GstBt656Timeline){ .now.base = time,
    .index = g_array_set_size (timeline->index, 0),
    .spacing = FIRST_SPACING };
}

static GstBt656Entry *
nth_entry (const GstBt656Timeline *timeline, guint index)
{
  return &g_array_index (timeline->index, GstBt656Entry, index);
}

/* Reading starts a little early, so that sync is found before the frame. */
static gint64
lead_in (const GstBt656Entry *entry)
{
  return entry->format.frame_size / 8;
}

/* The last entry from which reading would start at or before @offset. */
static const GstBt656Entry *
find_entry (const GstBt656Timeline *timeline, gint64 offset)
{
  const GstBt656Entry *entry = nth_entry (timeline, timeline->index->len - 1);

  while (entry > nth_entry (timeline, 0) &&
      entry->position - lead_in (entry) > offset)
    entry--;
  return entry;
}

void
gst_bt656_timeline_resume (GstBt656Timeline *timeline, gint64 position)
{
  if (!timeline->index->len)
    return;
  timeline->now = *find_entry (timeline, position);
  timeline->resuming = TRUE;
}

static gboolean
same_byte_rate (const AkStreamFormat *a, const AkStreamFormat *b)
{
  return (gint64) a->fps_n * b->fps_d == (gint64) b->fps_n * a->fps_d &&
      ABS (a->frame_size - b->frame_size) < a->frame_size / 10;
}

/* Gives @next its time from the bytes since the last frame. At the same byte
 * rate they count for a whole number of frames. After a change of raster, each
 * part of them counts at its own rate. */
static void
count_frames (GstBt656Timeline *timeline, GstBt656Entry *next)
{
  const GstBt656Entry *now = &timeline->now;
  gint64 distance = MAX (next->position - now->position, 0),
         size = now->format.frame_size;
  gint64 own = MIN (distance, now->end - now->position);
  gint64 frames = (distance + size / 2) / size;

  /* After a seek by estimate, only a frame on the same grid proves that none
   * went missing.
   */
  next->exact = now->exact &&
      (!timeline->resuming || frames == 0 || distance % size == 0);
  if (same_byte_rate (&now->format, &next->format)) {
    next->count = now->count + MAX (frames, !timeline->resuming);
  } else {
    next->base = gst_bt656_entry_time (now, 0) +
        gst_bt656_bytes_to_time (&now->format, own) +
        gst_bt656_bytes_to_time (&next->format, distance - own);
    next->exact &= !timeline->resuming;
  }
}

static void
add_to_index (GstBt656Timeline *timeline, const GstBt656Entry *entry)
{
  GArray *index = timeline->index;

  if (index->len &&
      gst_bt656_entry_time (entry, 0) <
          gst_bt656_entry_time (nth_entry (timeline, index->len - 1), 0) +
              timeline->spacing)
    return;
  if (index->len == INDEX_CAPACITY) {
    for (guint i = 0; i < INDEX_CAPACITY / 2; i++)
      *nth_entry (timeline, i) = *nth_entry (timeline, 2 * i);
    g_array_set_size (index, INDEX_CAPACITY / 2);
    timeline->spacing *= 2;
  }
  g_array_append_vals (index, entry, 1);
}

void
gst_bt656_timeline_advance (
    GstBt656Timeline *timeline, const AkFrame *frame, GstClockTime time)
{
  GstBt656Entry next = { frame->position, frame->end, timeline->now.base, 0,
    frame->format, TRUE };

  if (GST_CLOCK_TIME_IS_VALID (time))
    next.base = timeline->started
        ? MAX (time, gst_bt656_entry_time (&timeline->now, 0) + 1)
        : time;
  else if (timeline->started)
    count_frames (timeline, &next);
  if (next.exact)
    add_to_index (timeline, &next);
  timeline->now = next;
  timeline->started = TRUE;
  timeline->resuming = FALSE;
}

static guint64
frames_until (const GstBt656Entry *entry, GstClockTime time)
{
  GstClockTime start = gst_bt656_entry_time (entry, 0);

  return gst_util_uint64_scale (MAX (time, start) - start, entry->format.fps_n,
      entry->format.fps_d * GST_SECOND);
}

gint64
gst_bt656_timeline_locate (
    const GstBt656Timeline *timeline, GstClockTime time, gboolean may_estimate)
{
  guint i = timeline->index->len;
  const GstBt656Entry *entry;
  gint64 position;

  if (!i)
    return -1;
  while (--i && gst_bt656_entry_time (nth_entry (timeline, i), 0) > time)
    continue;
  entry = nth_entry (timeline, i);
  position = entry->position - lead_in (entry);
  if (may_estimate &&
      time > gst_bt656_entry_time (entry, 0) + 2 * timeline->spacing) {
    /* A frame early, since an irregular stream is off the grid by up to half.
     */
    guint64 frames = MIN (frames_until (entry, time),
        G_MAXINT64 / 2 / (guint64) entry->format.frame_size);

    position += MAX ((gint64) frames - 1, 0) * entry->format.frame_size;
  }
  return MAX (position, 0);
}

GstClockTime
gst_bt656_timeline_time_at (const GstBt656Timeline *timeline, gint64 offset)
{
  const GstBt656Entry *entry, *now = &timeline->now;
  gint64 size;

  if (!timeline->index->len)
    return GST_CLOCK_TIME_NONE;
  entry = find_entry (timeline, offset);
  if (now->exact && now->position > entry->position && now->position < offset)
    entry = now;
  /* The last frame is whole without its final blanking, or a dropped line. */
  size = entry->format.frame_size;
  return gst_bt656_entry_time (entry,
      MAX ((offset - entry->position + size / 64) / size,
          offset > entry->position));
}
