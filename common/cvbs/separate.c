/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Y/C separation. */

#include "common/cvbs/separate.h"

#include "common/cvbs/burst.h"

#include <math.h>

#define HALF_RATE (AK_PIXEL_RATE / 2)

/* Two filters whose outputs are the band around @omega as a complex signal. */
static void
design_band (AkSeparator *separator, gdouble omega)
{
  AkFilter low = ak_filter_lowpass (AK_MAX_REACH, 2.1e6 / AK_PIXEL_RATE, 4.5);
  gdouble dc = 0;

  separator->band_re = separator->band_im = low;
  for (gint t = 0; t <= 2 * low.reach; t++)
    dc += low.taps[t] * cos (omega * (t - low.reach));
  for (gint t = 0; t <= 2 * low.reach; t++) {
    separator->band_re.taps[t] *= 2 * (cos (omega * (t - low.reach)) - dc);
    separator->band_im.taps[t] *= -2 * sin (omega * (t - low.reach));
  }
}

/* Weights that take from an odd sample the subcarrier, which is known as a
 * complex signal at the even samples around it. */
static void
design_between (AkSeparator *separator, gdouble omega)
{
  gdouble taps[AK_BETWEEN_TAPS], sum = 0;

  for (gint t = 0; t < AK_BETWEEN_TAPS; t++) {
    taps[t] = ak_windowed_sinc (AK_BETWEEN_TAPS - 1 - 2 * t, 0.25, 6, 3);
    sum += taps[t];
  }
  separator->between[0] = 1;
  for (gint t = 0; t < AK_BETWEEN_TAPS; t++) {
    gdouble angle = omega * (AK_BETWEEN_TAPS - 1 - 2 * t);

    separator->between[1 + 2 * t] = -taps[t] / sum * cos (angle);
    separator->between[2 + 2 * t] = taps[t] / sum * sin (angle);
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
  design_band (separator, omega);
  design_between (separator, omega);
  /* Around the lower subcarrier there is more luma to keep out. */
  separator->narrow = ak_carrier_of_norm (norm) == AK_CARRIER_358
      ? ak_filter_lowpass (4, 0.5e6 / HALF_RATE, 2.5)
      : ak_filter_lowpass (3, 0.7e6 / HALF_RATE, 2.5);
  /* SECAM's carrier must be stopped wherever it swings to. */
  separator->medium = info->color == AK_COLOR_SECAM
      ? ak_filter_lowpass (6, 1.15e6 / HALF_RATE, 3)
      : ak_filter_lowpass (3, 0.95e6 / HALF_RATE, 2.5);
}

static void
subtract (gfloat *out, const gfloat *from, const gfloat *what)
{
  ak_kernels ()->weigh (
      out, (const gfloat *[]){ from, what }, (const gfloat[]){ 1, -1 }, 2);
}

void
ak_separate_demodulate (
    AkSeparator *separator, const AkSamples *samples, AkLine *line)
{
  const AkKernels *kernels = ak_kernels ();
  const AkRaster *raster = ak_raster_get (line->format.scan, AK_V_BITS_LONG);
  gdouble omega = 2 * G_PI * line->cycles / raster->samples;
  gint from_burst = AK_PLANE_ORIGIN + 2 * AK_PLANE_FIRST - AK_BURST_CENTRE;
  AkPhasors *band = &separator->scratch;

  prepare (separator, line->norm);
  ak_filter_samples (&separator->band_re, 1, samples, 0, band->re);
  ak_filter_samples (&separator->band_im, 1, samples, 0, band->im);
  subtract (line->band.low, samples->even, band->re);
  kernels->oscillate (
      &line->carrier, 2 * G_PI * line->phase + from_burst * omega, 2 * omega);
  kernels->rotate (&line->band.wide, band, &line->carrier, -1);
  ak_filter_phasors (&separator->narrow, &line->band.wide, &line->band.narrow);
}

static AkCombLines
find_comb_lines (AkLine *const *window)
{
  AkNorm norm = window[0]->norm;
  gboolean is_pal = ak_norm_info (norm)->color == AK_COLOR_PAL;
  /* The distance at which the subcarrier is nearest to inverted. */
  gint distance = is_pal || norm == AK_NORM_NTSC_443 ? 2 : 1;
  AkCombLines lines = { &window[0]->band, .adjacent_v = is_pal ? -1 : 1 };

  for (gint side = 0; side < 2; side++) {
    gint direction = 2 * side - 1;

    lines.comb[side] = &ak_line_neighbour (window, direction * distance)->band;
    lines.adjacent[side] = &ak_line_neighbour (window, direction)->band;
  }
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

static void
remove_chroma (AkSeparator *separator, const AkPhasors *chroma, AkLine *line)
{
  AkPhasors *modulated = &separator->scratch;
  const gfloat *rows[G_N_ELEMENTS (separator->between)] = { line->luma.odd };

  ak_kernels ()->rotate (modulated, chroma, &line->carrier, 1);
  subtract (line->luma.even, line->luma.even, modulated->re);
  for (gint t = 0; t < AK_BETWEEN_TAPS; t++) {
    rows[1 + 2 * t] = modulated->re + t + 1 - AK_BETWEEN_TAPS / 2;
    rows[2 + 2 * t] = modulated->im + t + 1 - AK_BETWEEN_TAPS / 2;
  }
  ak_kernels ()->weigh (
      line->luma.odd, rows, separator->between, G_N_ELEMENTS (rows));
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
ak_separate (AkSeparator *separator, AkSeparation mode, AkLine *const *window,
    AkPhasors *chroma)
{
  AkLine *line = window[0];
  AkCombLines lines = find_comb_lines (window);

  prepare (separator, line->norm);
  if (mode == AK_SEPARATION_1D ||
      ak_norm_info (line->norm)->color == AK_COLOR_SECAM) {
    ak_filter_phasors (&separator->medium, &line->band.wide, chroma);
  } else if (mode == AK_SEPARATION_2D) {
    comb_evenly (&lines, &separator->scratch);
    ak_filter_phasors (&separator->medium, &separator->scratch, chroma);
  } else {
    ak_kernels ()->comb (chroma, &lines);
  }
  spare_data (line, chroma);
  remove_chroma (separator, chroma, line);
}
