/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* SECAM: bell filter, discriminator and de-emphasis, after ITU-R BT.470. */

#include "common/cvbs/secam.h"

#include "common/decoder/norm.h"

#include <math.h>

#define HALF_RATE (AK_PIXEL_RATE / 2)

/* The inverse of the encoder's bell has these two Q factors. */
#define BELL_Q 16
#define BELL_SKIRT_Q 1.26

#define EMPHASIS_CORNER 85e3
#define EMPHASIS_GAIN 3

typedef struct
{
  gdouble rest; /* Hz */
  gdouble deviation; /* Hz for a Pb or Pr of 1 */
} Carrier;

static const Carrier blue = { 4250000, 230e3 * 1.505 * AK_BLUE_DIFFERENCE };
static const Carrier red = { 4406250, 280e3 * -1.902 * AK_RED_DIFFERENCE };

/* A first-order filter that passes DC, and a share of high frequencies. */
typedef struct
{
  gfloat direct, feed, decay;
} Shelf;

/* By the bilinear transform. */
static Shelf
design_shelf (gdouble corner, gdouble share)
{
  gdouble k = G_PI * corner / HALF_RATE;
  gdouble direct = share + (1 - share) * k / (1 + k), decay = (1 - k) / (1 + k);

  return (Shelf){ direct, (1 - direct) * (1 - decay), decay };
}

static inline gfloat
run_shelf (Shelf shelf, gfloat *state, gfloat in)
{
  gfloat out = shelf.direct * in + *state;

  *state = shelf.decay * *state + shelf.feed * in;
  return out;
}

void
ak_secam_init (AkSecam *secam)
{
  /* Off centre by the half element that the discriminator is early. */
  AkFilter *filter = &secam->lowpass;
  gdouble sum = 0;

  *filter = (AkFilter){ .reach = 4 };
  for (gint t = 0; t < 8; t++) {
    filter->taps[t] = ak_windowed_sinc (t - 3.5, 1.3e6 / HALF_RATE, 4, 3);
    sum += filter->taps[t];
  }
  for (gint t = 0; t < 8; t++)
    filter->taps[t] /= sum;
}

void
ak_secam_demodulate (
    AkSecam *secam, const AkPhasors *band, gboolean is_red, gfloat *out)
{
  const Carrier *carrier = is_red ? &red : &blue;
  gdouble centre = ak_norm_info (AK_NORM_SECAM)->subcarrier;
  Shelf bell = design_shelf (centre / (2 * BELL_Q), BELL_SKIRT_Q / BELL_Q);
  Shelf emphasis = design_shelf (EMPHASIS_CORNER, 1.0 / EMPHASIS_GAIN);
  gfloat rest = 2 * G_PI * (carrier->rest - centre) / HALF_RATE;
  gfloat re = 0, im = 0, state = 0;

  for (gsize i = AK_PLANE_FIRST; i < AK_PLANE_END; i++) {
    secam->belled.re[i] = run_shelf (bell, &re, band->re[i]);
    secam->belled.im[i] = run_shelf (bell, &im, band->im[i]);
  }
  ak_kernels ()->discriminate (secam->frequency, &secam->belled);
  for (gsize i = AK_PLANE_FIRST; i < AK_PLANE_END; i++)
    secam->frequency[i] =
        run_shelf (emphasis, &state, secam->frequency[i] - rest);
  ak_filter_plane (&secam->lowpass,
      HALF_RATE / (2 * G_PI) / carrier->deviation * AK_CHROMA_SPAN,
      secam->frequency, out);
}
