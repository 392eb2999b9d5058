/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse: gives each frame its time and sends it on. */

#include "gst/bt656parse/gstbt656parse.h"

#include "gst/shared/gstakmeta.h"

#define GST_CAT_DEFAULT gst_bt656_parse_debug

/* Bytes without a frame before a live source gets a warning, and before any
 * other is given up: a third of a second, and five seconds, of an 8-bit bus. */
#define WARN_AFTER (9 << 20)
#define GIVE_UP_AFTER (128 << 20)

void
gst_bt656_parse_move_to (GstBt656Parse *self, gint64 position)
{
  ak_parser_seek (self->parser, position);
  gst_bt656_marks_reset (&self->marks);
  self->discont = TRUE;
  self->warned = self->gave_up = self->holds_bytes = self->refused = FALSE;
  self->next_time = GST_CLOCK_TIME_NONE;

  GST_OBJECT_LOCK (self);
  if (self->upstream_timed)
    gst_bt656_timeline_restart (&self->timeline, self->segment.start);
  else
    gst_bt656_timeline_resume (&self->timeline, position);
  GST_OBJECT_UNLOCK (self);
}

void
gst_bt656_parse_start_segment (
    GstBt656Parse *self, const GstSegment *segment, guint32 seqnum)
{
  GST_OBJECT_LOCK (self);
  self->segment = *segment;
  GST_OBJECT_UNLOCK (self);
  self->seqnum = seqnum;
  self->segment_pending = TRUE;
}

/* Pools, pads and some elements fail without a message of their own. */
void
gst_bt656_parse_report_flow (GstBt656Parse *self, GstFlowReturn flow)
{
  if ((flow == GST_FLOW_NOT_LINKED || flow < GST_FLOW_EOS) && !self->gave_up)
    GST_ELEMENT_FLOW_ERROR (self, flow);
}

