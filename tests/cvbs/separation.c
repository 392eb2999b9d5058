/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* separation=3d, on still and moving pictures, and the back end's threads. */

#include "tests/support/cvbs-expect.h"
#include "tests/support/cvbs-scene.h"

static const AkNorm norms[] = { AK_NORM_NTSC, AK_NORM_PAL };

static Scene *
film (SceneKind kind)
{
  g_autofree Image *picture = image_new_named ("coffee.png");
  g_autofree Image *other = image_new_named ("chelsea.png");

  return scene_new (kind, picture, other);
}

static Decoded *
decode_with (const Wave *wave, AkSeparation separation, guint n_threads)
{
  return decode (
      wave, (Decoding){ .controls = { separation, .n_threads = n_threads } });
}

/* Returns the middle frame's luma PSNR. No frame and no plane is worse than the
 * line comb's, which a ghost of another frame would make it. */
static gdouble
compare_with_line_comb (const Scene *scene, Encoding encoding, Channel channel)
{
  g_autoptr (Wave) wave = NULL;
  g_autoptr (Decoded) deep = NULL;
  g_autoptr (Decoded) flat = NULL;

  encoding.frames = SCENE_FRAMES;
  encoding.movie = scene->frames;
  wave = transmit (encode (encoding), channel);
  deep = decode_with (wave, AK_SEPARATION_3D, 1);
  flat = decode_with (wave, AK_SEPARATION_ADAPTIVE, 1);
  assert_equals_int (deep->n_frames, SCENE_FRAMES);
  for (guint i = 0; i < 3 * SCENE_FRAMES; i++) {
    const Image *sent = scene->frames[i / 3];

    assert_between (frame_psnr (deep->frames[i / 3], sent, i % 3),
        frame_psnr (flat->frames[i / 3], sent, i % 3) - 0.1, INFINITY);
  }
  return frame_psnr (
      deep->frames[SCENE_MIDDLE], scene->frames[SCENE_MIDDLE], IMAGE_Y);
}

GST_START_TEST (test_scene)
{
  /* In dB, for NTSC and PAL. */
  static const gdouble least[N_SCENES][2] = { [SCENE_STILL] = { 54, 55 },
    [SCENE_OBJECT] = { 48, 49 },
    [SCENE_PAN] = { 44, 45 },
    [SCENE_ZONE_PLATE] = { 0, 31 } };
  g_autoptr (Scene) scene = film (__i__ / 2);

  assert_between (compare_with_line_comb (
                      scene, (Encoding){ norms[__i__ % 2] }, (Channel){ 0 }),
      least[__i__ / 2][__i__ % 2], INFINITY);
}
GST_END_TEST;

/* The line comb is almost exact on bars, so other frames can only do harm. */
GST_START_TEST (test_bars_are_no_worse)
{
  g_autofree Image *bars = image_new_named ("bars");
  g_autoptr (Scene) scene =
      scene_new (__i__ / 2 ? SCENE_PAN : SCENE_STILL, bars, bars);

  compare_with_line_comb (
      scene, (Encoding){ norms[__i__ % 2] }, (Channel){ 0 });
}
GST_END_TEST;

GST_START_TEST (test_noise_is_no_worse)
{
  g_autoptr (Scene) scene = film (SCENE_STILL);

  compare_with_line_comb (
      scene, (Encoding){ norms[__i__] }, (Channel){ .noise = 0.03 });
}
GST_END_TEST;

GST_START_TEST (test_vcr_is_no_worse)
{
  g_autoptr (Scene) scene = film (SCENE_OBJECT);

  compare_with_line_comb (scene,
      (Encoding){ norms[__i__], .wow = 8e-6, .wow_rate = 31 },
      (Channel){ .wow = 8e-6, .wow_rate = 31 });
}
GST_END_TEST;

GST_START_TEST (test_secam_falls_back)
{
  g_autoptr (Wave) wave = encode ((Encoding){ AK_NORM_SECAM, 3 });
  g_autoptr (Decoded) decoded = decode_with (wave, AK_SEPARATION_3D, 1);

  assert_bars (decoded, 3, AK_NORM_SECAM, bar_tolerance (AK_NORM_SECAM));
}
GST_END_TEST;

/* The norm changes in mid-frame, and there are dropouts to conceal. */
GST_START_TEST (test_threads_change_no_byte)
{
  g_autofree Image *picture = image_new_named ("astronaut.png");
  g_autoptr (Wave) wave =
      wave_cut (encode ((Encoding){ AK_NORM_PAL, 3, picture }), 0, 0.11);
  g_autoptr (Decoded) alone = NULL;

  wave_join (wave, encode ((Encoding){ AK_NORM_NTSC, 3, picture }));
  wave = transmit (wave, (Channel){ .noise = 0.01, .dropouts = 3 });
  alone = decode_with (wave, __i__, 1);
  for (guint n_threads = 2; n_threads <= 5; n_threads += 3) {
    g_autoptr (Decoded) shared = decode_with (wave, __i__, n_threads);

    assert_equals_int (shared->n_lines, alone->n_lines);
    assert_equals_int (shared->n_frames, alone->n_frames);
    for (guint i = 0; i < alone->n_frames; i++)
      fail_unless (frame_equal (shared->frames[i], alone->frames[i]));
  }
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_scene, 0, 2 * N_SCENES);
  tcase_add_loop_test (tcase, test_bars_are_no_worse, 0, 4);
  tcase_add_loop_test (tcase, test_noise_is_no_worse, 0, 2);
  tcase_add_loop_test (tcase, test_vcr_is_no_worse, 0, 2);
  tcase_add_test (tcase, test_secam_falls_back);
  tcase_add_loop_test (
      tcase, test_threads_change_no_byte, 0, AK_SEPARATION_3D + 1);
}
