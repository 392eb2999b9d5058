/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Plays a numbered recording, and keeps what reaches the sink. */

#include "tests/elements/observer.h"

#include "tests/elements/numbered.h"

#include <gst/base/gstbasesink.h>

#define SINK "fakesink name=sink signal-handoffs=true"

static guint
hash_buffer (GstBuffer *buffer)
{
  g_autoptr (GBytes) bytes = NULL;
  gpointer data;
  gsize size;

  gst_buffer_extract_dup (buffer, 0, -1, &data, &size);
  bytes = g_bytes_new_take (data, size);
  return g_bytes_hash (bytes);
}

static void
keep_frame (GstBaseSink *sink, GstBuffer *buffer, GstPad *pad, Observer *self)
{
  Frame frame = { read_frame_number (buffer), GST_BUFFER_PTS (buffer),
    gst_segment_to_running_time (&sink->segment, GST_FORMAT_TIME,
        MAX (GST_BUFFER_PTS (buffer), sink->segment.start)),
    GST_BUFFER_FLAGS (buffer), hash_buffer (buffer) };

  g_array_append_val (self->frames, frame);
}

static GstPadProbeReturn
keep_event (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstEvent *event = GST_PAD_PROBE_INFO_EVENT (info);
  GstEventType type = GST_EVENT_TYPE (event);
  Observer *self = data;

  if (type == GST_EVENT_SEGMENT) {
    gst_event_copy_segment (event, &self->segment);
    self->segment_seqnum = gst_event_get_seqnum (event);
  } else if (type == GST_EVENT_EOS || type == GST_EVENT_SEGMENT_DONE) {
    self->end_seqnum = gst_event_get_seqnum (event);
    gst_element_post_message (self->tested,
        gst_message_new_application (
            GST_OBJECT (pad), gst_structure_new_empty ("ended")));
  } else if (type == GST_EVENT_FLUSH_START) {
    self->n_flushes++;
  } else if (type == GST_EVENT_GAP) {
    self->n_gaps++;
  }
  return GST_PAD_PROBE_OK;
}

GstPad *
observer_get_pad (Observer *self, const gchar *element, const gchar *pad)
{
  g_autoptr (GstElement) owner =
      gst_bin_get_by_name (GST_BIN (self->pipeline), element);

  return gst_element_get_static_pad (owner, pad);
}

Observer *
observer_new (const gchar *chain, const gchar *path, gboolean tee)
{
  g_autofree gchar *description = g_strconcat ("filesrc location=\"", path,
      "\" ", chain, " ! video/x-raw,format=UYVY ! ",
      tee ? "tee name=t ! queue ! fakesink t. ! queue ! " SINK : SINK, NULL);
  Observer *self = g_new0 (Observer, 1);
  g_autoptr (GError) error = NULL;
  g_autoptr (GstPad) pad = NULL;

  self->pipeline = gst_parse_launch (description, &error);
  fail_if (error, "%s: %s", description, error ? error->message : "");
  self->tested = gst_bin_get_by_name (GST_BIN (self->pipeline), "tested");
  self->frames = g_array_new (FALSE, FALSE, sizeof (Frame));

  pad = observer_get_pad (self, "sink", "sink");
  g_signal_connect (
      GST_PAD_PARENT (pad), "handoff", G_CALLBACK (keep_frame), self);
  gst_pad_add_probe (pad,
      GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM | GST_PAD_PROBE_TYPE_EVENT_FLUSH,
      keep_event, self, NULL);
  gst_element_set_state (self->pipeline, GST_STATE_READY);
  return self;
}

void
observer_free (Observer *self)
{
  gst_element_set_state (self->pipeline, GST_STATE_NULL);
  gst_object_unref (self->tested);
  gst_object_unref (self->pipeline);
  g_array_unref (self->frames);
  g_free (self);
}

/* Fails on an error that comes first. */
static GstMessage *
wait_for (Observer *self, GstMessageType types)
{
  GstMessage *message =
      gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (self->pipeline),
          GST_CLOCK_TIME_NONE, types | GST_MESSAGE_ERROR);
  GError *error = NULL;
  gchar *debug = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
    gst_message_parse_error (message, &error, &debug);
    fail ("%s (%s)", error->message, debug);
  }
  return message;
}

void
observer_pause (Observer *self)
{
  gst_element_set_state (self->pipeline, GST_STATE_PAUSED);
  gst_message_unref (wait_for (self, GST_MESSAGE_ASYNC_DONE));
}

gboolean
observer_seek (Observer *self, GstEvent *seek)
{
  g_array_set_size (self->frames, 0);
  self->n_flushes = 0;
  return gst_element_send_event (self->pipeline, seek);
}

/* A demuxer posts the end of its segment before the frames have arrived, so
 * this waits for the sink's event too. */
GstMessageType
observer_play (Observer *self)
{
  GstMessageType end = GST_MESSAGE_UNKNOWN;
  gboolean arrived = FALSE;

  gst_element_set_state (self->pipeline, GST_STATE_PLAYING);
  while (!end || !arrived) {
    g_autoptr (GstMessage) message = wait_for (self,
        GST_MESSAGE_EOS | GST_MESSAGE_SEGMENT_DONE | GST_MESSAGE_APPLICATION |
            GST_MESSAGE_QOS);

    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_QOS)
      self->n_qos += GST_MESSAGE_SRC (message) == GST_OBJECT (self->tested);
    else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_APPLICATION)
      arrived = TRUE;
    else
      end = GST_MESSAGE_TYPE (message);
  }
  return end;
}

void
assert_on_time (const Frame *frame)
{
  fail_unless (frame->number >= 0 &&
          ABS (GST_CLOCK_DIFF (frame->time, FRAME_TIME (frame->number))) <
              GST_MSECOND,
      "frame %d is at %" GST_TIME_FORMAT, frame->number,
      GST_TIME_ARGS (frame->time));
}

void
assert_frames (const Observer *self, gint from, gint end)
{
  for (gint i = 0; i < (gint) self->frames->len; i++) {
    const Frame *frame = nth_frame (self, i);

    assert_equals_int (frame->number, from + i);
    assert_on_time (frame);
    fail_if (frame->flags & GST_BUFFER_FLAG_CORRUPTED, "frame %d is damaged",
        frame->number);
    assert_equals_int (!!(frame->flags & GST_BUFFER_FLAG_DISCONT), i == 0);
  }
  assert_equals_int (self->frames->len, end - from);
}
