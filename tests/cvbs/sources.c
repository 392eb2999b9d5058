/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The signals of VCRs, tuners and home computers. */

#include "tests/support/cvbs-expect.h"

static const AkNorm norms[] = { AK_NORM_NTSC, AK_NORM_PAL };

/* The largest error in any group of eight rows, so that a band of a wrong hue
 * counts. */
static gdouble
worst_band_error (const Frame *frame)
{
  gdouble worst = 0;

  for (guint top = 32; top < frame->raster.height - 48; top += 8) {
    for (guint i = 0; i < 3 * N_BARS; i++) {
      guint bar = i / 3, plane = i % 3, sum = 0;

      for (guint n = 0; n < 64; n++)
        sum += frame_code (
            frame, plane, top + n / 8, bar * BAR_WIDTH + 41 + n % 8);
      worst = fmax (worst, fabs (sum / 64.0 - bar_codes[bar][plane]));
    }
  }
  return worst;
}

static const struct
{
  gdouble wow, rate;
} flutters[] = { { 15e-6, 25 }, { 3e-6, 60 }, { 0.4e-6, 400 } };

/* On a disc the subcarrier wanders with the lines. On a VCR it does not. */
GST_START_TEST (test_vcr_is_told_from_a_disc)
{
  Channel channel = { .wow = flutters[__i__ / 4].wow,
    .wow_rate = flutters[__i__ / 4].rate };
  gboolean is_vcr = __i__ / 2 % 2;
  g_autoptr (Decoded) decoded = decode_once (
      transmit (
          encode ((Encoding){ norms[__i__ % 2], 3, .wow = is_vcr * channel.wow,
              .wow_rate = channel.wow_rate }),
          channel),
      (Decoding){ 0 });

  assert_between (worst_band_error (decoded_last (decoded)), 0, 3);
}
GST_END_TEST;

/* The tape's speed changes the length of a line, but not the subcarrier. */
GST_START_TEST (test_tape_off_speed_needs_no_rate)
{
  static const gdouble speeds[] = { 0.98, 0.995, 1.002, 1.0044, 1.012 };
  gdouble cycles = (__i__ % 2 ? 283.7516 : 227.5) / speeds[__i__ / 2];
  g_autoptr (Decoded) decoded =
      decode_once (encode ((Encoding){ norms[__i__ % 2], 2, .cycles = cycles }),
          (Decoding){ 0 });

  assert_bars (decoded, 2, norms[__i__ % 2], 3);
}
GST_END_TEST;

/* Where luma falls fastest between the green and the magenta bar. Unlike
 * frame_bar_edge(), it does not depend on the levels. */
static gdouble
steepest_place (const Frame *frame, guint row)
{
  gdouble sum = 0, weights = 0;

  for (guint x = 4 * BAR_WIDTH - 10; x < 4 * BAR_WIDTH + 10; x++) {
    gdouble fall = (gdouble) frame_code (frame, IMAGE_Y, row, x) -
        frame_code (frame, IMAGE_Y, row, x + 1);
    gdouble weight = pow (MAX (fall, 0), 3);

    sum += weight * x;
    weights += weight;
  }
  return sum / weights;
}

/* White at the right edge is smeared into the next line's sync. */
GST_START_TEST (test_bright_edge_does_not_bend_the_line)
{
  static const gdouble smears[] = { 0.4, -0.6 };
  g_autofree Image *image = image_new_bars ();
  g_autoptr (Decoded) decoded = NULL;

  for (guint row = 200; row < 400; row++)
    memset (image->planes[IMAGE_Y][row] + 630, 235, 90);
  decoded = decode_once (transmit (encode ((Encoding){ norms[__i__ % 2], 2,
                                       image, .monochrome = TRUE }),
                             (Channel){ .smear = smears[__i__ / 2] }),
      (Decoding){ 0 });
  assert_near (steepest_place (decoded_last (decoded), 304),
      steepest_place (decoded_last (decoded), 104), 0.5);
}
GST_END_TEST;

GST_START_TEST (test_shallow_sync_clips_no_highlight)
{
  static const gdouble losses[] = { 0.06, 0.12, 0.3 };
  g_autoptr (Decoded) decoded = decode_once (
      encode (
          (Encoding){ norms[__i__ % 2], 4, .sync_loss = losses[__i__ / 2] }),
      (Decoding){ 0 });

  assert_near (frame_bar_mean (decoded_last (decoded), 0, IMAGE_Y), 235, 4);
}
GST_END_TEST;

static const Channel bad_cables[] = {
  { .ghost = 0.35, .ghost_delay = 4e-6, .noise = 0.015 },
  { .ghost = -0.3, .ghost_delay = 8e-6, .noise = 0.015 },
  { .ghost = 0.2, .ghost_delay = 20e-6, .noise = 0.015 },
  { .coupling = 60e-6 },
  { .coupling = 400e-6 },
};

/* How far the luma of the rows is from that of the first, on average. */
static gdouble
row_spread (const Frame *frame)
{
  guint sum = 0;

  for (guint row = 41; row <= 400; row++) {
    for (guint x = 0; x < AK_WIDTH; x++)
      sum += ABS ((gint) frame_code (frame, IMAGE_Y, row, x) -
          (gint) frame_code (frame, IMAGE_Y, 40, x));
  }
  return sum / (360.0 * AK_WIDTH);
}

