/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* akdec:// URIs: what they set, what they refuse, and playing them. */

#include "tests/support/error.h"

#include <gst/video/video.h>

#define N_FRAMES 5

static GstElement *
make_source (const gchar *uri, const gchar *factory)
{
  g_autoptr (GError) error = NULL;
  GstElement *source =
      gst_element_make_from_uri (GST_URI_SRC, uri, NULL, &error);

  fail_unless (source, "%s", error ? error->message : "no error");
  fail_unless_equals_string (
      GST_OBJECT_NAME (gst_element_get_factory (source)), factory);
  return gst_object_ref_sink (source);
}

static void
assert_property (GstElement *element, const gchar *name, const gchar *expected)
{
  g_auto (GValue) value = G_VALUE_INIT;
  g_autofree gchar *text = NULL;

  g_object_get_property (G_OBJECT (element), name, &value);
  text = G_VALUE_HOLDS_STRING (&value) ? g_value_dup_string (&value)
                                       : gst_value_serialize (&value);
  fail_if (g_strcmp0 (text, expected), "%s is %s", name, text);
}

static void
assert_settings (GstElement *source)
{
  g_autoptr (GstStructure) registers = NULL;
  gint sharpness = 0;

  assert_property (source, "device", "/dev/iio:device0");
  assert_property (source, "i2c-device", "/dev/i2c-1");
  assert_property (source, "i2c-address", "69");
  assert_property (source, "input", "ain1+ain2");
  assert_property (source, "reset-gpio", "A&B C");
  assert_property (source, "agc", "false");
  g_object_get (source, "registers", &registers, NULL);
  fail_unless (gst_structure_get_int (registers, "SHARP", &sharpness));
  assert_equals_int (sharpness, 2);
}

GST_START_TEST (uri_sets_properties_and_is_read_back)
{
  g_autoptr (GstElement) source =
      make_source ("akdec:///dev/iio:device0?i2c-device=/dev/i2c-1"
                   "&i2c-address=0x45&input=ain1+ain2&reset-gpio=A%26B%20C"
                   "&agc=false&registers=r,YCSEP=1,SHARP=2"
                   "&norm-candidates=ntsc+pal&contrast=0.5",
          "akdecsrc");
  g_autofree gchar *uri = gst_uri_handler_get_uri (GST_URI_HANDLER (source));
  g_autoptr (GstElement) copy = make_source (uri, "akdecsrc");
  g_autofree gchar *again = gst_uri_handler_get_uri (GST_URI_HANDLER (copy));

  assert_settings (source);
  assert_settings (copy);
  fail_unless_equals_string (again, uri);
}
GST_END_TEST

GST_START_TEST (new_uri_replaces_the_old_unless_it_is_refused)
{
  g_autoptr (GstElement) source = make_source ("akdec://?simulate", "akdecsrc");
  GstURIHandler *handler = GST_URI_HANDLER (source);
  GError *error = NULL;

  fail_if (gst_uri_handler_set_uri (handler, "akdec:///a?agc=0&hue=9", NULL));
  assert_property (source, "agc", "true");
  assert_property (source, "simulate", "true");

  gst_element_set_state (source, GST_STATE_PAUSED);
  fail_if (gst_uri_handler_set_uri (handler, "akdec:///dev/port0", &error));
  assert_error (&error, GST_URI_ERROR, GST_URI_ERROR_BAD_STATE, "*Stop it*");
  gst_element_set_state (source, GST_STATE_NULL);

  fail_unless (gst_uri_handler_set_uri (handler, "akdec:///dev/port0", NULL));
  assert_property (source, "simulate", "false");
}
GST_END_TEST

static const gchar *const refusals[][2] = {
  { "akdec://dev/port0", "*names no board. Write 'akdec:///dev/PORT?*" },
  { "akdec://?simulat=true", "*'simulat', which is no setting of akdecsrc*" },
  { "akdec://?overruns=1", "*'overruns', which is no setting*" },
  { "akdec://?name=x", "*'name', which is no setting*" },
  { "akdec://?norm=vga", "*sets norm to 'vga', which it cannot be*" },
  { "akdec://?contrast=3", "*sets contrast to '3', which it cannot be*" },
  { "akdec://?norm", "*sets norm to '', which it cannot be*" },
  { "akdec:///dev/video99?norm=vga", "*sets norm to 'vga'*" },
};

