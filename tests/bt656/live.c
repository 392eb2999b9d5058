/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse behind a live source: its timestamps, flags and decoded words. */

#include "gst/shared/gstakmeta.h"
#include "tests/bt656/run.h"

#define FRAME_SIZE 1080000
#define FRAME_TIME (40 * GST_MSECOND)

static const Spec spec = { R_625I };

static void
push_timed (Run *run, GstBuffer *buffer, GstClockTime time)
{
  GST_BUFFER_PTS (buffer) = time;
  assert_equals_int (gst_pad_push (run->harness->srcpad, buffer), GST_FLOW_OK);
}

static GstBuffer *
wrap_frame (const Stream *stream, guint frame)
{
  return wrap_bytes (
      stream->bytes, frame * FRAME_SIZE, (frame + 1) * FRAME_SIZE);
}

/* The source's clock is 1 % slow, and its buffers have nothing to do with
 * frames. */
GST_START_TEST (test_timestamps_follow_upstream)
{
  static const guint sizes[] = { 512, 65536, 1000003, 2500000 };
  g_autoptr (Stream) stream = stream_new (spec, 8);
  g_autoptr (Run) run = run_new_live ();
  guint size = sizes[__i__], length = stream->bytes->len;

  for (guint at = 400000; at < length; at += size)
    push_timed (run, wrap_bytes (stream->bytes, at, MIN (at + size, length)),
        GST_SECOND +
            gst_util_uint64_scale (at, FRAME_TIME * 101, FRAME_SIZE * 100));
  run_finish (run);
  assert_equals_int (run->samples->len, 7);
  run_check_exact (run, 0, &spec, 1, 7);
  for (guint i = 0; i < 7; i++)
    fail_unless (
        ABS (GST_CLOCK_DIFF (GST_BUFFER_PTS (run_buffer (run, i)),
            GST_SECOND + (i + 1) * FRAME_TIME * 101 / 100)) < GST_MSECOND);
}
GST_END_TEST;

GST_START_TEST (test_overrun_leaves_a_gap_in_time)
{
  g_autoptr (Stream) stream = stream_new (spec, 6);
  g_autoptr (Run) run = run_new_live ();
  g_autoptr (GstMessage) qos = NULL;

  for (guint frame = 0; frame < 6; frame++) {
    GstBuffer *buffer = wrap_frame (stream, frame);

    GST_BUFFER_FLAG_SET (buffer,
        frame == 3       ? GST_BUFFER_FLAG_DISCONT
            : frame == 4 ? GST_BUFFER_FLAG_GAP
                         : 0);
    push_timed (run, buffer, (frame + (frame >= 3 ? 10 : 0)) * FRAME_TIME);
  }
  run_finish (run);
  run_check_exact (run, 0, &spec, 0, 6);
  for (guint i = 0; i < 6; i++) {
    assert_equals_uint64 (GST_BUFFER_PTS (run_buffer (run, i)),
        (i + (i >= 3 ? 10 : 0)) * FRAME_TIME);
    assert_equals_int (
        GST_BUFFER_IS_DISCONT (run_buffer (run, i)), i == 0 || i == 3);
    assert_equals_int (
        GST_BUFFER_FLAG_IS_SET (run_buffer (run, i), GST_BUFFER_FLAG_GAP),
        i == 4);
  }
  fail_unless ((qos = gst_bus_pop_filtered (run->bus, GST_MESSAGE_QOS)));
}
GST_END_TEST;

/* The end of frame 2 and the start of frame 5 would pass for one frame. */
GST_START_TEST (test_long_loss_joins_no_frames)
{
  g_autoptr (Stream) stream = stream_new (spec, 8);
  g_autoptr (Run) run = run_new_live ();
  const guint quarter = FRAME_SIZE / 4, first_lost = 8 + __i__;

  for (guint i = 0; i < 32; i++) {
    GstBuffer *buffer;

    if (i >= first_lost && i < 22)
      continue;
    buffer = wrap_bytes (stream->bytes, i * quarter, (i + 1) * quarter);
    GST_BUFFER_DURATION (buffer) = FRAME_TIME / 4;
    GST_BUFFER_FLAG_SET (buffer, i == 22 ? GST_BUFFER_FLAG_DISCONT : 0);
    push_timed (run, buffer, i * FRAME_TIME / 4);
  }
  run_finish (run);
  assert_equals_int (run->samples->len, 4);
  run_check_exact (run, 0, &spec, 0, 2);
  run_check_exact (run, 2, &spec, 6, 2);
  for (guint i = 0; i < 4; i++)
    assert_equals_int (GST_BUFFER_IS_DISCONT (run_buffer (run, i)), i % 2 == 0);
  assert_equals_uint64 (GST_BUFFER_PTS (run_buffer (run, 2)), 6 * FRAME_TIME);
}
GST_END_TEST;

