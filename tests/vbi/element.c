/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* vbiextract's captions and statistics, on the lines that the parser sends. */

#include "tests/vbi/frames.h"

#define FIRST 0x49C8
#define SECOND 0x2C15

static void
set (Rig *rig, const gchar *property, const gchar *value)
{
  gst_util_set_object_arg (G_OBJECT (rig->harness->element), property, value);
}

static GstBuffer *
take_captions (Rig *rig, gboolean cc1, gboolean cc2)
{
  gboolean is_625 = rig->scan == AK_SCAN_625I;

  if (cc1)
    rig_draw (rig, is_625 ? 22 : 21, AK_VBI_CC1, FIRST);
  if (cc2)
    rig_draw (rig, is_625 ? 335 : 284, AK_VBI_CC2, SECOND);
  return rig_take_frame (rig);
}

static const struct
{
  AkScan scan;
  const gchar *type;
  gboolean cc1, cc2;
  const gchar *expected;
} forms[] = {
  { AK_SCAN_525I, NULL, TRUE, TRUE, "2:8cc8490c152c" },
  { AK_SCAN_525I, NULL, TRUE, FALSE, "2:8cc8490c8080" },
  { AK_SCAN_525I, NULL, FALSE, TRUE, "2:8c80800c152c" },
  { AK_SCAN_525I, NULL, FALSE, FALSE, "" },
  { AK_SCAN_625I, NULL, TRUE, TRUE, "2:91c84911152c" },
  { AK_SCAN_525I, "cea708-raw", TRUE, TRUE, "3:fcc849fd152c" },
  { AK_SCAN_525I, "cea708-raw", TRUE, FALSE, "3:fcc849f98080" },
  { AK_SCAN_525I, "cea608-raw", TRUE, TRUE, "1:c849" },
  { AK_SCAN_525I, "cea608-raw", FALSE, TRUE, "" },
};

GST_START_TEST (test_caption_forms)
{
  g_autoptr (Rig) rig = rig_new_lines (forms[__i__].scan);

  if (forms[__i__].type)
    set (rig, "caption-type", forms[__i__].type);
  rig_push (rig, take_captions (rig, forms[__i__].cc1, forms[__i__].cc2));
  assert_captions (rig, forms[__i__].expected);
  assert_pairs (
      rig, forms[__i__].cc1 ? FIRST : NONE, forms[__i__].cc2 ? SECOND : NONE);
}
GST_END_TEST;

static const struct
{
  const gchar *mode, *expected;
} modes[] = {
  { "add", "1:9420 2:8cc8490c8080" },
  { "drop", "1:9420" },
  { "replace", "2:8cc8490c8080" },
};

static void
push_with_meta (Rig *rig, gboolean cc1)
{
  GstBuffer *frame = take_captions (rig, cc1, FALSE);

  gst_buffer_add_video_caption_meta (
      frame, GST_VIDEO_CAPTION_TYPE_CEA608_RAW, (const guint8 *) "\x94\x20", 2);
  rig_push (rig, frame);
}

GST_START_TEST (test_modes)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_525I);

  set (rig, "mode", modes[__i__].mode);
  push_with_meta (rig, TRUE);
  assert_captions (rig, modes[__i__].expected);
  assert_pairs (rig, FIRST, NONE);
  push_with_meta (rig, FALSE);
  assert_captions (rig, "1:9420");
  rig_push (rig, take_captions (rig, TRUE, FALSE));
  assert_captions (rig, "2:8cc8490c8080");
}
GST_END_TEST;

GST_START_TEST (test_one_line_off)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_525I);

  for (gint shift = -1; shift <= 1; shift++) {
    rig_draw (rig, 20 + shift, AK_VBI_VBID, 0x141);
    rig_draw (rig, 21 + shift, AK_VBI_CC1, FIRST);
    rig_draw (rig, 284 - shift, AK_VBI_CC2, SECOND);
    rig_step (rig);
    assert_pairs (rig, FIRST, SECOND);
    assert_equals_int (rig_word (rig, "vbid"), 0x141);
  }
}
GST_END_TEST;

GST_START_TEST (test_one_field_raster)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_525I);
  AkRaster raster = *rig->raster;

  raster.n_fields = 1;
  rig->raster = &raster;
  rig_push (rig, take_captions (rig, TRUE, TRUE));
  assert_pairs (rig, FIRST, NONE);
}
GST_END_TEST;

GST_START_TEST (test_picture_on_line_284)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_525I);

  for (guint i = 0; i < 400; i++) {
    impostors[i % n_impostors].draw (rig->rand, rig->luma[284]);
    rig_push (rig, take_captions (rig, TRUE, FALSE));
    assert_pairs (rig, FIRST, NONE);
  }
}
GST_END_TEST;

