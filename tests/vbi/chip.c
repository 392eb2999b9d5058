/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Words that a chip decoded, joined with the sliced ones. */

#include "gst/shared/gstakmeta.h"
#include "tests/vbi/frames.h"

/* A letter stands for a pair, and a space parts the frames. */
static const struct
{
  const gchar *line, *chip, *out;
} stories[] = {
  /* The chip alone, as on the AK8856; it may fall behind and catch up. */
  { ". . . .", "A B B C", "A B B C" },
  { ". . . .", "A . BC D", "A . BC D" },
  /* On time. */
  { "A B B C", "A B B C", "A B B C" },
  { "A B . C", "A B B C", "A B B C" },
  { "A . . C", "A B B C", "A B B C" },
  /* A frame late. */
  { "A B B C .", ". A B B C", "A B B C ." },
  { "A B . D E", ". A B C D", "A B . CD E" },
  { "A . . D E", ". A B C D", "A . B CD E" },
  { "A B . C D", ". A B B C", "A B . BC D" },
  /* A pair that may be this frame's copy is taken for one. */
  { "A . B C D", ". A B B C", "A . B C D" },
  /* Now late, now on time. */
  { "A B C . E", "A . BC D E", "A B C D E" },
  { "A . C D", "A . BC D", "A . BC D" },
  /* The chip misreads: the line wins. */
  { "A B C", "A X C", "A B C" },
  { "A . C D", "A B X D", "A B C D" },
  { "A B C D", ". A X C", "A B C D" },
};

static void
add_chip_word (GstBuffer *frame, AkVbiService service, guint16 word)
{
  AkVbiWords words = { 0 };

  ak_vbi_words_set (&words, service, word);
  gst_buffer_add_ak_words_meta (frame, &words, 0);
}

static void
append_letters (GString *out, GstBuffer *frame, AkVbiService field)
{
  GstVideoCaptionMeta *meta = gst_buffer_get_video_caption_meta (frame);

  if (out->len)
    g_string_append_c (out, ' ');
  if (!meta)
    g_string_append_c (out, '.');
  for (gsize at = 3 * field; meta && at < meta->size; at += 6)
    g_string_append_c (out, meta->data[at + 1] & 0x7F);
}

GST_START_TEST (test_no_pair_lost_or_doubled)
{
  g_auto (GStrv) lines = g_strsplit (stories[__i__].line, " ", 0);
  g_auto (GStrv) chips = g_strsplit (stories[__i__].chip, " ", 0);

  for (AkVbiService field = AK_VBI_CC1; field <= AK_VBI_CC2; field++) {
    g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_525I);
    g_autoptr (GString) out = g_string_new (NULL);

    for (guint i = 0; lines[i]; i++) {
      GstBuffer *frame;

      if (*lines[i] != '.')
        rig_draw (rig, field ? 284 : 21, field, pair_of (*lines[i], 'x'));
      frame = rig_take_frame (rig);
      for (const gchar *letter = chips[i]; g_ascii_isalpha (*letter); letter++)
        add_chip_word (frame, field, pair_of (*letter, 'x'));
      rig_push (rig, frame);
      append_letters (out, rig->out, field);
    }
    assert_equals_string (out->str, stories[__i__].out);
  }
}
GST_END_TEST;

GST_START_TEST (test_scaled_frames)
{
  g_autoptr (Rig) rig = rig_new_rows ("UYVY", 176, 144, "");

  for (guint i = 0; i < 40; i++) {
    GstBuffer *frame = rig_take_frame (rig);

    add_chip_word (frame, AK_VBI_CC1, 0x49C8);
    add_chip_word (frame, AK_VBI_VBID, 0x0C2);
    rig_push (rig, frame);
    assert_captions (rig, "2:8cc8490c8080");
    assert_pairs (rig, 0x49C8, NONE);
    assert_equals_int (rig_word (rig, "vbid"), 0x0C2);
    assert_equals_int (gst_buffer_get_video_afd_meta (rig->out)->afd, 10);
  }
  assert_equals_int (rig_stat (rig, "cc1-from-chip"), 40);
  assert_equals_int (rig_stat (rig, "vbid-received"), 40);
  fail_if (gst_bus_pop_filtered (rig->bus, GST_MESSAGE_WARNING));
}
GST_END_TEST;

GST_START_TEST (test_wss_prefers_the_line)
{
  static const struct
  {
    gint line, chip, out;
  } cases[] = { { 7, 8, 7 }, { NONE, 8, 8 }, { 3, 8, 8 }, { NONE, 3, NONE } };
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_625I);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstBuffer *frame;

    if (cases[i].line != NONE)
      rig_draw (rig, 23, AK_VBI_WSS, cases[i].line);
    frame = rig_take_frame (rig);
    add_chip_word (frame, AK_VBI_WSS, cases[i].chip);
    rig_push (rig, frame);
    assert_equals_int (rig_word (rig, "wss"), cases[i].out);
  }
  assert_equals_int (rig_stat (rig, "wss-errors"), 2);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_no_pair_lost_or_doubled, 0, G_N_ELEMENTS (stories));
  tcase_add_test (tcase, test_scaled_frames);
  tcase_add_test (tcase, test_wss_prefers_the_line);
}
