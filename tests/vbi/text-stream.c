/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* vbidec's events, timestamps and messages. */

#include "tests/vbi/text-tape.h"

static Tape *
tape_with_two_channels (void)
{
  Tape *tape = tape_new (625, 100);

  tape_add_captions (tape, 10, 1, RU2 "A" EDM RU2 "B");
  tape_add_captions (tape, 50, 3, RU2 "X" EDM);
  tape_add_captions (tape, 70, 1, RU2 CR "C");
  return tape;
}

static void
assert_takes (Player *player, const gchar *expected)
{
  g_autofree gchar *cues = player_take_cues (player);

  assert_equals_string (cues, expected);
}

static void
push_segment (Player *player, GstClockTime start, GstClockTime time)
{
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.start = start;
  segment.time = time;
  gst_harness_push_event (player->harness, gst_event_new_segment (&segment));
}

GST_START_TEST (test_absence_is_explained)
{
  static const gchar *const lines[][2] = {
    { "", "neither captions nor teletext" },
    { "! capsfilter caps=application/x-scc", "No captions were found" },
    { "! capsfilter caps=application/x-t42", "No teletext was found" },
    { "! capsfilter caps=application/x-teletext", "No teletext was found" },
    { "channel=cc2", "in CC2. Try channel=cc1 or channel=cc3." },
  };
  g_autoptr (Tape) tape =
      __i__ == 4 ? tape_with_two_channels () : tape_new (625, 5);
  g_auto (Player) player = player_run (tape, lines[__i__][0]);
  g_autofree gchar *warning = player_take_warning (&player);

  fail_unless (strstr (warning, lines[__i__][1]), "got '%s'", warning);
}
GST_END_TEST;

GST_START_TEST (test_time_moves_on_during_a_cue)
{
  g_autoptr (Tape) tape = tape_with_two_channels ();
  g_auto (Player) player = player_new (tape, "");
  GstClockTime covered = 0, start, duration;
  GstEvent *event;

  player_push (&player, 0, 40);
  for (; (event = gst_harness_try_pull_event (player.harness));
       gst_event_unref (event)) {
    if (GST_EVENT_TYPE (event) != GST_EVENT_GAP)
      continue;
    gst_event_parse_gap (event, &start, &duration);
    assert_equals_uint64 (start, covered);
    covered = start + duration;
  }
  assert_equals_uint64 (covered, tape_time (tape, 40));
}
GST_END_TEST;

GST_START_TEST (test_seek_keeps_the_channel)
{
  g_autoptr (Tape) tape = tape_with_two_channels ();
  g_auto (Player) player = player_new (tape, "");

  player_push (&player, 0, 30);
  assert_takes (&player, "12-13 A|");
  gst_harness_push_event (player.harness, gst_event_new_flush_start ());
  gst_harness_push_event (player.harness, gst_event_new_flush_stop (TRUE));
  push_segment (&player, tape_time (tape, 45), tape_time (tape, 45));
  player_push (&player, 45, 100);
  gst_harness_push_event (player.harness, gst_event_new_eos ());
  assert_takes (&player, "74-100 C|");
}
GST_END_TEST;

GST_START_TEST (test_timestamps_are_stream_times)
{
  g_autoptr (Tape) tape = tape_with_two_channels ();
  g_auto (Player) player = player_new (tape, "");

  push_segment (&player, tape_time (tape, 10), 0);
  player_push (&player, 10, 20);
  assert_takes (&player, "2-3 A|");
  push_segment (&player, 0, 0);
  assert_takes (&player, "7-10 B|");
}
GST_END_TEST;

GST_START_TEST (test_untimed_and_repeated_frames)
{
  g_autoptr (Tape) tape = tape_with_two_channels ();
  g_auto (Player) player = player_new (tape, "");

  for (guint i = 0; i < 16; i++) {
    GstBuffer *frame = tape_frame (tape, i > 12 ? i - 1 : i);

    GST_BUFFER_PTS (frame) = GST_BUFFER_DURATION (frame) = GST_CLOCK_TIME_NONE;
    if (i == 13)
      GST_BUFFER_FLAG_SET (frame, GST_BUFFER_FLAG_GAP);
    gst_harness_push (player.harness, frame);
  }
  assert_takes (&player, "12-14 A|");
}
GST_END_TEST;

GST_START_TEST (test_channel_changes_while_playing)
{
  g_autoptr (Tape) tape = tape_with_two_channels ();
  g_auto (Player) player = player_new (tape, "");

  player_push (&player, 0, 30);
  gst_harness_set (player.harness, "vbidec", "channel", 3, NULL);
  player_push (&player, 30, 100);
  assert_takes (&player, "12-13 A|17-30 B|52-53 X|");
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_absence_is_explained, 0, 5);
  tcase_add_test (tcase, test_time_moves_on_during_a_cue);
  tcase_add_test (tcase, test_seek_keeps_the_channel);
  tcase_add_test (tcase, test_timestamps_are_stream_times);
  tcase_add_test (tcase, test_untimed_and_repeated_frames);
  tcase_add_test (tcase, test_channel_changes_while_playing);
}
