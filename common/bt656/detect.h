/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Raster detection: chooses the geometry that best explains a few fields. */

#pragma once

#include "common/bt656/geometry.h"

/* Tries the table's rasters of the lines' width, and the shape of each frame
 * among the @count fields. A raster that is not in the table is written to
 * @storage. The result has no raster if nothing is plausible. */
AkFit ak_detect_geometry (const AkField *fields, guint count,
    const AkLines *lines, AkRaster *storage);
