/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* vbidec turns CEA-608 captions into cues. */

#include "tests/vbi/text-tape.h"

#include <gst/video/video.h>

#define MARKUP "! capsfilter caps=text/x-raw,format=pango-markup"

/* Each part is sent from a multiple of 20 frames, and the tape has 100. */
static const struct
{
  const gchar *parts[5], *cues;
} scripts[] = {
  /* NOLINTBEGIN(bugprone-suspicious-missing-comma): codes join the text. */
  /* Pop-on. */
  { { RCL ROW_14 "ONE" ROW_15 "TWO", EOC RCL ENM ROW_15 "THREE", EOC, EDM },
      "20-40 ONE\nTWO|40-60 THREE|" },
  { { RCL ROW_15 "TO THE END", EOC }, "20-100 TO THE END|" },
  { { RCL ROW_15 "AGAIN", EOC, EOC, EOC, EDM }, "20-40 AGAIN|60-80 AGAIN|" },
  { { RCL ROW_15 "NEVER", ENM EOC }, "" },
  /* Special and extended characters, and the basic set's exceptions. */
  { { RCL ROW_15 "\x11\x37\x11\x37 E\x12\x21\x12\x21t\x5c s\x13\x34\x13\x34",
        EOC },
      "20-100 ♪ Été ß|" },
  { { RCL ROW_15 "0123456789012345678901234567890X", "YZ" EOC },
      "21-100 0123456789012345678901234567890Z|" },
  { { RCL ROW_15 "A\x17\x23\x17\x23"
                 "B",
        EOC },
      "20-100 A B|" },
  /* Roll-up. */
  { { RU2 CR ROW_15 "FIRST ROW", RU2 CR ROW_15 "SECOND", "  ROX" BS "W", CR,
        EDM },
      "6-26 FIRST ROW|26-80 SECOND ROW|" },
  { { RU2 CR "NO RETURN", ROW_15 "NEXT" }, "4-22 NO RETURN|22-100 NEXT|" },
  { { RU2 CR "GONE", CR, CR }, "4-40 GONE|" },
  { { "MID-ROW", RU2 CR "NEXT" }, "0-24 MID-ROW|24-100 NEXT|" },
  { { RCL ROW_15 "POP", EOC, RU2 "ROLL", RCL ROW_15 "POP", EOC },
      "20-40 POP|42-80 ROLL|80-100 POP|" },
  { { RU2 CR "ONE", ROW_15 DER, "TWO" }, "4-22 ONE|40-100 TWO|" },
  { { RU2 CR "NO", BS BS, "OK" }, "4-22 NO|40-100 OK|" },
  { { RU2 CR "X" BS "OK" }, "7-100 OK|" },
  { { RU2 CR "FAULT", BS BS BS "IR" }, "4-100 FAIR|" },
  /* The row is resumed at column 4, and two more. */
  { { RU2 CR "RESUME",
        RU2 "\x14\x72\x14\x72\x17\x22\x17\x22"
            "D" },
      "4-100 RESUMED|" },
  /* Paint-on. */
  { { RDC ROW_15 "NO", BS BS, "OK" }, "4-20 NO|40-100 OK|" },
  { { RDC ROW_15 "OX" BS "K" }, "4-100 OK|" },
  { { RDC ROW_14 "PAINT" ROW_15 "ED", EDM RDC ROW_15 "NEXT", EDM },
      "4-20 PAINT\nED|26-40 NEXT|" },
  { { RDC ROW_14 "ONE", "", RDC ROW_15 "TWO", ROW_14 "SIX", ROW_15 DER },
      "4-44 ONE|44-62 ONE\nTWO|62-82 SIX\nTWO|82-100 SIX|" },
  /* The text service shares the channel. */
  { { RCL ROW_15 "CAP" RTD "TEXT" CR RCL "TION", EOC }, "20-100 CAPTION|" },
  /* NOLINTEND(bugprone-suspicious-missing-comma) */
};

