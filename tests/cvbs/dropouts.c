/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Dropouts are counted and concealed, and nothing else is touched. */

#include "common/dropout/dropouts.h"
#include "tests/support/cvbs-expect.h"

#include <stdlib.h>

#define NOISE_BURST NAN

/* Starts @us after the sync of @line. */
typedef struct
{
  guint line;
  gdouble us, length_us;
  gdouble volts;
} Loss;

static void
lose (Wave *wave, guint frame, Loss loss)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (loss.line);
  gdouble lines = round (wave->field_time / wave->line_time * 2);
  gsize start = wave->rate *
      ((frame * lines + loss.line - 1) * wave->line_time + loss.us / 1e6);

  for (gsize i = start; i < start + loss.length_us / 1e6 * wave->rate; i++) {
    for (guint c = 0; c < wave->connection; c++) {
      gfloat noise = g_rand_double_range (rand, -0.5, 1);

      wave->volts[i * wave->connection + c] = isnan (loss.volts) ? noise
          : c == 0                                               ? loss.volts
                                                                 : 0;
    }
  }
}

static void
ignore_line (const AkCvbsLine *line, gpointer user_data)
{
}

static guint64
count_dropouts (const Wave *wave, gboolean keep)
{
  g_autoptr (GBytes) bytes = wave_to_bytes (wave, AK_SAMPLE_S16LE);
  g_autoptr (AkCvbsDecoder) decoder = ak_cvbs_decoder_new (
      &(AkSampling){ AK_SAMPLE_S16LE, wave->connection }, ignore_line, NULL);

  ak_cvbs_decoder_configure (decoder, &AK_SETTINGS_DEFAULT,
      &(AkCvbsControls){ .keep_dropouts = keep });
  ak_cvbs_decoder_push (
      decoder, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  ak_cvbs_decoder_finish (decoder);
  return ak_cvbs_decoder_get_dropouts (decoder);
}

/* The largest mean difference over 16 pixels, in any component. */
static gdouble
worst_difference (const Frame *a, const Frame *b)
{
  gdouble worst = 0;

  for (guint i = 0; i < 3 * a->raster.height; i++) {
    for (guint block = 0; block < AK_WIDTH; block += 16) {
      gint sum = 0;

      for (guint x = block; x < block + 16; x++)
        sum += abs ((gint) frame_code (a, i % 3, i / 3, x) -
            (gint) frame_code (b, i % 3, i / 3, x));
      worst = MAX (worst, sum / 16.0);
    }
  }
  return worst;
}

static const Encoding signals[] = {
  { AK_NORM_NTSC },
  { AK_NORM_PAL },
  { AK_NORM_SECAM },
  { AK_NORM_PAL_M },
  { AK_NORM_NTSC_443 },
  { AK_NORM_NTSC, .connection = AK_CONNECTION_SVIDEO },
  { AK_NORM_SECAM, .connection = AK_CONNECTION_SVIDEO },
  { AK_NORM_PAL, .connection = AK_CONNECTION_COMPONENT },
  { AK_NORM_PAL, .monochrome = TRUE },
};

static const Loss losses[] = {
  { 40, 30, 0.6, -0.9f }, /* a disc's click */
  { 50, 14, 20, -0.3f },
  { 55, 12, 1, -0.3f },
  { 60, 40, 3, -0.3f },
  { 70, 30, 10, 1.1f },
  { 80, 25, 20, 0.7f },
  { 90, 20, 12, 0 },
  { 100, 20, 15, NOISE_BURST },
  { 110, 35, 4, NOISE_BURST },
  /* Across sync. */
  { 120, 50, 40, -0.3f },
  { 130, 45, 40, 0 },
  { 140, 45, 45, 0.7f },
  { 150, 50, 35, NOISE_BURST },
  /* Whole lines. */
  { 160, 30, 200, 0 },
  { 175, 30, 200, -0.9f },
  /* A scratch down three lines. */
  { 200, 30, 8, -0.3f },
  { 201, 31, 8, -0.3f },
  { 202, 32, 8, -0.3f },
};

/* The first frame has one dropout, which shows that the signal is damaged. */
static Wave *
damage (const Wave *clean)
{
  Wave *wave = wave_copy (clean);

  lose (wave, 0, losses[0]);
  for (gsize i = 0; i < G_N_ELEMENTS (losses); i++)
    lose (wave, 1, losses[i]);
  return wave;
}

GST_START_TEST (test_every_kind_is_concealed_and_counted)
{
  Encoding encoding = signals[__i__];
  g_autoptr (Wave) clean = NULL, wave = NULL;
  g_autoptr (Decoded) expected = NULL, decoded = NULL;

  encoding.frames = 2;
  clean = encode (encoding);
  wave = damage (clean);
  expected = decode (clean, (Decoding){ 0 });
  decoded = decode (wave, (Decoding){ 0 });
  assert_equals_int (decoded->n_frames, 2);
  for (guint i = 0; i < 2; i++)
    assert_between (
        worst_difference (decoded->frames[i], expected->frames[i]), 0, 14);
  assert_equals_int (count_dropouts (wave, FALSE), 1 + G_N_ELEMENTS (losses));
}
GST_END_TEST;

GST_START_TEST (test_kept_dropouts_are_counted)
{
  g_autoptr (Wave) clean = encode ((Encoding){ AK_NORM_NTSC, 2 });
  g_autoptr (Wave) wave = damage (clean);
  g_autoptr (Decoded) decoded =
      decode (wave, (Decoding){ .controls.keep_dropouts = TRUE });

  /* Line 50 is row 54, and its loss covers the yellow bar. */
  assert_between (frame_code (decoded_last (decoded), IMAGE_Y, 54, 135), 0, 16);
  assert_equals_int (count_dropouts (wave, TRUE), 1 + G_N_ELEMENTS (losses));
}
GST_END_TEST;

GST_START_TEST (test_photograph_is_mended)
{
  AkNorm norm = signals[__i__].norm;
  g_autofree Image *image = image_new_named (image_names[__i__]);
  g_autoptr (Wave) clean = encode ((Encoding){ norm, 2, image });
  g_autoptr (Wave) wave = transmit (damage (clean), (Channel){ .noise = 0.01 });
  g_autoptr (Decoded) mended = decode (wave, (Decoding){ 0 });
  g_autoptr (Decoded) kept =
      decode (wave, (Decoding){ .controls.keep_dropouts = TRUE });

  for (guint plane = 0; plane < 3; plane++) {
    gdouble psnr = frame_psnr (decoded_last (mended), image, plane);

    assert_between (psnr, 33, 99);
    assert_between (psnr - frame_psnr (decoded_last (kept), image, plane),
        plane == IMAGE_Y ? 8 : 0, 99);
  }
}
GST_END_TEST;

/* Dashes one row high, which are as like dropouts as a picture can be: white,
 * black, saturated colours and random pixels, on black and on grey. */
static Image *
image_new_dashes (void)
{
  static const guint8 colors[][3] = { { 235, 128, 128 }, { 16, 128, 128 },
    { 41, 240, 110 }, { 210, 16, 146 }, { 81, 90, 240 }, { 0, 128, 128 } };
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  Image *image = image_new_flat (16, 128, 128);

  memset (image->planes[IMAGE_Y][IMAGE_ROWS / 2], 126, 100 * AK_WIDTH);
  for (guint row = 5; row < IMAGE_ROWS; row += 7) {
    const guint8 *color = colors[row % G_N_ELEMENTS (colors)];
    guint first = g_rand_int_range (rand, 0, AK_WIDTH);
    guint end = first + g_rand_int_range (rand, 2, 300);

    for (guint x = first; x < MIN (end, AK_WIDTH); x++) {
      for (guint c = 0; c < 3; c++)
        image->planes[c][row][x] =
            color[c] ? color[c] : g_rand_int_range (rand, 16, 236);
    }
  }
  return image;
}

static const struct
{
  Channel channel;
  Encoding encoding;
} undamaged[] = {
  { { 0 }, { 0 } },
  { { .noise = 0.03 }, { 0 } },
  { { .noise = 0.1 }, { 0 } },
  { { .ghost = 0.3 }, { 0 } },
  { { .ghost = -0.3, .noise = 0.01 }, { 0 } },
  { { .hum = 0.2, .jitter = 0.1e-6 }, { 0 } },
  { { .head_switch = 4e-6 }, { 0 } },
  { { .head_switch = 20e-6 }, { 0 } },
  { { 0 }, { .sync_loss = 0.35 } },
  { { 0 }, { .chroma_loss = -0.5 } },
  { { 0 }, { .false_syncs = TRUE, .stripe_lines = 4 } },
};

GST_START_TEST (test_other_faults_are_no_dropouts)
{
  g_autofree Image *image = image_new_dashes ();
  gsize n = __i__ / 2;
  Encoding encoding = undamaged[n].encoding;
  g_autoptr (Wave) wave = NULL;

  encoding.norm = signals[__i__ % 3].norm;
  encoding.frames = 2;
  encoding.image = image;
  wave = transmit (encode (encoding), undamaged[n].channel);
  assert_equals_int (count_dropouts (wave, FALSE), 0);
}
GST_END_TEST;

GST_START_TEST (test_pictures_are_no_dropouts)
{
  g_autofree Image *image = image_new_named (image_names[__i__]);
  g_autoptr (Wave) wave =
      encode ((Encoding){ signals[__i__ % 3].norm, 1, image });

  assert_equals_int (count_dropouts (wave, FALSE), 0);
}
GST_END_TEST;

GST_START_TEST (test_thin_lines_survive_on_a_damaged_signal)
{
  g_autofree Image *image = image_new_dashes ();
  g_autoptr (Wave) wave = encode ((Encoding){ AK_NORM_PAL, 3, image });

  for (guint frame = 0; frame < 3; frame++)
    lose (wave, frame, losses[0]);
  assert_equals_int (count_dropouts (wave, FALSE), 3);
}
GST_END_TEST;

/* NTSC's sound carrier has a whole number of cycles in a line. */
GST_START_TEST (test_sound_carrier_is_no_dropout)
{
  g_autoptr (Wave) wave = encode ((Encoding){ AK_NORM_NTSC, 2 });

  for (gsize i = 0; i < wave->length; i++)
    wave->volts[i] +=
        0.25f * sinf (2 * G_PI * fmod (i * 4.5e6 / wave->rate, 1));
  assert_equals_int (count_dropouts (wave, FALSE), 0);
}
GST_END_TEST;

#define RULE_FRAMES 5

/* A rule two rows high, on grey, that moves by @step rows in each frame. */
static Wave *
encode_rule (AkNorm norm, guint8 code, gint step)
{
  Image *movie[RULE_FRAMES];
  Wave *wave;

  for (gint i = 0; i < RULE_FRAMES; i++) {
    movie[i] = image_new_flat (110, 128, 128);
    for (gint row = 300; row < 302; row++)
      memset (&movie[i]->planes[IMAGE_Y][row + i * step][120], code, 400);
  }
  wave = encode ((Encoding){ norm, RULE_FRAMES, .movie = movie });
  for (gint i = 0; i < RULE_FRAMES; i++)
    g_free (movie[i]);
  return wave;
}

static const gint rule_steps[] = { 0, -4, 1, 7, -20 };

GST_START_TEST (test_rule_survives_dropouts_elsewhere)
{
  g_autoptr (Wave) wave = encode_rule (
      signals[__i__ % 2].norm, __i__ % 3 ? 235 : 16, rule_steps[__i__ / 2]);

  for (guint line = 40; line < 80; line += 10)
    lose (wave, 1, (Loss){ line, 30, 5, -0.3f });
  assert_equals_int (count_dropouts (wave, FALSE), 4);
}
GST_END_TEST;

GST_START_TEST (test_lone_bright_streak_is_concealed)
{
  g_autoptr (Wave) wave = encode ((Encoding){ signals[__i__ % 2].norm, 2 });
  g_autoptr (Decoded) expected = decode (wave, (Decoding){ 0 });
  g_autoptr (Decoded) decoded = NULL;

  lose (wave, 1, (Loss){ 100, 25, 15, __i__ < 2 ? 1 : 1.2 });
  decoded = decode (wave, (Decoding){ 0 });
  assert_between (
      worst_difference (decoded->frames[1], expected->frames[1]), 0, 14);
  assert_equals_int (count_dropouts (wave, FALSE), 1);
}
GST_END_TEST;

/* The picture is dark but for a rule at 150 IRE, which is somewhere else in
 * each frame. With shallow sync, the first frames do not have it. */
GST_START_TEST (test_over_bright_rule_is_no_dropout)
{
  gboolean is_shallow = __i__ / 2;
  g_autofree Image *dark = image_new_flat (30, 128, 128);
  g_autoptr (Wave) wave = encode ((Encoding){
      signals[__i__ % 2].norm, 4, dark, .sync_loss = is_shallow ? 0.33 : 0 });

  for (guint frame = is_shallow ? 2 : 0; frame < 4; frame++)
    lose (wave, frame,
        (Loss){ 60 + 40 * frame, 20, 25, is_shallow ? 0.7 : 1.05 });
  assert_equals_int (count_dropouts (wave, FALSE), 0);
}
GST_END_TEST;

GST_START_TEST (test_data_lines_are_left_alone)
{
  g_autoptr (Wave) wave = encode ((Encoding){ AK_NORM_PAL, 2 });

  for (guint line = 18; line <= 23; line++)
    lose (wave, 1, (Loss){ line, 20 + line % 2 * 10, 3, -0.9f });
  assert_equals_int (count_dropouts (wave, FALSE), 0);
}
GST_END_TEST;

/* A listed dropout needs no evidence: here it is a slightly brighter grey. */
GST_START_TEST (test_listed_dropout_is_concealed)
{
  AkDropouts *stage = ak_alloc_aligned (sizeof *stage);
  AkLine *lines = ak_alloc_aligned (4 * sizeof *lines);

  for (guint n = 0; n < 4; n++) {
    lines[n].kind = AK_LINE_PICTURE;
    lines[n].format = ak_format_of_scan (AK_SCAN_625I);
    lines[n].norm = AK_NORM_PAL;
    lines[n].number = 100 + n;
    for (guint i = 0; i < AK_PLANE_SIZE; i++)
      lines[n].luma.even[i] = lines[n].luma.odd[i] = n == 1 ? 130 : 100 + 5 * n;
  }
  ak_dropout_list_add_samples (&lines[1].dropouts, 264, 284);
  for (guint n = 0; n < 3; n++)
    ak_dropouts_process (
        stage, AK_CONNECTION_COMPOSITE, &lines[n], &lines[n + 1], TRUE);

  for (guint i = AK_PLANE_FIRST; i < AK_PLANE_END; i++)
    assert_near (lines[1].luma.odd[i], i >= 100 && i < 110 ? 105 : 130, 1e-3);
  assert_equals_int (stage->count, 1);
  assert_equals_int (lines[1].dropouts.length, 0);
  free (lines);
  free (stage);
}
GST_END_TEST;

GST_START_TEST (test_list_stays_ordered_and_loses_nothing)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (__i__);
  gboolean missing[AK_PLANE_SIZE] = { 0 };
  AkDropoutList list = { 0 };

  for (guint n = 0; n < 40; n++) {
    gint first = g_rand_int_range (rand, -9, AK_PLANE_SIZE + 9);
    gint end = first + g_rand_int_range (rand, 0, 9);

    ak_dropout_list_add (&list, first, end);
    for (gint i = MAX (first, 0); i < MIN (end, AK_PLANE_SIZE); i++)
      missing[i] = TRUE;
  }
  assert_between (list.length, 8, AK_MAX_DROPOUTS);
  for (guint k = 0; k < list.length; k++) {
    fail_unless (k == 0 || list.items[k].first > list.items[k - 1].end);
    for (gint i = list.items[k].first; i < list.items[k].end; i++)
      missing[i] = FALSE;
  }
  for (gsize i = 0; i < AK_PLANE_SIZE; i++)
    fail_if (missing[i]);
}
GST_END_TEST;

