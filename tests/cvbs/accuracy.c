/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bars from hacktv, and the quality of Y/C separation. */

#include "tests/support/cvbs-expect.h"

static const struct
{
  const gchar *mode;
  guint rate;
  AkNorm norm;
  gdouble codes;
} modes[] = { { "ntsc", 40500000, AK_NORM_NTSC, 2 },
  { "ntsc", 13500000, AK_NORM_NTSC, 2 }, { "pal", 40000000, AK_NORM_PAL, 2 },
  { "pal", 16000000, AK_NORM_PAL, 2 }, { "secam", 40000000, AK_NORM_SECAM, 5 },
  { "secam", 20000000, AK_NORM_SECAM, 5 } };

GST_START_TEST (test_hacktv_bars)
{
  static const Channel channels[] = { { 0 }, { .noise = 0.03 },
    { .wow = 5e-6 } };
  g_autoptr (Wave) wave =
      wave_from_hacktv (modes[__i__].mode, modes[__i__].rate, 2, "");

  for (gsize i = 0; i < G_N_ELEMENTS (channels); i++) {
    g_autoptr (Decoded) decoded =
        decode_once (transmit (wave_copy (wave), channels[i]), (Decoding){ 0 });

    assert_bars (decoded, 2, modes[__i__].norm, i ? 5 : modes[__i__].codes);
  }
}
GST_END_TEST;

/* Its PAL-M has no setup, and a burst that is too high. */
GST_START_TEST (test_hacktv_pal_m)
{
  g_autoptr (Decoded) decoded = decode_once (
      wave_from_hacktv ("525pal", 27000000, 2, ""), (Decoding){ 0 });
  const Frame *frame = decoded_last (decoded);

  assert_equals_int (frame->status.norm, AK_NORM_PAL_M);
  for (guint bar = 1; bar < N_BARS - 1; bar++) {
    for (guint plane = IMAGE_CB; plane <= IMAGE_CR; plane++)
      assert_near (
          frame_bar_mean (frame, bar, plane), bar_codes[bar][plane], 8);
  }
}
GST_END_TEST;

GST_START_TEST (test_hacktv_copy_protection)
{
  g_autoptr (Decoded) decoded = decode_once (
      wave_from_hacktv (__i__ ? "pal" : "ntsc", 27000000, 3, "--acp"),
      (Decoding){ 0 });

  assert_bars (decoded, 3, __i__ ? AK_NORM_PAL : AK_NORM_NTSC, 2);
  fail_unless (decoded_last (decoded)->status.macrovision_agc);
}
GST_END_TEST;

GST_START_TEST (test_adaptive_separation_is_best)
{
  AkNorm norm = __i__ % 2 ? AK_NORM_PAL : AK_NORM_NTSC;
  g_autofree Image *image = image_new_named (image_names[__i__ / 2]);
  g_autoptr (Wave) wave = encode ((Encoding){ norm, 1, image });
  gdouble psnr[3];

  for (AkSeparation mode = 0; mode < G_N_ELEMENTS (psnr); mode++) {
    g_autoptr (Decoded) decoded =
        decode (wave, (Decoding){ .controls.separation = mode });

    psnr[mode] = frame_psnr (decoded_last (decoded), image, IMAGE_Y);
  }
  assert_between (psnr[AK_SEPARATION_ADAPTIVE] -
          MAX (psnr[AK_SEPARATION_1D], psnr[AK_SEPARATION_2D]),
      0.1, 100);
  if (g_str_equal (image_names[__i__ / 2], "coffee.png"))
    assert_between (
        psnr[AK_SEPARATION_ADAPTIVE], norm == AK_NORM_PAL ? 40 : 38.5, 100);
}
GST_END_TEST;

/* Upright stripes at the subcarrier's frequency: a notch takes them for colour,
 * and a comb does not. */
GST_START_TEST (test_combs_keep_luma_that_a_notch_loses)
{
  AkNorm norm = __i__ ? AK_NORM_PAL : AK_NORM_NTSC;
  gdouble omega = 2 * G_PI * ak_norm_info (norm)->subcarrier / 13.5e6;
  g_autofree Image *image = image_new_flat (0, AK_NO_CHROMA, AK_NO_CHROMA);
  g_autoptr (Wave) wave = NULL;

  for (guint i = 0; i < IMAGE_ROWS * AK_WIDTH; i++)
    image->planes[IMAGE_Y][i / AK_WIDTH][i % AK_WIDTH] =
        lround (128 + 50 * sin (i % AK_WIDTH * omega));
  wave = encode ((Encoding){ norm, 1, image });
  for (AkSeparation mode = 0; mode <= AK_SEPARATION_2D; mode++) {
    g_autoptr (Decoded) decoded =
        decode (wave, (Decoding){ .controls.separation = mode });
    gdouble psnr = frame_psnr (decoded_last (decoded), image, IMAGE_Y);

    if (mode == AK_SEPARATION_1D)
      assert_between (psnr, 0, 20);
    else
      assert_between (psnr, 35, 200);
  }
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_hacktv_bars, 0, G_N_ELEMENTS (modes));
  tcase_add_test (tcase, test_hacktv_pal_m);
  tcase_add_loop_test (tcase, test_hacktv_copy_protection, 0, 2);
  tcase_add_loop_test (
      tcase, test_adaptive_separation_is_best, 0, 2 * N_NAMED_IMAGES);
  tcase_add_loop_test (tcase, test_combs_keep_luma_that_a_notch_loses, 0, 2);
}
