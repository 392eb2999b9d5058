/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* vbiextract on ordinary video, where it must find the rows itself. */

#include "common/vbi/service.h"
#include "tests/vbi/frames.h"

#define FIRST 0x49C8
#define SECOND 0x2C15
#define OTHER 0xD3D3

static const gchar *const formats[] = { "UYVY", "YUY2", "YVYU", "I420", "YV12",
  "NV12", "NV16", "Y41B", "Y42B", "Y444", "GRAY8", "GRAY16_LE", "GRAY16_BE",
  "v210", "v216", "UYVP", "Y210", "I420_10LE", "I422_10LE", "I422_10BE",
  "Y444_10LE", "I422_12LE", "P010_10LE", "P016_LE", "Y410", "RGB", "BGRx",
  "r210" };

/* Where the first field's captions lie. */
static const struct
{
  guint height, row;
} heights[] = { { 480, 0 }, { 480, 3 }, { 486, 1 }, { 486, 2 }, { 512, 28 },
  { 525, 21 }, { 525, 40 }, { 576, 0 }, { 608, 30 }, { 625, 42 } };

static const struct
{
  guint width, crop;
} widths[] = { { 720, 0 }, { 704, 8 }, { 704, 0 }, { 640, 8 }, { 640, 0 },
  { 768, 9 } };

static void
fade (Rig *rig, guint row, guint16 pair, gdouble level)
{
  wear_line (&(Wear){ .loss = 1 - level, .noise = 2 }, rig->rand,
      rig_draw (rig, row, AK_VBI_CC1, pair));
}

static void
step_captions (Rig *rig, gint row, gint cc1, gint cc2)
{
  if (cc1 != NONE)
    rig_draw (rig, row, AK_VBI_CC1, cc1);
  if (cc2 != NONE)
    rig_draw (rig, row + 1, AK_VBI_CC2, cc2);
  rig_step (rig);
}

/* Every service that the frame has room for, with picture below. */
static void
check_all_services (Rig *rig, guint row)
{
  gboolean is_625 = rig->scan == AK_SCAN_625I;
  gint vbid_row = (gint) row - (is_625 ? 4 : 2);

  for (guint i = 0; i < 3; i++) {
    guint16 words[AK_VBI_N_SERVICES];

    for (AkVbiService s = 0; s < AK_VBI_N_SERVICES; s++)
      words[s] = random_word (rig->rand, s);
    for (guint below = row + 2; below < row + 10; below++)
      draw_picture (rig->rand, rig->luma[below]);
    if (is_625)
      rig_draw (rig, row + 2, AK_VBI_WSS, words[AK_VBI_WSS]);
    if (vbid_row >= 0)
      rig_draw (rig, vbid_row, AK_VBI_VBID, words[AK_VBI_VBID]);
    step_captions (rig, row, words[AK_VBI_CC1], words[AK_VBI_CC2]);
    assert_pairs (rig, words[AK_VBI_CC1], words[AK_VBI_CC2]);
    assert_equals_int (
        rig_word (rig, "wss"), is_625 ? words[AK_VBI_WSS] : NONE);
    assert_equals_int (
        rig_word (rig, "vbid"), vbid_row >= 0 ? words[AK_VBI_VBID] : NONE);
  }
  assert_equals_int (rig_stat (rig, "cc1-position"), row);
}

GST_START_TEST (test_formats)
{
  for (guint w = 0; w < 4; w += 3) {
    g_autoptr (Rig) rig =
        rig_new_rows (formats[__i__], widths[w].width, 608, "");

    check_all_services (rig, 30);
  }
}
GST_END_TEST;

GST_START_TEST (test_sizes)
{
  for (guint i = 0; i < 2 * G_N_ELEMENTS (widths); i++) {
    g_autoptr (Rig) rig = rig_new_rows ("UYVY", widths[i / 2].width,
        heights[__i__].height, i % 2 ? "interlace-mode=interleaved" : "");

    rig->crop = widths[i / 2].crop;
    check_all_services (rig, heights[__i__].row);
  }
}
GST_END_TEST;

GST_START_TEST (test_fields_one_after_the_other)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 525 + __i__, "");

  rig->scan = AK_SCAN_525I;
  rig_draw (rig, 283, AK_VBI_CC2, SECOND);
  step_captions (rig, 20, FIRST, NONE);
  assert_pairs (rig, FIRST, SECOND);
  rig_draw (rig, 283, AK_VBI_CC2, OTHER);
  rig_step (rig);
  assert_pairs (rig, NONE, OTHER);
  step_captions (rig, 20, FIRST, NONE);
  assert_pairs (rig, FIRST, NONE);
}
GST_END_TEST;

