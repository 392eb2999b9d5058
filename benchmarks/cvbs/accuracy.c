/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* cvbsdec's accuracy on hacktv's bars, and the quality of its Y/C separation.
 */

#include "tests/support/cvbs-channel.h"
#include "tests/support/cvbs-encoder.h"
#include "tests/support/cvbs-frames.h"
#include "tests/support/cvbs-scene.h"

#include <locale.h>

#define N_FRAMES 4

static gdouble
worst_bar_error (Wave *wave)
{
  g_autoptr (Decoded) decoded = decode_once (wave, (Decoding){ 0 });
  gdouble worst = frame_bar_error (decoded_last (decoded));

  for (guint i = 0; i < decoded->n_frames; i++)
    worst = MAX (worst, frame_bar_error (decoded->frames[i]));
  return worst;
}

static void
print_bars (void)
{
  static const Channel channels[] = { { 0 }, { .noise = 0.03 }, { .wow = 5e-6 },
    { .jitter = 0.1e-6 }, { .hum = 0.2 } };
  static const struct
  {
    const gchar *mode;
    guint rate;
  } modes[] = { { "ntsc", 13500000 }, { "ntsc", 40500000 }, { "pal", 16000000 },
    { "pal", 40000000 }, { "secam", 20000000 }, { "secam", 40000000 } };

  g_print ("\n### Largest error on hacktv's 75 %% bars, in codes\n\n"
           "| Mode | MS/s | Clean | 30 mV noise | ±5 µs wow | 0.1 µs jitter "
           "| 200 mV hum |\n|---|--:|--:|--:|--:|--:|--:|\n");
  for (gsize m = 0; m < G_N_ELEMENTS (modes); m++) {
    g_autoptr (Wave) wave =
        wave_from_hacktv (modes[m].mode, modes[m].rate, N_FRAMES, "");

    g_print ("| %s | %g |", modes[m].mode, modes[m].rate / 1e6);
    for (gsize c = 0; c < G_N_ELEMENTS (channels); c++)
      g_print (" %.1f |",
          worst_bar_error (transmit (wave_copy (wave), channels[c])));
    g_print ("\n");
  }
}

static void
print_separations (AkNorm norm, const Image *image)
{
  static const AkSeparation modes[] = { AK_SEPARATION_1D, AK_SEPARATION_2D,
    AK_SEPARATION_ADAPTIVE };
  g_autoptr (Wave) wave = encode ((Encoding){ norm, 1, image });

  for (gsize m = 0; m < G_N_ELEMENTS (modes); m++) {
    g_autoptr (Decoded) decoded =
        decode (wave, (Decoding){ .controls.separation = modes[m] });

    g_print (" %.1f |", frame_psnr (decoded_last (decoded), image, IMAGE_Y));
  }
}

/* Luma, and the mean of Cb and Cr. */
static void
print_scene (AkNorm norm, const Scene *scene)
{
  static const AkSeparation modes[] = { AK_SEPARATION_ADAPTIVE,
    AK_SEPARATION_3D };
  const Image *sent = scene->frames[SCENE_MIDDLE];
  g_autoptr (Wave) wave =
      encode ((Encoding){ norm, SCENE_FRAMES, .movie = scene->frames });

  for (gsize m = 0; m < G_N_ELEMENTS (modes); m++) {
    g_autoptr (Decoded) decoded =
        decode (wave, (Decoding){ .controls.separation = modes[m] });
    const Frame *frame = decoded->frames[SCENE_MIDDLE];

    g_print (" %.1f / %.1f |", frame_psnr (frame, sent, IMAGE_Y),
        (frame_psnr (frame, sent, IMAGE_CB) +
            frame_psnr (frame, sent, IMAGE_CR)) /
            2);
  }
}

/* No factor was fitted to the first two photographs. */
static void
print_scenes (void)
{
  static const gchar *const names[] = { "china.jpg", "flower.jpg",
    "coffee.png" };

  g_print (
      "\n### Luma / chroma PSNR of moving pictures, in dB\n\n| Picture | Scene "
      "| NTSC adaptive | 3-D | PAL adaptive | 3-D "
      "|\n|---|---|--:|--:|--:|--:|\n");
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree Image *picture = image_new_named (names[i]);
    g_autofree Image *other = image_new_named (names[i == 0]);
    SceneKind end = i + 1 < G_N_ELEMENTS (names) ? SCENE_ZONE_PLATE : N_SCENES;

    for (SceneKind kind = 0; kind < end; kind++) {
      g_autoptr (Scene) scene = scene_new (kind, picture, other);

      g_print ("| %s | %s |", kind == SCENE_ZONE_PLATE ? "" : names[i],
          scene_names[kind]);
      print_scene (AK_NORM_NTSC, scene);
      print_scene (AK_NORM_PAL, scene);
      g_print ("\n");
    }
  }
}

int
main (void)
{
  setlocale (LC_CTYPE, "C.UTF-8");
  print_bars ();
  g_print ("\n### Luma PSNR, in dB\n\n| Picture | NTSC 1-D | 2-D | Adaptive "
           "| PAL 1-D | 2-D | Adaptive |\n|---|--:|--:|--:|--:|--:|--:|\n");
  for (guint i = 0; i < N_NAMED_IMAGES; i++) {
    g_autofree Image *image = image_new_named (image_names[i]);

    g_print ("| %s |", image_names[i]);
    print_separations (AK_NORM_NTSC, image);
    print_separations (AK_NORM_PAL, image);
    g_print ("\n");
  }
  print_scenes ();
  return 0;
}