gboolean
gst_bt656_parse_push_event (GstBt656Parse *self, GstEvent *event)
{
  gst_event_set_seqnum (event, self->seqnum);
  return gst_pad_push_event (self->srcpad, event);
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
gst_bt656_parse_send_segment (GstBt656Parse *self)
{
  g_autoptr (GPtrArray) held = NULL;

  if (!self->segment_pending)
    return;
  self->segment_pending = FALSE;
  gst_bt656_parse_push_event (self, gst_event_new_segment (&self->segment));
  held = g_ptr_array_new ();
  gst_pad_sticky_events_foreach (self->sinkpad, collect_held_event, held);
  for (guint i = 0; i < held->len; i++)
    gst_pad_push_event (self->srcpad, held->pdata[i]);
}

static gboolean
upstream_is_live (GstBt656Parse *self)
{
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  gboolean live = FALSE;

  if (gst_pad_peer_query (self->sinkpad, query))
    gst_query_parse_latency (query, &live, NULL, NULL);
  return live;
}

/* A frame leaves once its last line and a few more have arrived. */
static void
update_latency (GstBt656Parse *self, const AkRaster *raster)
{
  GstClockTime latency = gst_util_uint64_scale_int (
      GST_SECOND * 25 / 24, raster->fps_d, raster->fps_n);
  gboolean changed;

  GST_OBJECT_LOCK (self);
  changed = ABS (GST_CLOCK_DIFF (latency, self->latency)) > GST_MSECOND;
  if (changed)
    self->latency = latency;
  GST_OBJECT_UNLOCK (self);
  if (changed && self->upstream_timed)
    gst_element_post_message (
        GST_ELEMENT (self), gst_message_new_latency (GST_OBJECT (self)));
}

static void
report_lost_frames (
    GstBt656Parse *self, GstClockTime until, GstClockTime frame_duration)
{
  const GstSegment *segment = &self->segment;
  GstClockTime start = self->next_time, duration = until - start;
  GstMessage *message =
      gst_message_new_qos (GST_OBJECT (self), upstream_is_live (self),
          gst_segment_to_running_time (segment, GST_FORMAT_TIME, start),
          gst_segment_to_stream_time (segment, GST_FORMAT_TIME, start), start,
          duration);

  self->frames_lost += (duration + frame_duration / 2) / frame_duration;
  self->discont = TRUE;
  gst_message_set_qos_stats (
      message, GST_FORMAT_BUFFERS, self->frames_pushed, self->frames_lost);
  gst_element_post_message (GST_ELEMENT (self), message);
  gst_pad_push_event (self->srcpad, gst_event_new_gap (start, duration));
}

static GstFlowReturn
send_frame (GstBt656Parse *self, const AkFrame *frame,
    const GstBt656FrameMarks *marks, AkRegion region)
{
  const GstBt656Spot *spot = &self->timeline.now;
  GstClockTime time = gst_bt656_spot_time (spot, 0),
               duration = gst_bt656_spot_time (spot, 1) - time;
  GstFlowReturn flow =
      gst_bt656_output_negotiate (&self->output, &frame->format, region);
  GstBuffer *buffer;

  if (flow != GST_FLOW_OK)
    return flow;
  update_latency (self, frame->format.raster);
  gst_bt656_parse_send_segment (self);
  if (GST_CLOCK_TIME_IS_VALID (self->next_time) &&
      time > self->next_time + duration * 3 / 4)
    report_lost_frames (self, time, duration);

  flow = gst_bt656_output_render (&self->output, frame, &buffer);
  if (flow != GST_FLOW_OK)
    return flow;
  GST_BUFFER_PTS (buffer) = time;
  GST_BUFFER_DURATION (buffer) = duration;
  GST_BUFFER_FLAG_SET (
      buffer, marks->flags | (self->discont ? GST_BUFFER_FLAG_DISCONT : 0));
  for (gsize i = 0; i < G_N_ELEMENTS (marks->words); i++)
    if (marks->words[i].present)
      gst_buffer_add_ak_words_meta (buffer, &marks->words[i], 0);
  GST_LOG_OBJECT (self,
      "%s frame at byte %" G_GINT64_FORMAT ": %" GST_PTR_FORMAT,
      frame->format.raster->name, frame->position, buffer);

  self->discont = FALSE;
  self->next_time = time + duration;
  self->frames_pushed++;
  flow = gst_pad_push (self->srcpad, buffer);
  /* Downstream changed its mind while this frame was under way. */
  if (flow == GST_FLOW_NOT_NEGOTIATED &&
      gst_pad_needs_reconfigure (self->srcpad)) {
    self->discont = TRUE;
    return GST_FLOW_OK;
  }
  return flow;
}

static GstFlowReturn
handle_frame (GstBt656Parse *self, const AkFrame *frame)
{
  GstBt656FrameMarks marks = gst_bt656_marks_take (&self->marks, frame);
  const GstBt656Spot *spot = &self->timeline.now;
  gboolean first = !self->timeline.started;
  AkRegion region;

  GST_OBJECT_LOCK (self);
  gst_bt656_timeline_advance (&self->timeline, frame, marks.time);
  self->segment.position =
      MAX (gst_bt656_spot_time (spot, 0), gst_bt656_parse_first_time (self));
  self->stats = *ak_parser_get_stats (self->parser);
  region = self->region;
  GST_OBJECT_UNLOCK (self);

  self->warned = FALSE;
  if (first && !self->upstream_timed)
    gst_element_post_message (GST_ELEMENT (self),
        gst_message_new_duration_changed (GST_OBJECT (self)));
  if (gst_bt656_parse_continue_seek (self))
    return GST_BT656_FLOW_MOVED;
  if (gst_bt656_spot_time (spot, 1) <= gst_bt656_parse_first_time (self))
    return GST_FLOW_OK;
  if (gst_bt656_spot_time (spot, 0) >= self->segment.stop)
    return GST_FLOW_EOS;
  return send_frame (self, frame, &marks, region);
}

/* A file that never gave a frame fails; anything else goes on, with a warning.
 */
static GstFlowReturn
check_for_video (GstBt656Parse *self, gboolean at_end)
{
  guint64 barren = ak_parser_get_barren_bytes (self->parser);
  gboolean never = ak_parser_get_stats (self->parser)->frames == 0;
  gboolean hopeless = never && (at_end || barren > GIVE_UP_AFTER), live;
  g_autofree gchar *diagnosis = NULL;

  if (!hopeless && (self->warned || barren < WARN_AFTER))
    return GST_FLOW_OK;
  live = upstream_is_live (self);
  if (hopeless && !live) {
    diagnosis = ak_parser_diagnose (self->parser);
    GST_ELEMENT_ERROR (
        self, STREAM, WRONG_TYPE, ("No BT.656 video. %s", diagnosis), (NULL));
    self->gave_up = TRUE;
    return GST_FLOW_ERROR;
  }
  if (!self->warned && barren && (live || !never)) {
    diagnosis = ak_parser_diagnose (self->parser);
    GST_ELEMENT_WARNING (self, STREAM, DECODE,
        ("Waiting for BT.656 video. %s", diagnosis), (NULL));
  }
  self->warned = TRUE;
  return GST_FLOW_OK;
}

static void
exchange_with_properties (GstBt656Parse *self)
{
  AkHints hints = self->caps_hints;

  GST_OBJECT_LOCK (self);
  hints.layout = self->layout;
  if (self->raster)
    hints.uncoded = ak_raster_nth (self->raster - 1);
  self->stats = *ak_parser_get_stats (self->parser);
  GST_OBJECT_UNLOCK (self);
  ak_parser_set_hints (self->parser, &hints);
}

GstFlowReturn
gst_bt656_parse_push_frames (GstBt656Parse *self, gboolean at_end)
{
  const AkFrame *frame;

  exchange_with_properties (self);
  while ((frame = ak_parser_next (self->parser, at_end))) {
    GstFlowReturn flow = handle_frame (self, frame);

    if (flow != GST_FLOW_OK)
      return flow;
  }
  if (at_end)
    exchange_with_properties (self);
  return check_for_video (self, at_end);
}
