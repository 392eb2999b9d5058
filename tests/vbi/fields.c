/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Captions keep their field in video that has been processed since capture. */

#include "tests/vbi/frames.h"

#include <math.h>

#define N_FRAMES 40
#define PADDING 0x8080
#define NTSC_RATE "framerate=30000/1001"

static guint16
text_pair (guint field, guint frame)
{
  return pair_of ((field ? 'a' : 'A') + frame % 26, '0' + frame % 10);
}

/* A command of CC1, sent twice, then text and padding, over and over. */
static guint16
caption_pair (guint field, guint frame)
{
  if (frame % 10 < 2)
    return pair_of (0x14, 0x20);
  return frame % 10 < 6 ? text_pair (field, frame) : PADDING;
}

/* For some frames, field 1's line is a line low, which puts it below field 2's.
 */
GST_START_TEST (test_field_slips_a_line)
{
  g_autoptr (Rig) rig =
      rig_new_rows ("UYVY", 720, 486, NTSC_RATE ",interlace-mode=interleaved");
  guint top = 1 + __i__;

  for (guint frame = 0; frame < N_FRAMES; frame++) {
    rig_draw (rig, top + (frame >= 12 && frame < 27 ? 2 : 0), AK_VBI_CC1,
        text_pair (0, frame));
    rig_draw (rig, top + 1, AK_VBI_CC2, text_pair (1, frame));
    rig_step (rig);
    assert_pairs (rig, text_pair (0, frame), text_pair (1, frame));
  }
}
GST_END_TEST;

/* The rows of the two fields before an edit at frame 20, and after it. */
static const struct
{
  gint before[2], after[2];
} edits[] = {
  { { 1, 2 }, { 3, 2 } },
  { { 3, 2 }, { 3, 2 } },
  { { 3, 2 }, { 1, 2 } },
  { { 1, 2 }, { 2, 3 } },
  { { 1, 2 }, { 2, NONE } },
};

/* Field 2 has only padding. The second copy of a command settles the fields. */
GST_START_TEST (test_commands_tell_field_1)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 32, NTSC_RATE);

  for (guint frame = 0; frame < 1000; frame++) {
    const gint *rows = frame < 20 ? edits[__i__].before : edits[__i__].after;

    rig_draw (rig, rows[0], AK_VBI_CC1, caption_pair (0, frame));
    if (rows[1] != NONE)
      rig_draw (rig, rows[1], AK_VBI_CC2, PADDING);
    rig_step (rig);
    if (frame != 0 && frame != 20)
      assert_pairs (
          rig, caption_pair (0, frame), rows[1] == NONE ? NONE : PADDING);
  }
}
GST_END_TEST;

/* Some encoders do this. Field 1 then falls silent, and later drops out. */
GST_START_TEST (test_field_2_with_the_commands_of_field_1)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 32, NTSC_RATE);

  for (guint frame = 0; frame < 500; frame++) {
    gint cc1 = frame < 20 ? caption_pair (0, frame) : PADDING;

    if (frame < 450)
      rig_draw (rig, 1, AK_VBI_CC1, cc1);
    rig_draw (rig, 2, AK_VBI_CC2, caption_pair (1, frame + 5));
    rig_step (rig);
    assert_pairs (rig, frame < 450 ? cc1 : NONE, caption_pair (1, frame + 5));
  }
}
GST_END_TEST;

GST_START_TEST (test_each_line_on_two_rows)
{
  g_autoptr (Rig) rig = rig_new_rows ("I420", 720, 480, NTSC_RATE);

  for (guint frame = 0; frame < N_FRAMES; frame++) {
    for (guint i = 0; i < 4; i++)
      rig_draw (rig, __i__ + i, AK_VBI_CC1, text_pair (i / 2, frame));
    rig_step (rig);
    assert_pairs (rig, text_pair (0, frame), text_pair (1, frame));
  }
}
GST_END_TEST;

/* Until its text starts, the line looks like two fields of padding. */
GST_START_TEST (test_field_1_alone_on_two_rows)
{
  g_autoptr (Rig) rig = rig_new_rows ("I420", 720, 480, NTSC_RATE);

  for (guint frame = 0; frame < N_FRAMES; frame++) {
    guint16 pair = frame % 20 < 10 ? PADDING : text_pair (0, frame);

    rig_draw (rig, __i__, AK_VBI_CC1, pair);
    rig_draw (rig, __i__ + 1, AK_VBI_CC1, pair);
    rig_step (rig);
    if (frame >= 10)
      assert_pairs (rig, pair, NONE);
  }
}
GST_END_TEST;