GST_START_TEST (bad_uri_is_explained)
{
  GError *error = NULL;

  fail_if (gst_element_make_from_uri (
      GST_URI_SRC, refusals[__i__][0], NULL, &error));
  assert_error (
      &error, GST_URI_ERROR, GST_URI_ERROR_BAD_URI, refusals[__i__][1]);
}
GST_END_TEST

GST_START_TEST (video_node_gets_the_v4l2_pipeline)
{
  static const gchar uri[] = "akdec:///dev/video99?i2c-device=/dev/i2c-99";
  g_autoptr (GstElement) source = make_source (uri, "akdecv4l2src");
  g_autoptr (GstElement) port = gst_bin_get_by_name (GST_BIN (source), "port");
  g_autoptr (GstElement) chip = gst_bin_get_by_name (GST_BIN (source), "chip");

  assert_property (port, "device", "/dev/video99");
  assert_property (chip, "i2c-device", "/dev/i2c-99");
  assert_property (source, "uri", uri);
  fail_unless (gst_pad_is_linked (port->srcpads->data));
  fail_unless (gst_pad_is_linked (chip->srcpads->data));
}
GST_END_TEST

GST_START_TEST (bad_uri_property_fails_the_start)
{
  g_autoptr (GstElement) source =
      gst_element_factory_make ("akdecv4l2src", NULL);
  g_autoptr (GstBus) bus = gst_bus_new ();
  g_autoptr (GstMessage) message = NULL;
  GError *error = NULL;

  gst_element_set_bus (source, bus);
  g_object_set (source, "uri", "akdec:///dev/null", NULL);
  assert_equals_int (gst_element_set_state (source, GST_STATE_READY),
      GST_STATE_CHANGE_FAILURE);
  message = gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR);
  gst_message_parse_error (message, &error, NULL);
  assert_error (&error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "*names no V4L2 device*");
  gst_bus_set_flushing (bus, TRUE);
}
GST_END_TEST

static void
count_frame (GstElement *sink, GstBuffer *buffer, GstPad *pad, gint *n_frames)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstVideoInfo info;

  if (gst_video_info_from_caps (&info, caps) && info.height == 576)
    g_atomic_int_inc (n_frames);
}

GST_START_TEST (simulated_board_plays)
{
  g_autoptr (GstElement) player =
      gst_element_factory_make (__i__ ? "playbin3" : "playbin", NULL);
  GstElement *sink = gst_element_factory_make ("fakesink", NULL);
  g_autoptr (GstMessage) message = NULL;
  gint n_frames = 0;

  g_object_set (sink, "signal-handoffs", TRUE, NULL);
  g_signal_connect (sink, "handoff", G_CALLBACK (count_frame), &n_frames);
  g_object_set (player, "video-sink", sink, "uri",
      "akdec://?simulate=true&norm=pal&num-buffers=" G_STRINGIFY (N_FRAMES),
      NULL);
  gst_element_set_state (player, GST_STATE_PLAYING);
  message = gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (player),
      GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  gst_element_set_state (player, GST_STATE_NULL);
  assert_equals_int (GST_MESSAGE_TYPE (message), GST_MESSAGE_EOS);
  /* A deinterlacer, if one is installed, makes two frames of each. */
  fail_unless (n_frames == N_FRAMES || n_frames == 2 * N_FRAMES);
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_test (tcase, uri_sets_properties_and_is_read_back);
  tcase_add_test (tcase, new_uri_replaces_the_old_unless_it_is_refused);
  tcase_add_loop_test (tcase, bad_uri_is_explained, 0, G_N_ELEMENTS (refusals));
  tcase_add_test (tcase, video_node_gets_the_v4l2_pipeline);
  tcase_add_test (tcase, bad_uri_property_fails_the_start);
  tcase_add_loop_test (tcase, simulated_board_plays, 0, 2);
}
