/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chroma decoding. */

#include "common/yc/chroma.h"

/* U and V, as multiples of B - Y and R - Y. */
#define U_WEIGHT 0.492111
#define V_WEIGHT 0.877283

/* Squared codes between the lines above and below. */
#define ADAPTIVE_TOLERANCE 200.0f
#define ANY_DIFFERENCE 1e12f

void
ak_chroma_init (AkChroma *chroma)
{
  /* For -3 dB at 1.3, 0.9 and 0.5 MHz. */
  static const gdouble cutoffs[AK_N_BANDWIDTHS] = { 0, 1.5e6, 1.1e6, 0.68e6 };

  for (AkBandwidth b = AK_BANDWIDTH_WIDE; b < AK_N_BANDWIDTHS; b++)
    chroma->filters[b] =
        ak_filter_lowpass (6, 2 * cutoffs[b] / AK_PIXEL_RATE, 4);
  ak_secam_init (&chroma->secam);
}

static void
scale (gfloat *out, const gfloat *in, gfloat gain)
{
  ak_kernels ()->weigh (out, &in, &gain, 1);
}

void
ak_chroma_decode (AkChroma *chroma, const AkPhasors *separated, AkRow *row)
{
  const AkLine *line = row->line;
  gdouble gain = line->chroma_gain * AK_CHROMA_SPAN / AK_WHITE_SPAN /
      ak_line_picture_share (line);
  gboolean is_red = line->alternation > 0;

  if (ak_norm_info (line->norm)->color == AK_COLOR_SECAM) {
    ak_secam_demodulate (&chroma->secam, &row->demodulated->band.wide, is_red,
        is_red ? row->chroma.im : row->chroma.re);
    return;
  }
  scale (row->chroma.re, separated->re, gain / U_WEIGHT / AK_BLUE_DIFFERENCE);
  scale (row->chroma.im, separated->im,
      line->alternation * gain / V_WEIGHT / AK_RED_DIFFERENCE);
}

/* Each component is the mean of the nearest lines that carry it. */
static void
join_secam (AkRow *const *window, AkPhasors *out)
{
  for (gint alternation = -1; alternation <= 1; alternation += 2) {
    const gfloat *rows[2];
    gfloat weights[2];

    for (gint side = 0; side < 2; side++) {
      const AkRow *row = window[0]->line->alternation == alternation
          ? window[0]
          : ak_row_neighbour (window, 2 * side - 1);

      rows[side] = alternation > 0 ? row->chroma.im : row->chroma.re;
      weights[side] = row->line->alternation == alternation ? 0.5f : 0;
    }
    ak_kernels ()->weigh (
        alternation > 0 ? out->im : out->re, rows, weights, 2);
  }
}

const AkPhasors *
ak_chroma_finish (AkChroma *chroma, const AkCvbsControls *controls,
    AkColorSystem system, AkRow *const *window)
{
  const AkPhasors *result = &chroma->joined;

  if (system == AK_COLOR_SECAM) {
    join_secam (window, &chroma->joined);
  } else if (system == AK_COLOR_PAL &&
      controls->phase_correction != AK_PHASE_CORRECTION_OFF) {
    /* A phase error turns the hue of adjacent lines in opposite ways. */
    ak_kernels ()->average_alike (&chroma->joined, &window[0]->chroma,
        &ak_row_neighbour (window, -1)->chroma,
        &ak_row_neighbour (window, 1)->chroma,
        controls->phase_correction == AK_PHASE_CORRECTION_ON
            ? ANY_DIFFERENCE
            : ADAPTIVE_TOLERANCE);
  } else if (system == AK_COLOR_COMPONENT) {
    result = &window[0]->line->chroma;
  } else {
    result = &window[0]->chroma;
  }

  if (controls->chroma_bandwidth == AK_BANDWIDTH_FULL)
    return result;
  ak_filter_phasors (
      &chroma->filters[controls->chroma_bandwidth], result, &chroma->filtered);
  return &chroma->filtered;
}
