/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* vbidec turns teletext pages into cues, and passes packets on. */

#include "tests/vbi/text-tape.h"

#include <libzvbi.h>

#define SUBTITLE (C4_ERASE | C6_SUBTITLE)

GST_START_TEST (test_one_cue_for_each_page_shown)
{
  g_autoptr (Tape) tape = tape_new (625, 100);

  tape_add_subtitle (tape, 5, 0x888, "Good evening");
  tape_add_subtitle (tape, 15, 0x888, "Good evening");
  tape_add_subtitle (tape, 30, 0x888, "and welcome");
  tape_add_subtitle (tape, 50, 0x888, NULL);
  tape_add_subtitle (tape, 70, 0x888, "The end");
  assert_cues (tape, "", "5-30 Good evening|30-50 and welcome|70-100 The end|");
}
GST_END_TEST;

/* The rows follow the header by a frame, and no header ends the page. */
GST_START_TEST (test_page_that_is_never_ended)
{
  g_autoptr (Tape) tape = tape_new (625, 100);

  for (guint frame = 10; frame < 70; frame += 20) {
    tape_add_header (tape, frame, 0x888, SUBTITLE);
    tape_add_packet (tape, frame + 1, 8, 20, frame < 50 ? "\v\vA" : "\v\vC");
    tape_add_packet (tape, frame + 2, 8, 22, "out\v\vB\n\nout");
  }
  tape_add_header (tape, 98, 0x888, SUBTITLE);
  assert_cues (tape, "", "11-50 A\nB|51-98 C\nB|");
}
GST_END_TEST;

GST_START_TEST (test_same_text_after_a_blank_screen)
{
  g_autoptr (Tape) tape = tape_new (625, 60);

  tape_add_subtitle (tape, 5, 0x888, "No");
  tape_add_header (tape, 30, 0x888, SUBTITLE);
  tape_add_packet (tape, 35, 8, 22, "\r\v\vNo\n\n");
  assert_cues (tape, "", "5-30 No|35-60 No|");
}
GST_END_TEST;

/* A page that never has boxes is still read. */
GST_START_TEST (test_unboxed_row_of_a_cleared_page)
{
  g_autoptr (Tape) tape = tape_new (625, 60);

  tape_add_header (tape, 5, 0x888, SUBTITLE);
  tape_add_packet (tape, 5, 8, 1, "Ident");
  tape_add_packet (tape, 5, 8, 22, "\v\vBoxed");
  tape_add_header (tape, 30, 0x888, SUBTITLE);
  tape_add_packet (tape, 30, 8, 1, "Ident");
  tape_add_header (tape, 40, 0x777, SUBTITLE);
  tape_add_packet (tape, 40, 7, 22, "Plain");
  assert_cues (tape, "", "5-30 Boxed|");
  assert_cues (tape, "page=777", "40-60 Plain|");
}
GST_END_TEST;

GST_START_TEST (test_rows_are_added_without_erasing)
{
  g_autoptr (Tape) tape = tape_new (625, 60);

  tape_add_subtitle (tape, 5, 0x777, "Answer");
  tape_add_header (tape, 30, 0x777, C6_SUBTITLE);
  tape_add_packet (tape, 31, 7, 18, "\v\vQuestion");
  assert_cues (tape, "", "5-31 Answer|31-60 Question\nAnswer|");
}
GST_END_TEST;

GST_START_TEST (test_pages_are_told_apart)
{
  g_autoptr (Tape) tape = tape_new (625, 40);
  g_auto (Player) player = { 0 };
  g_autofree gchar *warning = NULL;

  tape_add_subtitle (tape, 1, 0x889, NULL);
  tape_add_header (tape, 2, 0x100, C4_ERASE);
  tape_add_header (tape, 2, 0x777, SUBTITLE);
  tape_add_packet (tape, 3, 1, 5, "Index \x17\x7f\x7f\x07page");
  tape_add_packet (tape, 3, 7, 22, "\v\vFirst");
  tape_add_header (tape, 4, 0x701, 0);
  tape_add_packet (tape, 4, 7, 20, "\v\vOf page 701");
  tape_add_subtitle (tape, 20, 0x888, "Second");
  assert_cues (tape, "", "3-40 First|");
  assert_cues (tape, "page=888", "20-40 Second|");
  assert_cues (tape, "page=100", "3-40 Index page|");

  player = player_run (tape, "page=889");
  warning = player_take_warning (&player);
  assert_equals_string (warning,
      "No subtitles were found on teletext page 889. Try page=777 or "
      "page=888.");
}
GST_END_TEST;

GST_START_TEST (test_any_header_ends_a_serial_page)
{
  g_autoptr (Tape) tape = tape_new (625, 20);

  tape_add_header (tape, 2, 0x888, SUBTITLE | C11_SERIAL);
  tape_add_packet (tape, 2, 8, 22, "\v\vKept");
  tape_add_header (tape, 2, 0x100, C11_SERIAL);
  tape_add_packet (tape, 3, 8, 20, "\v\vIts header was lost");
  assert_cues (tape, "", "2-20 Kept|");
}
GST_END_TEST;

