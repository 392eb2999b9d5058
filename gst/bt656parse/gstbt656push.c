/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse: the sink pad when upstream pushes. */

#include "gst/bt656parse/gstbt656parse.h"

#include "gst/bt656parse/gstbt656caps.h"

GstFlowReturn
gst_bt656_parse_chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstBt656Parse *self = GST_BT656_PARSE (parent);
  gsize size = gst_buffer_get_size (buffer), step;
  GstFlowReturn flow = GST_FLOW_OK;

  /* Frames that a refusal left behind must go before more bytes come in. */
  if (self->refused)
    flow = gst_bt656_parse_push_frames (self, FALSE);
  if (flow == GST_FLOW_OK)
    gst_bt656_marks_add (&self->marks, buffer,
        ak_parser_get_position (self->parser), self->upstream_timed);
  for (gsize done = 0; done < size && flow == GST_FLOW_OK; done += step) {
    step = MIN (size - done, AK_PARSER_CHUNK);
    ak_parser_commit (self->parser,
        gst_buffer_extract (
            buffer, done, ak_parser_reserve (self->parser, step), step));
    flow = gst_bt656_parse_push_frames (self, FALSE);
  }
  self->refused = flow != GST_FLOW_OK;
  self->holds_bytes = TRUE;
  gst_buffer_unref (buffer);
  return flow;
}

/* Sends what the bytes so far still hold. An event has no flow to return. */
static void
drain (GstBt656Parse *self)
{
  gst_bt656_parse_report_flow (self, gst_bt656_parse_push_frames (self, TRUE));
  gst_bt656_parse_move_to (self, ak_parser_get_position (self->parser));
}

/* The segment that goes with bytes from @position on. */
static GstSegment
segment_for_bytes (GstBt656Parse *self, gint64 position, guint32 seqnum)
{
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  GST_OBJECT_LOCK (self);
  if (seqnum == self->seek_seqnum)
    segment = self->seek_segment;
  else
    segment.start = segment.time = segment.position =
        gst_bt656_timeline_resume (&self->timeline, position);
  GST_OBJECT_UNLOCK (self);
  return segment;
}

/* Upstream may send its segment again, or only move the segment's end. */
static gboolean
continues_stream (GstBt656Parse *self, const GstSegment *segment)
{
  if (segment->format != GST_FORMAT_TIME)
    return !self->upstream_timed &&
        (gint64) segment->start == ak_parser_get_position (self->parser);
  return self->upstream_timed && segment->start == self->segment.start &&
      segment->base == self->segment.base &&
      segment->rate == self->segment.rate;
}

static void
take_segment (GstBt656Parse *self, GstEvent *event)
{
  guint32 seqnum = gst_event_get_seqnum (event);
  GstSegment segment;
  gint64 position;
  gboolean continues;

  gst_event_copy_segment (event, &segment);
  continues = continues_stream (self, &segment);
  if (continues && !self->upstream_timed && self->holds_bytes)
    return;
  if (!continues && self->holds_bytes)
    drain (self);
  position = segment.format == GST_FORMAT_BYTES
      ? (gint64) segment.start
      : ak_parser_get_position (self->parser);

  GST_OBJECT_LOCK (self);
  self->upstream_timed = segment.format == GST_FORMAT_TIME;
  GST_OBJECT_UNLOCK (self);
  if (!self->upstream_timed)
    segment = segment_for_bytes (self, position, seqnum);
  gst_bt656_parse_start_segment (self, &segment, seqnum);
  if (!self->holds_bytes)
    gst_bt656_parse_move_to (self, position);
}

static void
finish_segment (GstBt656Parse *self)
{
  drain (self);
  if (gst_pad_has_current_caps (self->srcpad))
    gst_bt656_parse_send_segment (self);
}

gboolean
gst_bt656_parse_sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstBt656Parse *self = GST_BT656_PARSE (parent);
  gboolean forward = TRUE;
  GstCaps *caps;

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      gst_event_parse_caps (event, &caps);
      gst_bt656_caps_read_hints (caps, &self->caps_hints);
      forward = FALSE;
      break;
    case GST_EVENT_SEGMENT:
      take_segment (self, event);
      forward = FALSE;
      break;
    case GST_EVENT_EOS:
    case GST_EVENT_SEGMENT_DONE:
      finish_segment (self);
      break;
    case GST_EVENT_FLUSH_START:
      gst_bt656_output_set_flushing (&self->output, TRUE);
      break;
    case GST_EVENT_FLUSH_STOP:
      gst_bt656_output_set_flushing (&self->output, FALSE);
      gst_bt656_parse_move_to (self, ak_parser_get_position (self->parser));
      self->segment_pending = TRUE;
      break;
    case GST_EVENT_STREAM_START:
      break;
    default:
      /* Sticky events stay on the pad, and follow the segment when it goes. */
      forward = !GST_EVENT_IS_SERIALIZED (event) || !self->segment_pending ||
          !(GST_EVENT_IS_STICKY (event) ||
              GST_EVENT_TYPE (event) == GST_EVENT_GAP);
      break;
  }
  if (forward)
    return gst_pad_push_event (self->srcpad, event);
  gst_event_unref (event);
  return TRUE;
}
