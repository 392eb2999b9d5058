/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every form of input, and input that holds no video. */

#include "tests/support/cvbs-expect.h"

static Wave *
bars (AkNorm norm, guint frames)
{
  return encode ((Encoding){ norm, frames });
}

GST_START_TEST (test_sample_formats)
{
  g_autoptr (Decoded) decoded = decode_once (
      transmit (bars (AK_NORM_PAL, 1), (Channel){ .noise = 0.004 }),
      (Decoding){ .format = __i__ });

  assert_bars (decoded, 1, AK_NORM_PAL, 1);
}
GST_END_TEST;

GST_START_TEST (test_sample_format_is_found)
{
  g_autoptr (Wave) wave =
      transmit (bars (__i__ % 2 ? AK_NORM_PAL : AK_NORM_NTSC, 1),
          (Channel){ .noise = 0.004, .gain = __i__ % 3 ? 1 : -1 });
  g_autoptr (GBytes) bytes = wave_to_bytes (wave, __i__);
  g_autoptr (Decoded) decoded =
      decode_bytes (bytes, 1, (Decoding){ AK_SAMPLE_AUTO });

  assert_bars (decoded, 1, __i__ % 2 ? AK_NORM_PAL : AK_NORM_NTSC, 1);
  assert_near (decoded->rate / wave->rate, 1, 1e-4);
  fail_if (decoded->warning);
}
GST_END_TEST;

/* Three or four bytes are then a cycle of the subcarrier, and pass for a
 * sample. */
GST_START_TEST (test_bytes_at_a_multiple_of_the_subcarrier)
{
  AkNorm norm = __i__ % 2 ? AK_NORM_PAL : AK_NORM_NTSC;
  gdouble rate = (3 + __i__ / 2 % 2) * (__i__ % 2 ? 4433618.75 : 3579545.45);
  g_autoptr (Wave) wave = transmit (
      bars (norm, 2), (Channel){ rate, .noise = __i__ < 4 ? 0 : 0.004 });
  g_autoptr (GBytes) bytes = wave_to_bytes (wave, AK_SAMPLE_U8);
  g_autoptr (Decoded) decoded =
      decode_bytes (bytes, 1, (Decoding){ AK_SAMPLE_AUTO });

  assert_equals_int (decoded->format, AK_SAMPLE_U8);
  assert_bars (decoded, 2, norm, 3);
}
GST_END_TEST;

/* Samples that never pass the middle of their range read the same signed. */
GST_START_TEST (test_equal_readings_are_named)
{
  g_autoptr (Wave) wave = transmit (
      bars (AK_NORM_PAL, 1), (Channel){ .noise = 0.004, .offset = -0.85 });
  g_autoptr (GBytes) bytes = wave_to_bytes (wave, AK_SAMPLE_U8);
  g_autoptr (Decoded) decoded =
      decode_bytes (bytes, 1, (Decoding){ AK_SAMPLE_AUTO });

  assert_bars (decoded, 1, AK_NORM_PAL, 1);
  fail_unless (decoded->note && strstr (decoded->note, "u8") &&
      strstr (decoded->note, "s8"));
}
GST_END_TEST;

GST_START_TEST (test_slowest_rates_are_grey)
{
  g_autoptr (Decoded) decoded =
      decode_once (transmit (bars (__i__ % 2 ? AK_NORM_PAL : AK_NORM_NTSC, 2),
                       (Channel){ 2e6 * __i__ }),
          (Decoding){ 0 });
  const Frame *frame = decoded_last (decoded);

  fail_unless (frame->status.monochrome);
  for (guint bar = 0; bar < N_BARS; bar++)
    assert_near (
        frame_bar_mean (frame, bar, IMAGE_Y), bar_codes[bar][IMAGE_Y], 8);
}
GST_END_TEST;

static const struct
{
  AkNorm norm;
  gdouble rate, codes;
} rates[] = { { AK_NORM_NTSC, 8e6, 4 }, { AK_NORM_NTSC, 10e6, 1 },
  { AK_NORM_PAL, 10e6, 2.5 }, { AK_NORM_SECAM, 10e6, 3 },
  { AK_NORM_PAL, 13.5e6, 1 }, { AK_NORM_NTSC, 14318182, 1 },
  { AK_NORM_PAL, 17734475, 1 }, { AK_NORM_NTSC, 28636364, 1 },
  { AK_NORM_PAL, 31e6, 1 }, { AK_NORM_NTSC, 40e6, 1 }, { AK_NORM_PAL, 54e6, 1 },
  { AK_NORM_NTSC, 100e6, 1 }, { AK_NORM_PAL, 200e6, 1 },
  { AK_NORM_525P, 10e6, 1 }, { AK_NORM_625P, 27e6, 1 } };

