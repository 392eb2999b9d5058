/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Brings a row of ordinary video to the sampling that the slicer expects. */

#include "common/vbi/row.h"

#include <string.h>

/* A row of another width may have been cropped to 704 samples before it was
 * scaled, or not. This is half way, and the slicer's clock covers both. */
#define SPAN 712
#define EDGE ((AK_WIDTH - SPAN) / 2)

#define ONE 0x10000

/* Whole lines at 13.5 and 27 MHz, in square pixels, and at four and eight times
 * the subcarrier. Some of these are also the widths of ordinary pictures. */
static const struct
{
  AkScan scan;
  guint width;
  gboolean at_any_height;
} whole_lines[] = {
  { AK_SCAN_525I, 858 },
  { AK_SCAN_525I, 1716, TRUE },
  { AK_SCAN_525I, 780 },
  { AK_SCAN_525I, 910, TRUE },
  { AK_SCAN_525I, 1820, TRUE },
  { AK_SCAN_625I, 864 },
  { AK_SCAN_625I, 1728, TRUE },
  { AK_SCAN_625I, 944 },
  { AK_SCAN_625I, 1135, TRUE },
  { AK_SCAN_625I, 1136 },
};

/* Whether @height is that of a whole frame or field, give or take a line. */
static gboolean
has_every_line (const AkRaster *raster, guint height)
{
  return height + 1 - raster->lines <= 2 || height - raster->lines / 2 <= 1;
}

AkVbiRowScale
ak_vbi_row_scale (guint width, guint height)
{
  /* The first and last samples of the row fall on those of the span. */
  gint32 stride = (gint32) ((width - 1) * ONE - 1) / (SPAN - 1);

  if (width == AK_WIDTH)
    return (AkVbiRowScale){ width, 0, ONE };
  for (guint i = 0; i < G_N_ELEMENTS (whole_lines); i++) {
    const AkRaster *raster =
        ak_raster_get (whole_lines[i].scan, AK_V_BITS_LONG);

    if (whole_lines[i].width == width &&
        (whole_lines[i].at_any_height || has_every_line (raster, height))) {
      stride = (gint32) (width * ONE / raster->samples);
      return (AkVbiRowScale){ width, stride * (gint32) raster->active_start,
        stride };
    }
  }
  return (AkVbiRowScale){ width, -EDGE * stride, stride };
}

guint
ak_vbi_row_samples_for (const AkVbiRowScale *scale, guint count)
{
  gint32 last = (scale->origin + scale->stride * (gint32) count) / ONE;

  return CLAMP (last + 2, 2, (gint32) scale->width);
}

static void
interpolate (const AkVbiRowScale *scale, const guint8 *row, gsize step,
    guint count, guint8 *line)
{
  gint32 at = scale->origin, stride = scale->stride;
  gint32 last = (gint32) (scale->width - 1) * ONE - 1;
  guint end = MIN (count, (guint) ((last - at) / stride + 1)), x = 0;

  for (; at < 0; at += stride)
    line[x++] = row[0];
#pragma GCC unroll 8
  for (; x < end; x++, at += stride) {
    const guint8 *left = row + (at >> 16) * step;
    guint32 fraction = at & (ONE - 1);

    line[x] = left[0] + (((left[step] - left[0]) * fraction + ONE / 2) >> 16);
  }
  for (; x < count; x++)
    line[x] = line[x - 1];
}

void
ak_vbi_line_from_row (const AkVbiRowScale *scale, const guint8 *row, guint step,
    guint count, guint8 line[AK_WIDTH])
{
  if (scale->width != AK_WIDTH) {
    interpolate (scale, row, step, count, line);
    return;
  }
#pragma GCC unroll 16
  for (gsize x = 0; x < count; x++)
    line[x] = row[x * step];
}

void
ak_vbi_row_from_words (
    const guint8 *words, guint n_bits, guint width, guint8 *row)
{
#pragma GCC unroll 8
  for (gsize x = 0; x < width; x++) {
    guint16 word;

    memcpy (&word, words + x * sizeof word, sizeof word);
    row[x] = GUINT16_FROM_LE (word) >> (n_bits - 8);
  }
}

/* Each 32-bit word has three 10-bit samples, and every second sample is luma.
 */
void
ak_vbi_row_from_v210 (const guint8 *groups, guint width, guint8 *row)
{
  for (gsize x = 0; x < width; x += 6) {
    guint32 words[4];

    memcpy (words, groups + x / 6 * sizeof words, sizeof words);
#pragma GCC unroll 6
    for (guint i = 0, sample = 1; i < 6; i++, sample += 2)
      row[x + i] = GUINT32_FROM_LE (words[sample / 3]) >> (sample % 3 * 10 + 2);
  }
}
