/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What any decoder does to a decoded line before it sends it. Lines are UYVY,
 * and @width, in samples, is even and at most AK_WIDTH. */

#pragma once

#include "common/decoder/settings.h"

typedef struct
{
  AkBalance balance;
  gboolean contrast_from_black; /* scale the luma code itself, not about 128 */
  gboolean monochrome;
  gboolean sepia; /* wins over monochrome */
} AkPicture;

typedef struct
{
  guint8 threshold; /* luma above this is high */
  guint8 low, high;
} AkSlicer;

/* The chips' thresholds, as luma codes. */
#define AK_SLICE_25_IRE 63
#define AK_SLICE_50_IRE 127

/* The datasheets name sepia and give no codes for it. */
#define AK_SEPIA_CB 108
#define AK_SEPIA_CR 144

/* Results are limited to 0-255; the default balance changes nothing. */
void ak_picture_adjust (const AkPicture *picture, guint8 *uyvy, gsize width);

/* Draws a line of what is shown for want of a signal. @seed, which may start
 * at any value, carries the noise from line to line. */
void ak_picture_draw_no_signal (
    AkNoSignal kind, guint32 *seed, guint8 *uyvy, gsize width);

/* Reduces a VBI line to two levels. Chroma takes the level of its luma. */
void ak_picture_slice (const AkSlicer *slicer, guint8 *uyvy, gsize width);