GST_START_TEST (test_rates_given_and_worked_out)
{
  g_autoptr (Wave) wave =
      transmit (bars (rates[__i__].norm, 2), (Channel){ rates[__i__].rate });

  for (guint given = 0; given < 2; given++) {
    g_autoptr (Decoded) decoded =
        decode (wave, (Decoding){ .rate = given * wave->rate });

    assert_bars (decoded, 2, rates[__i__].norm, rates[__i__].codes);
    assert_near (decoded->rate / wave->rate, 1, 5e-6);
    assert_near (frame_bar_edge (decoded->frames[0], 100), BAR_WIDTH, 0.25);
    assert_between (frame_bar_wander (decoded->frames[0]), 0, 0.1);
  }
}
GST_END_TEST;

/* Its subcarrier would fold down to PAL-Nc's. */
GST_START_TEST (test_pal_sampled_too_slowly_is_grey)
{
  g_autoptr (Decoded) decoded = decode_once (
      transmit (bars (AK_NORM_PAL, 2), (Channel){ 8e6 }), (Decoding){ 0 });
  const Frame *frame = decoded_last (decoded);

  fail_unless (frame->status.monochrome);
  assert_equals_int (frame->status.color_stripe, 0);
  assert_near (frame_bar_mean (frame, 2, IMAGE_Y), bar_codes[2][IMAGE_Y], 1);
  assert_near (frame_bar_mean (frame, 2, IMAGE_CR), AK_NO_CHROMA, 0);
}
GST_END_TEST;

static const struct
{
  AkSampleFormat format;
  gdouble gain, offset;
} levels[] = { { AK_SAMPLE_S16LE, -1, 0 }, { AK_SAMPLE_S16LE, 0.01, 1 },
  { AK_SAMPLE_U16LE, 0.015, -1.24 }, { AK_SAMPLE_U16LE, -1.9, 0.5 },
  { AK_SAMPLE_U8, -0.3, -0.6 }, { AK_SAMPLE_F32LE, 1e-4, 0 },
  { AK_SAMPLE_F32LE, -3e4, 1e5 } };

GST_START_TEST (test_level_offset_and_polarity)
{
  Channel channel = {
    .noise = 0.01, .gain = levels[__i__].gain, .offset = levels[__i__].offset
  };
  g_autoptr (Decoded) decoded =
      decode_once (transmit (bars (AK_NORM_NTSC, 1), channel),
          (Decoding){ levels[__i__].format });

  assert_bars (decoded, 1, AK_NORM_NTSC, 1.5);
}
GST_END_TEST;

/* Upside down, a white bar as wide as sync is a fine train of pulses. */
GST_START_TEST (test_white_bar_is_not_taken_for_sync)
{
  g_autofree Image *image = image_new_flat (AK_BLACK, 128, 128);
  g_autoptr (Decoded) decoded = NULL;

  for (guint row = 0; row < IMAGE_ROWS; row++)
    memset (&image->planes[IMAGE_Y][row][300], 235, 63);
  decoded = decode_once (transmit (encode ((Encoding){ AK_NORM_PAL, 2, image }),
                             (Channel){ .gain = __i__ ? -1 : 1 }),
      (Decoding){ 0 });
  assert_equals_int (decoded->n_frames, 2);
  assert_between (frame_psnr (decoded->frames[0], image, IMAGE_Y), 40, 200);
}
GST_END_TEST;

static const Encoding connections[] = {
  { AK_NORM_NTSC, .connection = AK_CONNECTION_SVIDEO },
  { AK_NORM_PAL, .connection = AK_CONNECTION_SVIDEO },
  { AK_NORM_SECAM, .connection = AK_CONNECTION_SVIDEO },
  { AK_NORM_NTSC, .connection = AK_CONNECTION_COMPONENT },
  { AK_NORM_PAL, .connection = AK_CONNECTION_COMPONENT },
  { AK_NORM_525P },
  { AK_NORM_625P },
};

