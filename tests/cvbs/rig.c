/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* cvbsdec in a harness. */

#include "tests/cvbs/rig.h"

Rig
rig_new (const gchar *line, const gchar *caps, GstFormat format)
{
  g_autofree gchar *launch = g_strconcat ("cvbsdec ", line, NULL);
  Rig rig = { gst_harness_new_empty (), NULL, gst_bus_new () };
  GstSegment segment;

  gst_harness_add_parse (rig.harness, launch);
  gst_element_set_bus (rig.harness->element, rig.bus);
  gst_harness_play (rig.harness);
  rig.decoder = gst_harness_find_element (rig.harness, "cvbsdec");
  gst_harness_push_event (rig.harness, gst_event_new_stream_start ("test"));
  gst_harness_set_src_caps_str (rig.harness, caps);
  gst_segment_init (&segment, format);
  gst_harness_push_event (rig.harness, gst_event_new_segment (&segment));
  return rig;
}

void
rig_clear (Rig *rig)
{
  gst_bus_set_flushing (rig->bus, TRUE);
  gst_object_unref (rig->bus);
  gst_object_unref (rig->decoder);
  gst_harness_teardown (rig->harness);
}

void
rig_push (Rig *rig, Wave *wave, AkSampleFormat format, GstClockTime start)
{
  g_autoptr (GBytes) bytes = wave_to_bytes (wave, format);
  g_autoptr (GstBuffer) whole = gst_buffer_new_wrapped_bytes (bytes);
  gsize size = g_bytes_get_size (bytes), step = 50001;

  for (gsize at = 0; at < size; at += step) {
    GstBuffer *part = gst_buffer_copy_region (
        whole, GST_BUFFER_COPY_MEMORY, at, MIN (step, size - at));

    if (GST_CLOCK_TIME_IS_VALID (start))
      GST_BUFFER_PTS (part) =
          start + wave_duration (wave) * GST_SECOND * at / size;
    assert_equals_int (gst_harness_push (rig->harness, part), GST_FLOW_OK);
  }
  wave_free (wave);
}

void
rig_push_bars (Rig *rig, AkNorm norm, guint frames)
{
  rig_push (rig, encode ((Encoding){ norm, frames }), AK_SAMPLE_S16LE,
      GST_CLOCK_TIME_NONE);
}

guint
rig_finish (Rig *rig)
{
  gst_harness_push_event (rig->harness, gst_event_new_eos ());
  return gst_harness_buffers_in_queue (rig->harness);
}

GstBuffer *
rig_pull_last (Rig *rig)
{
  while (gst_harness_buffers_in_queue (rig->harness) > 1)
    gst_buffer_unref (gst_harness_pull (rig->harness));
  return gst_harness_pull (rig->harness);
}

GstVideoInfo
rig_video_info (Rig *rig)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (rig->harness->sinkpad);
  GstVideoInfo info;

  fail_unless (gst_video_info_from_caps (&info, caps));
  return info;
}

guint
rig_bar_code (Rig *rig, GstBuffer *buffer, guint bar, guint component)
{
  GstVideoInfo info = rig_video_info (rig);
  guint x = (bar * BAR_WIDTH + BAR_WIDTH / 2) >> info.finfo->w_sub[component];
  guint8 code = 0;

  gst_buffer_extract (buffer,
      100 * info.stride[0] + GST_VIDEO_INFO_COMP_POFFSET (&info, component) +
          x * GST_VIDEO_INFO_COMP_PSTRIDE (&info, component),
      &code, 1);
  return code;
}

void
assert_last_is_bars (Rig *rig)
{
  g_autoptr (GstBuffer) buffer = rig_pull_last (rig);

  fail_if (GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_CORRUPTED));
  for (guint bar = 0; bar < N_BARS; bar++) {
    for (guint c = 0; c < 3; c++)
      assert_near (rig_bar_code (rig, buffer, bar, c), bar_codes[bar][c], 2);
  }
}

void
assert_messages (Rig *rig, const gchar *pattern)
{
  g_autoptr (GString) log = g_string_new (NULL);
  GstMessage *message;

  for (; (message = gst_bus_pop (rig->bus)); gst_message_unref (message)) {
    const GstStructure *s = gst_message_get_structure (message);
    g_autoptr (GError) error = NULL;

    if (!s || message->src != GST_OBJECT (rig->decoder))
      continue;
    if (gst_structure_has_name (s, "status"))
      g_string_append_printf (log, "%s;", gst_structure_get_string (s, "norm"));
    else if (gst_structure_get (s, "gerror", G_TYPE_ERROR, &error, NULL))
      g_string_append_printf (
          log, "%s: %s;", GST_MESSAGE_TYPE_NAME (message), error->message);
  }
  fail_unless (
      g_pattern_match_simple (pattern, log->str), "got '%s'", log->str);
}
