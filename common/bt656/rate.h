/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The frame rate, where the raster alone does not fix it. */

#pragma once

#include "common/bt656/frame.h"
#include "common/bt656/geometry.h"

/* The distance that @frames frames were seen to take; 0 if none was seen. */
typedef struct
{
  gint frames, lines;
  gint64 bytes;
} AkPeriod;

AkPeriod ak_period_measure (const AkGeometry *geometry, const AkFields *fields);

/* Of every so many frames, the AK8856 sent one. */
guint ak_period_divider (const AkPeriod *period, const AkRaster *raster);

/* Sets the rate and the frame size of @format, which has its raster. */
void ak_rate_fill (AkStreamFormat *format, const AkPeriod *period, gint pitch,
    gint sample_size, const AkHints *hints);
