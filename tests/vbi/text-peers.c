/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* FFmpeg and GStreamer's own elements read what vbidec writes. */

#include "tests/vbi/text-tape.h"

#include <glib/gstdio.h>

static gchar *
make_file (void)
{
  gchar *path;

  g_close (g_file_open_tmp ("akdec-XXXXXX", &path, NULL), NULL);
  return path;
}

/* FFmpeg's SRT of the file at @path, which is removed, matches @pattern. */
static void
assert_ffmpeg_reads (
    const gchar *options, const gchar *path, const gchar *pattern)
{
  g_autofree gchar *command = g_strdup_printf (
      "ffmpeg -nostdin -v error %s -i '%s' -c:s text -f srt -", options, path);
  g_autofree gchar *srt = NULL;

  fail_unless (g_spawn_command_line_sync (command, &srt, NULL, NULL, NULL));
  g_unlink (path);
  fail_unless (g_pattern_match_simple (pattern, srt), "got '%s'", srt);
}

/* Its captions last from 1.001 to 11.011 s, and from 13.013 to 14.014 s. */
static Tape *
tape_with_captions (void)
{
  Tape *tape = tape_new (525, 450);

  tape_add_captions (tape, 21, 1, RCL ROW_15 "GOOD NIGHT" EOC);
  tape_add_captions (tape, 330, 1, EDM RCL ENM ROW_15 "R&D");
  tape_add_captions (tape, 390, 1, EOC);
  tape_add_captions (tape, 420, 1, EDM);
  return tape;
}

/* FFmpeg counts a time code's frames as 33 ms each. */
GST_START_TEST (test_ffmpeg_reads_scc)
{
  g_autoptr (Tape) tape = tape_with_captions ();
  g_auto (Player) player =
      player_run (tape, "! capsfilter caps=application/x-scc");
  g_autoptr (GString) scc = player_take_bytes (&player);
  g_autofree gchar *path = make_file ();

  fail_unless (g_file_set_contents (path, scc->str, -1, NULL));
  assert_ffmpeg_reads ("", path,
      "1\n00:00:01,0?? --> 00:00:11,0??\nGOOD NIGHT\n\n"
      "2\n00:00:13,0?? --> 00:00:14,0??\nR&D\n\n");
}
GST_END_TEST;

static void
play_into (const Tape *tape, const gchar *description)
{
  g_autofree gchar *caps = tape_caps (tape);
  g_autofree gchar *launch = g_strdup_printf (
      "appsrc name=source format=time caps=%s ! %s", caps, description);
  g_autoptr (GstElement) pipeline = gst_parse_launch (launch, NULL);
  g_autoptr (GstElement) source =
      gst_bin_get_by_name (GST_BIN (pipeline), "source");
  g_autoptr (GstMessage) end = NULL;
  GstFlowReturn flow;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  for (guint i = 0; i < tape->length; i++) {
    g_autoptr (GstBuffer) frame = tape_frame (tape, i);

    g_signal_emit_by_name (source, "push-buffer", frame, &flow);
  }
  g_signal_emit_by_name (source, "end-of-stream", &flow);
  end = gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline), 60 * GST_SECOND,
      GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  fail_unless (end && end->type == GST_MESSAGE_EOS, "%s", launch);
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

static gchar *
mux (const Tape *tape, const gchar *muxer, gboolean interleave)
{
  gchar *path = make_file ();
  g_autofree gchar *description = g_strdup_printf (
      "tee name=t ! jpegenc ! queue max-size-buffers=%d max-size-time=0 "
      "! %s name=mux ! filesink location=%s "
      "t. ! queue max-size-buffers=10 ! vbidec interleave=%d ! queue ! mux.",
      interleave ? 0 : 4, muxer, path, interleave);

  play_into (tape, description);
  return path;
}

static const gchar *const muxers[] = { "matroskamux", "qtmux" };

#define WHOLE_CUES \
  "1\n00:00:01,001 --> 00:00:11,011\nGOOD NIGHT\n\n" \
  "2\n00:00:13,013 --> 00:00:14,014\nR&D\n\n"

/* The first cue lasts for 300 frames, and the video's queue holds 4. */
GST_START_TEST (test_muxer_never_waits)
{
  static const gchar *const expected[] = { WHOLE_CUES,
    "1\n00:00:01,001 --> *--> 00:00:11,011\nGOOD NIGHT\n\n"
    "301\n00:00:13,013 --> *--> 00:00:14,014\nR&D\n\n",
    "", "" };
  g_autoptr (Tape) tape =
      __i__ < 2 ? tape_with_captions () : tape_new (525, 100);
  g_autofree gchar *path = mux (tape, muxers[__i__ % 2], FALSE);

  assert_ffmpeg_reads ("", path, expected[__i__]);
}
GST_END_TEST;

