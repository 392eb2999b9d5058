/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse: seeks and queries. When upstream keeps time they are its affair;
 * when it sends bytes, the timeline turns them into byte positions. */

#include "gst/bt656parse/gstbt656parse.h"

#define GST_CAT_DEFAULT gst_bt656_parse_debug

typedef struct
{
  gdouble rate;
  GstFormat format;
  GstSeekFlags flags;
  GstSeekType start_type, stop_type;
  gint64 start, stop;
  guint32 seqnum;
  GstClockTime duration;
} Seek;

static gboolean
keeps_time (GstBt656Parse *self)
{
  gboolean upstream_timed;

  GST_OBJECT_LOCK (self);
  upstream_timed = self->upstream_timed;
  GST_OBJECT_UNLOCK (self);
  return !upstream_timed;
}

static GstClockTime
find_duration (GstBt656Parse *self)
{
  GstClockTime duration = GST_CLOCK_TIME_NONE;
  gint64 size;

  if (gst_pad_peer_query_duration (self->sinkpad, GST_FORMAT_BYTES, &size) &&
      size > 0) {
    GST_OBJECT_LOCK (self);
    duration = gst_bt656_timeline_duration (&self->timeline, size);
    GST_OBJECT_UNLOCK (self);
  }
  return duration;
}

/* Applies @seek to a copy of the segment, and says where reading must start. */
static gboolean
plan (GstBt656Parse *self, const Seek *seek, gboolean may_estimate,
    GstSegment *segment, gint64 *position)
{
  gboolean valid;

  GST_OBJECT_LOCK (self);
  *segment = self->segment;
  /* The duration is an estimate, so it serves a seek but limits none. */
  if (seek->start_type == GST_SEEK_TYPE_END ||
      seek->stop_type == GST_SEEK_TYPE_END)
    segment->duration = seek->duration;
  valid =
      gst_segment_do_seek (segment, seek->rate, GST_FORMAT_TIME, seek->flags,
          seek->start_type, seek->start, seek->stop_type, seek->stop, NULL);
  segment->duration = GST_CLOCK_TIME_NONE;
  *position = gst_bt656_timeline_locate (
      &self->timeline, segment->position, may_estimate);
  GST_OBJECT_UNLOCK (self);
  GST_DEBUG_OBJECT (self,
      "from byte %" G_GINT64_FORMAT ": %" GST_SEGMENT_FORMAT, *position,
      segment);
  return valid;
}

static void
push_flush (GstBt656Parse *self, GstEvent *event, guint32 seqnum)
{
  gst_event_set_seqnum (event, seqnum);
  gst_bt656_output_set_flushing (
      &self->output, GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_START);
  gst_pad_push_event (self->srcpad, gst_event_ref (event));
  gst_pad_push_event (self->sinkpad, event);
}

/* Behind a tee, each sink sends the same seek. */
static gboolean
is_repeat (GstBt656Parse *self, const Seek *seek)
{
  gboolean repeat;

  GST_OBJECT_LOCK (self);
  repeat = self->seek_seqnum == seek->seqnum;
  self->seek_seqnum = seek->seqnum;
  GST_OBJECT_UNLOCK (self);
  return repeat;
}

/* Without a flush, the next segment runs on from the end of the last frame. */
static void
pass_last_frame (GstBt656Parse *self)
{
  GST_OBJECT_LOCK (self);
  if (GST_CLOCK_TIME_IS_VALID (self->next_time))
    self->segment.position = MIN (self->next_time, self->segment.stop);
  GST_OBJECT_UNLOCK (self);
}

static gboolean
seek_by_pulling (GstBt656Parse *self, const Seek *seek)
{
  gboolean flush = (seek->flags & GST_SEEK_FLAG_FLUSH) != 0;
  GstSegment segment;
  gint64 position;

  if (!plan (self, seek, TRUE, &segment, &position))
    return FALSE;
  if (is_repeat (self, seek))
    return TRUE;
  if (flush)
    push_flush (self, gst_event_new_flush_start (), seek->seqnum);
  gst_pad_pause_task (self->sinkpad);
  GST_PAD_STREAM_LOCK (self->sinkpad);
  if (flush)
    push_flush (self, gst_event_new_flush_stop (TRUE), seek->seqnum);
  else
    pass_last_frame (self);

  /* Again, now that the segment's position stands still. */
  plan (self, seek, TRUE, &segment, &position);
  gst_bt656_parse_start_segment (self, &segment, seek->seqnum);
  gst_bt656_parse_move_to (self, position);
  self->seek_step =
      self->timeline.started ? GST_BT656_SEEK_VERIFY : GST_BT656_SEEK_LEAP;
  self->accurate = (seek->flags & GST_SEEK_FLAG_ACCURATE) != 0;
  if (segment.flags & GST_SEGMENT_FLAG_SEGMENT) {
    GstMessage *message = gst_message_new_segment_start (
        GST_OBJECT (self), GST_FORMAT_TIME, segment.position);

    gst_message_set_seqnum (message, seek->seqnum);
    gst_element_post_message (GST_ELEMENT (self), message);
  }
  gst_bt656_parse_start_task (self);
  GST_PAD_STREAM_UNLOCK (self->sinkpad);
  return TRUE;
}

