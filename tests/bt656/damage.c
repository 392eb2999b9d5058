/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse on damaged streams, and on input that is no stream. */

#include "tests/bt656/run.h"

/* Frame 2 of 4 is flagged and has at most @limit wrong rows; the rest are
 * exact. */
static void
check_one_damaged (const Run *run, const Spec *spec, guint limit)
{
  guint wrong;

  assert_equals_int (run->samples->len, 4);
  run_check_exact (run, 0, spec, 0, 2);
  run_check_exact (run, 3, spec, 3, 1);
  wrong = count_wrong_rows (run->samples->pdata[2], spec, 2);
  fail_unless (run_is_corrupted (run, 2));
  fail_unless (wrong <= limit, "%u rows are wrong", wrong);
  assert_equals_uint64 (
      GST_BUFFER_PTS (run_buffer (run, 3)), frame_time (spec, 3));
  assert_equals_int (run_stat (run, "concealed-frames"), 1);
}

GST_START_TEST (test_every_one_bit_error)
{
  Spec spec = { R_625I, .jitter = __i__ * 4 };
  g_autoptr (Stream) stream = stream_new (spec, 3);
  g_autoptr (Run) run = NULL;

  /* One in each code of a frame, so also in those at the edges of its fields.
   */
  for (guint line = 1; line <= 625; line++) {
    stream->bytes->data[stream_sav (stream, 1, line) + line % 32 / 8] ^= 1
        << line % 8;
    if (!spec.jitter)
      stream->bytes->data[stream_eav (stream, 1, line) + line % 32 / 8] ^= 1
          << line % 8;
  }
  run = run_whole (stream->bytes, 4096);
  run_check_all (run, &spec, 0, 3);
  assert_equals_int (
      run_stat (run, "corrected-codes"), spec.jitter ? 625 : 1250);
}
GST_END_TEST;

static const guint edge_lines[] = { 1, 22, 23, 24, 25, 150, 309, 310, 311, 312,
  335, 336, 623, 624 };

GST_START_TEST (test_missing_codes_cost_nothing)
{
  static const guint8 blanking[] = { 0x80, 0x10, 0x80, 0x10 };
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 3);
  g_autoptr (Run) run = NULL;
  guint first = edge_lines[__i__];

  memcpy (stream->bytes->data + stream_sav (stream, 0, MAX (first, 4)),
      blanking, 4);
  for (guint line = first; line < first + 6; line++) {
    memcpy (stream->bytes->data + stream_sav (stream, 1, line), blanking, 4);
    memcpy (stream->bytes->data + stream_eav (stream, 1, line), blanking, 4);
  }
  run = run_whole (stream->bytes, 4096);
  run_check_all (run, &spec, 0, 3);
}
GST_END_TEST;

/* Valid codes with V or F wrong, and a code in the midst of the picture. */
GST_START_TEST (test_false_codes_cost_nothing)
{
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 5);
  g_autoptr (Run) run = NULL;
  guint8 *data = stream->bytes->data;

  data[stream_sav (stream, 1, edge_lines[__i__]) + 3] ^= 0x2b;
  data[stream_eav (stream, 2, edge_lines[__i__]) + 3] ^= 0x2b;
  data[stream_sav (stream, 3, edge_lines[__i__]) + 3] ^= 0x47;
  memcpy (data + stream_sav (stream, 4, 5) + 400,
      data + stream_eav (stream, 4, 100), 4);
  run = run_whole (stream->bytes, 4096);
  run_check_all (run, &spec, 0, 5);
}
GST_END_TEST;

GST_START_TEST (test_stuck_v_is_coasted_over)
{
  Spec spec = { __i__ ? R_625P : R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 7);
  g_autoptr (Run) run = NULL;

  for (guint line = 100; line < 100 + 3 * 625; line++) {
    guint8 *sav = stream->bytes->data + stream_sav (stream, 2, line) + 3;

    if (*sav & 0x20) {
      *sav ^= 0x2b;
      stream->bytes->data[stream_eav (stream, 2, line) + 3] ^= 0x2b;
    }
  }
  run = run_whole (stream->bytes, 4096);
  run_check_all (run, &spec, 0, 7);
}
GST_END_TEST;

