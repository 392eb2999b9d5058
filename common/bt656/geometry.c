/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Scores a geometry. The lengths of the fields weigh most, then whether F
 * alternates. The length of a line or of a frame only breaks ties. */

#include "common/bt656/geometry.h"

#define SCORE_EXACT 8
#define SCORE_NEAR 4
#define SCORE_EXACT_BY_CHANCE 3
#define SCORE_TOO_LONG (-4)
#define SCORE_F_ORDER 2
#define SCORE_PERIOD 2
#define SCORE_PITCH 1

/* Whether no raster of the table with the same width is nearer to the stream's
 * length of line. */
static gboolean
pitch_agrees_with (const AkRaster *raster, const AkLines *lines)
{
  gint samples = ak_lines_samples (lines);
  const AkRaster *other;

  for (guint i = 0; (other = ak_raster_nth (i)); i++) {
    if (other->width == raster->width && other->size == raster->size &&
        ABS (samples - (gint) other->samples) <
            ABS (samples - (gint) raster->samples))
      return FALSE;
  }
  return TRUE;
}

/* For a field on its own: 1 if F changes in the blanking around it, -1 if it
 * plainly does not, and 0 if there is too little blanking to tell. */
static gint
f_changes_around (const AkField *field, const AkLines *lines)
{
  guint streak = 0;

  for (gint64 index = field->first - 25; index <= field->last + 25; index++) {
    const AkLine *line = ak_lines_get (lines, index);

    streak =
        line->known && !(line->flags & AK_CODE_F) != !field->f ? streak + 1 : 0;
    if (streak == 3)
      return 1;
  }
  return ak_lines_get (lines, field->last + 8)->known ? -1 : 0;
}

/* Changes of F from one field to the next, less the times that it stays. */
static gint
count_alternations (const AkField *fields, guint count, const AkLines *lines)
{
  gint sum = 0;

  if (count == 1)
    return f_changes_around (fields, lines);
  for (guint i = 1; i < count; i++)
    sum += fields[i].f != fields[i - 1].f ? 1 : -1;
  return sum;
}

/* The scaler's sizes are alike in both systems, but for this and the pitch. */
static gboolean
period_agrees (const AkRaster *raster, const AkField *fields, guint count)
{
  return raster->size != AK_SIZE_601 && count > raster->n_fields &&
      (fields[raster->n_fields].last - fields->last) % raster->lines == 0;
}

/* Whether @count fields with alternating F rule out @geometry, from which @far
 * of them are far off. A console's F may change once by chance; the AK8856's
 * scaler and some deinterlacers keep that of their input. */
static gboolean
needs_steady_f (const AkGeometry *geometry, guint count, guint far)
{
  const AkRaster *raster = geometry->raster;

  if (raster->measured || (geometry->measured && far))
    return raster->n_fields == 1 && count > 1;
  return ak_raster_is_non_interlaced (raster) && count > 2;
}

AkFit
ak_geometry_fit (const AkGeometry *geometry, const AkField *fields, guint count,
    const AkLines *lines)
{
  gboolean pitch_agrees = pitch_agrees_with (geometry->raster, lines);
  gint f_order = count_alternations (fields, count, lines) * SCORE_F_ORDER;
  AkFit fit = { *geometry, pitch_agrees * SCORE_PITCH };
  guint far = 0, edges = 0;

  fit.score += geometry->raster->n_fields == 2 ? f_order : -f_order;
  fit.score += period_agrees (geometry->raster, fields, count) * SCORE_PERIOD;
  for (const AkField *field = fields; field < fields + count; field++) {
    gint excess = ak_geometry_excess (geometry, field);
    gboolean firm = field->top_firm && field->bottom_firm;

    edges += field->top_firm + field->bottom_firm;
    if (excess == 0 && (firm || pitch_agrees)) {
      fit.score += firm ? SCORE_EXACT : SCORE_EXACT_BY_CHANCE;
      fit.exact++;
    } else if (ABS (excess) <= AK_NEAR_LINES) {
      fit.score += firm ? SCORE_NEAR - ABS (excess) / 4 : 0;
      fit.near++;
    } else {
      fit.score += excess > 0 ? SCORE_TOO_LONG : 0;
      far += ak_field_is_clean (field, lines);
    }
  }
  if (!edges || (far >= 2 && !fit.exact && !fit.near) ||
      (f_order > 0 && needs_steady_f (geometry, count, far)))
    fit.geometry.raster = NULL;
  return fit;
}

AkGeometry
ak_geometry_of_raster (const AkRaster *raster)
{
  AkGeometry geometry = { raster, .period = raster->lines };

  for (guint slot = 0; slot < raster->n_fields; slot++) {
    geometry.first[slot] = raster->video[slot].first;
    geometry.run[slot] = ak_line_range_length (raster->video[slot]);
  }
  return geometry;
}
