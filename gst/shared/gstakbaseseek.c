/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstAkBaseDecoder: seeks, and the queries that go with them.
 *
 * Every seek is first tried on a copy of the segment, so that one which is
 * refused disturbs nothing. In pull mode the element then moves its own task.
 * In push mode it asks upstream for the input that it needs, in upstream's
 * units, and starts the new segment when upstream's answer arrives. */

#include "gst/shared/gstakbaseprivate.h"

#include <math.h>

#define UPSTREAM_FLAGS (GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_SEGMENT)

/* Allows for the error in an estimate of where a segment ends. */
#define STOP_MARGIN (125 * GST_MSECOND)
#define STOP_TRIES 12

/* A copy of what the streaming thread knows of the input. */
typedef struct
{
  gboolean timed;
  GstFormat format;
  gdouble nominal_byte_rate;
  GstClockTime preroll;
} Upstream;

static Upstream
get_upstream (GstAkBaseDecoder *self)
{
  Upstream upstream;

  GST_OBJECT_LOCK (self);
  upstream = (Upstream){ self->timed, self->upstream_format,
    self->nominal_byte_rate, self->preroll };
  GST_OBJECT_UNLOCK (self);
  return upstream;
}

static gboolean
is_nominal (const Upstream *upstream)
{
  return !upstream->timed && upstream->format == GST_FORMAT_TIME;
}

static GstClockTime
find_duration (GstAkBaseDecoder *self)
{
  Upstream upstream = get_upstream (self);
  GstClockTime duration;
  gint64 size;

  if (!gst_pad_peer_query_duration (self->sinkpad, upstream.format, &size) ||
      size <= 0)
    return GST_CLOCK_TIME_NONE;
  if (upstream.timed)
    return size;
  if (is_nominal (&upstream))
    size = llround ((gdouble) size / GST_SECOND * upstream.nominal_byte_rate);
  GST_OBJECT_LOCK (self);
  duration = GST_AK_BASE_DECODER_GET_CLASS (self)->offset_to_time (self, size);
  GST_OBJECT_UNLOCK (self);
  return duration;
}

/* gst_segment_do_seek() logs a critical message if the start is after the stop.
 * An ordinary seek can cause that, by keeping the stop of an earlier one. */
static gboolean
starts_after_stop (const GstSegment *segment, const GstAkSeek *seek)
{
  GstSegment from = *segment, until = *segment;

  gst_segment_do_seek (&from, 1, GST_FORMAT_TIME, 0, seek->start_type,
      seek->start, GST_SEEK_TYPE_SET, -1, NULL);
  gst_segment_do_seek (&until, 1, GST_FORMAT_TIME, 0, GST_SEEK_TYPE_SET, 0,
      seek->stop_type, seek->stop, NULL);
  return from.start > until.stop;
}

static gboolean
plan_segment (
    GstAkBaseDecoder *self, const GstAkSeek *seek, GstSegment *segment)
{
  gboolean from_end = seek->start_type == GST_SEEK_TYPE_END ||
      seek->stop_type == GST_SEEK_TYPE_END;
  gboolean valid;

  GST_OBJECT_LOCK (self);
  *segment = self->segment;
  GST_OBJECT_UNLOCK (self);
  /* The duration is an estimate, so it serves a seek but limits none. */
  segment->duration = from_end ? seek->duration : GST_CLOCK_TIME_NONE;
  valid = !starts_after_stop (segment, seek) &&
      gst_segment_do_seek (segment, seek->rate, GST_FORMAT_TIME, seek->flags,
          seek->start_type, seek->start, seek->stop_type, seek->stop, NULL);
  segment->duration = GST_CLOCK_TIME_NONE;
  return valid;
}