GST_START_TEST (test_stretched_line_costs_nothing)
{
  static const guint lines[] = { 264, 1, 263, 100 };
  Spec spec = { R_525I };
  g_autoptr (Stream) stream = stream_new (spec, 3);
  g_autoptr (Run) run = NULL;

  for (guint i = 0; i < 6; i++)
    replace_bytes (stream->bytes, stream_sav (stream, 1, lines[__i__]), 0,
        stream->bytes->data + 8, 200);
  run = run_whole (stream->bytes, 4096);
  run_check_all (run, &spec, 0, 3);
}
GST_END_TEST;

GST_START_TEST (test_lost_byte_costs_one_line)
{
  Spec spec = { __i__ % N_STANDARD_RASTERS, __i__ };
  g_autoptr (Stream) stream = stream_new (spec, 4);
  g_autoptr (Run) run = NULL;

  replace_bytes (stream->bytes, stream_sav (stream, 2, 100) + 700, 1, NULL, 0);
  run = run_whole (stream->bytes, 4096);
  check_one_damaged (run, &spec, 1);
  assert_equals_int (run_stat (run, "concealed-lines"), 1);
  assert_equals_int (run_stat (run, "resyncs"), 1);
}
GST_END_TEST;

/* In a still picture the last frame shows where the line went, and restores it.
 */
GST_START_TEST (test_dropped_line)
{
  Spec spec = { __i__, .still = TRUE };
  g_autoptr (Stream) stream = stream_new (spec, 4);
  g_autoptr (Run) run = NULL;

  replace_bytes (stream->bytes, stream_eav (stream, 2, 100),
      2 * rasters[spec.raster].samples, NULL, 0);
  run = run_whole (stream->bytes, 4096);
  check_one_damaged (run, &spec, 0);
}
GST_END_TEST;

GST_START_TEST (test_repeated_line)
{
  Spec spec = { __i__ };
  g_autoptr (Stream) stream = stream_new (spec, 4);
  g_autoptr (Run) run = NULL;
  guint start = stream_eav (stream, 2, 400);

  replace_bytes (stream->bytes, start, 0, stream->bytes->data + start,
      2 * rasters[spec.raster].samples);
  run = run_whole (stream->bytes, 4096);
  check_one_damaged (run, &spec, 0);
}
GST_END_TEST;

GST_START_TEST (test_64k_lost_or_noise)
{
  static const guint lines[] = { 2, 30, 150, 255, 270, 305, 400 };
  Spec spec = { __i__ % 2 ? R_625I : R_525I };
  g_autoptr (Stream) stream = stream_new (spec, 4);
  g_autoptr (Run) run = NULL;

  replace_bytes (stream->bytes, stream_sav (stream, 2, lines[__i__ / 4]) + 333,
      65536, NULL, __i__ & 2 ? 65536 : 0);
  run = run_whole (stream->bytes, 4096);
  check_one_damaged (run, &spec, 40);
}
GST_END_TEST;

GST_START_TEST (test_moving_row_is_interpolated)
{
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 4);
  g_autoptr (Run) run = NULL;
  guint8 above[1440], below[1440];

  replace_bytes (stream->bytes, stream_sav (stream, 2, 33) + 700, 1, NULL, 0);
  run = run_whole (stream->bytes, 4096);
  spec_get_line (&spec, 2, 345, above);
  spec_get_line (&spec, 2, 346, below);
  for (guint i = 0; i < sizeof above; i++)
    above[i] = (above[i] + below[i] + 1) / 2;
  fail_if (gst_buffer_memcmp (
      run_buffer (run, 2), 20 * sizeof above, above, sizeof above));
}
GST_END_TEST;

/* Noise, a bus held low, a bus held high and bare codes, for ten frames. */
static guint8 *
make_garbage (guint kind, guint size)
{
  guint8 *garbage = kind ? g_malloc (size) : NULL;

  for (guint i = 0; kind && i < size; i++)
    garbage[i] = kind == 1 ? 0 : kind == 2 ? 0xff : "\xff\0\0\x80"[i % 4];
  return garbage;
}