static Tape *
tape_of_script (guint index, guint channel)
{
  Tape *tape = tape_new (525, 100);

  for (guint i = 0; i < 5 && scripts[index].parts[i]; i++)
    tape_add_captions (tape, 20 * i, channel, scripts[index].parts[i]);
  return tape;
}

GST_START_TEST (test_script)
{
  guint index = __i__ / 4, channel = 1 + __i__ % 4;
  g_autoptr (Tape) tape = tape_of_script (index, channel);
  g_autofree gchar *line = g_strdup_printf ("channel=cc%u", channel);

  /* Text that comes before any control code can only be a field's first
   * channel's. */
  if (channel % 2 == 0 && scripts[index].parts[0][0] >= ' ')
    return;
  assert_cues (tape, "", scripts[index].cues);
  assert_cues (tape, line, scripts[index].cues);
}
GST_END_TEST;

GST_START_TEST (test_channels_do_not_mix)
{
  g_autoptr (Tape) tape = tape_new (525, 60);

  tape_add_captions (tape, 0, 1, RCL ROW_15 "ON");
  tape_add_captions (tape, 5, 2, RCL ROW_15 "TWO" EOC);
  tape_add_captions (tape, 13, 1, RCL "E" EOC);
  tape_add_captions (tape, 1, 4, RCL ROW_15 "FO");
  tape_add_captions (tape, 6, 3, "\x01\x03XDS!\x0f\x20");
  tape_add_captions (tape, 10, 3, RU2 "THREE");
  tape_add_captions (tape, 15, 4, RCL "UR" EOC);
  tape_add_captions (tape, 30, 3, EDM);
  assert_cues (tape, "", "16-60 ONE|");
  assert_cues (tape, "channel=cc2", "11-60 TWO|");
  assert_cues (tape, "channel=cc3", "12-30 THREE|");
  assert_cues (tape, "channel=cc4", "18-60 FOUR|");
}
GST_END_TEST;

/* Either copy of a command may be damaged, in either byte. */
GST_START_TEST (test_damaged_command_acts_once)
{
  g_autoptr (Tape) tape = tape_new (525, 40);

  tape_add_captions (tape, 0, 1, RCL ROW_15 "AB");
  tape_add_captions (tape, 20, 1, EOC);
  tape->pairs[4][0] ^= 0x0100;
  tape->pairs[20 + __i__ / 2][0] ^= __i__ % 2 ? 0x0200 : 0x0002;
  assert_cues (tape, "", __i__ < 2 ? "21-40 A■|" : "20-40 A■|");
}
GST_END_TEST;

GST_START_TEST (test_text_stays_text_in_markup)
{
  g_autoptr (Tape) tape = tape_new (525, 40);

  tape_add_captions (
      tape, 0, 1, RCL ROW_15 "<b>R&D's\x11\x2e\x11\x2eup\x11\x29\x11\x29red");
  tape_add_captions (tape, 20, 1, EOC);
  assert_cues (tape, "", "20-40 <b>R&D's up red|");
  assert_cues (tape, MARKUP,
      "20-40 &lt;b&gt;R&amp;D's <i>up</i> "
      "<span foreground=\"#ff0000\"><u>red</u></span>|");
}
GST_END_TEST;

GST_START_TEST (test_long_cue_is_divided_only_for_a_muxer)
{
  g_autoptr (Tape) tape = tape_new (625, 900);

  tape_add_captions (tape, 0, 1, RCL ROW_15 "AB" EOC);
  assert_cues (tape, "", "5-900 AB|");
  assert_cues (tape, "interleave=true", "5-755 AB|755-900 AB|");
}
GST_END_TEST;

GST_START_TEST (test_immediate_text_comes_with_each_frame)
{
  g_autoptr (Tape) tape = tape_new (525, 10);

  tape_add_captions (tape, 0, 3, RU2 "X");
  tape_add_captions (tape, 1, 1, RU2 "ABCD");
  tape_add_captions (tape, 6, 1, EDM);
  assert_cues (tape, "immediate=true", "2-3 X|3-4 AB|4-5 ABCD|5-6 ABCD|");
}
GST_END_TEST;

