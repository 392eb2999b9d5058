/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Signals as they come from tapes, discs and aerials. */

#include "tests/support/cvbs-expect.h"

static const AkNorm norms[] = { AK_NORM_NTSC, AK_NORM_PAL, AK_NORM_SECAM };
#define N_NORMS G_N_ELEMENTS (norms)

/* The most that each may cost: in codes of a bar's mean and of its deviation
 * beyond a clean signal's, and in pixels by which its edge wanders. */
static const struct
{
  Channel channel;
  Encoding encoding;
  gdouble error, noise, wander;
} faults[] = {
  { { .wow = 5e-6 }, { 0 }, 0, 0, 0.1 },
  { { .jitter = 0.1e-6 }, { 0 }, 0, 0.5, 0.25 },
  { { .head_switch = 3e-6 }, { 0 }, 0, 0, 0.1 },
  { { .head_switch = 20e-6 }, { 0 }, 0, 0, 0.1 },
  { { .hum = 0.2 }, { 0 }, 0.5, 0, 0.1 },
  /* The noise itself is 6 and 17 codes within the luma band. */
  { { .noise = 0.03 }, { 0 }, 0.5, 6, 0.7 },
  { { .noise = 0.08 }, { 0 }, 3, 20, 1.6 },
  /* A ghost changes levels, but must leave the picture straight and even. */
  { { .ghost = 0.25 }, { 0 }, 13, 1, 0.2 },
  { { .ghost = -0.25 }, { 0 }, 18, 1, 0.4 },
  { { 0 }, { .chroma_loss = 0.7 }, 0, 3, 0.1 },
  { { 0 }, { .sync_loss = 0.4 }, 0, 0, 0.1 },
  { { 0 }, { .cycle_wobble = 0.2 }, 1, 2.5, 0.3 },
  { { 0 }, { .false_syncs = TRUE, .stripe_lines = 4 }, 0, 1.5, 0.25 },
  { { 0 }, { .cycle_wobble = 0.1, .stripe_lines = 4 }, 1, 2.5, 0.3 },
};

GST_START_TEST (test_fault)
{
  AkNorm norm = norms[__i__ % N_NORMS];
  gsize n = __i__ / N_NORMS;
  Encoding encoding = faults[n].encoding;
  g_autoptr (Decoded) decoded = NULL;

  encoding.norm = norm;
  encoding.frames = 2;
  decoded = decode_once (
      transmit (encode (encoding), faults[n].channel), (Decoding){ 0 });
  assert_bars (decoded, 2, norm, bar_tolerance (norm) + faults[n].error);
  for (guint i = 0; i < decoded->n_frames; i++) {
    const Frame *frame = decoded->frames[i];

    assert_between (
        frame_bar_noise (frame), 0, bar_tolerance (norm) + faults[n].noise);
    assert_between (frame_bar_wander (frame), 0, faults[n].wander);
    assert_equals_int (frame->status.macrovision_agc, encoding.false_syncs);
    fail_if (frame->status.color_stripe && !encoding.stripe_lines);
  }
}
GST_END_TEST;

static guint
count_spoilt_rows (const Frame *frame)
{
  guint spoilt = 0;

  for (guint row = 2; row < frame->raster.height - 2; row++) {
    gboolean wrong = fabs (frame_bar_edge (frame, row) - BAR_WIDTH) > 1;

    for (guint i = 0; i < 3 * N_BARS; i++)
      wrong |= ABS ((gint) frame_code (
                        frame, i % 3, row, i / 3 * BAR_WIDTH + BAR_WIDTH / 2) -
                   bar_codes[i / 3][i % 3]) > 10;
    spoilt += wrong;
  }
  return spoilt;
}

/* Chroma is shared with the lines above and below, and nothing else. */
GST_START_TEST (test_dropouts_stay_local)
{
  g_autoptr (Decoded) decoded =
      decode_once (transmit (encode ((Encoding){ norms[__i__], 4 }),
                       (Channel){ .dropouts = 10 }),
          (Decoding){ .controls.keep_dropouts = TRUE });
  guint spoilt = 0;

  assert_bars (decoded, 4, norms[__i__], 6);
  for (guint i = 0; i < decoded->n_frames; i++) {
    spoilt += count_spoilt_rows (decoded->frames[i]);
    fail_if (decoded->frames[i]->status.macrovision_agc);
  }
  assert_between (spoilt / 80.0, 0.5, 3);
}
GST_END_TEST;

/* The step is seven lines before field sync, so it is in the picture. */
GST_START_TEST (test_head_switch_costs_a_line_or_two)
{
  g_autoptr (Decoded) decoded =
      decode_once (transmit (encode ((Encoding){ norms[__i__], 2 }),
                       (Channel){ .head_switch = 4e-6 }),
          (Decoding){ 0 });

  assert_between (count_spoilt_rows (decoded_last (decoded)), 0, 2 * 3);
}
GST_END_TEST;

GST_START_TEST (test_macrovision_types)
{
  g_autoptr (Decoded) decoded = decode_once (
      transmit (
          encode ((Encoding){ norms[__i__ % 2], 2, .false_syncs = __i__ < 2,
              .stripe_lines = __i__ < 2 ? 2 : 4 }),
          (Channel){ .noise = 0.01 }),
      (Decoding){ 0 });
  AkStatus status = decoded_last (decoded)->status;

  assert_equals_int (status.macrovision_agc, __i__ < 2);
  assert_equals_int (status.color_stripe, __i__ < 2 ? 2 : 3);
  fail_if (status.peak_agc);
}
GST_END_TEST;

