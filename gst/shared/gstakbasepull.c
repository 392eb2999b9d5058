/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstAkBaseDecoder: the task that reads a file. It reads in large blocks,
 * whatever the source's block size, and from wherever a seek asks. */

#include "gst/shared/gstakbaseprivate.h"

#include <gst/base/gstbasesrc.h>

#define DEFAULT_READ_SIZE (128 << 10)

static GstElement *
get_upstream (GstAkBaseDecoder *self)
{
  g_autoptr (GstPad) peer = gst_pad_get_peer (self->sinkpad);

  return peer ? gst_pad_get_parent_element (peer) : NULL;
}

/* decodebin starts an element with raw output first, and only then prepares to
 * catch that output. A buffer pushed in between is refused as not linked, and
 * decodebin waits for ever. It does all of this under the stream lock of its
 * typefind element, so that lock is free once it is ready. */
static gboolean
is_being_autoplugged (GstAkBaseDecoder *self)
{
  g_autoptr (GstElement) upstream = get_upstream (self);
  GstElementFactory *factory =
      upstream ? gst_element_get_factory (upstream) : NULL;
  g_autoptr (GstPad) pad = NULL;

  if (!factory || !g_str_equal (GST_OBJECT_NAME (factory), "typefind"))
    return FALSE;
  pad = gst_element_get_static_pad (upstream, "sink");
  if (!GST_PAD_STREAM_TRYLOCK (pad))
    return TRUE;
  GST_PAD_STREAM_UNLOCK (pad);
  return FALSE;
}

/* No events come in pull mode, so this stands in for upstream's first ones. */
static gboolean
start_stream (GstAkBaseDecoder *self)
{
  GstAkBaseDecoderClass *klass = GST_AK_BASE_DECODER_GET_CLASS (self);
  g_autofree gchar *id =
      gst_pad_create_stream_id (self->srcpad, GST_ELEMENT (self), NULL);
  g_autoptr (GstCaps) caps = gst_pad_peer_query_caps (self->sinkpad, NULL);
  GstEvent *event = gst_event_new_stream_start (id);

  GST_DEBUG_OBJECT (self, "pulling; upstream has %" GST_PTR_FORMAT, caps);
  gst_event_set_group_id (event, gst_util_group_id_next ());
  /* If a seek is flushing the pad, this is tried again afterwards. */
  if (gst_pad_store_sticky_event (self->srcpad, event) == GST_FLOW_OK)
    self->stream_started = TRUE;
  gst_event_unref (event);
  return gst_caps_get_size (caps) == 0 || !klass->set_caps ||
      klass->set_caps (self, caps);
}

/* A source that runs out does not shorten a buffer that it was handed, so the
 * request must not go past the end. The file may be growing, though. */
static gsize
choose_read_size (GstAkBaseDecoder *self)
{
  GstAkBaseDecoderClass *klass = GST_AK_BASE_DECODER_GET_CLASS (self);
  gint64 wanted =
      klass->get_read_size ? klass->get_read_size (self) : DEFAULT_READ_SIZE;

  if (self->offset + wanted > self->upstream_size &&
      (!gst_pad_peer_query_duration (
           self->sinkpad, GST_FORMAT_BYTES, &self->upstream_size) ||
          self->upstream_size < 0))
    return wanted;
  return CLAMP (self->upstream_size - self->offset, 0, wanted);
}

/* Only a source is sure to fill a buffer that it is handed. A filter, even a
 * capsfilter, returns another, for which GStreamer fails the pull. */
static GstBuffer *
make_room (GstAkBaseDecoder *self, gsize size)
{
  GstAkBaseDecoderClass *klass = GST_AK_BASE_DECODER_GET_CLASS (self);
  g_autoptr (GstElement) upstream = get_upstream (self);

  if (!klass->reserve || !GST_IS_BASE_SRC (upstream))
    return NULL;
  return gst_buffer_new_wrapped_full (
      0, klass->reserve (self, size), size, 0, size, NULL, NULL);
}

