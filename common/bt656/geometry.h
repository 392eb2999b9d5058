/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A geometry is a raster together with the lines on which a stream has V = 0.
 * This scores one against the lengths and the order of a few fields. */

#pragma once

#include "common/bt656/fields.h"

/* A raster, and where V is 0 in it. That is not always where the standard says:
 * cameras and other decoders mark the picture alone, or a line more or less. */
typedef struct
{
  const AkRaster *raster;
  gint first[2], run[2]; /* of each field: the first such line, and how many */
  gint period; /* lines from one frame to the next; 0 if none was seen */
  gboolean measured; /* otherwise all this is as in the table */
  gboolean ends_early; /* the raster's lines after @period are never sent */
} AkGeometry;

/* Whether a frame of 240p or 288p may have so many lines. */
static inline gboolean
ak_is_console_period (gint lines)
{
  return lines >= 230 && lines <= 345;
}

/* Of 525i, with 858 samples a line, and 625i, with 864: the nearer one. */
static inline AkScan
ak_scan_of_line_length (gint samples)
{
  return samples > 861 ? AK_SCAN_625I : AK_SCAN_525I;
}

/* The most lines by which a field may miss and still be of that raster. */
#define AK_NEAR_LINES 16

typedef struct
{
  AkGeometry geometry; /* without a raster if none is plausible */
  gint score;
  guint exact; /* fields of exactly the right length */
  guint near; /* other fields that miss it by few lines */
  gboolean tied; /* fields of other lengths would explain them as well */
  guint too_tall; /* the rows of a picture that is beyond the limit */
} AkFit;

/* Which of the geometry's fields @field would be. */
static inline guint
ak_geometry_slot (const AkGeometry *geometry, const AkField *field)
{
  return geometry->raster->n_fields == 2 ? field->f : 0;
}

/* Lines that @field has too many. */
static inline gint
ak_geometry_excess (const AkGeometry *geometry, const AkField *field)
{
  return ak_field_length (field) -
      geometry->run[ak_geometry_slot (geometry, field)];
}

/* The geometry that the table gives @raster. */
AkGeometry ak_geometry_of_raster (const AkRaster *raster);

/* How well @geometry explains @count fields. Only scores for the same fields
 * can be compared. */
AkFit ak_geometry_fit (const AkGeometry *geometry, const AkField *fields,
    guint count, const AkLines *lines);
