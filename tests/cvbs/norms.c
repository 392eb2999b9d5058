/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Detecting the norm, and following it. */

#include "tests/support/cvbs-expect.h"

GST_START_TEST (test_each_norm_is_detected)
{
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;

  /* Nothing in the signal tells NTSC-J from NTSC. */
  if (__i__ == AK_NORM_NTSC_J)
    settings.candidates &= ~(1u << AK_NORM_NTSC);
  decoded = decode_once (
      encode ((Encoding){ __i__, 2 }), (Decoding){ .settings = &settings });
  assert_bars (decoded, 2, __i__, bar_tolerance (__i__));
  assert_between (
      frame_bar_noise (decoded->frames[0]), 0, bar_tolerance (__i__));
  assert_equals_int (
      decoded->frames[0]->status.interlaced, __i__ < AK_NORM_525P);
}
GST_END_TEST;

GST_START_TEST (test_each_norm_can_be_forced)
{
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;

  settings.norm = __i__;
  decoded = decode_once (
      transmit (encode ((Encoding){ __i__, 2 }), (Channel){ .noise = 0.02 }),
      (Decoding){ .settings = &settings });
  assert_bars (decoded, 2, __i__, bar_tolerance (__i__) + 1);
}
GST_END_TEST;

GST_START_TEST (test_wrong_color_system_gives_grey)
{
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;

  settings.norm = AK_NORM_PAL;
  decoded = decode_once (encode ((Encoding){ AK_NORM_SECAM, 1 }),
      (Decoding){ .settings = &settings });
  fail_unless (decoded_last (decoded)->status.monochrome);
  assert_near (frame_bar_mean (decoded->frames[0], 2, IMAGE_CR), 128, 0);
}
GST_END_TEST;

/* Each step changes the colour system, the subcarrier or the scan. */
static const AkNorm tour[] = { AK_NORM_NTSC, AK_NORM_PAL_M, AK_NORM_PAL_60,
  AK_NORM_NTSC_443, AK_NORM_NTSC, AK_NORM_PAL, AK_NORM_SECAM, AK_NORM_PAL_NC,
  AK_NORM_PAL, AK_NORM_PAL_60, AK_NORM_SECAM, AK_NORM_PAL };

/* By its second frame, each norm is right. */
GST_START_TEST (test_changes_are_followed)
{
  g_autoptr (Wave) wave = encode ((Encoding){ tour[__i__], 2 });
  g_autoptr (Decoded) decoded = NULL;
  const Frame *frame;

  wave_join (wave, encode ((Encoding){ tour[__i__ + 1], 2 }));
  decoded = decode (wave, (Decoding){ 0 });
  frame = decoded_last (decoded);
  assert_equals_int (decoded->frames[0]->status.norm, tour[__i__]);
  assert_equals_int (frame->status.norm, tour[__i__ + 1]);
  assert_between (frame_bar_error (frame), 0, bar_tolerance (tour[__i__ + 1]));
  assert_between (decoded->n_frames, 3, 4);
}
GST_END_TEST;

GST_START_TEST (test_change_between_interlaced_and_progressive)
{
  static const AkNorm norms[] = { AK_NORM_PAL, AK_NORM_625P, AK_NORM_525P,
    AK_NORM_NTSC };
  Channel channel = { 27e6 };
  g_autoptr (Wave) wave = transmit (
      encode ((Encoding){ norms[__i__], 3, NULL, AK_CONNECTION_COMPONENT }),
      channel);
  g_autoptr (Decoded) decoded = NULL;

  wave_join (wave,
      transmit (encode ((Encoding){
                    norms[__i__ + 1], 3, NULL, AK_CONNECTION_COMPONENT }),
          channel));
  decoded = decode (wave, (Decoding){ .rate = 27e6 });
  assert_equals_int (decoded->frames[0]->status.norm, norms[__i__]);
  assert_equals_int (decoded_last (decoded)->status.norm, norms[__i__ + 1]);
  assert_between (frame_bar_error (decoded_last (decoded)), 0, 1);
}
GST_END_TEST;

GST_START_TEST (test_norm_set_while_decoding)
{
  AkSettings japan = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;

  japan.norm = AK_NORM_NTSC_J;
  decoded = decode_once (encode ((Encoding){ AK_NORM_NTSC_J, 3 }),
      (Decoding){ .later_settings = &japan });
  /* Taking off a setup that is not there puts black at 16 - 17.8. */
  assert_near (frame_bar_mean (decoded->frames[0], 7, IMAGE_Y), 0, 0);
  assert_between (frame_bar_error (decoded->frames[2]), 0, 1);
}
GST_END_TEST;

