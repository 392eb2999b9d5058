/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measures a geometry from the fields themselves, for streams that the table of
 * rasters does not describe exactly.
 *
 * ak_shape_measure() counts the lines of one frame. ak_shape_to_geometry() then
 * names them: as a known system with V or the width other than usual, which
 * keeps that system's rows, rate and VBI lines, or as a raster of their own. */

#pragma once

#include "common/bt656/geometry.h"

/* A frame as its timing codes describe it. All are counts of lines. */
typedef struct
{
  guint n_fields;
  gint run[2]; /* with V = 0, in the field with F = 0 and in the other */
  gint distance; /* from the top of the first field to the second's, or 0 */
  gint period; /* from one frame to the next, or 0 */
} AkShape;

/* The most frequent distance between frames of @n_fields fields, or 0. */
gint ak_shape_period (const AkField *fields, guint count, guint n_fields);

/* Measures the frame that starts at field @index of @all into @shape, whose
 * n_fields is set. Fails unless V is seen to change at each edge; with
 * @open_ended, the stream may end at the last instead. */
gboolean ak_shape_measure (AkShape *shape, const AkField *all, guint count,
    guint index, const AkLines *lines, gboolean open_ended);

/* The shape that the table gives @raster. */
AkShape ak_shape_of_raster (const AkRaster *raster);

/* A raster that is not in the table is written to @storage. Fails if the shape
 * is better taken for damage. The height is not checked against the limit. */
gboolean ak_shape_to_geometry (const AkShape *shape, const AkLines *lines,
    AkGeometry *geometry, AkRaster *storage);