void
gst_ak_base_apply_seek (GstAkBaseDecoder *self, const GstAkSeek *seek)
{
  GstSegment segment;

  /* Without a flush, the running time goes on from the end of the last buffer.
   */
  GST_OBJECT_LOCK (self);
  if (!(seek->flags & GST_SEEK_FLAG_FLUSH) &&
      GST_CLOCK_TIME_IS_VALID (self->next_time))
    self->segment.position = MIN (self->next_time, self->segment.stop);
  GST_OBJECT_UNLOCK (self);
  plan_segment (self, seek, &segment);
  gst_ak_base_start_segment (self, &segment, segment.position, seek->seqnum);
  self->sought = TRUE;
}

static void
push_flush (GstAkBaseDecoder *self, GstEvent *event, guint32 seqnum)
{
  gst_event_set_seqnum (event, seqnum);
  gst_ak_base_set_flushing (
      self, GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_START);
  gst_pad_push_event (self->srcpad, gst_event_ref (event));
  /* This wakes a source that is waiting for data. */
  gst_pad_push_event (self->sinkpad, event);
}

static void
restart_task (GstAkBaseDecoder *self, const GstAkSeek *seek)
{
  gint64 offset;

  gst_ak_base_apply_seek (self, seek);
  offset = gst_ak_base_locate (self, self->first_time, TRUE);
  gst_ak_base_reset (self, MAX (offset, 0));
  self->seek_step = offset < 0 ? GST_AK_SEEK_LOCATE : GST_AK_SEEK_VERIFY;
  self->accurate = (seek->flags & GST_SEEK_FLAG_ACCURATE) != 0;
  if (seek->flags & GST_SEEK_FLAG_SEGMENT) {
    GstMessage *message = gst_message_new_segment_start (
        GST_OBJECT (self), GST_FORMAT_TIME, (gint64) self->first_time);

    gst_message_set_seqnum (message, seek->seqnum);
    gst_element_post_message (GST_ELEMENT (self), message);
  }
  gst_ak_base_start_task (self);
}

static gboolean
seek_by_pulling (GstAkBaseDecoder *self, const GstAkSeek *seek)
{
  gboolean flush = (seek->flags & GST_SEEK_FLAG_FLUSH) != 0, active;

  if (flush)
    push_flush (self, gst_event_new_flush_start (), seek->seqnum);
  gst_pad_pause_task (self->sinkpad);
  GST_PAD_STREAM_LOCK (self->sinkpad);
  if (flush)
    push_flush (self, gst_event_new_flush_stop (TRUE), seek->seqnum);
  /* The element may have been stopped meanwhile. */
  active = gst_ak_base_is_pulling (self);
  if (active)
    restart_task (self, seek);
  GST_PAD_STREAM_UNLOCK (self->sinkpad);
  return active;
}

/* @offset in the units of input that is not timed; -1 stays -1. */
static gint64
to_upstream_position (const Upstream *upstream, gint64 offset)
{
  if (offset < 0 || !is_nominal (upstream))
    return offset;
  return MIN (offset / upstream->nominal_byte_rate * GST_SECOND, 0x1p62);
}

/* Upstream's position from which to read for @time, or -1 if it is unknown. */
static gint64
find_upstream_start (GstAkBaseDecoder *self, const Upstream *upstream,
    GstClockTime time, gboolean may_estimate)
{
  if (upstream->timed)
    return (gint64) (time - MIN (time, upstream->preroll));
  return to_upstream_position (
      upstream, gst_ak_base_locate (self, time, may_estimate));
}

/* An offset whose time is @time or later, or -1. A subclass gives places to
 * read from, which may lie well before their time, so this asks further ahead
 * until the place is late enough. */
static gint64
find_offset_after (GstAkBaseDecoder *self, GstClockTime time)
{
  GstAkBaseDecoderClass *klass = GST_AK_BASE_DECODER_GET_CLASS (self);
  gint64 offset = -1;

  GST_OBJECT_LOCK (self);
  for (guint i = 0; i < STOP_TRIES && offset < 0; i++) {
    offset = klass->time_to_offset (self, time + (STOP_MARGIN << i), TRUE);
    if (offset >= 0 && klass->offset_to_time (self, offset) < time)
      offset = -1;
  }
  GST_OBJECT_UNLOCK (self);
  return offset;
}