static GstFlowReturn
read_and_feed (GstAkBaseDecoder *self)
{
  gsize size = choose_read_size (self);
  g_autoptr (GstBuffer) buffer = size ? make_room (self, size) : NULL;
  GstFlowReturn flow = size
      ? gst_pad_pull_range (self->sinkpad, self->offset, size, &buffer)
      : GST_FLOW_EOS;

  if (flow == GST_FLOW_OK && gst_buffer_get_size (buffer) > 0)
    return gst_ak_base_feed (self, buffer);
  if (flow != GST_FLOW_OK && flow != GST_FLOW_EOS)
    return flow;
  flow = GST_AK_BASE_DECODER_GET_CLASS (self)->drain (self, TRUE);
  return flow == GST_FLOW_OK ? GST_FLOW_EOS : flow;
}

/* The event goes before the message, so that the next element gives up its last
 * frame before the application seeks again. */
static void
end_segment (GstAkBaseDecoder *self, gboolean failed)
{
  GstClockTime stop;
  GstMessage *message;

  GST_OBJECT_LOCK (self);
  if (failed)
    self->segment.flags &= ~GST_SEGMENT_FLAG_SEGMENT;
  GST_OBJECT_UNLOCK (self);
  stop = gst_ak_base_end_segment (self);
  if (!(self->segment.flags & GST_SEGMENT_FLAG_SEGMENT))
    return;
  message = gst_message_new_segment_done (
      GST_OBJECT (self), GST_FORMAT_TIME, (gint64) stop);
  gst_message_set_seqnum (message, self->seqnum);
  gst_element_post_message (GST_ELEMENT (self), message);
}

static void
loop (gpointer data)
{
  GstAkBaseDecoder *self = data;
  GstFlowReturn flow = GST_FLOW_NOT_NEGOTIATED;

  if (!self->stream_started && is_being_autoplugged (self)) {
    /* Waiting on the lock itself could keep the task from being stopped. */
    g_usleep (G_TIME_SPAN_MILLISECOND);
    return;
  }
  if (self->stream_started || start_stream (self))
    flow = read_and_feed (self);
  if (flow == GST_AK_FLOW_JUMP)
    gst_ak_base_reset (self, self->jump_offset);
  if (flow >= GST_FLOW_OK)
    return;

  GST_DEBUG_OBJECT (self, "pausing: %s", gst_flow_get_name (flow));
  gst_pad_pause_task (self->sinkpad);
  gst_ak_base_report_flow (self, flow);
  if (flow != GST_FLOW_FLUSHING)
    end_segment (self, flow != GST_FLOW_EOS);
}

gboolean
gst_ak_base_start_task (GstAkBaseDecoder *self)
{
  return gst_pad_start_task (self->sinkpad, loop, self, NULL);
}

gboolean
gst_ak_base_is_pulling (GstAkBaseDecoder *self)
{
  gboolean pulling;

  GST_OBJECT_LOCK (self->sinkpad);
  pulling = GST_PAD_MODE (self->sinkpad) == GST_PAD_MODE_PULL;
  GST_OBJECT_UNLOCK (self->sinkpad);
  return pulling;
}

gboolean
gst_ak_base_activate (GstPad *pad, GstObject *parent)
{
  g_autoptr (GstQuery) query = gst_query_new_scheduling ();
  gboolean can_pull = gst_pad_peer_query (pad, query) &&
      gst_query_has_scheduling_mode_with_flags (
          query, GST_PAD_MODE_PULL, GST_SCHEDULING_FLAG_SEEKABLE);

  return (can_pull && gst_pad_activate_mode (pad, GST_PAD_MODE_PULL, TRUE)) ||
      gst_pad_activate_mode (pad, GST_PAD_MODE_PUSH, TRUE);
}

gboolean
gst_ak_base_activate_mode (
    GstPad *pad, GstObject *parent, GstPadMode mode, gboolean active)
{
  if (mode != GST_PAD_MODE_PULL)
    return TRUE;
  return active ? gst_ak_base_start_task (GST_AK_BASE_DECODER (parent))
                : gst_pad_stop_task (pad);
}
