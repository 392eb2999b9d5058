/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* cvbsdec reading a file: duration, seeking and errors. */

#include "tests/support/cvbs-expect.h"
#include "tests/support/error.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define N_FRAMES 8
#define FRAME (40 * GST_MSECOND)

/* The frame before this one ends beyond 4 GiB. */
#define FAR_FRAME 2000

static gchar *path;
static GstElement *pipeline;
static GArray *seen;

/* Each frame is a grey that tells its number. */
static void
write_frames (gint fd, guint first)
{
  for (guint i = 0; i < N_FRAMES; i++) {
    g_autofree Image *image = image_new_flat (30 + 20 * i, 128, 128);
    g_autoptr (Wave) wave =
        encode ((Encoding){ AK_NORM_PAL, 1, image, .monochrome = TRUE });
    g_autoptr (GBytes) bytes = wave_to_bytes (wave, AK_SAMPLE_S16LE);
    gssize size = g_bytes_get_size (bytes);

    fail_unless (pwrite (fd, g_bytes_get_data (bytes, NULL), size,
                     (off_t) (first + i) * size) == size);
  }
}

/* At a nominal rate. */
static void
compress (void)
{
  g_autofree gchar *flac = g_strconcat (path, ".flac", NULL);
  g_autofree gchar *command = g_strdup_printf (
      "flac -s -0 --force-raw-format --endian=little --sign=signed "
      "--channels=1 --bps=16 --sample-rate=44100 -o '%s' '%s'",
      flac, path);

  fail_unless (g_spawn_command_line_sync (command, NULL, NULL, NULL, NULL));
  fail_unless (g_rename (flac, path) == 0);
}

static void
note_frame (GstElement *sink, GstBuffer *buffer)
{
  guint place = (GST_BUFFER_PTS (buffer) + FRAME / 2) / FRAME;
  guint8 luma = 0;

  gst_buffer_extract (buffer, 100 * AK_WIDTH + 100, &luma, 1);
  assert_near (GST_BUFFER_PTS (buffer), (gdouble) place * FRAME, 100000);
  assert_near (luma, 30 + 20 * (place % FAR_FRAME), 1);
  g_array_append_val (seen, place);
}

static void
preroll (const gchar *decoder, gboolean far)
{
  gint fd = g_file_open_tmp (NULL, &path, NULL);
  g_autofree gchar *line =
      g_strdup_printf ("filesrc location=%s ! %s ! bt656parse ! "
                       "video/x-raw,format=GRAY8 "
                       "! fakesink name=sink signal-handoffs=true",
          path, decoder);
  g_autoptr (GstElement) sink = NULL;

  write_frames (fd, 0);
  if (far)
    write_frames (fd, FAR_FRAME);
  close (fd);
  if (strstr (decoder, "flac"))
    compress ();
  seen = g_array_new (FALSE, FALSE, sizeof (guint));
  pipeline = gst_parse_launch (line, NULL);
  sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_signal_connect (sink, "handoff", G_CALLBACK (note_frame), NULL);
  gst_element_set_state (pipeline, GST_STATE_PAUSED);
  assert_equals_int (
      gst_element_get_state (pipeline, NULL, NULL, GST_CLOCK_TIME_NONE),
      GST_STATE_CHANGE_SUCCESS);
  g_unlink (path);
}

static void
tear_down (void)
{
  gst_element_set_state (pipeline, GST_STATE_NULL);
  gst_object_unref (pipeline);
  g_clear_pointer (&seen, g_array_unref);
  g_free (path);
}

/* Plays from the middle of frame @from to the middle of @to. */
static void
assert_plays (guint from, guint to, GstSeekFlags flags)
{
  GstMessageType end = flags & GST_SEEK_FLAG_SEGMENT ? GST_MESSAGE_SEGMENT_DONE
                                                     : GST_MESSAGE_EOS;
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  g_autoptr (GstMessage) message = NULL;

  g_array_set_size (seen, 0);
  fail_unless (gst_element_seek (pipeline, 1, GST_FORMAT_TIME,
      flags | GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE, GST_SEEK_TYPE_SET,
      from * FRAME + FRAME / 2, GST_SEEK_TYPE_SET, to * FRAME + FRAME / 2));
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  message = gst_bus_timed_pop_filtered (
      bus, GST_CLOCK_TIME_NONE, end | GST_MESSAGE_ERROR);
  assert_equals_int (GST_MESSAGE_TYPE (message), end);
  gst_element_set_state (pipeline, GST_STATE_PAUSED);

  assert_equals_int (seen->len, to - from + 1);
  for (guint i = 0; i < seen->len; i++)
    assert_equals_int (g_array_index (seen, guint, i), from + i);
}

static const gchar *const decoders[] = { "cvbsdec", "cvbsdec sample-rate=27e6",
  "flacparse ! flacdec ! cvbsdec" };

GST_START_TEST (test_duration)
{
  gint64 duration = 0;

  preroll (decoders[__i__], FALSE);
  fail_unless (
      gst_element_query_duration (pipeline, GST_FORMAT_TIME, &duration));
  assert_near (duration, N_FRAMES * FRAME, 2000);
  tear_down ();
}
GST_END_TEST;

GST_START_TEST (test_seeks_are_frame_accurate)
{
  preroll (decoders[__i__], FALSE);
  assert_plays (3, 5, 0);
  assert_plays (0, 1, 0);
  assert_plays (7, 7, 0);
  if (!strstr (decoders[__i__], "flac"))
    assert_plays (2, 4, GST_SEEK_FLAG_SEGMENT);
  tear_down ();
}
GST_END_TEST;

GST_START_TEST (test_seek_beyond_4_gib)
{
  preroll ("cvbsdec sample-rate=27e6", TRUE);
  assert_plays (FAR_FRAME + 3, FAR_FRAME + 6, 0);
  tear_down ();
}
GST_END_TEST;

/* An empty file, and one of bytes that is said to hold words. */
GST_START_TEST (test_file_without_video_is_an_error)
{
  g_autoptr (Wave) wave = encode ((Encoding){ AK_NORM_PAL, 2 * __i__ });
  g_autoptr (GBytes) bytes = wave_to_bytes (wave, AK_SAMPLE_U8);
  g_autofree gchar *line = NULL;
  g_autoptr (GstMessage) message = NULL;
  GError *error = NULL;

  close (g_file_open_tmp (NULL, &path, NULL));
  fail_unless (g_file_set_contents (
      path, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), NULL));
  line = g_strdup_printf (
      "filesrc location=%s ! cvbsdec sample-format=s16le ! fakesink", path);
  pipeline = gst_parse_launch (line, NULL);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  message = gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
      GST_CLOCK_TIME_NONE, GST_MESSAGE_ERROR | GST_MESSAGE_EOS);
  g_unlink (path);
  gst_message_parse_error (message, &error, NULL);
  assert_error (&error, GST_STREAM_ERROR, GST_STREAM_ERROR_DECODE,
      "No video in the input*sample-format*");
  tear_down ();
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_file_without_video_is_an_error, 0, 2);
  tcase_add_loop_test (tcase, test_duration, 0, G_N_ELEMENTS (decoders));
  tcase_add_loop_test (
      tcase, test_seeks_are_frame_accurate, 0, G_N_ELEMENTS (decoders));
  tcase_add_test (tcase, test_seek_beyond_4_gib);
}
