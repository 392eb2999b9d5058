/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What each control does to the picture. */

#include "common/vbi/slicer.h"
#include "tests/support/cvbs-expect.h"

#include <complex.h>

#define CYAN 2

static Decoded *
decode_with (Encoding encoding, AkSettings settings, AkCvbsControls controls)
{
  /* 625p begins with its only field sync. */
  encoding.frames = encoding.norm == AK_NORM_625P ? 2 : 1;
  return decode_once (encode (encoding),
      (Decoding){ .settings = &settings, .controls = controls });
}

/* The chroma of a bar, as a multiple of what it should be. */
static double complex
chroma_ratio (const Decoded *decoded)
{
  const Frame *frame = decoded_last (decoded);

  return (frame_bar_mean (frame, CYAN, IMAGE_CB) - 128 +
             I * (frame_bar_mean (frame, CYAN, IMAGE_CR) - 128)) /
      (bar_codes[CYAN][IMAGE_CB] - 128 + I * (bar_codes[CYAN][IMAGE_CR] - 128));
}

GST_START_TEST (test_balance)
{
  static const AkNorm norms[] = { AK_NORM_NTSC, AK_NORM_PAL, AK_NORM_SECAM,
    AK_NORM_625P };
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;

  settings.balance = (AkBalance){ 0.125, 0.5, 0.75, 1 };
  decoded =
      decode_with ((Encoding){ norms[__i__] }, settings, (AkCvbsControls){ 0 });
  assert_near (frame_bar_mean (decoded_last (decoded), 1, IMAGE_Y),
      128 + (162 - 128) / 2.0 + 16, 1);
  assert_near (cabs (chroma_ratio (decoded)), 0.75, 0.03);
  assert_near (carg (chroma_ratio (decoded)), __i__ < 2 ? G_PI / 4 : 0, 0.03);
}
GST_END_TEST;

GST_START_TEST (test_monochrome_and_sepia)
{
  g_autoptr (Decoded) decoded =
      decode_with ((Encoding){ AK_NORM_PAL }, AK_SETTINGS_DEFAULT,
          (AkCvbsControls){ .monochrome = TRUE, .sepia = __i__ });
  const Frame *frame = decoded_last (decoded);

  for (guint bar = 0; bar < N_BARS; bar++) {
    assert_near (
        frame_bar_mean (frame, bar, IMAGE_Y), bar_codes[bar][IMAGE_Y], 1);
    assert_near (frame_bar_mean (frame, bar, IMAGE_CB), __i__ ? 108 : 128, 0);
    assert_near (frame_bar_mean (frame, bar, IMAGE_CR), __i__ ? 144 : 128, 0);
  }
  assert_between (frame_bar_noise (frame), 0, 1);
}
GST_END_TEST;

GST_START_TEST (test_acc)
{
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;

  settings.acc = __i__;
  decoded = decode_with ((Encoding){ AK_NORM_NTSC, .chroma_loss = 0.5 },
      settings, (AkCvbsControls){ 0 });
  assert_near (cabs (chroma_ratio (decoded)), __i__ ? 1 : 0.5, 0.02);
}
GST_END_TEST;

GST_START_TEST (test_color_killer)
{
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;

  settings.color_killer = __i__;
  decoded = decode_with ((Encoding){ AK_NORM_PAL, .chroma_loss = 0.95 },
      settings, (AkCvbsControls){ 0 });
  fail_unless (decoded_last (decoded)->status.monochrome);
  assert_near (cabs (chroma_ratio (decoded)), __i__ ? 0 : 0.05, 0.01);
}
GST_END_TEST;

GST_START_TEST (test_monochrome_signal_keeps_its_detail)
{
  g_autofree Image *image = image_new_zone_plate ();
  g_autoptr (Decoded) decoded = decode_with (
      (Encoding){ AK_NORM_PAL, .image = image, .monochrome = TRUE },
      AK_SETTINGS_DEFAULT, (AkCvbsControls){ 0 });

  assert_between (frame_psnr (decoded_last (decoded), image, IMAGE_Y), 40, 200);
}
GST_END_TEST;

/* The level falls by 0.92 dB after a frame. */
GST_START_TEST (test_agc_follows_or_holds)
{
  g_autoptr (Wave) wave = encode ((Encoding){ AK_NORM_PAL, 1 });
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;
  const Frame *last;

  settings.agc = __i__;
  wave_join (wave,
      transmit (
          encode ((Encoding){ AK_NORM_PAL, 4 }), (Channel){ .gain = 0.9 }));
  decoded = decode (wave, (Decoding){ .settings = &settings });
  last = decoded_last (decoded);
  assert_near (frame_bar_mean (last, 0, IMAGE_Y), __i__ ? 235 : 213, 1);
  /* 1 V of a range of 2.5 V. */
  assert_near (last->status.gain, 1.94 + (__i__ ? 0.92 : 0), 0.05);
  fail_if (last->status.peak_agc || last->status.luma_overflow);
}
GST_END_TEST;

