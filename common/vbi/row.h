/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Brings a row of ordinary video to the sampling that the slicers expect: 8-bit
 * luma at 13.5 MHz, from the start of the active line. */

#pragma once

#include "common/raster/raster.h"

#define AK_VBI_MIN_WIDTH 320
#define AK_VBI_MAX_WIDTH 1820

/* Where the samples of a line lie in a row, with 16 bits of fraction. */
typedef struct
{
  guint width; /* of the row */
  gint32 origin, stride;
} AkVbiRowScale;

/* A row holds the active line, unless the frame's size shows that it holds the
 * whole line, from line sync on. */
AkVbiRowScale ak_vbi_row_scale (guint width, guint height);

/* The samples of a row that the first @count of a line are made from. */
guint ak_vbi_row_samples_for (const AkVbiRowScale *scale, guint count);

/* Makes the first @count samples of @line from @row, whose samples lie @step
 * bytes apart. */
void ak_vbi_line_from_row (const AkVbiRowScale *scale, const guint8 *row,
    guint step, guint count, guint8 line[AK_WIDTH]);

/* Each keeps the top 8 bits of @width luma samples: of little-endian 16-bit
 * words of which the lowest @n_bits count, or of v210. The latter writes whole
 * groups of six. */
void ak_vbi_row_from_words (
    const guint8 *words, guint n_bits, guint width, guint8 *row);
void ak_vbi_row_from_v210 (const guint8 *groups, guint width, guint8 *row);
