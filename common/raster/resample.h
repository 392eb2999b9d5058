/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Moves a line of luma between a raster's own sampling and that of BT.601, at
 * which all VBI data is sliced and drawn. */

#pragma once

#include "common/raster/raster.h"

/* @luma has the width of @raster, which is one of standard definition. Where a
 * line is shorter in time than the other, its end samples are repeated. */
void ak_raster_line_to_601 (
    const AkRaster *raster, const guint8 *luma, guint8 line[AK_WIDTH]);
void ak_raster_line_from_601 (
    const AkRaster *raster, const guint8 line[AK_WIDTH], guint8 *luma);

/* The sample of @raster that lies at sample @x of BT.601. */
guint ak_raster_sample_from_601 (const AkRaster *raster, guint x);
