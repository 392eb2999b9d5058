/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse on the streams of other makers' decoders, of sensors and of FPGAs.
 */

#include "tests/bt656/run.h"

static void
assert_says (const Run *run, GstMessageType type, const gchar *words)
{
  g_autofree gchar *text = run_message (run, type);

  fail_unless (text && strstr (text, words), "'%s' lacks '%s'", text, words);
}

static Run *
run_with (const GByteArray *bytes, const gchar *properties, const gchar *caps)
{
  Run *run = run_new (properties, caps, NULL);

  run_push (run, bytes, 65536);
  run_finish (run);
  return run;
}

GST_START_TEST (test_every_size)
{
  Spec spec = { __i__, __i__ >= R_720P ? F_16_CY_BOTH_LANES : F_8, __i__,
    .blank_vbi = __i__ == R_SENSOR_720 };
  g_autoptr (Stream) stream = stream_new (spec, 4);
  g_autoptr (Run) run = run_whole (stream->bytes, -300000);
  gboolean is_sensor = __i__ >= R_SENSOR_VGA && __i__ <= R_SENSOR_TINY;

  run_check_all (run, &spec, 0, 4);
  if (is_sensor)
    assert_says (run, GST_MESSAGE_WARNING, "30/1 is assumed");
  fail_if (run_message (run, GST_MESSAGE_WARNING));
}
GST_END_TEST;

GST_START_TEST (test_rate_of_a_sensor_is_given)
{
  g_autoptr (Stream) stream = stream_new ((Spec){ R_SENSOR_VGA }, 3);
  g_autoptr (Run) run = __i__
      ? run_with (stream->bytes, "framerate=15/1", NULL)
      : run_with (stream->bytes, "", "video/x-bt656, framerate=15/1");

  assert_equals_uint64 (
      GST_BUFFER_PTS (run_buffer (run, 2)), 2 * GST_SECOND / 15);
  fail_if (run_message (run, GST_MESSAGE_WARNING));
}
GST_END_TEST;

GST_START_TEST (test_beyond_the_limit_is_refused)
{
  g_autoptr (Stream) stream = stream_new ((Spec){ __i__ }, 4);
  g_autoptr (Run) run = run_whole (stream->bytes, 65536);

  assert_equals_int (run->samples->len, 0);
  assert_says (run, GST_MESSAGE_ERROR, "the limit is 1920x1080");
}
GST_END_TEST;

#define N_FRAMES 7

/* In the frames from @first to @last, @line is sent @extra more times, or so
 * many lines are lost there. */
static const struct
{
  guint raster, first, last, line;
  gint extra;
} miscounts[] = {
  /* While the raster is being measured. */
  { R_625I_928, 0, 0, 400, 3 },
  { R_625I_928, 0, 0, 400, 9 },
  { R_625I_928, 1, 1, 400, 30 },
  { R_SENSOR_INTERLACED, 0, 0, 170, 1 },
  { R_SENSOR_INTERLACED, 0, 0, 170, -1 },
  { R_625I_928, 0, N_FRAMES - 1, 400, 9 },
  /* As long as a field with V stuck at 0 would be. */
  { R_525I, N_FRAMES - 1, N_FRAMES - 1, 400, 200 },
  { R_SENSOR_VGA, 3, 3, 200, 510 },
  /* As long as a field of another raster. */
  { R_625I, 3, N_FRAMES - 1, 62, 200 },
  { R_525P_SMPTE, 3, N_FRAMES - 2, 320, -3 },
};

GST_START_TEST (test_field_of_the_wrong_length_flags_its_frame)
{
  Spec spec = { miscounts[__i__].raster };
  g_autoptr (Stream) stream = stream_new (spec, N_FRAMES);
  gint from = miscounts[__i__].first, last = miscounts[__i__].last;
  gint extra = miscounts[__i__].extra;
  guint pitch = 2 * rasters[spec.raster].samples;
  g_autoptr (Run) run = NULL;

  for (gint frame = last; frame >= from; frame--) {
    guint at = stream_eav (stream, frame, miscounts[__i__].line);
    g_autofree guint8 *line = g_memdup2 (stream->bytes->data + at, pitch);

    replace_bytes (stream->bytes, at, MAX (-extra, 0) * pitch, NULL, 0);
    for (gint i = 0; i < extra; i++)
      replace_bytes (stream->bytes, at, 0, line, pitch);
  }
  run = run_whole (stream->bytes, -300000);
  assert_equals_int (run->samples->len, N_FRAMES);
  for (gint frame = 0; frame < N_FRAMES; frame++) {
    if (frame >= from && frame <= last)
      fail_unless (
          run_is_corrupted (run, frame), "frame %d has no flag", frame);
    else
      run_check_exact (run, frame, &spec, frame, 1);
  }
}
GST_END_TEST;

GST_START_TEST (test_channel_number)
{
  Spec spec = { __i__ % 2 ? R_525I : R_625I_960H, .channel = 1 + __i__ };
  g_autoptr (Stream) stream = stream_new (spec, 2);
  g_autoptr (Run) run = run_whole (stream->bytes, 65536);

  run_check_all (run, &spec, 0, 2);
  assert_equals_int (run_stat (run, "corrected-codes"), 0);
}
GST_END_TEST;

/* Two channels take turns by the byte, or by the line. */
GST_START_TEST (test_interleaved_channels)
{
  const Spec specs[] = { { R_525I, .seed = 1, .channel = 1 },
    { R_525I, .seed = 2, .channel = 2 } };
  g_autoptr (Stream) first = stream_new (specs[0], 3);
  g_autoptr (Stream) second = stream_new (specs[1], 3);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autoptr (Run) unchosen = NULL;
  g_autoptr (Run) chosen = NULL;
  guint turn = __i__ ? 1716 : 1;

  for (guint at = 0; at < first->bytes->len; at += turn) {
    g_byte_array_append (bytes, first->bytes->data + at, turn);
    g_byte_array_append (bytes, second->bytes->data + at, turn);
  }
  unchosen = run_whole (bytes, 65536);
  assert_says (unchosen, GST_MESSAGE_ERROR, "channels 0, 1");
  chosen = run_with (bytes, "channel=1", NULL);
  run_check_all (chosen, &specs[1], 0, 3);
}
GST_END_TEST;

/* Other bytes are given up on after 128 MiB. */
GST_START_TEST (test_long_lead_in_of_blanking)
{
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 2);
  g_autoptr (GByteArray) blanking = g_byte_array_new ();
  g_autoptr (Run) run = run_new ("", NULL, NULL);

  while (blanking->len < 1 << 20)
    g_byte_array_append (blanking, (const guint8 *) "\x80\x10", 2);
  for (guint i = 0; i < 140; i++)
    run_push (run, blanking, G_MAXINT);
  run_push (run, stream->bytes, 65536);
  run_finish (run);
  run_check_all (run, &spec, 0, 2);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_every_size, R_525I_SQUARE, N_READABLE_RASTERS);
  tcase_add_loop_test (tcase, test_rate_of_a_sensor_is_given, 0, 2);
  tcase_add_loop_test (
      tcase, test_beyond_the_limit_is_refused, R_TOO_WIDE, R_TOO_TALL + 1);
  tcase_add_loop_test (tcase, test_field_of_the_wrong_length_flags_its_frame, 0,
      G_N_ELEMENTS (miscounts));
  tcase_add_loop_test (tcase, test_channel_number, 0, 16);
  tcase_add_loop_test (tcase, test_interleaved_channels, 0, 2);
  tcase_add_test (tcase, test_long_lead_in_of_blanking);
}
