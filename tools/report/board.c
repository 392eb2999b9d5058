/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds the pipeline, and watches its buffers and messages. */

#include "tools/report/board.h"

#include <gst/video/video.h>

#define SAMPLE_SIZE (4 << 20)
/* The chip may take this long to lock, before the port is even opened. */
#define MAX_SILENCE (5 * G_TIME_SPAN_SECOND)

#define LOCK(board) \
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = \
      g_mutex_locker_new (&(board)->lock)

static void
count_buffer (Traffic *traffic, GstBuffer *buffer)
{
  traffic->last_arrival = g_get_monotonic_time ();
  if (traffic->buffers++)
    traffic->bytes += gst_buffer_get_size (buffer);
  else
    traffic->first_arrival = traffic->last_arrival;
  if (GST_BUFFER_PTS_IS_VALID (buffer))
    traffic->last_pts = GST_BUFFER_PTS (buffer);
}

static void
add_to_sample (GByteArray *sample, GstBuffer *buffer)
{
  GstMapInfo map;

  if (sample->len >= SAMPLE_SIZE ||
      !gst_buffer_map (buffer, &map, GST_MAP_READ))
    return;
  if (GST_BUFFER_IS_DISCONT (buffer))
    g_byte_array_set_size (sample, 0);
  g_byte_array_append (sample, map.data, map.size);
  gst_buffer_unmap (buffer, &map);
}

static GstPadProbeReturn
on_port_buffer (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Board *self = data;
  GstBuffer *buffer = GST_PAD_PROBE_INFO_BUFFER (info);
  GType words = g_type_from_name ("GstAkWordsMetaAPI");
  LOCK (self);

  count_buffer (&self->counts.port, buffer);
  if (self->parser) {
    add_to_sample (self->sample, buffer);
    if (words)
      self->counts.register_words += gst_buffer_get_n_meta (buffer, words);
  }
  return GST_PAD_PROBE_OK;
}

/* Of the middle column. */
static gdouble
mean_cb (GstPad *pad, GstBuffer *buffer)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstVideoFrame frame;
  GstVideoInfo info;
  const guint8 *column;
  gint n_rows, sum = 0;

  if (!gst_video_info_from_caps (&info, caps) ||
      !GST_VIDEO_INFO_IS_YUV (&info) ||
      GST_VIDEO_INFO_COMP_DEPTH (&info, 1) != 8 ||
      !gst_video_frame_map (&frame, &info, buffer, GST_MAP_READ))
    return -1;
  column = GST_VIDEO_FRAME_COMP_DATA (&frame, 1) +
      GST_VIDEO_FRAME_COMP_WIDTH (&frame, 1) / 2 *
          GST_VIDEO_FRAME_COMP_PSTRIDE (&frame, 1);
  n_rows = GST_VIDEO_FRAME_COMP_HEIGHT (&frame, 1);
  for (gint row = 0; row < n_rows; row++)
    sum += column[row * GST_VIDEO_FRAME_COMP_STRIDE (&frame, 1)];
  gst_video_frame_unmap (&frame);
  return (gdouble) sum / n_rows;
}

static GstPadProbeReturn
on_frame (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Board *self = data;
  Counts *counts = &self->counts;
  GstBuffer *buffer = GST_PAD_PROBE_INFO_BUFFER (info);
  GstCustomMeta *meta = gst_buffer_get_custom_meta (buffer, "AkVbiMeta");
  LOCK (self);

  count_buffer (&counts->frames, buffer);
  counts->damaged_frames +=
      GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_CORRUPTED);
  counts->mean_cb = mean_cb (pad, buffer);
  if (meta) {
    const GstStructure *words = gst_custom_meta_get_structure (meta);

    counts->caption_frames += gst_structure_has_field (words, "cc1");
    counts->wss_frames += gst_structure_has_field (words, "wss");
    counts->vbid_frames += gst_structure_has_field (words, "vbid");
  }
  return GST_PAD_PROBE_OK;
}

static void
add_probe (Board *self, GstElement *element, const gchar *pad_name,
    GstPadProbeCallback callback)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (element, pad_name);

  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, callback, self, NULL);
}

/* Adds an element after @last, and returns it. */
static GstElement *
append (Board *self, GstElement *last, const gchar *factory)
{
  GstElement *element = gst_element_factory_make (factory, NULL);

  gst_bin_add (GST_BIN (self->pipeline), element);
  gst_element_link (last, element);
  return element;
}

