/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* SECAM: bell filter, discriminator and de-emphasis, after ITU-R BT.470. */

#include "common/yc/secam.h"

#include "common/decoder/norm.h"

#include <math.h>

#define HALF_RATE (AK_PIXEL_RATE / 2)

/* The inverse of the encoder's bell has these two Q factors. */
#define BELL_Q 16
#define BELL_SKIRT_Q 1.26

#define EMPHASIS_CORNER 85e3
#define EMPHASIS_GAIN 3
#define HURRY 0.5f

/* The element by which the bell has rung up, still ahead of the picture. */
#define FIRST_SETTLED 26

typedef struct
{
  gdouble rest; /* Hz */
  gdouble deviation; /* Hz for a Pb or Pr of 1 */
} Carrier;

static const Carrier blue = { 4250000, 230e3 * 1.505 * AK_BLUE_DIFFERENCE };
static const Carrier red = { 4406250, 280e3 * -1.902 * AK_RED_DIFFERENCE };

/* By the bilinear transform. */
static AkShelf
design_shelf (gdouble corner, gdouble share)
{
  gdouble k = G_PI * corner / HALF_RATE;
  gdouble direct = share + (1 - share) * k / (1 + k), decay = (1 - k) / (1 + k);

  return (AkShelf){ direct, (1 - direct) * (1 - decay), decay };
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

/* The encoder's limiter cuts the emphasis off strong edges, which a linear
 * filter would then smear over 5 µs. So where the output is further from the
 * input than emphasis explains, it is hurried along. */
static void
deemphasize (AkSecam *secam, gfloat rest, gfloat *out)
{
  AkShelf shelf = design_shelf (EMPHASIS_CORNER, 1.0 / EMPHASIS_GAIN);
  gfloat state = 0;

  ak_kernels ()->bound_emphasis (secam->least, secam->most, secam->emphasized);
  for (gsize i = FIRST_SETTLED; i < AK_PLANE_END; i++) {
    gfloat in = secam->emphasized[i] - rest, direct = shelf.direct * in;
    gfloat least = secam->least[i] - rest - direct;
    gfloat most = secam->most[i] - rest - direct;

    out[i] = direct + state;
    state = (shelf.decay - HURRY) * state + shelf.feed * in +
        HURRY * MIN (MAX (state, least), most);
  }
}

void
ak_secam_demodulate (
    AkSecam *secam, const AkPhasors *band, gboolean is_red, gfloat *out)
{
  const Carrier *carrier = is_red ? &red : &blue;
  gdouble centre = ak_norm_info (AK_NORM_SECAM)->subcarrier;
  gdouble codes_per_hz = AK_CHROMA_SPAN / carrier->deviation;
  AkShelf bell = design_shelf (centre / (2 * BELL_Q), BELL_SKIRT_Q / BELL_Q);

  ak_kernels ()->shelve (secam->belled.re, band->re, bell);
  ak_kernels ()->shelve (secam->belled.im, band->im, bell);
  ak_kernels ()->discriminate (secam->turns, &secam->belled);
  ak_filter_plane (&secam->lowpass, HALF_RATE / (2 * G_PI) * codes_per_hz,
      secam->turns, secam->emphasized);
  deemphasize (secam, (carrier->rest - centre) * codes_per_hz, out);
}