GST_START_TEST (test_connections)
{
  g_autofree Image *zone_plate = image_new_zone_plate ();
  Encoding encoding = connections[__i__];
  g_autoptr (Decoded) colors = NULL, detail = NULL;

  encoding.frames = 2;
  colors = decode_once (
      transmit (encode (encoding), (Channel){ .gain = -0.8, .offset = 0.2 }),
      (Decoding){ __i__ % 2 ? AK_SAMPLE_F32LE : AK_SAMPLE_U16LE });
  assert_bars (colors, 2, encoding.norm, bar_tolerance (encoding.norm));

  /* With wires of their own, luma and chroma do not cross. */
  encoding.image = zone_plate;
  detail = decode_once (encode (encoding), (Decoding){ 0 });
  for (guint plane = IMAGE_Y; plane <= IMAGE_CR; plane++)
    assert_between (
        frame_psnr (decoded_last (detail), zone_plate, plane), 40, 200);
}
GST_END_TEST;

/* Odd sizes leave samples split, and the rest of them out of alignment. */
GST_START_TEST (test_any_chunk_size_and_alignment)
{
  static const gsize sizes[] = { 29, 4097, 65538, 1000003 };
  g_autoptr (Wave) wave = transmit (
      encode ((Encoding){ AK_NORM_NTSC, 1, .connection = 1 + __i__ % 3 }),
      (Channel){ .noise = 0.01 });
  Decoding decoding = { __i__ * 7 % AK_N_SAMPLE_FORMATS };
  g_autoptr (GBytes) bytes = wave_to_bytes (wave, decoding.format);
  g_autoptr (Decoded) whole = decode_bytes (bytes, wave->connection, decoding);

  assert_bars (whole, 1, AK_NORM_NTSC, 1);
  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++) {
    g_autoptr (Decoded) parts = NULL;

    decoding.chunk_size = sizes[i];
    parts = decode_bytes (bytes, wave->connection, decoding);
    assert_equals_int (parts->n_lines, whole->n_lines);
    fail_unless (frame_equal (decoded_last (parts), decoded_last (whole)));
  }
}
GST_END_TEST;

GST_START_TEST (test_no_line_is_lost_to_locking)
{
  g_autoptr (Wave) wave = bars (__i__ ? AK_NORM_PAL : AK_NORM_NTSC, 2);
  AkNorm norm = __i__ ? AK_NORM_PAL : AK_NORM_NTSC;
  guint lines = lround (wave_duration (wave) / wave->line_time);

  for (guint step = 0; step < 9; step++) {
    gdouble skipped = 0.3 + 61.37 * step;
    g_autoptr (Wave) rest = wave_new_like (wave, 0);
    g_autoptr (Decoded) decoded = NULL;

    wave_append (rest, wave, skipped * wave->line_time, 1);
    decoded = decode (rest, (Decoding){ 0 });
    assert_near (decoded->n_lines, lines - skipped, 1);
    assert_bars (decoded, 1, norm, 1);
  }
}
GST_END_TEST;

GST_START_TEST (test_floats_that_are_not_numbers)
{
  static const gfloat odd[] = { NAN, INFINITY, -INFINITY, 1e38f, -1e11f, 1e11f,
    1e-42f };
  g_autoptr (Wave) wave = bars (AK_NORM_PAL, 4);
  g_autoptr (Decoded) decoded = NULL;

  for (gsize i = wave->length / 4; i < wave->length / 2; i += 997)
    wave->volts[i] = odd[i % G_N_ELEMENTS (odd)];
  decoded = decode (wave, (Decoding){ AK_SAMPLE_F32LE });
  assert_equals_int (decoded->n_frames, 4);
  assert_between (frame_bar_error (decoded->frames[3]), 0, 2);
}
GST_END_TEST;

static void
assert_complaint (Decoded *decoded, const gchar *pattern)
{
  fail_unless (decoded->complaint &&
          g_pattern_match_simple (pattern, decoded->complaint),
      "got '%s'", decoded->complaint);
  for (guint i = 0; i < decoded->n_frames; i++)
    assert_equals_int (decoded->frames[i]->n_with_signal, 0);
  decoded_free (decoded);
}