/* A video decoder's meta, with several pairs a frame and CEA-708 among them. */
GST_START_TEST (test_caption_meta_of_a_video_decoder)
{
  static const guint8 cc_data[] = { 0xFC, 0x94, 0x20, 0xFF, 0x02, 0x21, 0xFC,
    0xC1, 0xC2, 0xF8, 0xC1, 0xC1, 0xFC, 0x94, 0x2F, 0xFC, 0x94, 0x2F };
  g_autoptr (Tape) tape = tape_new (525, 3);
  g_auto (Player) player = player_new (tape, "");
  GstBuffer *frame = tape_frame (tape, 1);
  g_autofree gchar *cues = NULL;

  gst_buffer_add_video_caption_meta (
      frame, GST_VIDEO_CAPTION_TYPE_CEA708_RAW, cc_data, sizeof cc_data);
  gst_harness_push (player.harness, frame);
  player_push (&player, 2, 3);
  gst_harness_push_event (player.harness, gst_event_new_eos ());
  cues = player_take_cues (&player);
  assert_equals_string (cues, "1-3 AB|");
}
GST_END_TEST;

GST_START_TEST (test_scc)
{
  g_autoptr (Tape) tape = tape_new (525, 100);
  g_auto (Player) player = { 0 };
  g_autoptr (GString) file = NULL;

  tape_add_captions (tape, 0, 1, RCL "AB" EOC);
  tape_add_captions (tape, 61, 1, EDM);
  tape_add_captions (tape, 2, 3, "\x01\x03XDS!\x0f\x20" RU2 "C");
  tape->pairs[30][0] = 0x8080;
  player = player_run (tape,
      __i__ ? "channel=cc3 ! capsfilter caps=application/x-scc"
            : "! capsfilter caps=application/x-scc");
  file = player_take_bytes (&player);
  assert_equals_string (file->str,
      __i__ ? "Scenarist_SCC V1.0\n\n00:00:00;06\t1525 1525 4380\n\n"
            : "Scenarist_SCC V1.0\n\n00:00:00;00\t9420 9420 c1c2\n\n"
              "00:00:00;03\t942f 942f\n\n00:00:02;01\t942c 942c\n\n");
}
GST_END_TEST;

GST_START_TEST (test_scc_counts_drop_frames)
{
  static const guint frames[] = { 1799, 1800, 17981, 17982, 19782, 107892 };
  g_autoptr (Tape) tape = tape_new (525, 1);
  g_auto (Player) player =
      player_new (tape, "! capsfilter caps=application/x-scc");
  g_autoptr (GString) file = NULL;
  GstVideoTimeCode *code = gst_video_time_code_new (
      30000, 1001, NULL, GST_VIDEO_TIME_CODE_FLAGS_DROP_FRAME, 0, 0, 0, 0, 1);
  g_autofree gchar *expected = NULL;
  GstBuffer *frame;

  tape_add_captions (tape, 0, 1, "AB");
  frame = tape_frame (tape, 0);
  GST_BUFFER_PTS (frame) = tape_time (tape, frames[__i__]);
  gst_harness_push (player.harness, frame);
  gst_harness_push_event (player.harness, gst_event_new_eos ());
  file = player_take_bytes (&player);
  gst_video_time_code_add_frames (code, frames[__i__]);
  expected = gst_video_time_code_to_string (code);
  gst_video_time_code_free (code);
  fail_unless (strstr (file->str, expected), "%s in %s", expected, file->str);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_script, 0, 4 * G_N_ELEMENTS (scripts));
  tcase_add_test (tcase, test_channels_do_not_mix);
  tcase_add_loop_test (tcase, test_damaged_command_acts_once, 0, 4);
  tcase_add_test (tcase, test_text_stays_text_in_markup);
  tcase_add_test (tcase, test_long_cue_is_divided_only_for_a_muxer);
  tcase_add_test (tcase, test_immediate_text_comes_with_each_frame);
  tcase_add_test (tcase, test_caption_meta_of_a_video_decoder);
  tcase_add_loop_test (tcase, test_scc, 0, 2);
  tcase_add_loop_test (tcase, test_scc_counts_drop_frames, 0, 6);
}