typedef struct
{
  AkProfile profiles[3];
  AkPlane departure;
  AkExtremes extremes;
  gfloat greatest;
} KernelResults;

static void
run_kernels (guint index, const AkSamples *lines, KernelResults *out)
{
  const AkProfileKernels *kernels = ak_profile_kernels_nth (index);

  for (guint n = 0; n < 3; n++)
    kernels->profile (&out->profiles[n], &lines[n]);
  out->greatest = kernels->departure (
      out->departure, &out->profiles[0], &out->profiles[1], &out->profiles[2]);
  out->extremes = kernels->extremes (lines, 389);
}

GST_START_TEST (test_kernels_agree_with_plain_c)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  static KernelResults plain, vector;
  static AkSamples lines[3];

  for (guint i = 0; i < 3 * AK_PLANE_SIZE; i++) {
    lines[i % 3].even[i / 3] = g_rand_double_range (rand, -1000, 1000);
    lines[i % 3].odd[i / 3] = g_rand_double_range (rand, -1000, 1000);
  }
  lines[0].odd[388] = 1010;
  lines[0].even[389] = 1020;
  run_kernels (0, lines, &plain);
  assert_near (plain.extremes.high, 1010, 0);
  for (guint index = 1; index < ak_simd_count (); index++) {
    run_kernels (index, lines, &vector);
    for (gsize i = 0; i < sizeof plain / sizeof (gfloat); i++)
      assert_near (((gfloat *) &vector)[i], ((gfloat *) &plain)[i], 0.01);
  }
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_every_kind_is_concealed_and_counted, 0,
      G_N_ELEMENTS (signals));
  tcase_add_test (tcase, test_kept_dropouts_are_counted);
  tcase_add_loop_test (tcase, test_photograph_is_mended, 0, 3);
  tcase_add_loop_test (tcase, test_other_faults_are_no_dropouts, 0,
      2 * G_N_ELEMENTS (undamaged));
  tcase_add_loop_test (tcase, test_pictures_are_no_dropouts, 0, N_NAMED_IMAGES);
  tcase_add_test (tcase, test_thin_lines_survive_on_a_damaged_signal);
  tcase_add_test (tcase, test_sound_carrier_is_no_dropout);
  tcase_add_loop_test (tcase, test_rule_survives_dropouts_elsewhere, 0,
      2 * G_N_ELEMENTS (rule_steps));
  tcase_add_loop_test (tcase, test_lone_bright_streak_is_concealed, 0, 4);
  tcase_add_loop_test (tcase, test_over_bright_rule_is_no_dropout, 0, 4);
  tcase_add_test (tcase, test_data_lines_are_left_alone);
  tcase_add_test (tcase, test_listed_dropout_is_concealed);
  tcase_add_loop_test (tcase, test_list_stays_ordered_and_loses_nothing, 0, 4);
  tcase_add_test (tcase, test_kernels_agree_with_plain_c);
}
