/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Brings a row of ordinary video to the sampling that the slicer expects. */

#include "common/vbi/row.h"

#include <string.h>

/* A row of another width may have been cropped to 704 samples before it was
 * scaled, or not. This is half way, and the slicer's clock covers both. */
#define SPAN 712
#define EDGE ((AK_WIDTH - SPAN) / 2)

/* The first and last samples of the row fall on those of the span. */
static void
scale (const guint8 *row, gsize step, guint width, guint8 *line)
{
  /* Positions in the row, with 16 bits of fraction. */
  guint32 stride = (((width - 1) << 16) - 1) / (SPAN - 1), at = 0;

#pragma GCC unroll 8
  for (guint x = EDGE; x < EDGE + SPAN; x++, at += stride) {
    const guint8 *left = row + (at >> 16) * step;
    guint32 fraction = at & 0xFFFF;

    line[x] = left[0] + (((left[step] - left[0]) * fraction + 0x8000) >> 16);
  }
  memset (line, line[EDGE], EDGE);
  memset (line + EDGE + SPAN, line[EDGE + SPAN - 1], EDGE);
}

void
ak_vbi_line_from_row (
    const guint8 *row, guint step, guint width, guint8 line[AK_WIDTH])
{
  if (width != AK_WIDTH) {
    scale (row, step, width, line);
    return;
  }
#pragma GCC unroll 16
  for (gsize x = 0; x < AK_WIDTH; x++)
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
