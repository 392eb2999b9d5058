/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstAkBaseDecoder: the segment, and what leaves through the source pad. */

#include "gst/shared/gstakbaseprivate.h"

GstDebugCategory *
gst_ak_base_category (GstAkBaseDecoder *self)
{
  GstElementFactory *factory = gst_element_get_factory (GST_ELEMENT (self));
  const gchar *name = factory ? GST_OBJECT_NAME (factory) : "akdec";
  GstDebugCategory *category = NULL;

  /* This finds the category that the subclass has made. */
  GST_DEBUG_CATEGORY_INIT (category, name, 0, name);
  return category;
}

void
gst_ak_base_start_segment (GstAkBaseDecoder *self, const GstSegment *segment,
    GstClockTime first_time, guint32 seqnum)
{
  GST_DEBUG_OBJECT (self, "starting %" GST_SEGMENT_FORMAT, segment);
  GST_OBJECT_LOCK (self);
  self->segment = *segment;
  self->earliest_time = 0;
  GST_OBJECT_UNLOCK (self);
  self->first_time = first_time;
  self->seqnum = seqnum;
  self->segment_pending = TRUE;
  self->past_stop = FALSE;
}

/* Tags and the like that came before there were caps to send ahead of them. */
static gboolean
collect_held_event (GstPad *pad, GstEvent **event, gpointer list)
{
  if (GST_EVENT_TYPE (*event) > GST_EVENT_SEGMENT &&
      GST_EVENT_TYPE (*event) != GST_EVENT_EOS)
    g_ptr_array_add (list, gst_event_ref (*event));
  return TRUE;
}

void
gst_ak_base_send_segment (GstAkBaseDecoder *self)
{
  g_autoptr (GPtrArray) held = NULL;
  GstEvent *event;

  if (!self->segment_pending || !gst_pad_has_current_caps (self->srcpad))
    return;
  self->segment_pending = FALSE;
  event = gst_event_new_segment (&self->segment);
  gst_event_set_seqnum (event, self->seqnum);
  gst_pad_push_event (self->srcpad, event);

  held = g_ptr_array_new ();
  if (self->nominal_byte_rate == 0)
    gst_pad_sticky_events_foreach (self->sinkpad, collect_held_event, held);
  for (guint i = 0; i < held->len; i++)
    gst_pad_push_event (self->srcpad, held->pdata[i]);
}

GstClockTime
gst_ak_base_end_segment (GstAkBaseDecoder *self)
{
  GstClockTime stop = MIN (self->segment.stop, self->next_time);
  GstEvent *event;

  if (!GST_CLOCK_TIME_IS_VALID (stop))
    stop = self->segment.start;
  event = self->segment.flags & GST_SEGMENT_FLAG_SEGMENT
      ? gst_event_new_segment_done (GST_FORMAT_TIME, (gint64) stop)
      : gst_event_new_eos ();
  gst_event_set_seqnum (event, self->seqnum);
  gst_ak_base_send_segment (self);
  gst_pad_push_event (self->srcpad, event);
  return stop;
}

void
gst_ak_base_reset (GstAkBaseDecoder *self, gint64 offset)
{
  GST_DEBUG_OBJECT (
      self, "decoding afresh from byte %" G_GINT64_FORMAT, offset);
  self->offset = offset;
  self->discont = TRUE;
  self->holds_bytes = FALSE;
  self->next_time = self->last_input.time = GST_CLOCK_TIME_NONE;
  gst_ak_marks_reset (&self->marks);
  GST_AK_BASE_DECODER_GET_CLASS (self)->reset (self, offset);
}

GstFlowReturn
gst_ak_base_feed (GstAkBaseDecoder *self, GstBuffer *buffer)
{
  GstFlowReturn flow =
      GST_AK_BASE_DECODER_GET_CLASS (self)->feed (self, buffer);

  self->offset += gst_buffer_get_size (buffer);
  self->holds_bytes = TRUE;
  self->at_boundary = FALSE;
  return flow;
}

void
gst_ak_base_set_flushing (GstAkBaseDecoder *self, gboolean flushing)
{
  GstAkBaseDecoderClass *klass = GST_AK_BASE_DECODER_GET_CLASS (self);

  if (klass->set_flushing)
    klass->set_flushing (self, flushing);
}

/* Pools, pads and some elements fail without a message of their own. */
void
gst_ak_base_report_flow (GstAkBaseDecoder *self, GstFlowReturn flow)
{
  gboolean explained;

  GST_OBJECT_LOCK (self);
  explained = self->posted_error;
  self->posted_error = FALSE;
  GST_OBJECT_UNLOCK (self);
  if ((flow == GST_FLOW_NOT_LINKED || flow < GST_FLOW_EOS) && !explained)
    GST_ELEMENT_FLOW_ERROR (self, flow);
}

gint64
gst_ak_base_locate (
    GstAkBaseDecoder *self, GstClockTime time, gboolean may_estimate)
{
  gint64 offset;

  GST_OBJECT_LOCK (self);
  offset = GST_AK_BASE_DECODER_GET_CLASS (self)->time_to_offset (
      self, time - MIN (time, self->preroll), may_estimate);
  GST_OBJECT_UNLOCK (self);
  return offset;
}