/* A frame leaves as soon as its bytes are in, within the latency it reports. */
GST_START_TEST (test_latency)
{
  Spec own = { __i__ };
  g_autoptr (Stream) stream = stream_new (own, 6);
  g_autoptr (Run) run = run_new_live ();
  guint start = 0;

  for (guint frame = 0; frame < 5; frame++) {
    guint end = stream_eav (stream, frame + 1, 12);

    push_timed (run, wrap_bytes (stream->bytes, start, end),
        frame ? GST_CLOCK_TIME_NONE : 0);
    start = end;
  }
  assert_equals_int (run->samples->len, 5);
  fail_unless (gst_harness_query_latency (run->harness) >=
      frame_time (&own, 1) * 103 / 100);
  fail_unless (gst_harness_query_latency (run->harness) <=
      frame_time (&own, 1) * 11 / 10);
}
GST_END_TEST;

/* Polling jitters, so that two pairs may arrive within one frame. */
GST_START_TEST (test_no_caption_is_lost_or_doubled)
{
  static const guint arrivals[] = { 0, 2, 2, 3, 5 };
  static const gint expected[] = { 0, -1, 1, 2, 3, 4 };
  g_autoptr (Stream) stream = stream_new (spec, 6);
  g_autoptr (Run) run = run_new_live ();

  for (guint frame = 0; frame < 6; frame++) {
    GstBuffer *buffer = wrap_frame (stream, frame);

    for (guint pair = 0; pair < G_N_ELEMENTS (arrivals); pair++) {
      AkVbiWords words = { 0 };

      ak_vbi_words_set (&words, AK_VBI_CC1, 0x4140 + pair);
      if (arrivals[pair] == frame)
        gst_buffer_add_ak_words_meta (buffer, &words, 40000 + pair);
    }
    push_timed (run, buffer, frame * FRAME_TIME);
  }
  run_finish (run);
  for (guint i = 0; i < 6; i++) {
    const GstAkWordsMeta *meta =
        gst_buffer_get_ak_words_meta (run_buffer (run, i));

    assert_equals_int (
        meta ? meta->words.word[AK_VBI_CC1] - 0x4140 : -1, expected[i]);
  }
}
GST_END_TEST;

GST_START_TEST (test_flush_drops_what_is_held)
{
  g_autoptr (Stream) stream = stream_new (spec, 5);
  g_autoptr (Run) run = run_new_live ();
  GstSegment segment;

  push_timed (
      run, wrap_bytes (stream->bytes, 0, 5 * FRAME_SIZE / 2), GST_SECOND);
  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (run->harness, gst_event_new_flush_start ());
  gst_harness_push_event (run->harness, gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (run->harness, gst_event_new_segment (&segment));
  push_timed (run, wrap_frame (stream, 4), 0);
  run_finish (run);
  assert_equals_int (run->samples->len, 3);
  run_check_exact (run, 2, &spec, 4, 1);
  assert_equals_uint64 (GST_BUFFER_PTS (run_buffer (run, 2)), 0);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_timestamps_follow_upstream, 0, 4);
  tcase_add_test (tcase, test_overrun_leaves_a_gap_in_time);
  tcase_add_loop_test (tcase, test_long_loss_joins_no_frames, 0, 4);
  tcase_add_loop_test (tcase, test_latency, 0, N_STANDARD_RASTERS);
  tcase_add_test (tcase, test_no_caption_is_lost_or_doubled);
  tcase_add_test (tcase, test_flush_drops_what_is_held);
}
