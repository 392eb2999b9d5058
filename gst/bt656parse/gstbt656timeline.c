/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The timeline. */

#include "gst/bt656parse/gstbt656timeline.h"

/* A full index drops every other entry, so it serves any length. */
#define INDEX_CAPACITY 8192
#define FIRST_SPACING (GST_SECOND / 2)

GstClockTime
gst_bt656_spot_time (const GstBt656Spot *spot, guint64 frames_later)
{
  return spot->base +
      gst_util_uint64_scale (spot->count + frames_later,
          spot->format.fps_d * GST_SECOND, spot->format.fps_n);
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
  timeline->index = g_array_new (FALSE, FALSE, sizeof (GstBt656Spot));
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

static GstBt656Spot *
entry (const GstBt656Timeline *timeline, guint index)
{
  return &g_array_index (timeline->index, GstBt656Spot, index);
}

/* Reading starts a little early, so that sync is found before the frame. */
static gint64
lead_in (const GstBt656Spot *spot)
{
  return spot->format.frame_size / 8;
}

GstClockTime
gst_bt656_timeline_resume (GstBt656Timeline *timeline, gint64 position)
{
  guint i = timeline->index->len;

  if (!i)
    return timeline->now.base;
  while (--i &&
      entry (timeline, i)->position - lead_in (entry (timeline, i)) > position)
    continue;
  timeline->now = *entry (timeline, i);
  timeline->resuming = TRUE;
  return gst_bt656_spot_time (&timeline->now, 0) +
      gst_bt656_bytes_to_time (
          &timeline->now.format, MAX (position - timeline->now.position, 0));
}

static gboolean
same_pace (const AkStreamFormat *a, const AkStreamFormat *b)
{
  return (gint64) a->fps_n * b->fps_d == (gint64) b->fps_n * a->fps_d &&
      ABS (a->frame_size - b->frame_size) < a->frame_size / 10;
}

static void
count_on (GstBt656Timeline *timeline, GstBt656Spot *next)
{
  const GstBt656Spot *now = &timeline->now;
  gint64 distance = MAX (next->position - now->position, 0),
         size = now->format.frame_size;
  gint64 own = MIN (distance, now->end - now->position);
  gint64 frames = (distance + size / 2) / size;

  /* After a leap, only a frame on the same grid proves that none went missing.
   */
  next->exact = now->exact &&
      (!timeline->resuming || frames == 0 || distance % size == 0);
  if (same_pace (&now->format, &next->format)) {
    next->count = now->count + MAX (frames, !timeline->resuming);
  } else {
    next->base = gst_bt656_spot_time (now, 0) +
        gst_bt656_bytes_to_time (&now->format, own) +
        gst_bt656_bytes_to_time (&next->format, distance - own);
    next->exact &= !timeline->resuming;
  }
}

static void
add_to_index (GstBt656Timeline *timeline, const GstBt656Spot *spot)
{
  GArray *index = timeline->index;

  if (index->len &&
      gst_bt656_spot_time (spot, 0) <
          gst_bt656_spot_time (entry (timeline, index->len - 1), 0) +
              timeline->spacing)
    return;
  if (index->len == INDEX_CAPACITY) {
    for (guint i = 0; i < INDEX_CAPACITY / 2; i++)
      *entry (timeline, i) = *entry (timeline, 2 * i);
    g_array_set_size (index, INDEX_CAPACITY / 2);
    timeline->spacing *= 2;
  }
  g_array_append_vals (index, spot, 1);
}

void
gst_bt656_timeline_advance (
    GstBt656Timeline *timeline, const AkFrame *frame, GstClockTime time)
{
  GstBt656Spot next = { frame->position, frame->end, timeline->now.base, 0,
    frame->format, TRUE };

  if (GST_CLOCK_TIME_IS_VALID (time))
    next.base = timeline->started
        ? MAX (time, gst_bt656_spot_time (&timeline->now, 0) + 1)
        : time;
  else if (timeline->started)
    count_on (timeline, &next);
  if (next.exact)
    add_to_index (timeline, &next);
  timeline->now = next;
  timeline->started = TRUE;
  timeline->resuming = FALSE;
}

static guint64
frames_until (const GstBt656Spot *spot, GstClockTime time)
{
  GstClockTime start = gst_bt656_spot_time (spot, 0);

  return gst_util_uint64_scale (MAX (time, start) - start, spot->format.fps_n,
      spot->format.fps_d * GST_SECOND);
}

gint64
gst_bt656_timeline_locate (
    const GstBt656Timeline *timeline, GstClockTime time, gboolean may_estimate)
{
  guint i = timeline->index->len;
  const GstBt656Spot *spot;
  gint64 position;

  if (!i)
    return 0;
  while (--i && gst_bt656_spot_time (entry (timeline, i), 0) > time)
    continue;
  spot = entry (timeline, i);
  position = spot->position - lead_in (spot);
  if (may_estimate &&
      time > gst_bt656_spot_time (spot, 0) + 2 * timeline->spacing) {
    /* A frame early, since an irregular stream is off the grid by up to half.
     */
    guint64 frames = MIN (frames_until (spot, time),
        G_MAXINT64 / 2 / (guint64) spot->format.frame_size);

    position += MAX ((gint64) frames - 1, 0) * spot->format.frame_size;
  }
  return MAX (position, 0);
}

GstClockTime
gst_bt656_timeline_duration (const GstBt656Timeline *timeline, gint64 size)
{
  const GstBt656Spot *spot = &timeline->now;
  gint64 frame_size;

  if (!timeline->index->len)
    return GST_CLOCK_TIME_NONE;
  if (!spot->exact ||
      spot->position < entry (timeline, timeline->index->len - 1)->position)
    spot = entry (timeline, timeline->index->len - 1);
  /* The last frame is whole without its final blanking, or a dropped line. */
  frame_size = spot->format.frame_size;
  return gst_bt656_spot_time (
      spot, MAX ((size - spot->position + frame_size / 64) / frame_size, 1));
}