GST_START_TEST (test_progressive_vbid)
{
  g_autoptr (Rig) rig = rig_new_rows ("I420", 720, 525, "");

  rig->scan = AK_SCAN_525P;
  for (guint i = 0; i < 20; i++) {
    guint16 word = random_word (rig->rand, AK_VBI_VBID);

    rig_draw (rig, 40, AK_VBI_VBID, word);
    rig_step (rig);
    assert_equals_int (rig_word (rig, "vbid"), word);
  }
}
GST_END_TEST;

GST_START_TEST (test_one_row_frames)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 1, "");

  step_captions (rig, 0, FIRST, NONE);
  assert_pairs (rig, FIRST, NONE);
}
GST_END_TEST;

GST_START_TEST (test_picture_yields_nothing)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, __i__ ? 608 : 486, "");

  for (guint i = 0; i < 100; i++) {
    for (guint row = 0; row < 40; row++)
      impostors[(i + row) % n_impostors].draw (rig->rand, rig->luma[row]);
    rig_step (rig);
    for (AkVbiService s = 0; s < AK_VBI_N_SERVICES; s++)
      assert_equals_int (rig_word (rig, ak_vbi_service_name (s)), NONE);
    assert_captions (rig, "");
  }
}
GST_END_TEST;

GST_START_TEST (test_picture_beside_first_field)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 486, "");

  for (guint i = 0; i < 400; i++) {
    impostors[i % n_impostors].draw (rig->rand, rig->luma[2]);
    step_captions (rig, 1, FIRST, NONE);
    assert_pairs (rig, FIRST, NONE);
  }
}
GST_END_TEST;

GST_START_TEST (test_faint_copies)
{
  for (guint tenths = 2; tenths <= 8; tenths++) {
    g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 486, "");
    gboolean above = __i__ & 1, below = __i__ & 2, both_fields = __i__ & 4;

    for (guint i = 0; i < 8; i++) {
      guint16 cc1 = random_word (rig->rand, AK_VBI_CC1);
      gint cc2 = both_fields ? random_word (rig->rand, AK_VBI_CC2) : NONE;

      if (above)
        fade (rig, 1, cc1, tenths / 10.0);
      if (below)
        fade (rig, both_fields ? 4 : 3, both_fields ? cc2 : cc1, tenths / 10.0);
      step_captions (rig, 2, cc1, cc2);
      assert_pairs (rig, cc1, cc2);
    }
    assert_equals_int (rig_stat (rig, "cc1-position"), 2);
  }
}
GST_END_TEST;

/* The copy is all there is at first, and is there still when the row appears.
 */
GST_START_TEST (test_leaves_a_copy_for_the_real_row)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 486, "");
  guint copy = __i__ ? 3 : 1;

  fade (rig, copy, OTHER, 0.4);
  rig_step (rig);
  for (guint i = 0; i < 3; i++) {
    fade (rig, copy, FIRST, 0.4);
    step_captions (rig, 2, FIRST, NONE);
    assert_pairs (rig, FIRST, NONE);
  }
  assert_equals_int (rig_stat (rig, "cc1-position"), 2);
}
GST_END_TEST;

/* One worn head weakens one field. */
GST_START_TEST (test_weak_field_is_no_copy)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 486, "");

  for (guint i = 0; i < 3; i++) {
    fade (rig, 1, FIRST, __i__ ? 0.5 : 1);
    fade (rig, 2, SECOND, __i__ ? 1 : 0.5);
    rig_step (rig);
    assert_pairs (rig, FIRST, SECOND);
  }
}
GST_END_TEST;

GST_START_TEST (test_fields_keep_their_names)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 486, "");

  step_captions (rig, 1, FIRST, SECOND);
  for (guint i = 0; i < 60; i++) {
    step_captions (rig, 1, NONE, SECOND);
    assert_pairs (rig, NONE, SECOND);
  }
  step_captions (rig, 1, FIRST, NONE);
  assert_pairs (rig, FIRST, NONE);
  /* A long dropout of both. */
  for (guint i = 0; i < 100; i++)
    rig_step (rig);
  step_captions (rig, 1, NONE, SECOND);
  assert_pairs (rig, NONE, SECOND);
}
GST_END_TEST;

GST_START_TEST (test_follows_a_bouncing_picture)
{
  static const gint rows[] = { 4, 5, 4, 3, 5, 7, 6, 4 };
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 486, "");
  gint cc2 = __i__ ? SECOND : NONE;

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    step_captions (rig, rows[i], FIRST, cc2);
    assert_pairs (rig, FIRST, cc2);
  }
}
GST_END_TEST;