GST_START_TEST (test_time_runs_across_signal_loss)
{
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 15);
  guint start = stream_eav (stream, 2, 200),
        size = stream_eav (stream, 12, 100) - start;
  guint8 *garbage = make_garbage (__i__, size);
  g_autoptr (Run) run = NULL;
  g_autoptr (GstMessage) qos = NULL;
  guint64 lost;

  replace_bytes (stream->bytes, start, size, garbage, size);
  replace_bytes (stream->bytes, 0, 0, garbage, 1234567);
  g_free (garbage);
  run = run_whole (stream->bytes, -300000);
  assert_equals_int (run->samples->len, 6);
  run_check_exact (run, 0, &spec, 0, 2);
  run_check_exact (run, 4, &spec, 13, 2);
  fail_unless (run_is_corrupted (run, 2) && run_is_corrupted (run, 3));
  assert_equals_int (
      count_wrong_rows (run->samples->pdata[3], &spec, 12), 100 - 23);
  assert_equals_uint64 (
      GST_BUFFER_PTS (run_buffer (run, 3)), frame_time (&spec, 12));
  fail_unless (GST_BUFFER_IS_DISCONT (run_buffer (run, 3)));
  qos = gst_bus_pop_filtered (run->bus, GST_MESSAGE_QOS);
  gst_message_parse_qos_stats (qos, NULL, NULL, &lost);
  assert_equals_int (lost, 9);
}
GST_END_TEST;

static const Spec changes[][2] = {
  { { R_525I }, { R_625I } },
  { { R_625I }, { R_525I_656_3 } },
  { { R_525I }, { R_525I_656_3 } },
  { { R_625I }, { R_625P } },
  { { R_525P }, { R_525I } },
  { { R_525I }, { R_525I, F_16_CY } },
  { { R_625I, F_16_YC }, { R_625P, F_24 } },
  { { R_525I, F_24 }, { R_625I } },
  { { R_625I }, { R_288P } },
  { { R_240P }, { R_525I } },
  { { R_525I }, { R_QVGA } },
  { { R_VGA }, { R_625I } },
};

GST_START_TEST (test_change_between_frames)
{
  const Spec *specs = changes[__i__];
  g_autoptr (Stream) before = stream_new (specs[0], 4);
  g_autoptr (Stream) after = stream_new (specs[1], 4);
  g_autoptr (Run) run = NULL;
  /* A frame of 240p cannot be told from the first field that follows it. */
  guint ambiguous = specs[0].raster == R_240P;
  guint count;

  g_byte_array_append (before->bytes, after->bytes->data, after->bytes->len);
  run = run_whole (before->bytes, 65536);
  count = run->samples->len;
  assert_equals_int (count, 8);
  run_check_exact (run, 0, &specs[0], 0, 4);
  run_check_exact (run, 4 + ambiguous, &specs[1], ambiguous, 4 - ambiguous);
  fail_unless (ABS (GST_CLOCK_DIFF (GST_BUFFER_PTS (run_buffer (run, 7)),
                   frame_time (&specs[0], 4) + frame_time (&specs[1], 3))) <
      2 * GST_MSECOND);
}
GST_END_TEST;

GST_START_TEST (test_change_within_frames)
{
  const Spec *specs = changes[__i__];
  g_autoptr (Stream) before = stream_new (specs[0], 5);
  g_autoptr (Stream) after = stream_new (specs[1], 5);
  g_autoptr (Run) run = NULL;
  guint cut = stream_sav (after, 0, 170) + 77, count;

  g_byte_array_set_size (before->bytes, stream_sav (before, 4, 120) + 501);
  g_byte_array_append (
      before->bytes, after->bytes->data + cut, after->bytes->len - cut);
  run = run_whole (before->bytes, 65536);
  count = run->samples->len;
  fail_unless (count >= 8 && count <= 10, "%u frames", count);
  run_check_exact (run, 0, &specs[0], 0, 4);
  run_check_exact (run, count - 3, &specs[1], 2, 3);
  if (specs[0].raster != R_240P)
    run_check_exact (run, count - 4, &specs[1], 1, 1);
  for (guint i = 1; i < count; i++)
    fail_unless (GST_BUFFER_PTS (run_buffer (run, i)) >
        GST_BUFFER_PTS (run_buffer (run, i - 1)));
}
GST_END_TEST;

