/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The choice of raster. Every candidate is scored against the same fields. */

#include "common/bt656/geometry.h"

#define SCORE_EXACT 8
#define SCORE_NEAR 4
#define SCORE_EXACT_BY_CHANCE 3
#define SCORE_TOO_LONG (-4)
#define SCORE_F_ORDER 2
#define SCORE_PERIOD 2
#define SCORE_PITCH 1

/* The most lines by which a field may miss and still be of that raster. */
#define NEAR 16

gboolean
ak_geometry_pitch_agrees (const AkRaster *raster, const AkLines *lines)
{
  gboolean is_625 =
      raster->scan == AK_SCAN_625I || raster->scan == AK_SCAN_625P;
  const AkRaster *other =
      ak_raster_get_scaled (is_625 ? AK_SCAN_525I : AK_SCAN_625I, raster->size);
  gint samples = lines->pitch / ak_form_sample_size (lines->form);

  return ABS (samples - (gint) raster->samples) <=
      ABS (samples - (gint) other->samples);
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

AkVerdict
ak_geometry_judge (const AkGeometry *geometry, const AkField *fields,
    guint count, const AkLines *lines)
{
  gboolean pitch_agrees = ak_geometry_pitch_agrees (geometry->raster, lines);
  gint f_order = count_alternations (fields, count, lines) * SCORE_F_ORDER;
  AkVerdict verdict = { *geometry, pitch_agrees * SCORE_PITCH };
  guint near = 0, far = 0, edges = 0;

  verdict.score += geometry->raster->n_fields == 2 ? f_order : -f_order;
  verdict.score +=
      period_agrees (geometry->raster, fields, count) * SCORE_PERIOD;
  for (const AkField *field = fields; field < fields + count; field++) {
    gint excess = ak_geometry_excess (geometry, field);
    gboolean firm = field->top_firm && field->bottom_firm;

    edges += field->top_firm + field->bottom_firm;
    if (excess == 0 && (firm || pitch_agrees)) {
      verdict.score += firm ? SCORE_EXACT : SCORE_EXACT_BY_CHANCE;
      verdict.fits++;
    } else if (ABS (excess) <= NEAR) {
      verdict.score += firm ? SCORE_NEAR - ABS (excess) / 4 : 0;
      near++;
    } else {
      verdict.score += excess > 0 ? SCORE_TOO_LONG : 0;
      far += ak_field_is_clean (field, lines);
    }
  }
  if (!edges || (far >= 2 && !verdict.fits && !near) ||
      (ak_raster_is_non_interlaced (geometry->raster) && count > 2 &&
          f_order > 0))
    verdict.geometry.raster = NULL;
  return verdict;
}

static AkGeometry
standard_geometry (const AkRaster *raster)
{
  AkGeometry geometry = { raster };

  for (guint slot = 0; slot < raster->n_fields; slot++) {
    geometry.first[slot] = raster->video[slot].first;
    geometry.run[slot] = ak_line_range_length (raster->video[slot]);
  }
  return geometry;
}

/* Lines beyond the picture's are taken to lie above it, as far as one of the
 * standards has them there. */
static gboolean
adapt_to_field (AkGeometry *geometry, const AkField *field)
{
  const AkRaster *raster = geometry->raster;
  guint slot = ak_geometry_slot (geometry, field);
  gint top = raster->picture_start[slot];
  gint extra =
      ak_field_length (field) - (gint) (raster->height / raster->n_fields);
  gint earliest = ak_raster_get (
      raster->scan, extra >= 10 ? AK_V_BITS_SHORT : AK_V_BITS_LONG)
                      ->video[slot]
                      .first;

  geometry->first[slot] = MIN (top, MAX (earliest, top - extra));
  geometry->run[slot] = ak_field_length (field);
  return field->top_firm && field->bottom_firm && extra >= 0 && extra <= NEAR;
}

static void
keep_better (AkVerdict *best, AkVerdict other)
{
  if (other.geometry.raster &&
      (!best->geometry.raster || other.score > best->score))
    *best = other;
}

/* An unusual length must recur, or it is more likely a dropped or repeated
 * line. For 240p no length is more usual than another. */
static void
try_adapting (AkVerdict *best, const AkRaster *raster, const AkField *fields,
    guint count, const AkLines *lines)
{
  guint enough =
      ak_raster_is_non_interlaced (raster) ? 1 : raster->n_fields + 2;

  for (guint i = 0; i + raster->n_fields <= count; i++) {
    AkGeometry geometry = standard_geometry (raster);
    AkVerdict verdict;

    if (!adapt_to_field (&geometry, &fields[i]) ||
        !adapt_to_field (&geometry, &fields[i + raster->n_fields - 1]))
      continue;
    verdict = ak_geometry_judge (&geometry, fields, count, lines);
    if (verdict.fits >= enough)
      keep_better (best, verdict);
  }
}

AkVerdict
ak_geometry_choose (const AkField *fields, guint count, const AkLines *lines)
{
  AkVerdict best = { .score = 0 };
  const AkRaster *raster;

  for (guint i = 0; (raster = ak_raster_nth (i)); i++) {
    AkGeometry geometry = standard_geometry (raster);

    if (raster->width == lines->width)
      keep_better (&best, ak_geometry_judge (&geometry, fields, count, lines));
  }
  for (guint i = 0;
       (raster = ak_raster_nth (i)) && raster->width == lines->width; i++)
    try_adapting (&best, raster, fields, count, lines);
  return best;
}
