/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Raster detection. Every candidate is scored against the same fields, and the
 * table wins a tie, since it knows more than can be measured. */

#include "common/bt656/detect.h"

#include "common/bt656/measure.h"

#define PERIOD_TOLERANCE 3

typedef struct
{
  const AkField *fields;
  guint count;
  const AkLines *lines;
  AkFit table, best; /* the best of the table's rasters, and of all */
  AkRaster *storage;
} Detection;

static gboolean
is_better (const AkFit *fit, const AkFit *best)
{
  return fit->geometry.raster &&
      (!best->geometry.raster || fit->score > best->score);
}

/* Only between measured geometries, since the table wins a tie. */
static gboolean
is_tie (const AkFit *fit, const AkFit *best)
{
  const AkGeometry *a = &fit->geometry, *b = &best->geometry;

  return a->raster && b->raster && b->measured && fit->score == best->score &&
      (a->run[0] != b->run[0] || a->run[1] != b->run[1]);
}

static gboolean
has_pitch_of (const Detection *detection, const AkRaster *raster)
{
  return ak_lines_samples (detection->lines) == (gint) raster->samples;
}

/* A sensor may have a standard's size and nothing else of it. The chips' own
 * rasters are known to come with any blanking. */
static gboolean
may_be_raster (const Detection *detection, const AkRaster *raster)
{
  gint period =
      ak_shape_period (detection->fields, detection->count, raster->n_fields);

  return raster->width == detection->lines->width &&
      (ak_raster_is_native (raster) || has_pitch_of (detection, raster) ||
          !period || ABS (period - (gint) raster->lines) <= PERIOD_TOLERANCE);
}

static void
try_table (Detection *detection)
{
  const AkRaster *raster;

  for (guint i = 0; (raster = ak_raster_nth (i)); i++) {
    AkGeometry geometry = ak_geometry_of_raster (raster);
    AkFit fit;

    if (!may_be_raster (detection, raster))
      continue;
    fit = ak_geometry_fit (
        &geometry, detection->fields, detection->count, detection->lines);
    if (is_better (&fit, &detection->table))
      detection->table = fit;
  }
  detection->best = detection->table;
}

/* A field in which the stream ends may have been cut short. It shows a height
 * only if the table has nothing that it could be a part of. */
static gboolean
may_be_open_ended (const Detection *detection, const AkField *field)
{
  const AkGeometry *table = &detection->table.geometry;

  if (!table->raster)
    return TRUE;
  if (ak_geometry_excess (table, field) > AK_NEAR_LINES)
    return table->raster->width != AK_WIDTH;
  return !ak_raster_is_native (table->raster) &&
      !has_pitch_of (detection, table->raster);
}

/* A length close to the table's must recur, or it is more likely a dropped or
 * repeated line. For 240p no length is more usual than another. */
static guint
fields_needed (const Detection *detection, const AkRaster *raster)
{
  const AkFit *table = &detection->table;

  if (ak_raster_is_non_interlaced (raster) || !table->geometry.raster ||
      table->geometry.raster->n_fields != raster->n_fields ||
      !(table->exact || table->near))
    return 1;
  return raster->n_fields + 2;
}

static void
try_shape (Detection *detection, const AkShape *shape)
{
  AkGeometry geometry;
  AkRaster raster;
  AkFit fit;

  if (!ak_shape_to_geometry (shape, detection->lines, &geometry, &raster))
    return;
  fit = ak_geometry_fit (
      &geometry, detection->fields, detection->count, detection->lines);
  detection->best.tied |= is_tie (&fit, &detection->best);
  if (!is_better (&fit, &detection->best) ||
      (geometry.raster->height <= AK_MAX_HEIGHT &&
          fit.exact < fields_needed (detection, geometry.raster)))
    return;
  detection->best = fit;
  if (geometry.raster == &raster) {
    *detection->storage = raster;
    detection->best.geometry.raster = detection->storage;
  }
}

static void
try_shapes (Detection *detection, guint n_fields)
{
  const AkField *fields = detection->fields;

  for (guint i = 0; i + n_fields <= detection->count; i++) {
    AkShape shape = { n_fields };

    if (ak_shape_measure (&shape, fields, detection->count, i, detection->lines,
            may_be_open_ended (detection, &fields[i + n_fields - 1])))
      try_shape (detection, &shape);
  }
}

/* At a width that the table lacks, a tape whose every frame has a field of the
 * wrong length shows no shape. Its other fields still show the system. */
static void
try_systems (Detection *detection)
{
  for (AkScan scan = AK_SCAN_525I; scan <= AK_SCAN_625I; scan++) {
    AkShape shape = ak_shape_of_raster (ak_raster_get (scan, AK_V_BITS_LONG));

    try_shape (detection, &shape);
  }
}

/* The rows of a picture beyond the limit, as far as they were counted, or 0. */
static guint
find_excess_height (const Detection *detection)
{
  const AkRaster *raster = detection->best.geometry.raster;

  if (raster && raster->height > AK_MAX_HEIGHT)
    return raster->height;
  for (guint i = 0; !detection->best.exact && i < detection->count; i++) {
    const AkField *field = &detection->fields[i];

    if (field->top_firm && ak_field_length (field) > AK_MAX_RUN)
      return AK_MAX_RUN;
  }
  return 0;
}

AkFit
ak_detect_geometry (
    const AkField *fields, guint count, const AkLines *lines, AkRaster *storage)
{
  Detection detection = { fields, count, lines, .storage = storage };
  guint too_tall;

  try_table (&detection);
  try_shapes (&detection, 2);
  try_shapes (&detection, 1);
  if (!detection.best.geometry.raster)
    try_systems (&detection);
  too_tall = find_excess_height (&detection);
  return too_tall ? (AkFit){ .too_tall = too_tall } : detection.best;
}
