/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Brings a row of ordinary video to the sampling that the slicer expects. */

#pragma once

#include "common/raster/raster.h"

#define AK_VBI_MIN_WIDTH 320
#define AK_VBI_MAX_WIDTH 1536

/* Makes a line of a row of @width samples that lie @step bytes apart. */
void ak_vbi_line_from_row (
    const guint8 *row, guint step, guint width, guint8 line[AK_WIDTH]);

/* Each keeps the top 8 bits of @width luma samples: of little-endian 16-bit
 * words of which the lowest @n_bits count, or of v210. The latter writes whole
 * groups of six. */
void ak_vbi_row_from_words (
    const guint8 *words, guint n_bits, guint width, guint8 *row);
void ak_vbi_row_from_v210 (const guint8 *groups, guint width, guint8 *row);
