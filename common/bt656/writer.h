/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes the byte stream of a decoder's parallel port, a line at a time. Every
 * source of video/x-bt656 uses it.
 *
 * Fill in an AkWriter, then call ak_writer_write_line() for each line from 1
 * on. A line runs from its EAV through blanking and SAV to its last sample. */

#pragma once

#include "common/raster/raster.h"

typedef struct
{
  const AkRaster *raster;
  guint bus_width; /* 8, 16 or 24, counting 8 for each lane at either depth */
  gboolean omit_codes; /* write blanking in place of EAV and SAV */
  /* 10 puts each word in the low bits of 16, little-endian, and needs a bus
   * width of 8 or 16. Any other value, 0 included, writes bytes. */
  guint bit_depth;
} AkWriter;

/* The pixels of a line. Either depth of writer takes either depth of pixels:
 * it adds two zero bits, or keeps the top eight. */
typedef enum
{
  AK_PIXELS_BLACK, /* no data is read */
  AK_PIXELS_LUMA, /* one byte a sample, sent as grey */
  AK_PIXELS_UYVY, /* converted to RGB on a 24-bit bus */
  AK_PIXELS_RGB, /* on a 24-bit bus only */
  AK_PIXELS_UYVY10, /* like UYVY, each value 0-1023 in a native guint16 */
} AkPixels;

gsize ak_writer_line_size (const AkWriter *writer);
gsize ak_writer_frame_size (const AkWriter *writer);

/* Fills @out, an even address, with one whole line. The lowest and highest
 * values belong to the timing codes, so unless those are omitted, samples are
 * limited to 1-254, or 4-1019 in ten bits. */
void ak_writer_write_line (const AkWriter *writer, guint line, AkPixels kind,
    gconstpointer pixels, guint8 *out);