/* Only field 2 has XDS, and the commands that start with 15. */
GST_START_TEST (test_only_field_2_is_left)
{
  static const gchar *const scripts[] = { "\x01\x03NEWS\x0f\x30",
    "\x15\x20\x15\x20HI!!" };
  g_autoptr (Rig) rig = rig_new_rows ("I420", 720, 480, NTSC_RATE);

  for (guint frame = 0; frame < N_FRAMES; frame++) {
    const gchar *bytes = scripts[__i__] + frame % 4 * 2;
    guint16 pair = pair_of (bytes[0], bytes[1]);

    rig_draw (rig, 1, AK_VBI_CC2, pair);
    rig_step (rig);
    if (frame >= 4)
      assert_pairs (rig, NONE, pair);
  }
}
GST_END_TEST;

/* Whole lines at four times the subcarrier, as ld-decode's tools export them.
 */
GST_START_TEST (test_frames_with_sync)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 910, 526, NTSC_RATE);

  for (guint frame = 0; frame < 4; frame++) {
    GstBuffer *buffer = rig_take_frame (rig);
    guint8 line[AK_WIDTH], row[910];

    for (guint field = 0; field < 2; field++) {
      draw_word (AK_SCAN_525I, AK_VBI_CC1, text_pair (field, frame), line);
      for (gint x = 0; x < 910; x++)
        row[x] =
            x < 67 ? 0 : line[CLAMP (x * 858 / 910 - 122, 0, AK_WIDTH - 1)];
      gst_buffer_fill (
          buffer, (40 + field) * rig->info.stride[0], row, sizeof row);
    }
    rig_push (rig, buffer);
    assert_pairs (rig, text_pair (0, frame), text_pair (1, frame));
  }
}
GST_END_TEST;

/* Each pair is sent twice, as commands are, and must leave twice. */
GST_START_TEST (test_repeated_frames_give_their_pair_once)
{
  static const guint rates[] = { 60000, 50050, 90000 };
  g_autofree gchar *rate = g_strdup_printf ("framerate=%u/1001", rates[__i__]);
  g_autoptr (Rig) rig = rig_new_rows ("Y444", 720, 486, rate);
  guint n_received = 0;

  for (guint frame = 0; frame * 30000 / rates[__i__] < N_FRAMES; frame++) {
    rig_draw (
        rig, 1, AK_VBI_CC1, text_pair (0, frame * 30000 / rates[__i__] / 2));
    rig_step (rig);
    if (rig_word (rig, "cc1") != NONE)
      assert_equals_int (
          rig_word (rig, "cc1"), text_pair (0, n_received++ / 2));
  }
  assert_equals_int (n_received, N_FRAMES);
}
GST_END_TEST;

static const struct
{
  guint rate; /* in the caps */
  gboolean converted; /* from 29.97, and not just labelled */
  guint cut; /* frames lost from the start since then */
  gdouble noise;
} near_rates[] = {
  { 30, TRUE },
  { 32, TRUE },
  { 30, TRUE, 300, 4 },
  { 30, FALSE },
  { 30, FALSE, 0, 4 },
};

/* Commands and text, of which some is truly sent twice. */
static guint16
busy_pair (guint frame)
{
  if (frame % 10 < 2)
    return pair_of (0x14, 0x20);
  return text_pair (0, frame - (frame % 10 == 5));
}

GST_START_TEST (test_rate_just_above_the_analog_one)
{
  guint rate = near_rates[__i__].rate, cut = near_rates[__i__].cut, next = cut;
  g_autofree gchar *caps = g_strdup_printf ("framerate=%u/1", rate);
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 32, caps);
  gdouble step = near_rates[__i__].converted ? 30000. / 1001 / rate : 1;

  for (guint frame = cut; next < 990; frame++) {
    guint analog = (guint) lround (frame * step);

    g_rand_set_seed (rig->rand, analog);
    wear_line (&(Wear){ .noise = near_rates[__i__].noise }, rig->rand,
        rig_draw (rig, 1, AK_VBI_CC1, busy_pair (analog)));
    rig_step (rig);
    if (rig_word (rig, "cc1") != NONE)
      assert_equals_int (rig_word (rig, "cc1"), busy_pair (next++));
  }
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_field_slips_a_line, 0, 2);
  tcase_add_loop_test (
      tcase, test_commands_tell_field_1, 0, G_N_ELEMENTS (edits));
  tcase_add_test (tcase, test_field_2_with_the_commands_of_field_1);
  tcase_add_loop_test (tcase, test_each_line_on_two_rows, 0, 3);
  tcase_add_loop_test (tcase, test_field_1_alone_on_two_rows, 0, 4);
  tcase_add_loop_test (tcase, test_only_field_2_is_left, 0, 2);
  tcase_add_test (tcase, test_frames_with_sync);
  tcase_add_loop_test (tcase, test_repeated_frames_give_their_pair_once, 0, 3);
  tcase_add_loop_test (
      tcase, test_rate_just_above_the_analog_one, 0, G_N_ELEMENTS (near_rates));
}