/* Input that is not timed is left open, and the element returns EOS when it
 * reaches the stop. A loop of segment seeks cannot end that way: a queue that
 * gets EOS while it holds the next segment stops for good. */
static gint64
find_upstream_stop (
    GstAkBaseDecoder *self, const Upstream *upstream, const GstSegment *segment)
{
  GstClockTime time = segment->stop + upstream->preroll;

  if (segment->stop >= G_MAXINT64 / 2)
    return -1;
  if (upstream->timed)
    return (gint64) time;
  if (!(segment->flags & GST_SEGMENT_FLAG_SEGMENT))
    return -1;
  return to_upstream_position (
      upstream, find_offset_after (self, time + STOP_MARGIN));
}

/* In push mode the start cannot be corrected later. So if the application has
 * asked for an accurate seek, an estimated place will not do. */
static gboolean
seek_upstream (GstAkBaseDecoder *self, const Upstream *upstream,
    const GstAkSeek *seek, const GstSegment *segment)
{
  gint64 start = find_upstream_start (self, upstream, segment->position,
      !(seek->flags & GST_SEEK_FLAG_ACCURATE));
  GstEvent *event = gst_event_new_seek (upstream->timed ? seek->rate : 1,
      upstream->format, (seek->flags & UPSTREAM_FLAGS) | GST_SEEK_FLAG_ACCURATE,
      GST_SEEK_TYPE_SET, MAX (start, 0), GST_SEEK_TYPE_SET,
      find_upstream_stop (self, upstream, segment));

  gst_event_set_seqnum (event, seek->seqnum);
  GST_DEBUG_OBJECT (self, "asking upstream for %" GST_PTR_FORMAT, event);
  return gst_pad_push_event (self->sinkpad, event);
}

/* Returns FALSE if @seek is the last one again, as each sink behind a tee sends
 * it. */
static gboolean
note_seek (GstAkBaseDecoder *self, const GstAkSeek *seek, gboolean pending)
{
  gboolean is_new;

  GST_OBJECT_LOCK (self);
  is_new = self->seek.seqnum != seek->seqnum;
  if (is_new) {
    self->earlier_seek = self->seek;
    self->seek = *seek;
    self->seek.is_pending = pending;
  }
  GST_OBJECT_UNLOCK (self);
  return is_new;
}

/* Undoes note_seek(), since upstream may still answer the seek before. */
static void
forget_seek (GstAkBaseDecoder *self, const GstAkSeek *seek)
{
  GST_OBJECT_LOCK (self);
  if (self->seek.seqnum == seek->seqnum)
    self->seek = self->earlier_seek;
  GST_OBJECT_UNLOCK (self);
}

/* Timed input can take the seek as it is, unless the decoder needs more than
 * the segment's own input. Such preroll is requested only where timestamps
 * equal stream time, as they do in any file of samples. */
static gboolean
can_pass_upstream (GstAkBaseDecoder *self, const GstAkSeek *seek)
{
  gboolean can;

  GST_OBJECT_LOCK (self);
  can = self->timed &&
      (self->preroll == 0 || self->segment.start != self->segment.time ||
          (seek->flags & GST_SEEK_FLAG_INSTANT_RATE_CHANGE));
  GST_OBJECT_UNLOCK (self);
  return can;
}

