/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* cvbsdec with its input pushed: caps, times, messages and properties. */

#include "tests/cvbs/rig.h"

#define PAL_FRAME (40 * GST_MSECOND)
#define BYTES "application/octet-stream"
#define AUDIO "audio/x-raw, layout=interleaved, "

#define TO_UYVY "! bt656parse ! capsfilter caps=video/x-raw,format=UYVY"

static const struct
{
  Encoding encoding;
  gint height, fps_n, fps_d;
} rasters[] = { { { AK_NORM_NTSC, 3 }, 480, 30000, 1001 },
  { { AK_NORM_PAL, 3 }, 576, 25, 1 }, { { AK_NORM_525P, 3 }, 480, 60000, 1001 },
  { { AK_NORM_625P, 4 }, 576, 50, 1 },
  { { AK_NORM_NTSC, 6, .console_lines = 262 }, 240 },
  { { AK_NORM_NTSC, 6, .console_lines = 263 }, 240 },
  { { AK_NORM_PAL, 6, .console_lines = 312 }, 288 },
  { { AK_NORM_PAL, 6, .console_lines = 313 }, 288 } };

GST_START_TEST (test_every_raster_reaches_the_parser)
{
  Encoding encoding = rasters[__i__].encoding;
  g_auto (Rig) rig = rig_new (
      encoding.norm >= AK_NORM_525P ? "connection=component " TO_UYVY : TO_UYVY,
      BYTES, GST_FORMAT_BYTES);
  GstVideoInfo info;

  rig_push (&rig, encode (encoding), AK_SAMPLE_S16LE, GST_CLOCK_TIME_NONE);
  assert_equals_int (rig_finish (&rig), encoding.frames);
  info = rig_video_info (&rig);
  assert_equals_int (info.height, rasters[__i__].height);
  if (rasters[__i__].fps_n) {
    assert_equals_int (info.fps_n, rasters[__i__].fps_n);
    assert_equals_int (info.fps_d, rasters[__i__].fps_d);
  }
  assert_last_is_bars (&rig);
}
GST_END_TEST;

GST_START_TEST (test_bus_widths)
{
  g_auto (Rig) wide =
      rig_new ("bus-width=16 " TO_UYVY, BYTES, GST_FORMAT_BYTES);
  g_auto (Rig) rgb =
      rig_new ("bus-width=24 ! bt656parse", BYTES, GST_FORMAT_BYTES);
  g_autoptr (GstBuffer) buffer = NULL;

  rig_push_bars (&wide, AK_NORM_PAL, 2);
  assert_equals_int (rig_finish (&wide), 2);
  assert_last_is_bars (&wide);

  rig_push_bars (&rgb, AK_NORM_PAL, 2);
  assert_equals_int (rig_finish (&rgb), 2);
  buffer = rig_pull_last (&rgb);
  /* Yellow, at 75 % of 16 to 235. */
  assert_near (rig_bar_code (&rgb, buffer, 1, GST_VIDEO_COMP_R), 180, 2);
  assert_near (rig_bar_code (&rgb, buffer, 1, GST_VIDEO_COMP_G), 180, 2);
  assert_near (rig_bar_code (&rgb, buffer, 1, GST_VIDEO_COMP_B), 16, 2);
}
GST_END_TEST;

static const gchar *const formats[] = { "s16le", "u8", "s8", "u16le", "f32le" };

GST_START_TEST (test_sample_format_by_property_or_caps)
{
  AkSampleFormat format = __i__ / 2;
  g_autofree gchar *upper = g_ascii_strup (formats[format], -1);
  g_autofree gchar *caps =
      g_strconcat (AUDIO "channels=1, rate=27000, format=", upper, NULL);
  g_autofree gchar *line = g_strdup_printf (
      "sample-format=%s " TO_UYVY, formats[__i__ % 2 ? 0 : format]);
  g_auto (Rig) rig = rig_new (line, __i__ % 2 ? caps : BYTES, GST_FORMAT_TIME);

  rig_push (
      &rig, encode ((Encoding){ AK_NORM_PAL, 2 }), format, GST_CLOCK_TIME_NONE);
  assert_equals_int (rig_finish (&rig), 2);
  assert_last_is_bars (&rig);
}
GST_END_TEST;

