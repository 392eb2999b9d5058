/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstAkBaseDecoder: the sink pad when upstream pushes. */

#include "gst/shared/gstakbaseprivate.h"

#include <math.h>

/* Sends what the subclass holds and resets it, but keeps the time. An event has
 * no flow to return, so a failure is posted. */
static void
drain (GstAkBaseDecoder *self, gboolean at_end)
{
  GstAkBaseDecoderClass *klass = GST_AK_BASE_DECODER_GET_CLASS (self);
  gboolean was_empty = at_end && self->n_pushed == 0;
  GstClockTime next_time;

  if (!self->past_stop && (self->holds_bytes || was_empty))
    gst_ak_base_report_flow (self, klass->drain (self, at_end));
  next_time = self->next_time;
  self->sought = FALSE;
  gst_ak_base_reset (self, self->offset);
  self->next_time = next_time;
}

/* Some sources set DISCONT without having lost anything, so the timestamp must
 * show the loss too. */
static gboolean
follows_loss (GstAkBaseDecoder *self, GstBuffer *buffer)
{
  GstAkBaseDecoderClass *klass = GST_AK_BASE_DECODER_GET_CLASS (self);
  const GstAkMark *last = &self->last_input;
  GstClockTime elapsed = 0;

  if (!GST_BUFFER_IS_DISCONT (buffer) || !GST_CLOCK_TIME_IS_VALID (last->time))
    return FALSE;
  GST_OBJECT_LOCK (self);
  if (self->offset > last->offset)
    elapsed = klass->offset_to_time (self, self->offset - last->offset);
  GST_OBJECT_UNLOCK (self);
  return GST_CLOCK_TIME_IS_VALID (elapsed) &&
      GST_BUFFER_PTS (buffer) >= last->time + elapsed + klass->shortest_break;
}

static void
note_timestamp (GstAkBaseDecoder *self, GstBuffer *buffer)
{
  if (follows_loss (self, buffer)) {
    GST_DEBUG_OBJECT (self, "input was lost before %" GST_TIME_FORMAT,
        GST_TIME_ARGS (GST_BUFFER_PTS (buffer)));
    drain (self, FALSE);
  }
  self->last_input = (GstAkMark){ self->offset, GST_BUFFER_PTS (buffer) };
  if (GST_BUFFER_DURATION_IS_VALID (buffer)) {
    self->last_input.offset += (gint64) gst_buffer_get_size (buffer);
    self->last_input.time += GST_BUFFER_DURATION (buffer);
  }
}

/* Whether the element itself ends the segment of a segment seek, as soon as
 * it is past the stop. */
static gboolean
ends_own_segment (GstAkBaseDecoder *self)
{
  return self->translated_seek &&
      (self->segment.flags & GST_SEGMENT_FLAG_SEGMENT);
}

static GstFlowReturn
take_buffer (GstAkBaseDecoder *self, GstBuffer *buffer)
{
  GstFlowReturn flow;

  if (self->timed && GST_BUFFER_PTS_IS_VALID (buffer))
    note_timestamp (self, buffer);
  if (self->past_stop)
    return GST_FLOW_EOS;
  gst_ak_marks_add (&self->marks, buffer, self->offset, self->timed);
  flow = gst_ak_base_feed (self, buffer);
  /* After a failure, the subclass has left the rest of the buffer unread. */
  if (flow != GST_FLOW_OK && !self->past_stop)
    gst_ak_base_reset (self, self->offset);
  return flow;
}

GstFlowReturn
gst_ak_base_chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstAkBaseDecoder *self = GST_AK_BASE_DECODER (parent);
  gboolean was_past_stop = self->past_stop;
  GstFlowReturn flow =
      was_past_stop ? GST_FLOW_EOS : take_buffer (self, buffer);

  gst_buffer_unref (buffer);
  if (!self->past_stop || !ends_own_segment (self))
    return flow;
  if (!was_past_stop)
    gst_ak_base_end_segment (self);
  /* If upstream has a stop, let it run on, so that it ends the segment itself.
   */
  return self->upstream_segment.stop == G_MAXUINT64 ? flow : GST_FLOW_OK;
}

/* Gives the seek that upstream answers with the segment @event, if any. */
static gboolean
take_seek (GstAkBaseDecoder *self, GstEvent *event, GstAkSeek *seek)
{
  gboolean answered;

  GST_OBJECT_LOCK (self);
  *seek = self->seek;
  answered = seek->is_pending && seek->seqnum == gst_event_get_seqnum (event);
  self->seek.is_pending &= !answered;
  GST_OBJECT_UNLOCK (self);
  return answered;
}

/* Timed input may send its segment again, or only move the segment's end. Any
 * other is one stream of bytes, whatever segments it comes in. */
static gboolean
continues_stream (GstAkBaseDecoder *self, const GstSegment *segment)
{
  const GstSegment *last = &self->upstream_segment;

  if (self->at_boundary || segment->format != last->format)
    return FALSE;
  return !self->timed ||
      (segment->start == last->start && segment->base == last->base &&
          segment->rate == last->rate);
}

static gint64
find_start_offset (GstAkBaseDecoder *self, const GstSegment *segment)
{
  if (self->timed)
    return 0;
  if (segment->format != GST_FORMAT_TIME)
    return (gint64) segment->start;
  return llround (
      (gdouble) segment->start / GST_SECOND * self->nominal_byte_rate);
}

