/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* cvbsdec's accuracy on hacktv's bars, and the quality of its Y/C separation.
 */

#include "tests/support/cvbs-channel.h"
#include "tests/support/cvbs-encoder.h"
#include "tests/support/cvbs-frames.h"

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
  return 0;
}