static gboolean
carry_out (GstAkBaseDecoder *self, GstEvent *event, GstAkSeek *seek)
{
  Upstream upstream = get_upstream (self);
  gboolean pulling = gst_ak_base_is_pulling (self);
  GstSegment segment;

  if (can_pass_upstream (self, seek))
    return !note_seek (self, seek, FALSE) ||
        gst_pad_push_event (self->sinkpad, gst_event_ref (event));
  seek->duration = find_duration (self);
  if ((seek->flags & GST_SEEK_FLAG_INSTANT_RATE_CHANGE) ||
      !plan_segment (self, seek, &segment))
    return FALSE;
  if (!note_seek (self, seek, !pulling))
    return TRUE;
  if (pulling)
    return seek_by_pulling (self, seek);
  if (seek_upstream (self, &upstream, seek, &segment))
    return TRUE;
  /* Before its first segment, upstream is only assumed to count in bytes, so it
   * may yet take the seek in time. */
  return upstream.format == GST_FORMAT_BYTES &&
      gst_pad_push_event (self->sinkpad, gst_event_ref (event));
}

gboolean
gst_ak_base_seek (GstAkBaseDecoder *self, GstEvent *event)
{
  GstAkSeek seek = { .seqnum = gst_event_get_seqnum (event) };
  GstFormat format;

  GST_DEBUG_OBJECT (self, "received %" GST_PTR_FORMAT, event);
  gst_event_parse_seek (event, &seek.rate, &format, &seek.flags,
      &seek.start_type, &seek.start, &seek.stop_type, &seek.stop);
  if (seek.rate <= 0) {
    GST_DEBUG_OBJECT (self, "refused: there is no reverse play");
    return FALSE;
  }
  if (format != GST_FORMAT_TIME)
    return !gst_ak_base_is_pulling (self) &&
        gst_pad_push_event (self->sinkpad, gst_event_ref (event));
  if (carry_out (self, event, &seek))
    return TRUE;

  GST_DEBUG_OBJECT (self, "refused: it is invalid, or upstream cannot seek");
  forget_seek (self, &seek);
  return FALSE;
}

static gboolean
answer_latency (GstAkBaseDecoder *self, GstQuery *query)
{
  GstClockTime own, min, max;
  gboolean live;

  if (!gst_pad_peer_query (self->sinkpad, query))
    return FALSE;
  GST_OBJECT_LOCK (self);
  own = self->latency;
  GST_OBJECT_UNLOCK (self);
  gst_query_parse_latency (query, &live, &min, &max);
  gst_query_set_latency (
      query, live, min + own, GST_CLOCK_TIME_IS_VALID (max) ? max + own : max);
  return TRUE;
}

static gboolean
answer_duration (GstAkBaseDecoder *self, GstQuery *query)
{
  GstClockTime duration = find_duration (self);

  gst_query_set_duration (query, GST_FORMAT_TIME, (gint64) duration);
  return GST_CLOCK_TIME_IS_VALID (duration);
}

static gboolean
answer_position (GstAkBaseDecoder *self, GstQuery *query)
{
  GST_OBJECT_LOCK (self);
  gst_query_set_position (query, GST_FORMAT_TIME,
      (gint64) gst_segment_to_stream_time (
          &self->segment, GST_FORMAT_TIME, self->segment.position));
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

static gboolean
answer_seeking (GstAkBaseDecoder *self, GstQuery *query)
{
  g_autoptr (GstQuery) own = gst_query_new_seeking (get_upstream (self).format);
  gboolean seekable = gst_ak_base_is_pulling (self);

  if (!seekable && gst_pad_peer_query (self->sinkpad, own))
    gst_query_parse_seeking (own, NULL, &seekable, NULL, NULL);
  gst_query_set_seeking (
      query, GST_FORMAT_TIME, seekable, 0, (gint64) find_duration (self));
  return TRUE;
}

gboolean
gst_ak_base_src_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  GstAkBaseDecoder *self = GST_AK_BASE_DECODER (parent);
  gboolean (*answer) (GstAkBaseDecoder *, GstQuery *) = NULL;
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
    case GST_QUERY_CONVERT:
    case GST_QUERY_SEGMENT:
      /* Upstream would answer in its own bytes and times. */
      return FALSE;
    default:
      break;
  }
  if (format == GST_FORMAT_TIME && !get_upstream (self).timed)
    return answer (self, query);
  return gst_pad_query_default (pad, parent, query);
}