/* Starts a segment for bytes from @offset on that no seek has asked for. */
static void
start_at_offset (GstAkBaseDecoder *self, gint64 offset, guint32 seqnum)
{
  GstClockTime time;
  GstSegment segment;

  GST_OBJECT_LOCK (self);
  time = GST_AK_BASE_DECODER_GET_CLASS (self)->offset_to_time (self, offset);
  GST_OBJECT_UNLOCK (self);
  gst_segment_init (&segment, GST_FORMAT_TIME);
  if (offset > 0 && GST_CLOCK_TIME_IS_VALID (time))
    segment.start = segment.time = segment.position = time;
  gst_ak_base_start_segment (self, &segment, segment.start, seqnum);
}

static void
start_stream_anew (GstAkBaseDecoder *self, const GstSegment *segment,
    guint32 seqnum, const GstAkSeek *seek)
{
  gint64 offset;

  drain (self, FALSE);
  GST_OBJECT_LOCK (self);
  self->upstream_format = segment->format;
  self->timed =
      segment->format == GST_FORMAT_TIME && self->nominal_byte_rate == 0;
  GST_OBJECT_UNLOCK (self);
  GST_DEBUG_OBJECT (self, "%s upstream's %" GST_SEGMENT_FORMAT,
      self->timed ? "following" : "counting bytes in", segment);

  offset = find_start_offset (self, segment);
  if (seek)
    gst_ak_base_apply_seek (self, seek);
  else if (self->timed)
    gst_ak_base_start_segment (self, segment, segment->start, seqnum);
  else
    start_at_offset (self, offset, seqnum);
  self->translated_seek = seek != NULL;
  gst_ak_base_reset (self, offset);
}

static gboolean
take_segment (GstAkBaseDecoder *self, GstEvent *event)
{
  guint32 seqnum = gst_event_get_seqnum (event);
  GstAkSeek seek;
  gboolean answered = take_seek (self, event, &seek);
  const GstSegment *segment;

  gst_event_parse_segment (event, &segment);
  if (segment->rate < 0) {
    GST_ELEMENT_ERROR (self, STREAM, NOT_IMPLEMENTED,
        ("This stream cannot be played in reverse. Seek with a positive rate."),
        (NULL));
    return FALSE;
  }
  if (answered || !continues_stream (self, segment))
    start_stream_anew (self, segment, seqnum, answered ? &seek : NULL);
  else if (self->timed && !self->translated_seek)
    gst_ak_base_start_segment (self, segment, segment->start, seqnum);
  self->upstream_segment = *segment;
  return TRUE;
}

/* Returns whether to pass the event on. What is held is from before the gap, so
 * it goes first. */
static gboolean
take_gap (GstAkBaseDecoder *self, GstEvent *event)
{
  GstClockTime time, duration;

  if (!self->timed)
    return FALSE;
  gst_event_parse_gap (event, &time, &duration);
  GST_DEBUG_OBJECT (
      self, "no input from %" GST_TIME_FORMAT " on", GST_TIME_ARGS (time));
  drain (self, FALSE);
  gst_ak_base_send_segment (self);
  self->next_time = GST_CLOCK_TIME_NONE;
  return !self->segment_pending;
}

/* Takes EOS or segment-done, and returns whether to pass it on. After a seek
 * that the element has translated, upstream's event is in the wrong units, and
 * the element sends its own. Only an event of the other kind than the seek
 * asked for is passed on as it is. */
static gboolean
take_end (GstAkBaseDecoder *self, GstEvent *event)
{
  gboolean is_eos = GST_EVENT_TYPE (event) == GST_EVENT_EOS;
  gboolean has_ended = self->past_stop && ends_own_segment (self);

  drain (self, TRUE);
  gst_ak_base_send_segment (self);
  self->at_boundary = TRUE;
  if (!self->translated_seek || is_eos == ends_own_segment (self))
    return TRUE;
  if (!has_ended)
    gst_ak_base_end_segment (self);
  return FALSE;
}

/* Returns whether to pass the event on. */
static gboolean
take_event (GstAkBaseDecoder *self, GstEvent *event)
{
  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_GAP:
      return take_gap (self, event);
    case GST_EVENT_EOS:
    case GST_EVENT_SEGMENT_DONE:
      return take_end (self, event);
    case GST_EVENT_FLUSH_START:
      gst_ak_base_set_flushing (self, TRUE);
      return TRUE;
    case GST_EVENT_FLUSH_STOP:
      gst_ak_base_set_flushing (self, FALSE);
      gst_ak_base_reset (self, self->offset);
      self->segment_pending = self->at_boundary = TRUE;
      self->past_stop = FALSE;
      return TRUE;
    case GST_EVENT_STREAM_START:
      return TRUE;
    default:
      /* Sticky events stay on the pad, and follow the segment when it goes.
       * Nominal input is labelled as audio, so its tags are dropped. */
      return !GST_EVENT_IS_STICKY (event) || !GST_EVENT_IS_SERIALIZED (event) ||
          (!self->segment_pending && self->nominal_byte_rate == 0);
  }
}

gboolean
gst_ak_base_sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstAkBaseDecoder *self = GST_AK_BASE_DECODER (parent);
  GstAkBaseDecoderClass *klass = GST_AK_BASE_DECODER_GET_CLASS (self);
  gboolean ok = TRUE;
  GstCaps *caps;

  if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS) {
    gst_event_parse_caps (event, &caps);
    GST_DEBUG_OBJECT (self, "input has %" GST_PTR_FORMAT, caps);
    ok = !klass->set_caps || klass->set_caps (self, caps);
  } else if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT) {
    ok = take_segment (self, event);
  } else if (take_event (self, event)) {
    return gst_pad_push_event (self->srcpad, event);
  }
  gst_event_unref (event);
  return ok;
}
