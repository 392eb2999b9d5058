/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How an analog signal is scanned, and the raster that carries it. */

#pragma once

#include "common/raster/raster.h"

/* The scanning of the input. */
typedef struct
{
  AkScan scan;
  guint lines; /* of a frame; about half the scan's when it is not interlaced */
} AkFormat;

AkFormat ak_format_of_scan (AkScan scan);

/* An interlaced scan's fields without the half line, as consoles send them. */
gboolean ak_format_is_single_field (AkFormat format);

/* The raster that carries @format: F never toggles for a single field. */
AkRaster ak_format_raster (AkFormat format);

/* Lines a second. */
gdouble ak_format_line_rate (AkFormat format);
