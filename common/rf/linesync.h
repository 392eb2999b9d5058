/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds line sync in a few milliseconds of video.
 *
 * This is how the demodulator judges its own output: a tuning is right if it
 * gives lines. It averages over all the lines, so it works in more noise than
 * a picture can be watched in. */

#pragma once

#include <glib.h>

#define AK_RF_MAX_LINES 256

/* Midway between the line rates of 625 and 525 lines, in Hz. */
#define AK_RF_LINE_RATE 15680.0

typedef struct
{
  gdouble tip; /* the level of sync */
  gdouble depth; /* from there to blanking; negative if sync points up */
} AkRfLevels;

typedef struct
{
  gdouble line_rate; /* Hz */
  AkRfLevels levels;
  gdouble noise; /* RMS on the sync tips, as a share of the depth */
  guint count;
  gdouble edges[AK_RF_MAX_LINES]; /* when each sync pulse starts, in seconds */
} AkRfLines;

/* @polarity is 1 for sync that points down and -1 for up. Lines are found at up
 * to a sixth from AK_RF_LINE_RATE, and the caller judges their rate. */
gboolean ak_rf_lines_find (AkRfLines *lines, const gfloat *video, gsize count,
    gdouble rate, gint polarity);

/* The mean of @samples over all the lines, from @from to @to seconds after the
 * start of sync. Both are within a quarter of a line of it. */
gdouble ak_rf_lines_mean (const AkRfLines *lines, const gfloat *samples,
    gdouble rate, gdouble from, gdouble to);

/* 525 or 625, whichever the line rate is nearer to. */
static inline guint
ak_rf_lines_per_frame (const AkRfLines *lines)
{
  return lines->line_rate > AK_RF_LINE_RATE ? 525 : 625;
}

/* Where the sync tip and the back porch have settled, after the start of sync.
 */
#define AK_RF_TIP_START 0.9e-6
#define AK_RF_TIP_END 3.9e-6
#define AK_RF_PORCH_START 5.7e-6
#define AK_RF_PORCH_END 8.7e-6