GST_START_TEST (test_channels_must_fit_the_connection)
{
  g_auto (Rig) rig = rig_new ("connection=svideo " TO_UYVY,
      AUDIO "format=S16LE, channels=2, rate=27000000", GST_FORMAT_TIME);
  g_autoptr (GstCaps) mono =
      gst_caps_from_string (AUDIO "format=S16LE, channels=1, rate=27000000");

  rig_push (&rig,
      encode ((Encoding){ AK_NORM_PAL, 3, NULL, AK_CONNECTION_SVIDEO }),
      AK_SAMPLE_S16LE, 0);
  assert_last_is_bars (&rig);
  gst_harness_push_event (rig.harness, gst_event_new_caps (mono));
  assert_messages (&rig, "*error: The input has 1 channel(s)*Set connection*");
}
GST_END_TEST;

static void
assert_frames_from (Rig *rig, GstClockTime start, guint count)
{
  for (guint i = 0; i < count; i++) {
    g_autoptr (GstBuffer) buffer = gst_harness_pull (rig->harness);

    assert_near (
        GST_BUFFER_PTS (buffer), (gdouble) start + i * PAL_FRAME, 1000);
    assert_equals_uint64 (GST_BUFFER_DURATION (buffer), PAL_FRAME);
    assert_equals_uint64 (gst_buffer_get_size (buffer), 625 * 1728);
  }
}

/* A nominal rate makes upstream's times meaningless. */
GST_START_TEST (test_times_follow_upstream_only_at_a_true_rate)
{
  g_auto (Rig) rig = rig_new ("",
      __i__ ? AUDIO "format=S16LE, channels=1, rate=27000000"
            : AUDIO "format=S16LE, channels=1, rate=27000",
      GST_FORMAT_TIME);

  rig_push (&rig, encode ((Encoding){ AK_NORM_PAL, 3 }), AK_SAMPLE_S16LE,
      5 * GST_SECOND);
  assert_equals_int (rig_finish (&rig), 3);
  assert_frames_from (&rig, __i__ ? 5 * GST_SECOND : 0, 3);
}
GST_END_TEST;

GST_START_TEST (test_times_jump_with_upstream)
{
  g_auto (Rig) rig = rig_new ("", BYTES, GST_FORMAT_TIME);

  rig_push (&rig, encode ((Encoding){ AK_NORM_PAL, 3 }), AK_SAMPLE_S16LE, 0);
  rig_push (
      &rig, encode ((Encoding){ AK_NORM_PAL, 3 }), AK_SAMPLE_S16LE, GST_SECOND);
  assert_equals_int (rig_finish (&rig), 6);
  assert_frames_from (&rig, 0, 3);
  assert_frames_from (&rig, GST_SECOND, 3);
}
GST_END_TEST;

GST_START_TEST (test_new_caps_and_flushes)
{
  g_auto (Rig) rig = rig_new (
      "", AUDIO "format=S16LE, channels=1, rate=27000", GST_FORMAT_TIME);

  rig_push_bars (&rig, AK_NORM_PAL, 2);
  gst_harness_set_src_caps_str (
      rig.harness, AUDIO "format=U8, channels=1, rate=27000");
  rig_push (&rig, encode ((Encoding){ AK_NORM_PAL, 3 }), AK_SAMPLE_U8,
      GST_CLOCK_TIME_NONE);
  assert_equals_int (gst_harness_buffers_in_queue (rig.harness), 4);
  assert_frames_from (&rig, 0, 4);

  gst_harness_push_event (rig.harness, gst_event_new_flush_start ());
  gst_harness_push_event (rig.harness, gst_event_new_flush_stop (TRUE));
  gst_harness_set_src_caps_str (
      rig.harness, AUDIO "format=S16LE, channels=1, rate=27000");
  rig_push_bars (&rig, AK_NORM_PAL, 2);
  assert_equals_int (rig_finish (&rig), 2);
  assert_frames_from (&rig, 0, 2);
}
GST_END_TEST;

static void
count (guint *counter)
{
  (*counter)++;
}

