/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The frame rate and the bytes in a frame, which together give a file its
 * timestamps. They come from the raster, from hints, and from the distance
 * between the first frames. */

#pragma once

#include "common/bt656/frame.h"
#include "common/bt656/geometry.h"

/* The distance that @frames frames were seen to take; 0 if none was seen. */
typedef struct
{
  gint frames, lines;
  gint64 bytes;
} AkPeriod;

/* Over the undamaged frames in the queue of @fields. */
AkPeriod ak_period_measure (const AkGeometry *geometry, const AkFields *fields);

/* Of every so many frames, the AK8856 sent one. */
guint ak_period_divider (const AkPeriod *period, const AkRaster *raster);

/* Sets the rate and the frame size of @format, which has its raster. */
void ak_rate_fill (AkStreamFormat *format, const AkPeriod *period, gint pitch,
    gint sample_size, const AkHints *hints);