gboolean
gst_bt656_parse_continue_seek (GstBt656Parse *self)
{
  gboolean leap = self->seek_step == GST_BT656_SEEK_LEAP;
  gboolean read_all = self->seek_step == GST_BT656_SEEK_VERIFY &&
      self->accurate && !self->timeline.now.exact;

  self->seek_step = leap ? GST_BT656_SEEK_VERIFY : GST_BT656_SEEK_DONE;
  if (leap || read_all)
    gst_bt656_parse_move_to (self,
        gst_bt656_timeline_locate (
            &self->timeline, gst_bt656_parse_first_time (self), leap));
  return leap || read_all;
}

/* A leap cannot be taken back here, so an accurate seek makes none. */
static gboolean
seek_upstream_in_bytes (GstBt656Parse *self, const Seek *seek)
{
  GstSegment segment;
  gint64 position;
  GstEvent *event;

  if (!plan (self, seek, !(seek->flags & GST_SEEK_FLAG_ACCURATE), &segment,
          &position) ||
      (seek->flags & GST_SEEK_FLAG_SEGMENT))
    return FALSE;
  GST_OBJECT_LOCK (self);
  self->seek_segment = segment;
  self->seek_seqnum = seek->seqnum;
  GST_OBJECT_UNLOCK (self);

  event = gst_event_new_seek (1, GST_FORMAT_BYTES, seek->flags,
      GST_SEEK_TYPE_SET, position, GST_SEEK_TYPE_SET, -1);
  gst_event_set_seqnum (event, seek->seqnum);
  return gst_pad_push_event (self->sinkpad, event);
}

static gboolean
handle_seek (GstBt656Parse *self, GstEvent *event)
{
  Seek seek = { .seqnum = gst_event_get_seqnum (event) };
  gboolean pulling = gst_ak_pad_is_pulling (self->sinkpad);

  gst_event_parse_seek (event, &seek.rate, &seek.format, &seek.flags,
      &seek.start_type, &seek.start, &seek.stop_type, &seek.stop);
  if (!pulling && gst_pad_push_event (self->sinkpad, gst_event_ref (event)))
    return TRUE;
  if (!keeps_time (self) || seek.format != GST_FORMAT_TIME || seek.rate <= 0 ||
      (seek.flags & GST_SEEK_FLAG_INSTANT_RATE_CHANGE))
    return FALSE;
  seek.duration = find_duration (self);
  return pulling ? seek_by_pulling (self, &seek)
                 : seek_upstream_in_bytes (self, &seek);
}

gboolean
gst_bt656_parse_src_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  gboolean handled;

  if (GST_EVENT_TYPE (event) != GST_EVENT_SEEK)
    return gst_pad_event_default (pad, parent, event);
  handled = handle_seek (GST_BT656_PARSE (parent), event);
  gst_event_unref (event);
  return handled;
}

static gboolean
answer_latency (GstBt656Parse *self, GstQuery *query)
{
  GstClockTime own;

  GST_OBJECT_LOCK (self);
  own = self->latency;
  GST_OBJECT_UNLOCK (self);
  return gst_ak_pad_query_latency (self->sinkpad, query, own);
}

static gboolean
answer_duration (GstBt656Parse *self, GstQuery *query)
{
  GstClockTime duration = find_duration (self);

  gst_query_set_duration (query, GST_FORMAT_TIME, duration);
  return GST_CLOCK_TIME_IS_VALID (duration);
}

static gboolean
answer_position (GstBt656Parse *self, GstQuery *query)
{
  GST_OBJECT_LOCK (self);
  gst_query_set_position (query, GST_FORMAT_TIME,
      gst_segment_to_stream_time (
          &self->segment, GST_FORMAT_TIME, self->segment.position));
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

static gboolean
answer_seeking (GstBt656Parse *self, GstQuery *query)
{
  g_autoptr (GstQuery) bytes = gst_query_new_seeking (GST_FORMAT_BYTES);
  gboolean seekable = gst_ak_pad_is_pulling (self->sinkpad);

  if (!seekable && gst_pad_peer_query (self->sinkpad, bytes))
    gst_query_parse_seeking (bytes, NULL, &seekable, NULL, NULL);
  gst_query_set_seeking (
      query, GST_FORMAT_TIME, seekable, 0, find_duration (self));
  return TRUE;
}

gboolean
gst_bt656_parse_src_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  GstBt656Parse *self = GST_BT656_PARSE (parent);
  gboolean (*answer) (GstBt656Parse *, GstQuery *) = NULL;
  GstFormat format = GST_FORMAT_UNDEFINED;

  switch (GST_QUERY_TYPE (query)) {
    case GST_QUERY_LATENCY:
      return answer_latency (self, query);
    case GST_QUERY_DURATION:
      gst_query_parse_duration (query, &format, NULL);
      answer = answer_duration;
      break;
    case GST_QUERY_POSITION:
      gst_query_parse_position (query, &format, NULL);
      answer = answer_position;
      break;
    case GST_QUERY_SEEKING:
      gst_query_parse_seeking (query, &format, NULL, NULL, NULL);
      answer = answer_seeking;
      break;
    case GST_QUERY_SCHEDULING:
      /* Upstream's answer would invite downstream to pull. */
      gst_query_add_scheduling_mode (query, GST_PAD_MODE_PUSH);
      return TRUE;
    default:
      break;
  }
  if (answer && format == GST_FORMAT_TIME && keeps_time (self))
    return answer (self, query);
  return gst_pad_query_default (pad, parent, query);
}