GST_START_TEST (test_peak_agc_or_overflow)
{
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;
  AkStatus status;

  settings.agc = __i__;
  settings.acc = __i__;
  decoded = decode_with ((Encoding){ AK_NORM_PAL, .sync_loss = 0.4 }, settings,
      (AkCvbsControls){ 0 });
  status = decoded_last (decoded)->status;
  assert_equals_int (status.peak_agc, __i__);
  assert_equals_int (status.luma_overflow, !__i__);
  assert_equals_int (status.chroma_overflow, !__i__);
}
GST_END_TEST;

/* Without it, a phase error makes stripes. With it, the colour only pales. */
GST_START_TEST (test_pal_phase_correction)
{
  g_autoptr (Decoded) decoded =
      decode_with ((Encoding){ AK_NORM_PAL, .phase_error = 20 },
          AK_SETTINGS_DEFAULT, (AkCvbsControls){ .phase_correction = __i__ });
  gdouble stripes = frame_bar_noise (decoded_last (decoded));

  if (__i__ == AK_PHASE_CORRECTION_OFF)
    assert_near (stripes, 84 * sin (G_PI / 9), 12);
  else
    assert_between (stripes, 0, 1);
  assert_near (cabs (chroma_ratio (decoded)), cos (G_PI / 9), 0.02);
  assert_near (carg (chroma_ratio (decoded)), 0, 0.03);
}
GST_END_TEST;

GST_START_TEST (test_adaptive_phase_correction_keeps_edges)
{
  g_autofree Image *image = image_new_tiles ();
  Encoding encoding = { AK_NORM_PAL, 1, image, AK_CONNECTION_SVIDEO };
  g_autoptr (Decoded) adaptive =
      decode_with (encoding, AK_SETTINGS_DEFAULT, (AkCvbsControls){ 0 });
  g_autoptr (Decoded) always = decode_with (encoding, AK_SETTINGS_DEFAULT,
      (AkCvbsControls){ .phase_correction = AK_PHASE_CORRECTION_ON });

  assert_between (frame_psnr (decoded_last (adaptive), image, IMAGE_CR) -
          frame_psnr (decoded_last (always), image, IMAGE_CR),
      2, 100);
}
GST_END_TEST;

/* In dB, for a sine of so many @codes in @plane. */
static gdouble
response (
    guint plane, gdouble frequency, gdouble codes, AkCvbsControls controls)
{
  g_autofree Image *image = image_new_flat (128, 128, 128);
  g_autoptr (Wave) wave = NULL;
  gdouble omega = 2 * G_PI * frequency / 13.5e6, sizes[2];

  for (guint x = 0; x < AK_WIDTH; x++)
    image->planes[plane][100][x] = lround (128 + codes * sin (omega * x));
  wave = encode ((Encoding){ AK_NORM_PAL, 1, image, AK_CONNECTION_COMPONENT });
  for (guint i = 0; i < 2; i++) {
    g_autoptr (Decoded) decoded = decode (
        wave, (Decoding){ .controls = i ? controls : (AkCvbsControls){ 0 } });
    double complex sum = 0;

    for (guint x = 90; x < 630; x += plane == IMAGE_Y ? 1 : 2)
      sum += (frame_code (decoded_last (decoded), plane, 100, x) - 128.0) *
          cexp (I * omega * x);
    sizes[i] = cabs (sum);
  }
  return 20 * log10 (sizes[1] / sizes[0]);
}

/* As the properties' descriptions have them. */
GST_START_TEST (test_bandwidths)
{
  static const gdouble luma[] = { 0, 4.0e6, 3.3e6, 2.9e6 };
  static const gdouble chroma[] = { 0, 1.3e6, 0.9e6, 0.5e6 };
  AkCvbsControls controls = { .luma_bandwidth = __i__,
    .chroma_bandwidth = __i__ };

  assert_near (response (IMAGE_Y, luma[__i__], 80, controls), -3, 0.5);
  assert_near (response (IMAGE_Y, 1e6, 80, controls), 0, 0.2);
  assert_near (response (IMAGE_CR, chroma[__i__], 80, controls), -3, 0.5);
}
GST_END_TEST;