/* Counts the JPEG pictures that the file has before @text. */
static guint
frames_before (const gchar *path, const gchar *text)
{
  g_autofree gchar *bytes = NULL;
  guint count = 0;
  gsize size;

  fail_unless (g_file_get_contents (path, &bytes, &size, NULL));
  for (gsize i = 0; i < size && !g_str_has_prefix (bytes + i, text); i++)
    count += g_str_has_prefix (bytes + i, "JFIF");
  return count;
}

/* A player shows a subtitle only if it has read it in time. */
GST_START_TEST (test_interleaved_cue_is_beside_its_first_frame)
{
  g_autoptr (Tape) tape = tape_with_captions ();
  g_autofree gchar *path = mux (tape, muxers[__i__], TRUE);

  fail_unless (frames_before (path, "GOOD NIGHT") <= 30 + 2);
  fail_unless (frames_before (path, "R&D") <= 390 + 2);
  assert_ffmpeg_reads ("", path, WHOLE_CUES);
}
GST_END_TEST;

GST_START_TEST (test_matroska_places_a_long_cue)
{
  g_autoptr (Tape) tape = tape_new (625, 1000);
  g_autofree gchar *path = NULL;

  tape_add_subtitle (tape, 25, 0x888, "Interval");
  path = mux (tape, "matroskamux", __i__);
  assert_ffmpeg_reads ("", path,
      "1\n00:00:01,000 --> 00:00:31,000\nInterval\n\n"
      "2\n00:00:31,000 --> 00:00:40,000\nInterval\n\n");
}
GST_END_TEST;

GST_START_TEST (test_text_stays_text_in_webvtt)
{
  g_autoptr (Tape) tape = tape_new (525, 60);
  g_autofree gchar *path = make_file ();
  g_autofree gchar *description = g_strdup_printf (
      "vbidec ! ( queue ! webvttenc ) ! filesink location=%s", path);

  tape_add_captions (tape, 0, 1, RCL ROW_15 "1<2 --> <X> &lt;" EOC);
  play_into (tape, description);
  assert_ffmpeg_reads ("", path, "1\n*\n1<2 --> <X> &lt;\n\n");
}
GST_END_TEST;

GST_START_TEST (test_teletextdec_reads_data_units)
{
  g_autoptr (Tape) tape = tape_new (625, 5);
  g_auto (Player) player = { 0 };
  g_autoptr (GString) text = NULL;

  for (guint i = 0; i < 28; i++)
    tape_add_packet (tape, 2 + 2 * __i__, 1, 1, "Of another magazine");
  tape_add_subtitle (tape, 2 + 2 * __i__, 0x888, "Good evening");
  player = player_run (
      tape, "! teletextdec page=888 ! capsfilter caps=text/x-raw,format=utf-8");
  text = player_take_bytes (&player);
  fail_unless (strstr (text->str, "Good evening"), "got '%s'", text->str);
}
GST_END_TEST;

GST_START_TEST (test_ffmpeg_reads_teletext_from_mpegtsmux)
{
  g_autoptr (Tape) tape = tape_new (625, 100);
  g_autofree gchar *path = make_file ();
  g_autofree gchar *description =
      g_strdup_printf ("vbidec ! mpegtsmux ! filesink location=%s", path);

  tape_add_header (tape, 0, 0x1FF, 0);
  tape_add_subtitle (tape, 0, 0x888, "Good evening");
  tape_add_subtitle (tape, 50, 0x888, NULL);
  play_into (tape, description);
  assert_ffmpeg_reads (
      "-c:s libzvbi_teletextdec -txt_format text", path, "*Good evening*");
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_test (tcase, test_ffmpeg_reads_scc);
  tcase_add_loop_test (tcase, test_muxer_never_waits, 0, 4);
  tcase_add_loop_test (
      tcase, test_interleaved_cue_is_beside_its_first_frame, 0, 2);
  tcase_add_loop_test (tcase, test_matroska_places_a_long_cue, 0, 2);
  tcase_add_test (tcase, test_text_stays_text_in_webvtt);
  tcase_add_loop_test (tcase, test_teletextdec_reads_data_units, 0, 2);
  tcase_add_test (tcase, test_ffmpeg_reads_teletext_from_mpegtsmux);
}