/* The levels may be off, but every frame is there, and its rows are alike. */
GST_START_TEST (test_sync_holds)
{
  g_autoptr (Decoded) decoded =
      decode_once (transmit (encode ((Encoding){ norms[__i__ % 2], 3 }),
                       bad_cables[__i__ / 2]),
          (Decoding){ 0 });

  assert_equals_int (decoded->n_frames, 3);
  for (guint i = 0; i < 3; i++) {
    assert_equals_int (decoded->frames[i]->status.norm, norms[__i__ % 2]);
    assert_between (row_spread (decoded->frames[i]), 0, 8);
  }
}
GST_END_TEST;

static const struct
{
  AkNorm norm;
  gdouble frequency, peak;
} sounds[] = { { AK_NORM_NTSC, 4.5e6, 0.25 }, { AK_NORM_PAL_NC, 4.5e6, 0.1 },
  { AK_NORM_PAL, 5.5e6, 0.05 }, { AK_NORM_PAL, 6e6, 0.3 },
  { AK_NORM_PAL, 6.5e6, 0.2 } };

GST_START_TEST (test_sound_carrier_is_removed)
{
  g_autoptr (Decoded) decoded =
      decode_once (transmit (encode ((Encoding){ sounds[__i__].norm, 2 }),
                       (Channel){ .tone = sounds[__i__].peak,
                           .tone_rate = sounds[__i__].frequency }),
          (Decoding){ 0 });

  assert_bars (decoded, 2, sounds[__i__].norm, 2);
  assert_between (frame_bar_noise (decoded_last (decoded)), 0, 1.5);
}
GST_END_TEST;

GST_START_TEST (test_steady_tone_is_no_burst)
{
  static const gdouble tones[] = { 3.58e6, 4.43e6, 3.5e6, 4.5e6 };
  g_autoptr (Decoded) decoded = decode_once (
      transmit (encode ((Encoding){ norms[__i__ % 2], 2, .monochrome = TRUE }),
          (Channel){ .tone = 0.03, .tone_rate = tones[__i__] }),
      (Decoding){ 0 });

  assert_equals_int (decoded->n_frames, 2);
  for (guint i = 0; i < 2; i++)
    fail_unless (decoded->frames[i]->status.monochrome);
}
GST_END_TEST;

/* Times are in µs. Field sync is one long pulse, unless it is @serrated. */
typedef struct
{
  guint lines, field_sync;
  gdouble sync;
  gboolean serrated, white_porch;
} Computer;

static const Computer computers[] = { { 280, 3, 4.7, TRUE }, { 330, 4, 4.7 },
  { 246, 3, 4.7 }, { 312, 3, 9.5, TRUE }, { 312, 3, 3 }, { 310, 24, 4.7 },
  { 310, 6, 4.7, FALSE, TRUE }, { 262, 6, 4.7, FALSE, TRUE } };

/* A dark bar from 30 to 40 µs, on white. */
static gfloat
computer_volts (const Computer *computer, guint line, gdouble time)
{
  if (line < computer->field_sync)
    return computer->serrated && time > 64 - computer->sync ? 0 : -0.3f;
  if (time < computer->sync)
    return -0.3f;
  if (line < 50 || time < 15 || time > 62)
    return computer->white_porch ? 0.7f : 0;
  return time > 30 && time < 40 ? 0.1f : 0.7f;
}

GST_START_TEST (test_home_computer)
{
  const Computer *computer = &computers[__i__];
  const Wave model = { NULL, 0, AK_CONNECTION_COMPOSITE, 20e6 };
  Wave *wave = wave_new_like (&model, (gsize) 6 * computer->lines * 1280);
  g_autoptr (Decoded) decoded = NULL;

  for (gsize i = 0; i < wave->length; i++)
    wave->volts[i] = computer_volts (
        computer, i / 1280 % computer->lines, (gdouble) (i % 1280) / 20);
  decoded = decode_once (wave, (Decoding){ 0 });
  assert_between (decoded->n_frames, 5, 6);
  for (guint i = 1; i < decoded->n_frames; i++) {
    assert_equals_int (decoded->frames[i]->raster.lines, computer->lines);
    for (guint row = 60; row < 200; row++) {
      assert_between (
          frame_code (decoded->frames[i], IMAGE_Y, row, 340), 1, 70);
      assert_between (
          frame_code (decoded->frames[i], IMAGE_Y, row, 440), 200, 254);
    }
  }
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_vcr_is_told_from_a_disc, 0, 4 * G_N_ELEMENTS (flutters));
  tcase_add_loop_test (tcase, test_tape_off_speed_needs_no_rate, 0, 10);
  tcase_add_loop_test (tcase, test_bright_edge_does_not_bend_the_line, 0, 4);
  tcase_add_loop_test (tcase, test_shallow_sync_clips_no_highlight, 0, 6);
  tcase_add_loop_test (
      tcase, test_sync_holds, 0, 2 * G_N_ELEMENTS (bad_cables));
  tcase_add_loop_test (
      tcase, test_sound_carrier_is_removed, 0, G_N_ELEMENTS (sounds));
  tcase_add_loop_test (tcase, test_steady_tone_is_no_burst, 0, 4);
  tcase_add_loop_test (tcase, test_home_computer, 0, G_N_ELEMENTS (computers));
}