GST_START_TEST (test_sharpness_and_coring)
{
  AkCvbsControls sharp = { .sharpness = 1 };
  AkCvbsControls cored = { .sharpness = 1, .coring = 6 };

  assert_near (response (IMAGE_Y, 3.4e6, 40, sharp), 6, 0.2);
  assert_near (response (IMAGE_Y, 0.2e6, 40, sharp), 0, 0.2);
  assert_near (response (IMAGE_Y, 3.4e6, 5, sharp), 6, 0.5);
  assert_near (response (IMAGE_Y, 3.4e6, 5, cored), 0, 0.2);
  assert_between (response (IMAGE_Y, 3.4e6, 40, cored), 4.8, 5.5);
}
GST_END_TEST;

GST_START_TEST (test_yc_delay_moves_luma_alone)
{
  Encoding encoding = { AK_NORM_NTSC };
  g_autoptr (Decoded) plain =
      decode_with (encoding, AK_SETTINGS_DEFAULT, (AkCvbsControls){ 0 });
  g_autoptr (Decoded) moved = decode_with (
      encoding, AK_SETTINGS_DEFAULT, (AkCvbsControls){ .yc_delay = __i__ });
  const Frame *a = decoded_last (plain), *b = decoded_last (moved);

  for (gint x = 80; x < 100; x++) {
    assert_equals_int (frame_code (b, IMAGE_Y, 100, x + __i__),
        frame_code (a, IMAGE_Y, 100, x));
    assert_equals_int (
        frame_code (b, IMAGE_CB, 100, x), frame_code (a, IMAGE_CB, 100, x));
  }
}
GST_END_TEST;

static const struct
{
  AkNorm norm;
  guint line;
  AkVbiService service;
  guint16 word;
} data_lines[] = { { AK_NORM_NTSC, 21, AK_VBI_CC1, 0xc1c2 },
  { AK_NORM_NTSC, 284, AK_VBI_CC2, 0x2c94 },
  { AK_NORM_NTSC, 20, AK_VBI_VBID, 0x00c1 },
  { AK_NORM_PAL, 23, AK_VBI_WSS, 0x0117 },
  { AK_NORM_SECAM, 23, AK_VBI_WSS, 0x0008 },
  { AK_NORM_525P, 41, AK_VBI_VBID, 0x0001 },
  { AK_NORM_625P, 43, AK_VBI_WSS, 0x0007 } };

/* The picture controls must not reach the data. */
GST_START_TEST (test_vbi_modes)
{
  AkVbiMode mode = __i__ % 3;
  guint n = __i__ / 3, between = 0;
  Encoding encoding = { data_lines[n].norm };
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;
  AkVbiWords read = { 0 };
  guint8 luma[AK_WIDTH];

  settings.balance.contrast = 0;
  ak_vbi_words_set (&encoding.words, data_lines[n].service, data_lines[n].word);
  decoded = decode_with (encoding, settings,
      (AkCvbsControls){
          .vbi_mode = mode, .luma_bandwidth = AK_BANDWIDTH_NARROW });
  for (guint x = 0; x < AK_WIDTH; x++) {
    luma[x] = decoded_last (decoded)->lines[data_lines[n].line][2 * x + 1];
    between += x < 400 && luma[x] != AK_BLACK && luma[x] != 235;
  }
  ak_vbi_slice_line (
      ak_norm_info (encoding.norm)->scan, data_lines[n].line, luma, &read);
  assert_equals_int (between > 0, mode == AK_VBI_MODE_LUMA);
  assert_equals_int (read.word[data_lines[n].service],
      mode == AK_VBI_MODE_BLACK ? 0 : data_lines[n].word);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_balance, 0, 4);
  tcase_add_loop_test (tcase, test_monochrome_and_sepia, 0, 2);
  tcase_add_loop_test (tcase, test_acc, 0, 2);
  tcase_add_loop_test (tcase, test_color_killer, 0, 2);
  tcase_add_test (tcase, test_monochrome_signal_keeps_its_detail);
  tcase_add_loop_test (tcase, test_agc_follows_or_holds, 0, 2);
  tcase_add_loop_test (tcase, test_peak_agc_or_overflow, 0, 2);
  tcase_add_loop_test (tcase, test_pal_phase_correction, 0, 3);
  tcase_add_test (tcase, test_adaptive_phase_correction_keeps_edges);
  tcase_add_loop_test (
      tcase, test_bandwidths, AK_BANDWIDTH_WIDE, AK_N_BANDWIDTHS);
  tcase_add_test (tcase, test_sharpness_and_coring);
  tcase_add_loop_test (tcase, test_yc_delay_moves_luma_alone, -AK_MAX_YC_DELAY,
      AK_MAX_YC_DELAY + 1);
  tcase_add_loop_test (tcase, test_vbi_modes, 0, 3 * G_N_ELEMENTS (data_lines));
}