GST_START_TEST (test_signal_loss_and_a_new_norm)
{
  guint notifies = 0, gaps = 0, n_buffers;
  g_auto (Rig) rig = rig_new ("", BYTES, GST_FORMAT_BYTES);
  Wave *wave = encode ((Encoding){ AK_NORM_PAL, 2 });
  g_autoptr (GstStructure) status = NULL;
  GstClockTime due = 0;
  gboolean signal;

  g_signal_connect_swapped (
      rig.decoder, "notify::signal", G_CALLBACK (count), &notifies);
  wave_join (wave, wave_new_like (wave, wave->length * 3 / 2));
  wave_join (wave, encode ((Encoding){ AK_NORM_NTSC, 3 }));
  rig_push (&rig, wave, AK_SAMPLE_S16LE, GST_CLOCK_TIME_NONE);
  n_buffers = rig_finish (&rig);

  assert_messages (
      &rig, "pal;warning: Signal lost;none;info: Signal recovered;*ntsc;");
  assert_equals_int (notifies, 3);
  g_object_get (rig.decoder, "signal", &signal, "status", &status, NULL);
  fail_unless (signal);
  assert_equals_string (gst_structure_get_string (status, "norm"), "ntsc");
  for (guint i = 0; i < n_buffers; i++) {
    g_autoptr (GstBuffer) buffer = gst_harness_pull (rig.harness);

    assert_near (GST_BUFFER_PTS (buffer), (gdouble) due, 2);
    due += GST_BUFFER_DURATION (buffer);
    gaps += GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP);
  }
  assert_between (gaps, 2, 3);
  assert_near (due, 300.1 * GST_MSECOND, 0.2 * GST_MSECOND);
}
GST_END_TEST;

GST_START_TEST (test_no_video_warns_and_is_an_error_at_the_end)
{
  g_auto (Rig) rig =
      rig_new ("sample-rate=8e6 sample-format=u8", BYTES, GST_FORMAT_BYTES);

  for (guint i = 0; i < 9; i++) {
    assert_messages (&rig, "");
    gst_harness_push (
        rig.harness, gst_buffer_new_wrapped (g_malloc0 (1000000), 1000000));
  }
  assert_messages (&rig, "warning: No signal at the input;none;");
  assert_equals_int (rig_finish (&rig), 0);
  assert_messages (&rig, "error: No video in the input*u8*sample-format*");
}
GST_END_TEST;

GST_START_TEST (test_rate_in_the_wrong_unit_is_refused)
{
  g_autoptr (GstElement) decoder =
      gst_parse_launch ("cvbsdec sample-rate=40", NULL);

  assert_equals_int (gst_element_set_state (decoder, GST_STATE_PAUSED),
      GST_STATE_CHANGE_FAILURE);
  gst_element_set_state (decoder, GST_STATE_NULL);
}
GST_END_TEST;

static const gchar *const changes[][2] = { { "brightness", "0.5" },
  { "contrast", "0.5" }, { "saturation", "0.5" }, { "hue", "0.5" },
  { "norm", "secam" }, { "acc", "false" }, { "separation", "2d" },
  { "phase-correction", "off" }, { "luma-bandwidth", "narrow" },
  { "chroma-bandwidth", "wide" }, { "coring", "16" }, { "sharpness", "0.25" },
  { "yc-delay", "-2" }, { "monochrome", "true" }, { "sepia", "true" },
  { "vbi-mode", "black" } };

static guint
hash_of_last (Rig *rig)
{
  g_autoptr (GstBuffer) buffer = rig_pull_last (rig);
  g_autoptr (GBytes) bytes = NULL;
  gpointer data;
  gsize size;

  gst_buffer_extract_dup (buffer, 0, G_MAXINT, &data, &size);
  bytes = g_bytes_new_take (data, size);
  return g_bytes_hash (bytes);
}

/* Each reads back, and changes the picture while playing. */
GST_START_TEST (test_properties_reach_the_decoder)
{
  const gchar *name = changes[__i__][0];
  g_autoptr (Wave) wave =
      transmit (encode ((Encoding){ AK_NORM_PAL, 3, .chroma_loss = 0.2 }),
          (Channel){ .noise = 0.02 });
  guint hashes[2];

  for (guint changed = 0; changed < 2; changed++) {
    g_auto (Rig) rig = rig_new ("sharpness=1", BYTES, GST_FORMAT_BYTES);
    g_auto (GValue) value = G_VALUE_INIT, wanted = G_VALUE_INIT;

    rig_push (&rig, wave_cut (wave_copy (wave), 0, 0.07), AK_SAMPLE_S16LE, 0);
    fail_unless (gst_harness_buffers_in_queue (rig.harness) > 0);
    if (changed)
      gst_util_set_object_arg (G_OBJECT (rig.decoder), name, changes[__i__][1]);
    rig_push (&rig, wave_cut (wave_copy (wave), 0.07, 1), AK_SAMPLE_S16LE, 0);
    rig_finish (&rig);
    hashes[changed] = hash_of_last (&rig);

    g_object_get_property (G_OBJECT (rig.decoder), name, &value);
    gst_value_deserialize (
        g_value_init (&wanted, value.g_type), changes[__i__][1]);
    assert_equals_int (
        gst_value_compare (&value, &wanted) == GST_VALUE_EQUAL, changed);
  }
  fail_if (hashes[0] == hashes[1], "%s has no effect", name);
}
GST_END_TEST;