GST_START_TEST (test_character_sets)
{
  g_autoptr (Tape) tape = tape_new (625, 20);
  guint8 *enhancement;

  tape_add_header (tape, 1, 0x150, SUBTITLE | C14_GERMAN);
  tape_add_packet (tape, 1, 1, 22, "\v\vGr}~e, Rene");
  /* The triplets go to row 22, put an acute e in column 12, and end. */
  enhancement = tape_add_packet (tape, 1, 1, 26, "");
  enhancement[2] = vbi_ham8 (0);
  for (gsize i = 0; i < 13; i++)
    vbi_ham24p (enhancement + 3 + 3 * i,
        i == 0       ? (40 + 22) | 0x04 << 6
            : i == 1 ? 12 | 0x12 << 6 | 'e' << 11
                     : 63 | 0x1F << 6 | 0x7F << 11);
  tape_add_subtitle (tape, 2, 0x888, "#5 Da");
  assert_cues (tape, "page=150", "1-20 Grüße, René|");
  assert_cues (tape, "page=888", "2-20 £5 Da|");
  assert_cues (tape, "page=888 region=4", "2-20 #5 Да|");
}
GST_END_TEST;

/* With nothing else on the page, and with digits that do make a cue. */
GST_START_TEST (test_warns_of_arabic_letters)
{
  g_autoptr (Tape) tape = tape_new (625, 20);
  g_auto (Player) player = { 0 };
  g_autofree gchar *warning = NULL;

  tape_add_header (tape, 1, 0x888, SUBTITLE | C12_TO_C14_ARABIC);
  tape_add_packet (tape, 1, 8, 22, __i__ ? "\v\vGHJ 12" : "\v\vGHJ");
  player = player_run (tape, "region=8");
  warning = player_take_warning (&player);
  fail_unless (strstr (warning, "page 888 has Arabic letters"), "%s", warning);
}
GST_END_TEST;

GST_START_TEST (test_colors_in_markup)
{
  g_autoptr (Tape) tape = tape_new (625, 9);

  tape_add_subtitle (tape, 1, 0x888, "<i>\x03& co");
  assert_cues (tape, "! capsfilter caps=text/x-raw,format=pango-markup",
      "1-9 &lt;i&gt; <span foreground=\"#ffff00\">&amp; co</span>|");
}
GST_END_TEST;

GST_START_TEST (test_repeats_mend_parity_errors)
{
  g_autoptr (Tape) tape = tape_new (625, 60);

  for (guint n = 0; n < 3; n++) {
    tape_add_header (tape, 10 * n, 0x888, SUBTITLE)[2 + n] ^= 0x10;
    tape_add_packet (tape, 10 * n, 8, 22, "\v\vWorn tape")[5 + n] ^= 0x04;
  }
  tape_add_header (tape, 40, 0x888, SUBTITLE);
  tape_add_packet (tape, 40, 8, 22, "\v\vSent once")[5] ^= 0x04;
  assert_cues (tape, "", "0-40 Worn tape|40-60 S nt once|");
}
GST_END_TEST;

GST_START_TEST (test_t42_is_the_packets_as_received)
{
  g_autoptr (Tape) tape = tape_new (625, 9);
  g_auto (Player) player = { 0 };
  g_autoptr (GString) file = NULL;

  tape_add_subtitle (tape, 1, 0x888, "Text");
  tape_add_packet (tape, 5, 1, 1, "Damaged")[0] ^= 0x03;
  player = player_run (tape, "! capsfilter caps=application/x-t42");
  file = player_take_bytes (&player);
  assert_equals_int (file->len, 4 * PACKET_SIZE);
  fail_if (memcmp (file->str, tape->packets[1]->data, tape->packets[1]->len));
  fail_if (memcmp (
      file->str + tape->packets[1]->len, tape->packets[5]->data, PACKET_SIZE));
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_test (tcase, test_one_cue_for_each_page_shown);
  tcase_add_test (tcase, test_page_that_is_never_ended);
  tcase_add_test (tcase, test_same_text_after_a_blank_screen);
  tcase_add_test (tcase, test_unboxed_row_of_a_cleared_page);
  tcase_add_test (tcase, test_rows_are_added_without_erasing);
  tcase_add_test (tcase, test_pages_are_told_apart);
  tcase_add_test (tcase, test_any_header_ends_a_serial_page);
  tcase_add_test (tcase, test_character_sets);
  tcase_add_loop_test (tcase, test_warns_of_arabic_letters, 0, 2);
  tcase_add_test (tcase, test_colors_in_markup);
  tcase_add_test (tcase, test_repeats_mend_parity_errors);
  tcase_add_test (tcase, test_t42_is_the_packets_as_received);
}