/* Noise that a lone line would not be believed through. */
GST_START_TEST (test_trusts_a_line_that_had_captions)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_525I);
  guint right = 0;

  rig_push (rig, take_captions (rig, TRUE, FALSE));
  for (guint i = 0; i < 200; i++) {
    wear_line (&(Wear){ .noise = 64 }, rig->rand,
        rig_draw (rig, 21, AK_VBI_CC1, FIRST));
    rig_step (rig);
    right += rig_word (rig, "cc1") == FIRST;
  }
  fail_unless (right >= 196, "%u of 200", right);
}
GST_END_TEST;

GST_START_TEST (test_flags)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_525I);
  GstBufferFlags flag = __i__ ? GST_BUFFER_FLAG_GAP : GST_BUFFER_FLAG_CORRUPTED;
  GstBuffer *frame = take_captions (rig, TRUE, FALSE);

  GST_BUFFER_FLAG_SET (frame, flag);
  rig_push (rig, frame);
  assert_pairs (rig, __i__ ? NONE : FIRST, NONE);
  fail_unless (GST_BUFFER_FLAG_IS_SET (rig->out, flag));
}
GST_END_TEST;

GST_START_TEST (test_stats)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_525I);

  for (guint i = 0; i < 20; i++) {
    if (i != 5 && i != 6)
      rig_draw (rig, 21, AK_VBI_CC1, i == 19 ? FIRST ^ 0x80 : FIRST);
    wear_line (&(Wear){ .loss = 0.4, .noise = 15 }, rig->rand,
        rig_draw (rig, 284, AK_VBI_CC2, SECOND));
    if (i == 3)
      draw_vbid_bits (AK_SCAN_525I, 0x0C1, rig->luma[20]);
    rig_step (rig);
  }
  /* Bad parity is passed on as it came. */
  assert_captions (rig, "2:8c48490c152c");
  assert_equals_int (rig_stat (rig, "frames"), 20);
  assert_equals_int (rig_stat (rig, "cc1-received"), 18);
  assert_equals_int (rig_stat (rig, "cc1-missed"), 2);
  assert_equals_int (rig_stat (rig, "cc1-errors"), 1);
  assert_equals_int (rig_stat (rig, "cc2-errors"), 0);
  assert_equals_int (rig_stat (rig, "cc2-position"), 284);
  assert_equals_int (rig_stat (rig, "vbid-received"), 0);
  assert_equals_int (rig_stat (rig, "vbid-errors"), 1);
  assert_equals_int (rig_stat (rig, "wss-level"), NONE);
  fail_unless (ABS (rig_stat (rig, "cc1-level") - 50) < 4);
  fail_unless (ABS (rig_stat (rig, "cc2-level") - 30) < 4);
  /* 66 codes over 15 / sqrt (13.4) is 24 dB. */
  fail_unless (ABS (rig_stat (rig, "cc2-snr") - 24) < 2);
  fail_unless (rig_stat (rig, "cc1-snr") > 30);
}
GST_END_TEST;

GST_START_TEST (test_short_buffer_passes)
{
  g_autoptr (Rig) rig = rig_new_rows ("UYVY", 720, 480, "");

  rig_push (rig, gst_buffer_new_wrapped (g_malloc0 (1000), 1000));
  fail_if (rig_fields (rig));
}
GST_END_TEST;

static gpointer
change_properties (gpointer rig)
{
  for (guint i = 0; i < 300; i++) {
    set (rig, "mode", modes[i % 3].mode);
    set (rig, "apply-aspect-ratio", i % 2 ? "true" : "false");
    rig_stat (rig, "frames");
  }
  return NULL;
}

GST_START_TEST (test_properties_from_another_thread)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_525I);
  GThread *thread = g_thread_new (NULL, change_properties, rig);

  for (guint i = 0; i < 100; i++) {
    rig_draw (rig, 20, AK_VBI_VBID, 1);
    rig_push (rig, take_captions (rig, TRUE, TRUE));
    assert_captions (rig, "2:8cc8490c152c");
  }
  g_thread_join (thread);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_caption_forms, 0, G_N_ELEMENTS (forms));
  tcase_add_loop_test (tcase, test_modes, 0, G_N_ELEMENTS (modes));
  tcase_add_test (tcase, test_one_line_off);
  tcase_add_test (tcase, test_one_field_raster);
  tcase_add_test (tcase, test_picture_on_line_284);
  tcase_add_test (tcase, test_trusts_a_line_that_had_captions);
  tcase_add_loop_test (tcase, test_flags, 0, 2);
  tcase_add_test (tcase, test_stats);
  tcase_add_test (tcase, test_short_buffer_passes);
  tcase_add_test (tcase, test_properties_from_another_thread);
}
