/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where the software decoder's lines go. */

#pragma once

#include "common/bt656/writer.h"

/* What ak_writer_write_line() needs. Lines come in order and frames are whole,
 * except at either end of the stream and where the raster changes. */
typedef struct
{
  const AkRaster *raster; /* the pointer lasts, but the raster may change */
  gboolean new_raster; /* it has, with this line */
  guint number;
  AkPixels kind; /* black, UYVY, or with the control ten_bits UYVY10 */
  gconstpointer pixels; /* NULL for black; valid only during the call */
  gboolean has_signal; /* the pixels come from the input */
  gdouble position; /* of its sync in the input, in samples */
} AkCvbsLine;

typedef void (*AkCvbsSink) (const AkCvbsLine *line, gpointer user_data);