static void
check_error (const GByteArray *bytes, const gchar *expected)
{
  g_autoptr (Run) run = run_whole (bytes, 4096);
  g_autofree gchar *message = run_message (run, GST_MESSAGE_ERROR);

  fail_unless (message && strstr (message, expected), "\"%s\" lacks \"%s\"",
      message, expected);
  assert_equals_int (run->samples->len, 0);
}

GST_START_TEST (test_errors_say_what_was_found)
{
  g_autoptr (Stream) stream = stream_new ((Spec){ R_525I }, 3);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  const guint8 *data = stream->bytes->data;

  check_error (bytes, "empty");
  replace_bytes (bytes, 0, 0, NULL, 500000);
  check_error (bytes, "no BT.656 timing codes in 500000 bytes");
  for (guint i = 0; i < bytes->len; i++)
    bytes->data[i] &= ~4;
  check_error (bytes, "bits never change");
  memset (bytes->data, 0, bytes->len);
  check_error (bytes, "constant 0x00");

  replace_bytes (
      bytes, 0, bytes->len, data + stream_eav (stream, 0, 300) - 379, 35391);
  check_error (bytes, "21 lines of 525-line video, but no vertical sync");

  g_byte_array_set_size (bytes, 0);
  for (guint line = 1; line < 574; line++)
    g_byte_array_append (bytes, data + stream_sav (stream, 0, line) + 4, 1444);
  check_error (bytes, "EAV codes, but no SAV");

  g_byte_array_set_size (bytes, 0);
  for (guint line = 1; line < 574; line++)
    g_byte_array_append (bytes, data + stream_eav (stream, 0, line), 1716 - 30);
  check_error (bytes, "lines of 705 samples");
}
GST_END_TEST;

GST_START_TEST (test_endless_garbage)
{
  gboolean live = __i__;
  g_autoptr (Run) run = live ? run_new_live () : run_new ("", NULL, NULL);
  g_autoptr (Stream) stream = stream_new ((Spec){ R_625I }, 2);
  g_autoptr (GByteArray) noise = g_byte_array_new ();
  g_autofree gchar *message = NULL;

  replace_bytes (noise, 0, 0, NULL, 1 << 20);
  for (guint i = 0; i < 130; i++)
    run_push (run, noise, 1 << 20);
  assert_equals_int (run->flow, live ? GST_FLOW_OK : GST_FLOW_ERROR);
  message = run_message (run, live ? GST_MESSAGE_WARNING : GST_MESSAGE_ERROR);
  fail_unless (message && strstr (message, "no BT.656 timing codes"));
  fail_if (
      gst_bus_pop_filtered (run->bus, GST_MESSAGE_WARNING | GST_MESSAGE_ERROR));
  if (live) {
    run_push (run, stream->bytes, 65536);
    run_finish (run);
    run_check_all (run, &stream->spec, 0, 2);
  }
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_every_one_bit_error, 0, 2);
  tcase_add_loop_test (
      tcase, test_missing_codes_cost_nothing, 0, G_N_ELEMENTS (edge_lines));
  tcase_add_loop_test (
      tcase, test_false_codes_cost_nothing, 0, G_N_ELEMENTS (edge_lines));
  tcase_add_loop_test (tcase, test_stuck_v_is_coasted_over, 0, 2);
  tcase_add_loop_test (tcase, test_stretched_line_costs_nothing, 0, 4);
  tcase_add_loop_test (tcase, test_lost_byte_costs_one_line, 0, N_FORMS);
  tcase_add_loop_test (tcase, test_dropped_line, 0, N_STANDARD_RASTERS);
  tcase_add_loop_test (tcase, test_repeated_line, 0, N_STANDARD_RASTERS);
  tcase_add_loop_test (tcase, test_64k_lost_or_noise, 0, 28);
  tcase_add_test (tcase, test_moving_row_is_interpolated);
  tcase_add_loop_test (tcase, test_time_runs_across_signal_loss, 0, 4);
  tcase_add_loop_test (
      tcase, test_change_between_frames, 0, G_N_ELEMENTS (changes));
  tcase_add_loop_test (
      tcase, test_change_within_frames, 0, G_N_ELEMENTS (changes));
  tcase_add_test (tcase, test_errors_say_what_was_found);
  tcase_add_loop_test (tcase, test_endless_garbage, 0, 2);
}
