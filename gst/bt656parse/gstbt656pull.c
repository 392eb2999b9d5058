/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse: the sink pad when it can pull. A file is then read straight into
 * the parser's window, in large blocks, whatever the source's block size. */

#include "gst/bt656parse/gstbt656parse.h"

#include "gst/bt656parse/gstbt656caps.h"

#include <gst/base/gstbasesrc.h>

static void
start_stream (GstBt656Parse *self)
{
  g_autoptr (GstCaps) caps = NULL;

  if (!gst_ak_pad_start_stream (self->srcpad))
    return;
  /* No caps event comes in this mode, but a capsfilter answers the query. */
  caps = gst_pad_peer_query_caps (self->sinkpad, NULL);
  if (gst_caps_get_size (caps) > 0)
    gst_bt656_caps_read_hints (caps, &self->caps_hints);
}

/* A source that runs out does not shorten a buffer that it was handed, so the
 * request must not go past the end. The file may be growing, though. */
static gsize
chunk_size (GstBt656Parse *self)
{
  gint64 position = ak_parser_get_position (self->parser);
  gint64 wanted = ak_parser_get_appetite (self->parser);

  if (position + wanted > self->upstream_size &&
      (!gst_pad_peer_query_duration (
           self->sinkpad, GST_FORMAT_BYTES, &self->upstream_size) ||
          self->upstream_size < 0))
    return wanted;
  return CLAMP (self->upstream_size - position, 0, wanted);
}

/* Only a source is sure to fill a buffer that it is handed. A filter, even a
 * capsfilter, returns another, for which GStreamer fails the pull. */
static gboolean
peer_fills_buffers (GstBt656Parse *self)
{
  g_autoptr (GstPad) peer = gst_pad_get_peer (self->sinkpad);
  g_autoptr (GstElement) element =
      peer ? gst_pad_get_parent_element (peer) : NULL;

  return GST_IS_BASE_SRC (element);
}

static GstFlowReturn
pull_chunk (GstBt656Parse *self, gsize wanted)
{
  guint8 *room = ak_parser_reserve (self->parser, wanted);
  gboolean in_place = peer_fills_buffers (self);
  g_autoptr (GstBuffer) buffer = in_place
      ? gst_buffer_new_wrapped_full (0, room, wanted, 0, wanted, NULL, NULL)
      : NULL;
  GstFlowReturn flow = gst_pad_pull_range (
      self->sinkpad, ak_parser_get_position (self->parser), wanted, &buffer);
  gsize size;

  if (flow != GST_FLOW_OK)
    return flow;
  size = in_place ? gst_buffer_get_size (buffer)
                  : gst_buffer_extract (buffer, 0, room, wanted);
  ak_parser_commit (self->parser, size);
  return size ? GST_FLOW_OK : GST_FLOW_EOS;
}

static void
end_segment (GstBt656Parse *self, gboolean failed)
{
  GstClockTime stop = MIN (self->segment.stop, self->next_time);
  GstMessage *message;

  if (gst_pad_has_current_caps (self->srcpad))
    gst_bt656_parse_send_segment (self);
  if (failed || !(self->segment.flags & GST_SEGMENT_FLAG_SEGMENT)) {
    gst_bt656_parse_push_event (self, gst_event_new_eos ());
    return;
  }
  if (!GST_CLOCK_TIME_IS_VALID (stop))
    stop = self->segment.start;
  message =
      gst_message_new_segment_done (GST_OBJECT (self), GST_FORMAT_TIME, stop);
  gst_message_set_seqnum (message, self->seqnum);
  gst_element_post_message (GST_ELEMENT (self), message);
  gst_bt656_parse_push_event (
      self, gst_event_new_segment_done (GST_FORMAT_TIME, stop));
}

static void
loop (gpointer data)
{
  GstBt656Parse *self = data;
  GstFlowReturn flow;
  gsize size;

  start_stream (self);
  size = chunk_size (self);
  flow = size ? pull_chunk (self, size) : GST_FLOW_EOS;
  if (flow == GST_FLOW_OK) {
    flow = gst_bt656_parse_push_frames (self, FALSE);
  } else if (flow == GST_FLOW_EOS) {
    flow = gst_bt656_parse_push_frames (self, TRUE);
    if (flow == GST_FLOW_OK)
      flow = GST_FLOW_EOS;
  }
  if (flow == GST_FLOW_OK || flow == GST_BT656_FLOW_MOVED)
    return;

  gst_pad_pause_task (self->sinkpad);
  gst_bt656_parse_report_flow (self, flow);
  if (flow != GST_FLOW_FLUSHING)
    end_segment (self, flow != GST_FLOW_EOS);
}

gboolean
gst_bt656_parse_start_task (GstBt656Parse *self)
{
  return gst_pad_start_task (self->sinkpad, loop, self, NULL);
}

gboolean
gst_bt656_parse_activate_mode (
    GstPad *pad, GstObject *parent, GstPadMode mode, gboolean active)
{
  if (mode != GST_PAD_MODE_PULL)
    return TRUE;
  return active ? gst_bt656_parse_start_task (GST_BT656_PARSE (parent))
                : gst_pad_stop_task (pad);
}
