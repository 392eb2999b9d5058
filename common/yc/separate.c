/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Y/C separation. */

#include "common/yc/separate.h"

#include <math.h>

#define HALF_RATE (AK_PIXEL_RATE / 2)

/* For lines one and two apart. They were found by search, for the least error
 * over four photographs, bars and a zone plate, and for PAL a phase error. */
static const AkCombFactors factors[] = {
  { .comb = { 2.2f, 1.7f, 12 },
      .notch = { 2, 0.025f, 1.7f, 9, 0.05f },
      .narrow = { 0.25f, 0.2f, 0.13f, 2.3f, 16 },
      .adjacent = 0.29f },
  { .comb = { 0.66f, 0.6f, 15 },
      .notch = { 1, 1.8f, 1.7f, 0.6f, 0.05f },
      .narrow = { 0.12f, 0.074f, 0.06f, 1, 10 },
      .adjacent = 0.35f },
};

static void
design_band (AkBandFilter *filter, gdouble omega)
{
  AkFilter low = ak_filter_lowpass (AK_BAND_REACH, 2.3e6 / AK_PIXEL_RATE, 4.5);
  const gfloat *centre = low.taps + AK_BAND_REACH;
  gdouble dc = 0;

  for (gint t = -AK_BAND_REACH; t <= AK_BAND_REACH; t++)
    dc += centre[t] * cos (omega * t);
  for (gint t = 0; t <= AK_BAND_REACH; t++) {
    filter->re[t] = 2 * centre[t] * (cos (omega * t) - dc);
    filter->im[t] = -2 * centre[t] * sin (omega * t);
  }
}

static void
design_between (AkBetweenFilter *filter, gdouble omega)
{
  gdouble taps[AK_BETWEEN_REACH], sum = 0;

  for (gint t = 0; t < AK_BETWEEN_REACH; t++) {
    taps[t] = ak_windowed_sinc (2 * t + 1, 0.25, 2 * AK_BETWEEN_REACH, 3);
    sum += 2 * taps[t];
  }
  for (gint t = 0; t < AK_BETWEEN_REACH; t++) {
    filter->re[t] = taps[t] / sum * cos (omega * (2 * t + 1));
    filter->im[t] = taps[t] / sum * sin (omega * (2 * t + 1));
  }
}

static void
prepare (AkSeparator *separator, AkNorm norm)
{
  const AkNormInfo *info = ak_norm_info (norm);
  gdouble omega = 2 * G_PI * info->subcarrier / AK_PIXEL_RATE;

  if (norm == separator->norm)
    return;
  separator->norm = norm;
  design_band (&separator->band, omega);
  design_between (&separator->between, omega);
  /* Around the lower subcarrier there is more luma to keep out. */
  separator->narrow = ak_carrier_of_norm (norm) == AK_CARRIER_358
      ? ak_filter_lowpass (4, 0.6e6 / HALF_RATE, 2.5)
      : ak_filter_lowpass (3, 0.8e6 / HALF_RATE, 2.5);
  /* SECAM's carrier must be stopped wherever it swings to. */
  separator->medium = info->color == AK_COLOR_SECAM
      ? ak_filter_lowpass (6, 1.15e6 / HALF_RATE, 3)
      : ak_filter_lowpass (3, 0.95e6 / HALF_RATE, 2.5);
}

void
ak_separate_demodulate (AkSeparator *separator, const AkLine *line,
    const AkSamples *samples, AkDemodulated *out)
{
  const AkRaster *raster = ak_raster_get (line->format.scan, AK_V_BITS_LONG);
  gdouble omega = 2 * G_PI * line->cycles / raster->samples;
  gint from_burst = AK_PLANE_ORIGIN + 2 * AK_PLANE_FIRST - AK_BURST_CENTRE;
  gfloat phase = 2 * G_PI * line->phase + from_burst * omega;

  prepare (separator, line->norm);
  out->carrier = (AkTone){ cosf (phase), sinf (phase), cosf (2 * omega),
    sinf (2 * omega) };
  ak_kernels ()->demodulate (
      &out->band, samples, &separator->band, &out->carrier);
  ak_filter_phasors (&separator->narrow, &out->band.wide, &out->band.narrow);
}

/* The distance in lines at which the subcarrier is nearest to inverted. */
static gint
comb_distance (AkNorm norm)
{
  return norm == AK_NORM_NTSC || norm == AK_NORM_NTSC_J ? 1 : 2;
}

AkCombLines
ak_separate_comb_lines (AkRow *const *window)
{
  gboolean is_pal = ak_norm_info (window[0]->line->norm)->color == AK_COLOR_PAL;
  gint distance = comb_distance (window[0]->line->norm);
  AkCombLines lines = { &window[0]->demodulated->band,
    .adjacent_v = is_pal ? -1 : 1 };

  for (gint side = 0; side < 2; side++) {
    gint direction = 2 * side - 1;

    lines.comb[side] =
        &ak_row_neighbour (window, direction * distance)->demodulated->band;
    lines.adjacent[side] =
        &ak_row_neighbour (window, direction)->demodulated->band;
  }
  lines.upcoming = window[0]->upcoming;
  if (lines.adjacent[0] == lines.own)
    lines.adjacent_v = 1;
  return lines;
}

static void
comb_evenly (const AkCombLines *lines, AkPhasors *out)
{
  static const gfloat weights[] = { 0.25f, 0.5f, 0.25f };
  const AkPhasors *above = &lines->comb[0]->wide, *own = &lines->own->wide;
  const AkPhasors *below = &lines->comb[1]->wide;

  ak_kernels ()->weigh (
      out->re, (const gfloat *[]){ above->re, own->re, below->re }, weights, 3);
  ak_kernels ()->weigh (
      out->im, (const gfloat *[]){ above->im, own->im, below->im }, weights, 3);
}

/* Leaves the data at the start of a line as it came. */
static void
spare_data (const AkLine *line, AkPhasors *chroma)
{
  const AkRaster *raster = ak_raster_get (line->format.scan, AK_V_BITS_LONG);
  gsize end = (raster->active_start + line->data_width - AK_PLANE_ORIGIN) / 2;

  for (gsize i = 0; line->data_width > 0 && i < end; i++)
    chroma->re[i] = chroma->im[i] = 0;
}

void
ak_separate_chroma (AkSeparator *separator, AkSeparation mode,
    AkRow *const *window, AkPhasors *chroma)
{
  const AkRow *row = window[0];
  const AkLine *line = row->line;
  AkCombLines lines = ak_separate_comb_lines (window);

  prepare (separator, line->norm);
  if (mode == AK_SEPARATION_1D ||
      ak_norm_info (line->norm)->color == AK_COLOR_SECAM) {
    ak_filter_phasors (
        &separator->medium, &row->demodulated->band.wide, chroma);
  } else if (mode == AK_SEPARATION_2D) {
    comb_evenly (&lines, &separator->scratch);
    ak_filter_phasors (&separator->medium, &separator->scratch, chroma);
  } else {
    ak_kernels ()->comb (
        chroma, &lines, &factors[comb_distance (line->norm) - 1]);
  }
}

void
ak_separate_luma (AkSeparator *separator, AkPhasors *chroma, AkRow *row)
{
  prepare (separator, row->line->norm);
  spare_data (row->line, chroma);
  ak_kernels ()->remove_chroma (&row->luma, &row->line->luma, chroma,
      &separator->between, &row->demodulated->carrier);
}