GST_START_TEST (test_no_video_names_the_likely_cause)
{
  const gchar *no_sync = "No line sync*sample-format*";
  g_autoptr (Wave) pal = bars (AK_NORM_PAL, 2);
  g_autoptr (Wave) tone = wave_new_like (pal, pal->length);
  AkSettings ntsc = AK_SETTINGS_DEFAULT;

  assert_complaint (
      decode_once (wave_new_like (pal, 0), (Decoding){ 0 }), no_sync);
  assert_complaint (decode (tone, (Decoding){ 0 }), no_sync);
  for (gsize i = 0; i < tone->length; i++)
    tone->volts[i] = sin (i * 2 * G_PI / 1728);
  assert_complaint (decode (tone, (Decoding){ 0 }), no_sync);
  assert_complaint (decode_once (transmit (wave_new_like (pal, pal->length),
                                     (Channel){ .noise = 0.3 }),
                        (Decoding){ 0 }),
      no_sync);
  assert_complaint (decode_once (wave_cut (bars (AK_NORM_PAL, 1), 0.002, 0.018),
                        (Decoding){ 0 }),
      "*no field sync*shorter*");
  assert_complaint (decode (pal, (Decoding){ .rate = 40e6 }),
      "*about 27.00 MS/s, not 40.00*sample-rate*");
  ntsc.norm = AK_NORM_NTSC;
  assert_complaint (
      decode (pal, (Decoding){ .settings = &ntsc }), "*625i*norm*");
}
GST_END_TEST;

/* A wrong format must give an error or a warning, unless it happens to give the
 * picture. */
GST_START_TEST (test_wrong_sample_format)
{
  g_autoptr (Wave) wave = transmit (bars (AK_NORM_PAL, 1),
      (Channel){ .noise = 0.005, .offset = -0.2 * (__i__ % 2) });
  g_autoptr (GBytes) bytes = wave_to_bytes (wave, __i__ / 2);

  for (AkSampleFormat format = 0; format < AK_N_SAMPLE_FORMATS; format++) {
    Decoded *decoded = decode_bytes (bytes, 1, (Decoding){ format });

    if (decoded->complaint) {
      assert_complaint (decoded, "*sample-format*");
      continue;
    }
    if (decoded->warning)
      fail_unless (
          (gint) format != __i__ / 2 && strstr (decoded->warning, "look like"));
    else
      assert_bars (decoded, 1, AK_NORM_PAL, 5);
    decoded_free (decoded);
  }
}
GST_END_TEST;

GST_START_TEST (test_component_read_as_composite)
{
  g_autoptr (Wave) wave = transmit (
      encode ((Encoding){ AK_NORM_PAL, 2, NULL, AK_CONNECTION_COMPONENT }),
      (Channel){ 13.5e6 });
  g_autoptr (GBytes) bytes = wave_to_bytes (wave, AK_SAMPLE_S16LE);

  assert_complaint (
      decode_bytes (bytes, AK_CONNECTION_COMPOSITE, (Decoding){ 0 }),
      "*connection*");
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_sample_formats, 0, AK_N_SAMPLE_FORMATS);
  tcase_add_loop_test (
      tcase, test_rates_given_and_worked_out, 0, G_N_ELEMENTS (rates));
  tcase_add_loop_test (
      tcase, test_sample_format_is_found, 0, AK_N_SAMPLE_FORMATS);
  tcase_add_loop_test (tcase, test_bytes_at_a_multiple_of_the_subcarrier, 0, 8);
  tcase_add_test (tcase, test_equal_readings_are_named);
  tcase_add_loop_test (tcase, test_slowest_rates_are_grey, 1, 4);
  tcase_add_test (tcase, test_pal_sampled_too_slowly_is_grey);
  tcase_add_loop_test (
      tcase, test_level_offset_and_polarity, 0, G_N_ELEMENTS (levels));
  tcase_add_loop_test (tcase, test_white_bar_is_not_taken_for_sync, 0, 2);
  tcase_add_loop_test (tcase, test_connections, 0, G_N_ELEMENTS (connections));
  tcase_add_loop_test (
      tcase, test_any_chunk_size_and_alignment, 0, 3 * (AK_SAMPLE_F32LE + 1));
  tcase_add_loop_test (tcase, test_no_line_is_lost_to_locking, 0, 2);
  tcase_add_test (tcase, test_component_read_as_composite);
  tcase_add_test (tcase, test_floats_that_are_not_numbers);
  tcase_add_test (tcase, test_no_video_names_the_likely_cause);
  tcase_add_loop_test (
      tcase, test_wrong_sample_format, 0, 2 * (AK_SAMPLE_F64LE + 1));
}
