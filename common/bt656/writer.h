/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes the byte stream of a decoder's parallel port, a line at a time.
 * A line runs from its EAV through blanking and SAV to its last sample. */

#pragma once

#include "common/raster/raster.h"

typedef struct
{
  const AkRaster *raster;
  guint bus_width; /* 8, 16 or 24 */
  gboolean omit_codes; /* blanking in their place */
} AkWriter;

typedef enum
{
  AK_PIXELS_BLACK, /* no data is read */
  AK_PIXELS_LUMA, /* one byte a sample, sent as grey */
  AK_PIXELS_UYVY, /* converted to RGB on a 24-bit bus */
  AK_PIXELS_RGB, /* on a 24-bit bus only */
} AkPixels;

gsize ak_writer_line_size (const AkWriter *writer);
gsize ak_writer_frame_size (const AkWriter *writer);

/* Fills @out, an even address, with one whole line. The values 0 and 255 belong
 * to the timing codes, so samples are limited to 1-254 if there are any. */
void ak_writer_write_line (const AkWriter *writer, guint line, AkPixels kind,
    const guint8 *pixels, guint8 *out);
