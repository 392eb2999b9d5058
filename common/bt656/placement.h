/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gives the lines of a field their line numbers.
 *
 * Start a frame with ak_placement_start(), then call ak_place_field() for each
 * of its fields. A number that gets no line is left for concealment. */

#pragma once

#include "common/bt656/geometry.h"

typedef struct
{
  const AkRaster *raster; /* NULL: it holds no frame */
  guint last_line; /* the lines after it are black, not missing */
  gboolean miscounted; /* a field had lines too many or too few */
  gboolean rows_moved; /* and the fault was not below its last row */
  gboolean
      check_weave; /* only the picture can show that its rows are in order */
  AkLine lines[AK_MAX_RASTER_LINES + 1]; /* by line number */
} AkPlacement;

typedef struct
{
  const AkGeometry *geometry;
  const AkLines *lines;
  const AkWindow *window;
  const AkPlacement *previous; /* the last frame */
  gint64 floor, ceiling; /* lines outside belong to other fields */
  /* The flywheel: the index of line 0 in the last frame, if @has_origin. */
  gboolean has_origin;
  gint64 origin;
} AkPlacer;

/* Empties @placement, for a frame of @raster. */
void ak_placement_start (AkPlacement *placement, const AkRaster *raster);

/* Places @field and the blanking around it, and moves the flywheel on. */
void ak_place_field (
    AkPlacer *placer, const AkField *field, AkPlacement *placement);
