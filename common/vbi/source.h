/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Describes a frame to the code that looks for data in it. A frame has either
 * numbered lines, or only rows, whose line numbers nobody knows. A "place" is a
 * line number in the first case and a row, from 0, in the second. */

#pragma once

#include "common/raster/raster.h"

/* A taller frame is not standard definition. */
#define AK_VBI_MAX_HEIGHT 640
/* A frame no taller than this holds the vertical interval and no picture. */
#define AK_VBI_STRIP_HEIGHT 64

typedef struct
{
  /* The first @count samples or more of a line of AK_WIDTH, valid until the
   * next call. NULL when the frame has no such place. */
  const guint8 *(*get) (gpointer data, guint place, guint count);
  gpointer data;
  AkScan scan;
  guint height; /* of a frame of rows; 0 when places are line numbers */
  gboolean interlaced; /* for certain */
  gdouble rate; /* buffers a second, or 0 if that is not known */
  /* 1 or 2 when the buffer is that field alone, and otherwise 0. Its rows keep
   * the numbers that they have in the frame, and the others are absent. */
  guint field;
} AkVbiSource;

/* The interlaced system that a frame of @height rows is likeliest to be of. */
AkScan ak_vbi_scan_of_height (guint height);

/* How many top rows of @source can lie above the picture: those that it has
 * more than a picture needs, and a few for a picture that sits low. */
guint ak_vbi_rows_above_picture (const AkVbiSource *source);

/* How long a buffer of @source lasts by its frame rate, in frames of the analog
 * signal. It is at most 1. */
gdouble ak_vbi_frame_duration (const AkVbiSource *source);

/* Whether something has surely raised the frame rate. A rate just above the
 * analog one, such as 30 for 29.97, may be no more than a label. */
gboolean ak_vbi_rate_is_raised (const AkVbiSource *source);

/* Whether @source has a row for every line. It may have one more, which makes
 * its fields equally high. */
gboolean ak_vbi_is_whole_raster (const AkVbiSource *source);

/* Whether the rows of @source belong to the two fields in turn. */
gboolean ak_vbi_rows_are_interleaved (const AkVbiSource *source);
