/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Converts between a chip's registers and the format of the stream that it
 * sends: the raster, the bus width, the timing codes and the frame rate. */

#pragma once

#include "common/bt656/writer.h"
#include "common/chip/registers.h"

typedef struct
{
  AkWriter writer;
  guint rate_divisor; /* one frame of this many has a picture */
} AkChipFormat;

AkChipFormat ak_registers_get_format (
    const AkRegisters *registers, AkScan scan);

/* With timing codes. The chip has @size and @bus_width. */
void ak_registers_set_format (
    AkRegisters *registers, AkSize size, guint bus_width);

gboolean ak_chip_has_size (const AkChip *chip, AkSize size);
gboolean ak_chip_has_bus_width (const AkChip *chip, guint bus_width);

/* As the `size` property names it. */
const gchar *ak_size_nick (AkSize size);

/* The duration of a frame of the input signal, in microseconds. */
static inline gint64
ak_raster_frame_time (const AkRaster *raster)
{
  return (gint64) G_USEC_PER_SEC * raster->fps_d / raster->fps_n;
}