/* A programme may show the caption line of another, further down. */
GST_START_TEST (test_stays_on_its_rows)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 486, "");

  fade (rig, 1, FIRST, 0.7);
  rig_step (rig);
  for (guint i = 0; i < 80; i++) {
    gboolean dropout = i % 8 > 4;

    if (!dropout)
      fade (rig, 1, FIRST, 0.7);
    step_captions (rig, 12, OTHER, NONE);
    assert_pairs (rig, dropout ? NONE : FIRST, NONE);
  }
  /* Once they are gone for good, it moves. */
  for (guint i = 0; i < 2; i++)
    step_captions (rig, 12, OTHER, NONE);
  assert_pairs (rig, OTHER, NONE);
}
GST_END_TEST;

GST_START_TEST (test_service_that_starts_later)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 608, "");

  for (guint i = 0; i < 5; i++) {
    rig_draw (rig, 32, AK_VBI_WSS, 8);
    rig_step (rig);
  }
  check_all_services (rig, 30);
}
GST_END_TEST;

GST_START_TEST (test_worn_rows)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 486, "");
  guint right = 0;

  for (guint i = 0; i < 100; i++) {
    guint16 pairs[2];

    for (guint field = 0; field < 2; field++) {
      pairs[field] = random_word (rig->rand, field);
      wear_line (&wears[__i__], rig->rand,
          rig_draw (rig, 1 + field, field, pairs[field]));
    }
    rig_step (rig);
    right += (rig_word (rig, "cc1") == pairs[0]) +
        (rig_word (rig, "cc2") == pairs[1]);
  }
  fail_unless (right >= 198, "%s: %u of 200", wears[__i__].name, right);
}
GST_END_TEST;

GST_START_TEST (test_strides_and_no_copy)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 720, 480, "");
  gsize offset[GST_VIDEO_MAX_PLANES] = { 100 }, size = 100 + 1024 * 480;
  gint stride[GST_VIDEO_MAX_PLANES] = { 1024 };
  guint8 *pixels = g_malloc0 (size);
  g_autoptr (GstBuffer) frame = gst_buffer_new_wrapped_full (
      GST_MEMORY_FLAG_READONLY, pixels, size, 0, size, pixels, g_free);

  draw_word (AK_SCAN_525I, AK_VBI_CC1, FIRST, pixels + 100 + 3 * 1024);
  gst_buffer_add_video_meta_full (
      frame, 0, GST_VIDEO_FORMAT_GRAY8, 720, 480, 1, offset, stride);
  rig_push (rig, gst_buffer_ref (frame));
  assert_pairs (rig, FIRST, NONE);
  fail_unless (gst_buffer_peek_memory (rig->out, 0) ==
      gst_buffer_peek_memory (frame, 0));
  fail_if (gst_buffer_get_video_caption_meta (frame));
}
GST_END_TEST;

GST_START_TEST (test_warns_of_scaled_video)
{
  g_autoptr (Rig) rig = rig_new_rows ("GRAY8", 1280, 720, "");
  g_autoptr (GstBuffer) frame = rig_take_frame (rig);
  g_autoptr (GstMessage) warning = NULL;

  for (guint i = 0; i < 100; i++)
    rig_push (rig, gst_buffer_ref (frame));
  warning = gst_bus_pop_filtered (rig->bus, GST_MESSAGE_WARNING);
  fail_unless (warning);
  fail_if (gst_bus_pop_filtered (rig->bus, GST_MESSAGE_WARNING));
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_formats, 0, G_N_ELEMENTS (formats));
  tcase_add_loop_test (tcase, test_sizes, 0, G_N_ELEMENTS (heights));
  tcase_add_loop_test (tcase, test_fields_one_after_the_other, 0, 2);
  tcase_add_test (tcase, test_progressive_vbid);
  tcase_add_test (tcase, test_one_row_frames);
  tcase_add_loop_test (tcase, test_picture_yields_nothing, 0, 2);
  tcase_add_test (tcase, test_picture_beside_first_field);
  tcase_add_loop_test (tcase, test_faint_copies, 1, 8);
  tcase_add_loop_test (tcase, test_leaves_a_copy_for_the_real_row, 0, 2);
  tcase_add_loop_test (tcase, test_weak_field_is_no_copy, 0, 2);
  tcase_add_test (tcase, test_fields_keep_their_names);
  tcase_add_loop_test (tcase, test_follows_a_bouncing_picture, 0, 2);
  tcase_add_test (tcase, test_stays_on_its_rows);
  tcase_add_test (tcase, test_service_that_starts_later);
  tcase_add_loop_test (tcase, test_worn_rows, 0, n_wears);
  tcase_add_test (tcase, test_strides_and_no_copy);
  tcase_add_test (tcase, test_warns_of_scaled_video);
}