/* Two frames of signal, a gap of 3.4, and a signal with another level. */
GST_START_TEST (test_cadence_is_kept_without_sync)
{
  static const guint8 shown[][3] = { [AK_NO_SIGNAL_BLACK] = { 16, 128, 128 },
    [AK_NO_SIGNAL_BLUE] = { 41, 240, 110 } };
  g_autoptr (Wave) wave = encode ((Encoding){ AK_NORM_PAL, 2 });
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) decoded = NULL;
  const Frame *lost;

  settings.no_signal = __i__;
  wave_join (wave,
      transmit (wave_new_like (wave, wave->length * 1.7),
          (Channel){ .noise = 0.15 * __i__ }));
  wave_join (wave,
      transmit (
          encode ((Encoding){ AK_NORM_PAL, 3 }), (Channel){ .gain = 0.5 }));
  decoded = decode (wave, (Decoding){ .settings = &settings });

  assert_equals_int (decoded->n_frames, 8);
  assert_between (frame_bar_error (decoded->frames[1]), 0, 1);
  assert_between (frame_bar_error (decoded->frames[6]), 0, 1);
  fail_unless (decoded->frames[6]->status.signal);
  lost = decoded->frames[3];
  fail_if (lost->status.signal || lost->n_with_signal);
  if (__i__ == AK_NO_SIGNAL_NOISE) {
    assert_between (frame_bar_noise (lost), 50, 80);
    return;
  }
  for (guint plane = IMAGE_Y; plane <= IMAGE_CR; plane++)
    assert_near (frame_bar_mean (lost, 3, plane), shown[__i__][plane], 0);
}
GST_END_TEST;

GST_START_TEST (test_output_runs_before_any_signal_if_it_can)
{
  g_autoptr (Wave) signal = encode ((Encoding){ AK_NORM_NTSC, 2 });
  g_autoptr (Wave) wave = wave_new_like (signal, signal->length);
  AkSettings settings = AK_SETTINGS_DEFAULT;
  g_autoptr (Decoded) told = NULL, untold = NULL;

  settings.norm = AK_NORM_NTSC;
  wave_append (wave, signal, 0, 1);
  told = decode (wave, (Decoding){ .rate = 27e6, .settings = &settings });
  assert_equals_int (told->n_frames, 4);
  assert_equals_int (told->frames[0]->n_with_signal, 0);
  assert_between (frame_bar_error (told->frames[3]), 0, 1);

  untold = decode (wave, (Decoding){ 0 });
  assert_near (untold->n_lines, 2 * 525, 80);
  assert_between (frame_bar_error (decoded_last (untold)), 0, 1);
}
GST_END_TEST;

/* As when a capture drops samples. The frame after next is right. */
GST_START_TEST (test_splices)
{
  g_autoptr (Wave) bars = encode ((Encoding){ norms[__i__], 4 });

  for (guint step = 0; step < 8; step++) {
    gdouble cut = 2.6 * bars->field_time;
    gdouble lost = (0.4 + 69.61 * step) * bars->line_time;
    g_autoptr (Wave) wave = wave_new_like (bars, 0);
    g_autoptr (Decoded) decoded = NULL;

    wave_append (wave, bars, 0, cut);
    wave_append (wave, bars, cut + lost, 1);
    decoded = decode (wave, (Decoding){ 0 });
    assert_near (
        decoded->n_frames, wave_duration (wave) / 2 / wave->field_time, 0.6);
    assert_equals_int (count_spoilt_rows (decoded->frames[0]), 0);
    assert_equals_int (count_spoilt_rows (decoded_last (decoded)), 0);
  }
}
GST_END_TEST;

GST_START_TEST (test_level_steps)
{
  static const Channel steps[] = { { .gain = 0.7 }, { .gain = 0.3 },
    { .gain = 1.25 }, { .offset = -0.5 }, { .offset = 0.2 }, { .gain = -1 } };
  g_autoptr (Wave) wave = encode ((Encoding){ AK_NORM_NTSC, 2 });
  g_autoptr (Decoded) decoded = NULL;

  wave_join (
      wave, transmit (encode ((Encoding){ AK_NORM_NTSC, 4 }), steps[__i__]));
  decoded = decode (wave, (Decoding){ 0 });
  assert_equals_int (decoded->n_frames, 6);
  assert_between (frame_bar_error (decoded_last (decoded)), 0, 2);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_fault, 0, N_NORMS * G_N_ELEMENTS (faults));
  tcase_add_loop_test (tcase, test_dropouts_stay_local, 0, N_NORMS);
  tcase_add_loop_test (tcase, test_head_switch_costs_a_line_or_two, 0, N_NORMS);
  tcase_add_loop_test (tcase, test_macrovision_types, 0, 4);
  tcase_add_loop_test (tcase, test_cadence_is_kept_without_sync, 0, 3);
  tcase_add_test (tcase, test_output_runs_before_any_signal_if_it_can);
  tcase_add_loop_test (tcase, test_splices, 0, N_NORMS);
  tcase_add_loop_test (tcase, test_level_steps, 0, 6);
}