/* A seek in a file can take up to three reads. One that comes before the byte
 * rate is known reads the first frame to learn it. It then goes to where the
 * target should be. If it is to be accurate, and the frame there has no certain
 * time, it reads on from the last frame that has one. */
static gboolean
continue_seek (GstAkBaseDecoder *self, gboolean exact)
{
  GstAkSeekStep step = self->seek_step;

  self->seek_step = GST_AK_SEEK_DONE;
  if (step == GST_AK_SEEK_LOCATE) {
    self->jump_offset = gst_ak_base_locate (self, self->first_time, TRUE);
    if (self->jump_offset <= self->offset)
      return FALSE;
    self->seek_step = GST_AK_SEEK_VERIFY;
    return TRUE;
  }
  if (step == GST_AK_SEEK_DONE || exact || !self->accurate)
    return FALSE;
  GST_DEBUG_OBJECT (self, "the estimate was inexact; reading up to the target");
  self->jump_offset = gst_ak_base_locate (self, self->first_time, FALSE);
  return TRUE;
}

gboolean
gst_ak_base_decoder_is_live (GstAkBaseDecoder *self)
{
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  gboolean live = FALSE;

  if (gst_pad_peer_query (self->sinkpad, query))
    gst_query_parse_latency (query, &live, NULL, NULL);
  return live;
}

static void
post_qos (GstAkBaseDecoder *self, GstClockTime time, GstClockTime duration,
    guint64 n_frames)
{
  const GstSegment *segment = &self->segment;
  GstMessage *message = gst_message_new_qos (GST_OBJECT (self),
      gst_ak_base_decoder_is_live (self),
      gst_segment_to_running_time (segment, GST_FORMAT_TIME, time),
      gst_segment_to_stream_time (segment, GST_FORMAT_TIME, time), time,
      duration);

  self->n_dropped += n_frames;
  self->discont = TRUE;
  self->next_time = time + duration;
  gst_message_set_qos_stats (
      message, GST_FORMAT_BUFFERS, self->n_pushed, self->n_dropped);
  gst_element_post_message (GST_ELEMENT (self), message);
}

void
gst_ak_base_decoder_report_loss (
    GstAkBaseDecoder *self, GstClockTime time, guint64 n_frames)
{
  GstClockTime start = self->next_time;

  GST_DEBUG_OBJECT (self,
      "%" G_GUINT64_FORMAT " frames were lost before %" GST_TIME_FORMAT,
      n_frames, GST_TIME_ARGS (time));
  gst_ak_base_send_segment (self);
  post_qos (self, start, time - start, n_frames);
  gst_pad_push_event (self->srcpad, gst_event_new_gap (start, time - start));
}

GstFlowReturn
gst_ak_base_decoder_place (GstAkBaseDecoder *self, GstClockTime time,
    GstClockTime duration, gboolean exact)
{
  gboolean late;

  GST_OBJECT_LOCK (self);
  self->segment.position = MAX (time, self->first_time);
  late = self->qos &&
      gst_segment_to_running_time (&self->segment, GST_FORMAT_TIME,
          time + duration) < self->earliest_time;
  GST_OBJECT_UNLOCK (self);

  if (!self->knows_duration && !self->timed)
    gst_element_post_message (GST_ELEMENT (self),
        gst_message_new_duration_changed (GST_OBJECT (self)));
  self->knows_duration = TRUE;
  if (continue_seek (self, exact))
    return GST_AK_FLOW_JUMP;
  if (time + duration <= self->first_time)
    return GST_AK_FLOW_SKIP;
  self->past_stop = time >= self->segment.stop;
  if (self->past_stop)
    return GST_FLOW_EOS;
  if (!late)
    return GST_FLOW_OK;
  GST_DEBUG_OBJECT (
      self, "dropping %" GST_TIME_FORMAT " as late", GST_TIME_ARGS (time));
  post_qos (self, time, duration, 1);
  return GST_AK_FLOW_SKIP;
}

GstFlowReturn
gst_ak_base_decoder_push (GstAkBaseDecoder *self, GstBuffer *buffer)
{
  GstFlowReturn flow;

  gst_ak_base_send_segment (self);
  if (self->discont)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  GST_LOG_OBJECT (self, "pushing %" GST_PTR_FORMAT, buffer);
  self->next_time = GST_BUFFER_PTS (buffer) + GST_BUFFER_DURATION (buffer);
  self->n_pushed++;
  flow = gst_pad_push (self->srcpad, buffer);

  /* Downstream may have changed its caps while this buffer was under way. */
  self->discont = flow == GST_FLOW_NOT_NEGOTIATED &&
      gst_pad_needs_reconfigure (self->srcpad);
  return self->discont ? GST_FLOW_OK : flow;
}

GstFlowReturn
gst_ak_base_decoder_finish (GstAkBaseDecoder *self, GstBuffer *buffer)
{
  GstFlowReturn flow = gst_ak_base_decoder_place (
      self, GST_BUFFER_PTS (buffer), GST_BUFFER_DURATION (buffer), TRUE);

  if (flow == GST_FLOW_OK)
    return gst_ak_base_decoder_push (self, buffer);
  gst_buffer_unref (buffer);
  return flow == GST_AK_FLOW_SKIP ? GST_FLOW_OK : flow;
}
