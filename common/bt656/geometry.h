/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Works out the raster from the lengths and order of a few fields. */

#pragma once

#include "common/bt656/fields.h"

/* A raster, and where V is 0 in it. That is not always where the standard says:
 * cameras and other decoders mark the picture alone, or a line more or less. */
typedef struct
{
  const AkRaster *raster;
  gint first[2], run[2];
} AkGeometry;

typedef struct
{
  AkGeometry geometry; /* without a raster if none is plausible */
  gint score;
  guint fits; /* fields of exactly the right length */
} AkVerdict;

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

AkVerdict ak_geometry_judge (const AkGeometry *geometry, const AkField *fields,
    guint count, const AkLines *lines);
AkVerdict ak_geometry_choose (
    const AkField *fields, guint count, const AkLines *lines);

/* Whether lines are nearer in length to @raster's than to the other system's.
 */
gboolean ak_geometry_pitch_agrees (
    const AkRaster *raster, const AkLines *lines);