static const Encoding consoles[] = {
  { AK_NORM_NTSC, .console_lines = 262, .cycles = 228 },
  { AK_NORM_NTSC, .console_lines = 262, .cycles = 227.333 },
  { AK_NORM_NTSC, .console_lines = 263 },
  { AK_NORM_PAL, .console_lines = 312 },
  { AK_NORM_PAL, .console_lines = 312, .cycles = 283.5 },
  { AK_NORM_PAL, .console_lines = 312, .cycles = 284.167 },
  { AK_NORM_PAL, .console_lines = 313, .cycles = 285 },
  { AK_NORM_SECAM, .console_lines = 312 },
};

GST_START_TEST (test_consoles)
{
  Encoding encoding = consoles[__i__];
  g_autoptr (Decoded) decoded = NULL;
  const Frame *frame;

  encoding.frames = 4;
  decoded = decode_once (encode (encoding), (Decoding){ 0 });
  assert_bars (decoded, 4, encoding.norm, bar_tolerance (encoding.norm));
  frame = decoded_last (decoded);
  fail_if (frame->status.interlaced);
  assert_equals_int (frame->raster.lines, encoding.console_lines);
  for (guint line = 1; line <= frame->raster.lines; line++)
    fail_if (ak_raster_f_bit (&frame->raster, line));
}
GST_END_TEST;

/* A console's lines are as long as its crystal makes them. */
GST_START_TEST (test_console_at_a_given_rate)
{
  g_autoptr (Decoded) decoded = decode_once (
      encode (
          (Encoding){ AK_NORM_NTSC, 4, .console_lines = 262, .cycles = 227 }),
      (Decoding){ .rate = 27e6 * 227.5 / 227 });

  assert_bars (decoded, 4, AK_NORM_NTSC, 1);
}
GST_END_TEST;

GST_START_TEST (test_console_switches_to_interlace_and_back)
{
  Encoding game = { AK_NORM_NTSC, 5, .console_lines = 263 };
  g_autoptr (Wave) wave = encode (game);
  g_autoptr (Decoded) decoded = NULL;
  guint changes = 0;

  wave_join (wave, encode ((Encoding){ AK_NORM_NTSC, 3 }));
  wave_join (wave, encode (game));
  decoded = decode (wave, (Decoding){ 0 });
  for (guint i = 1; i < decoded->n_frames; i++)
    changes += decoded->frames[i]->raster.n_fields !=
        decoded->frames[i - 1]->raster.n_fields;
  assert_equals_int (changes, 2);
  assert_near (decoded->n_lines, 10 * 263 + 3 * 525, 2);
  assert_between (frame_bar_error (decoded_last (decoded)), 0, 1);
}
GST_END_TEST;

/* Rows are from the right line of the right field. */
GST_START_TEST (test_rows_are_in_place)
{
  g_autofree Image *image = image_new_flat (0, AK_NO_CHROMA, AK_NO_CHROMA);
  g_autoptr (Decoded) decoded = NULL;
  const Frame *frame;

  for (guint row = 0; row < IMAGE_ROWS; row++)
    memset (image->planes[IMAGE_Y][row], 20 + row * 7 % 200, AK_WIDTH);
  decoded =
      decode_once (encode ((Encoding){ __i__, 2, image }), (Decoding){ 0 });
  frame = decoded_last (decoded);
  /* The first row of 625i is half a line. */
  for (guint row = 0; row < frame->raster.height; row++)
    assert_near (frame_code (frame, IMAGE_Y, row, row ? 200 : 600),
        image->planes[IMAGE_Y][row][0], 2);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_each_norm_is_detected, AK_NORM_NTSC, AK_N_NORMS);
  tcase_add_loop_test (
      tcase, test_each_norm_can_be_forced, AK_NORM_NTSC, AK_N_NORMS);
  tcase_add_test (tcase, test_wrong_color_system_gives_grey);
  tcase_add_loop_test (
      tcase, test_changes_are_followed, 0, G_N_ELEMENTS (tour) - 1);
  tcase_add_loop_test (
      tcase, test_change_between_interlaced_and_progressive, 0, 3);
  tcase_add_test (tcase, test_norm_set_while_decoding);
  tcase_add_loop_test (tcase, test_consoles, 0, G_N_ELEMENTS (consoles));
  tcase_add_test (tcase, test_console_at_a_given_rate);
  tcase_add_test (tcase, test_console_switches_to_interlace_and_back);
  tcase_add_loop_test (
      tcase, test_rows_are_in_place, AK_NORM_NTSC_443, AK_N_NORMS);
}
