/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads a file in pull mode: in large blocks, which filesrc's default of 4096
 * bytes is not, and from wherever a seek asks. */

#include "common/cvbs/input.h"
#include "gst/cvbsdec/gstcvbsdec.h"

#define BLOCK_SIZE (1 << 17)

static void
push_for_seek (GstCvbsDec *self, GstEvent *event, guint32 seqnum)
{
  if (seqnum != GST_SEQNUM_INVALID)
    gst_event_set_seqnum (event, seqnum);
  gst_pad_push_event (self->srcpad, event);
}

static void
post_for_seek (GstCvbsDec *self, GstMessage *message)
{
  gst_message_set_seqnum (message, self->seqnum);
  gst_element_post_message (GST_ELEMENT (self), message);
}

static void
finish (GstCvbsDec *self, GstFlowReturn flow)
{
  gint64 position = self->segment.position;

  gst_pad_pause_task (self->sinkpad);
  if (flow == GST_FLOW_FLUSHING)
    return;
  /* Pads and some elements fail without a message of their own. */
  if (flow != GST_FLOW_EOS && !self->run.gave_up)
    GST_ELEMENT_FLOW_ERROR (self, flow);

  gst_cvbs_dec_send_pending_events (self);
  if (flow != GST_FLOW_EOS ||
      !(self->segment.flags & GST_SEGMENT_FLAG_SEGMENT)) {
    push_for_seek (self, gst_event_new_eos (), self->seqnum);
    return;
  }
  /* The event goes first, to make the parser give up its last frame. */
  push_for_seek (self, gst_event_new_segment_done (GST_FORMAT_TIME, position),
      self->seqnum);
  post_for_seek (self,
      gst_message_new_segment_done (
          GST_OBJECT (self), GST_FORMAT_TIME, position));
}

static void
loop (gpointer user_data)
{
  GstCvbsDec *self = user_data;
  g_autoptr (GstBuffer) buffer = NULL;
  GstFlowReturn flow;

  gst_ak_pad_start_stream (self->srcpad);
  flow = gst_pad_pull_range (
      self->sinkpad, self->run.next_byte, BLOCK_SIZE, &buffer);
  if (flow == GST_FLOW_OK) {
    flow = gst_cvbs_dec_decode (self, buffer);
  } else if (flow == GST_FLOW_EOS) {
    flow = gst_cvbs_dec_drain (self);
    flow = flow == GST_FLOW_OK ? GST_FLOW_EOS : flow;
  }
  if (flow != GST_FLOW_OK)
    finish (self, flow);
}

gboolean
gst_cvbs_dec_activate_mode (
    GstPad *pad, GstObject *parent, GstPadMode mode, gboolean active)
{
  if (mode != GST_PAD_MODE_PULL)
    return TRUE;
  return active ? gst_pad_start_task (pad, loop, parent, NULL)
                : gst_pad_stop_task (pad);
}

static gdouble
get_byte_rate (GstCvbsDec *self)
{
  gdouble byte_rate;

  GST_OBJECT_LOCK (self);
  byte_rate = self->byte_rate;
  GST_OBJECT_UNLOCK (self);
  return byte_rate;
}

GstClockTime
gst_cvbs_dec_get_duration (GstCvbsDec *self)
{
  gdouble byte_rate = get_byte_rate (self);
  gint64 size;

  if (byte_rate == 0 ||
      !gst_pad_peer_query_duration (self->sinkpad, GST_FORMAT_BYTES, &size) ||
      size < 0)
    return GST_CLOCK_TIME_NONE;
  return size / byte_rate * GST_SECOND;
}

gboolean
gst_cvbs_dec_seek (GstCvbsDec *self, GstEvent *event)
{
  gdouble byte_rate = get_byte_rate (self), speed;
  GstSeekType start_type, stop_type;
  GstSeekFlags flags;
  GstFormat format;
  gint64 start, stop;
  GstClockTime duration = gst_cvbs_dec_get_duration (self);
  guint32 seqnum = gst_event_get_seqnum (event);
  gboolean ok;
  guint64 byte;

  gst_event_parse_seek (
      event, &speed, &format, &flags, &start_type, &start, &stop_type, &stop);
  if (format != GST_FORMAT_TIME || speed <= 0 || byte_rate == 0 ||
      (flags & GST_SEEK_FLAG_INSTANT_RATE_CHANGE))
    return FALSE;

  if (flags & GST_SEEK_FLAG_FLUSH)
    push_for_seek (self, gst_event_new_flush_start (), seqnum);
  gst_pad_pause_task (self->sinkpad);
  GST_PAD_STREAM_LOCK (self->sinkpad);
  if (flags & GST_SEEK_FLAG_FLUSH)
    push_for_seek (self, gst_event_new_flush_stop (TRUE), seqnum);

  self->segment.duration = duration;
  ok = gst_segment_do_seek (&self->segment, speed, format, flags, start_type,
      start, stop_type, stop, NULL);
  byte = (MAX (self->segment.position, GST_CVBS_PREROLL) - GST_CVBS_PREROLL) *
      byte_rate / GST_SECOND;
  gst_cvbs_dec_restart (
      self, byte - byte % ak_sampling_stride (&self->sampling));
  self->seqnum = seqnum;
  self->needs_segment = TRUE;
  if (flags & GST_SEEK_FLAG_SEGMENT)
    post_for_seek (self,
        gst_message_new_segment_start (
            GST_OBJECT (self), format, self->segment.position));

  gst_pad_start_task (self->sinkpad, loop, self, NULL);
  GST_PAD_STREAM_UNLOCK (self->sinkpad);
  return ok;
}