GST_START_TEST (test_color_balance_interface)
{
  g_auto (Rig) rig = rig_new (TO_UYVY, BYTES, GST_FORMAT_BYTES);
  GstColorBalance *balance = GST_COLOR_BALANCE (rig.decoder);
  g_autoptr (GstBuffer) buffer = NULL;

  for (const GList *l = gst_color_balance_list_channels (balance); l;
       l = l->next) {
    GstColorBalanceChannel *channel = l->data;

    if (g_str_equal (channel->label, "SATURATION"))
      gst_color_balance_set_value (balance, channel, channel->min_value);
  }
  rig_push_bars (&rig, AK_NORM_PAL, 2);
  rig_finish (&rig);
  buffer = rig_pull_last (&rig);
  assert_equals_int (rig_bar_code (&rig, buffer, 2, IMAGE_CR), AK_NO_CHROMA);
}
GST_END_TEST;

/* The first frame is out before the latency that is reported has passed. */
GST_START_TEST (test_latency)
{
  g_auto (Rig) rig = rig_new ("", BYTES, GST_FORMAT_TIME);
  GstClockTime latency = gst_harness_query_latency (rig.harness);

  assert_between (latency, PAL_FRAME, 3 * PAL_FRAME);
  rig_push (&rig,
      wave_cut (encode ((Encoding){ AK_NORM_PAL, 4 }), 0,
          (gdouble) latency / GST_SECOND),
      AK_SAMPLE_S16LE, 0);
  assert_frames_from (&rig, 0, 2);
}
GST_END_TEST;

/* A frame leaves within the latency that is reported, and none is lost. */
GST_START_TEST (test_latency_of_3d)
{
  g_auto (Rig) rig = rig_new ("separation=3d", BYTES, GST_FORMAT_TIME);
  GstClockTime latency = gst_harness_query_latency (rig.harness);
  Wave *wave = encode ((Encoding){ AK_NORM_PAL, 7 });
  gdouble seconds = (gdouble) latency / GST_SECOND;

  assert_between (latency, 3 * PAL_FRAME, 5 * PAL_FRAME);
  rig_push (&rig, wave_cut (wave_copy (wave), 0, seconds), AK_SAMPLE_S16LE, 0);
  fail_unless (gst_harness_buffers_received (rig.harness) > 0);
  rig_push (&rig, wave_cut (wave, seconds, 1), AK_SAMPLE_S16LE, latency);
  assert_equals_int (rig_finish (&rig), 7);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_every_raster_reaches_the_parser, 0, G_N_ELEMENTS (rasters));
  tcase_add_test (tcase, test_bus_widths);
  tcase_add_loop_test (tcase, test_sample_format_by_property_or_caps, 0,
      2 * G_N_ELEMENTS (formats));
  tcase_add_test (tcase, test_channels_must_fit_the_connection);
  tcase_add_loop_test (
      tcase, test_times_follow_upstream_only_at_a_true_rate, 0, 2);
  tcase_add_test (tcase, test_times_jump_with_upstream);
  tcase_add_test (tcase, test_new_caps_and_flushes);
  tcase_add_test (tcase, test_signal_loss_and_a_new_norm);
  tcase_add_test (tcase, test_no_video_warns_and_is_an_error_at_the_end);
  tcase_add_test (tcase, test_rate_in_the_wrong_unit_is_refused);
  tcase_add_loop_test (
      tcase, test_properties_reach_the_decoder, 0, G_N_ELEMENTS (changes));
  tcase_add_test (tcase, test_color_balance_interface);
  tcase_add_test (tcase, test_latency);
  tcase_add_test (tcase, test_latency_of_3d);
}