Board *
board_new (const gchar *uri, GError **error)
{
  GstElement *last = gst_element_make_from_uri (GST_URI_SRC, uri, NULL, error);
  Board *self;

  if (!last)
    return NULL;
  self = g_new0 (Board, 1);
  self->messages = g_string_new (NULL);
  self->sample = g_byte_array_new ();
  g_mutex_init (&self->lock);
  self->pipeline = gst_object_ref_sink (gst_pipeline_new (NULL));
  gst_bin_add (GST_BIN (self->pipeline), last);

  if (GST_IS_BIN (last)) {
    self->chip = gst_bin_get_by_name (GST_BIN (last), "chip");
  } else {
    self->chip = gst_object_ref (last);
    self->parser = append (self, last, "bt656parse");
    last = append (self, self->parser, "vbiextract");
  }
  self->sink = append (self, last, "fakesink");
  g_object_set (self->sink, "async", FALSE, NULL);
  add_probe (self, self->chip, "src", on_port_buffer);
  add_probe (self, self->sink, "sink", on_frame);

  self->stopped = gst_element_set_state (self->pipeline, GST_STATE_PLAYING) ==
      GST_STATE_CHANGE_FAILURE;
  return self;
}

void
board_free (Board *self)
{
  gst_element_set_state (self->pipeline, GST_STATE_NULL);
  gst_object_unref (self->chip);
  gst_object_unref (self->pipeline);
  g_string_free (self->messages, TRUE);
  g_byte_array_unref (self->sample);
  g_mutex_clear (&self->lock);
  g_free (self);
}

static void
take_message (Board *self, GstMessage *message)
{
  g_autoptr (GError) error = NULL;

  self->stopped |= GST_MESSAGE_TYPE (message) != GST_MESSAGE_WARNING;
  self->failed |= GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR;
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS) {
    g_string_append (self->messages, "  The port's stream ended\n");
    return;
  }
  gst_structure_get (gst_message_get_structure (message), "gerror",
      G_TYPE_ERROR, &error, NULL);
  g_string_append_printf (self->messages, "  %s from %s: %s\n",
      GST_MESSAGE_TYPE_NAME (message), GST_MESSAGE_SRC_NAME (message),
      error->message);
}

static void
read_messages (Board *self, GstClockTime timeout)
{
  GstMessage *message;

  while ((message = gst_bus_timed_pop_filtered (
              GST_ELEMENT_BUS (self->pipeline), timeout,
              GST_MESSAGE_ERROR | GST_MESSAGE_WARNING | GST_MESSAGE_EOS))) {
    take_message (self, message);
    gst_message_unref (message);
    timeout = 0;
  }
}

/* The time is that of the video, which a busy machine may deliver late. */
void
board_run (Board *self, GstClockTime duration)
{
  gint64 start = g_get_monotonic_time (), silence;
  Traffic first = board_get_counts (self).port, now;

  do {
    read_messages (self, 5 * GST_MSECOND);
    now = board_get_counts (self).port;
    if (!first.buffers)
      first = now;
    silence = g_get_monotonic_time () - MAX (start, now.last_arrival);
  } while (!self->stopped && silence < MAX_SILENCE &&
      now.last_pts < first.last_pts + duration);
}

Counts
board_get_counts (Board *self)
{
  LOCK (self);

  return self->counts;
}

GBytes *
board_get_sample (Board *self)
{
  LOCK (self);

  return g_bytes_new (self->sample->data, self->sample->len);
}

GstCaps *
board_get_frame_caps (Board *self)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (self->sink, "sink");

  return gst_pad_get_current_caps (pad);
}

gchar *
board_get (Board *self, const gchar *property)
{
  g_auto (GValue) value = G_VALUE_INIT;
  g_autoptr (GEnumClass) values = NULL;

  g_object_get_property (G_OBJECT (self->chip), property, &value);
  if (G_VALUE_HOLDS_STRING (&value))
    return g_strdup (
        g_value_get_string (&value) ? g_value_get_string (&value) : "");
  if (!G_VALUE_HOLDS_ENUM (&value))
    return gst_value_serialize (&value);
  values = g_type_class_ref (G_VALUE_TYPE (&value));
  return g_strdup (
      g_enum_get_value (values, g_value_get_enum (&value))->value_nick);
}

void
board_set (Board *self, const gchar *property, const gchar *value)
{
  gst_util_set_object_arg (G_OBJECT (self->chip), property, value);
}

GstStructure *
board_get_status (Board *self)
{
  GstStructure *status = NULL;

  g_object_get (self->chip, "status", &status, NULL);
  return status;
}

GstStructure *
board_get_registers (Board *self)
{
  GstStructure *registers = NULL;

  g_object_get (self->chip, "register-values", &registers, NULL);
  return registers;
}
