/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measures and names the shape of a frame. */

#include "common/bt656/measure.h"

#include "common/bt656/weave.h"

/* A system's frames may be so many lines longer or shorter than its standard
 * says, and its fields so many short of their rows. */
#define PERIOD_TOLERANCE 3
#define MAX_MISSING_ROWS 2
/* And its lines so many samples. */
#define SAMPLES_TOLERANCE 16
/* A tape in search mode changes the length of its fields by up to this. */
#define MAX_TAPE_EXCESS 48
/* BT.656-3 has at least so many lines of V = 0 above the picture. */
#define EXTRA_OF_656_3 10
/* The blanking that is assumed if no two frames were seen. */
#define USUAL_BLANKING 20
#define ASSUMED_RATE 30

static gint
frame_distance (const AkField *field, guint n_fields)
{
  const AkField *next = field + n_fields;

  if (field->top_firm && next->top_firm)
    return next->first - field->first;
  return field->bottom_firm && next->bottom_firm ? next->last - field->last : 0;
}

/* The distance to the next frame, or 0 if it spans a field of another length
 * than @shape has. A shape without lengths takes any. */
static gint
distance_in_shape (const AkField *field, const AkShape *shape)
{
  const AkField *spanned =
      field + !(field->top_firm && field[shape->n_fields].top_firm);

  for (guint i = 0; shape->run[0] && i < shape->n_fields; i++) {
    if (ak_field_length (&spanned[i]) !=
        shape->run[shape->n_fields == 2 ? spanned[i].f : 0])
      return 0;
  }
  return frame_distance (field, shape->n_fields);
}

static gint
usual_distance (const AkField *fields, guint count, const AkShape *shape)
{
  guint most = 0;
  gint period = 0;

  for (guint i = 0; i + shape->n_fields < count; i++) {
    gint distance = distance_in_shape (&fields[i], shape);
    guint times = 0;

    for (guint j = i; distance && j + shape->n_fields < count; j++)
      times += distance_in_shape (&fields[j], shape) == distance;
    if (times > most) {
      most = times;
      period = distance;
    }
  }
  return period;
}

gint
ak_shape_period (const AkField *fields, guint count, guint n_fields)
{
  return usual_distance (fields, count, &(AkShape){ n_fields });
}

AkShape
ak_shape_of_raster (const AkRaster *raster)
{
  AkGeometry geometry = ak_geometry_of_raster (raster);

  return (AkShape){ raster->n_fields, { geometry.run[0], geometry.run[1] },
    raster->n_fields == 2 ? geometry.first[1] - geometry.first[0] : 0,
    geometry.period };
}

gboolean
ak_shape_measure (AkShape *shape, const AkField *all, guint count, guint index,
    const AkLines *lines, gboolean open_ended)
{
  const AkField *fields = all + index;

  for (const AkField *field = fields; field < fields + shape->n_fields;
       field++) {
    gboolean at_end = !ak_lines_get (lines, field->last + 1)->form;

    if (!field->top_firm || !(field->bottom_firm || (open_ended && at_end)))
      return FALSE;
    shape->run[shape->n_fields == 2 ? field->f : 0] = ak_field_length (field);
  }
  /* A field that is too long or too short must not decide the period. */
  shape->period = usual_distance (all, count, shape);
  if (!shape->period)
    shape->period = ak_shape_period (all, count, shape->n_fields);
  if (shape->n_fields == 1)
    return TRUE;
  shape->distance = fields[1].first - fields[0].first;
  if (fields[0].f)
    shape->distance = shape->period ? shape->period - shape->distance : 0;
  return fields[0].f != fields[1].f;
}

/* The lines of V = 0 that a field has beyond the rows of @system's picture. */
static gint
extra_lines (const AkShape *shape, const AkRaster *system, guint slot)
{
  return shape->run[slot] - (gint) (system->height / system->n_fields);
}

/* Consoles and home computers have no one count of lines, and the AK8856 sends
 * blank frames between those of a reduced rate. */
static gboolean
period_is_near (const AkShape *shape, const AkRaster *system)
{
  if (ak_raster_is_non_interlaced (system) &&
      ak_is_console_period (shape->period))
    return TRUE;
  for (gint divider = 1; divider <= 4; divider *= 2) {
    if (ABS (shape->period - divider * (gint) system->lines) <=
        divider * AK_NEAR_LINES * (gint) system->n_fields)
      return TRUE;
  }
  return !shape->period;
}

static gboolean
has_standard_runs (const AkShape *shape, const AkRaster *system)
{
  AkGeometry standard = ak_geometry_of_raster (system);

  return standard.run[0] == shape->run[0] && standard.run[1] == shape->run[1];
}

/* Whether the lines are about as long as @system's, and no nearer to those of
 * the other system. */
static gboolean
has_line_of (const AkRaster *system, const AkLines *lines)
{
  gint samples = ak_lines_samples (lines);

  return ABS (samples - (gint) system->samples) <= SAMPLES_TOLERANCE &&
      ak_scan_of_line_length (samples) ==
      ak_scan_of_line_length (system->samples);
}

/* At a width of 720, the length of the fields is evidence too, so the frame's
 * may be further off. A progressive frame may be a sensor's, though, unless it
 * has the system's rows or its length of line. */
static gboolean
is_near_system (
    const AkShape *shape, const AkRaster *system, const AkLines *lines)
{
  return lines->width == AK_WIDTH && period_is_near (shape, system) &&
      (shape->n_fields == 2 || has_line_of (system, lines) ||
          !extra_lines (shape, system, 0) || has_standard_runs (shape, system));
}

/* A sensor's frame may have a system's count of lines by chance, as 800x600
 * does, and must not be cropped to that system's rows. */
static gboolean
is_sensor (const AkShape *shape, const AkRaster *system, const AkLines *lines)
{
  return shape->n_fields == 1 && lines->width != AK_WIDTH &&
      extra_lines (shape, system, 0) != 0 && !has_standard_runs (shape, system);
}

/* The length of the frame decides or, in a lone frame, that of its fields. */
static gboolean
is_of_system (
    const AkShape *shape, const AkRaster *system, const AkLines *lines)
{
  gboolean same_lines = shape->period
      ? ABS (shape->period - (gint) system->lines) <= PERIOD_TOLERANCE
      : shape->n_fields == 2 && has_standard_runs (shape, system);

  if (system->n_fields != shape->n_fields || is_sensor (shape, system, lines) ||
      !(same_lines || is_near_system (shape, system, lines)))
    return FALSE;
  for (guint slot = 0; slot < shape->n_fields; slot++) {
    gint extra = extra_lines (shape, system, slot);

    if (same_lines ? extra < -MAX_MISSING_ROWS
                   : extra < 0 || extra > AK_NEAR_LINES)
      return FALSE;
  }
  return TRUE;
}

/* The BT.601 raster that has the lines of @shape, or NULL. */
static const AkRaster *
find_system (const AkShape *shape, const AkLines *lines)
{
  const AkRaster *raster, *found = NULL;

  for (guint i = 0; (raster = ak_raster_nth (i))->width == AK_WIDTH; i++) {
    if (is_of_system (shape, raster, lines) &&
        (!found || has_standard_runs (shape, raster)))
      found = raster;
  }
  return found;
}

static guint
greatest_common_divisor (guint a, guint b)
{
  while (b) {
    guint rest = a % b;

    a = b;
    b = rest;
  }
  return a;
}

/* @system at the stream's width: from the table, or else made in @storage with
 * a picture of 4:3. */
static const AkRaster *
system_at_width (
    const AkRaster *system, const AkLines *lines, AkRaster *storage)
{
  guint common = greatest_common_divisor (4 * system->height, 3 * lines->width);
  const AkRaster *raster;

  for (guint i = 0; (raster = ak_raster_nth (i)); i++) {
    if (raster->width == lines->width && raster->size == AK_SIZE_601 &&
        raster->scan == system->scan && raster->n_fields == system->n_fields &&
        raster->video[0].first == system->video[0].first)
      return raster;
  }
  *storage = *system;
  storage->width = lines->width;
  storage->samples = ak_lines_samples (lines);
  if (lines->width < 704 || lines->width > AK_WIDTH) {
    storage->par_n = 4 * system->height / common;
    storage->par_d = 3 * lines->width / common;
  }
  return storage;
}

/* Lines beyond the picture's lie above it, as far as one of the standards has
 * them there. Many more than that, as in deinterlaced BT.656-3, all do. */
static gint
guess_first_line (const AkShape *shape, const AkRaster *raster, guint slot)
{
  gint top = raster->picture_start[slot];
  gint extra = extra_lines (shape, raster, slot);
  AkVBits v_bits = extra >= EXTRA_OF_656_3 ? AK_V_BITS_SHORT : AK_V_BITS_LONG;
  gint earliest = extra > AK_NEAR_LINES
      ? 1
      : (gint) ak_raster_get (raster->scan, v_bits)->video[slot].first;

  return MIN (top, MAX (earliest, top - extra));
}

/* Whether a field that starts on line @first holds all its picture rows. */
static gboolean
covers_picture (
    const AkShape *shape, const AkRaster *raster, guint slot, gint first)
{
  gint above = (gint) raster->picture_start[slot] - first;

  return above >= 0 && above <= extra_lines (shape, raster, slot);
}

/* Two guesses that are each off by a line would weave the rows out of order, so
 * the second field's first line follows from the first's and their distance.
 * If frames are not of the standard length, that distance holds some of the
 * lines that were gained or lost: as many as bring it nearest to the
 * standard's.
 */
static void
align_fields (const AkShape *shape, AkGeometry *geometry)
{
  const AkRaster *raster = geometry->raster;
  gint gained = shape->period ? shape->period - (gint) raster->lines : 0;
  gint standard = raster->picture_start[1] - raster->picture_start[0];
  gint distance = CLAMP (standard, shape->distance - MAX (gained, 0),
      shape->distance - MIN (gained, 0));
  gint *first = geometry->first;
  gboolean first_is_standard =
      shape->run[0] == (gint) raster->video[0].last - first[0] + 1;

  if (first_is_standard ||
      covers_picture (shape, raster, 1, first[0] + distance) ||
      !covers_picture (shape, raster, 0, first[1] - distance))
    first[1] = first[0] + distance;
  else
    first[0] = first[1] - distance;
}

static gboolean
adapt_system (const AkShape *shape, const AkRaster *raster, gboolean in_table,
    AkGeometry *geometry)
{
  geometry->raster = raster;
  for (guint slot = 0; slot < shape->n_fields; slot++) {
    /* The table's own geometry finds out where the missing rows were. */
    if (in_table && extra_lines (shape, raster, slot) < 0)
      return FALSE;
    geometry->first[slot] = has_standard_runs (shape, raster)
        ? (gint) raster->video[slot].first
        : guess_first_line (shape, raster, slot);
  }
  if (shape->distance)
    align_fields (shape, geometry);
  return TRUE;
}

/* A home computer's frame can end before the last row of 240p or 288p. Its
 * lines and its blanking are still exactly the system's. */
static gboolean
adapt_short_frame (
    const AkShape *shape, const AkLines *lines, AkGeometry *geometry)
{
  for (AkScan scan = AK_SCAN_525I; scan <= AK_SCAN_625I; scan++) {
    const AkRaster *raster = ak_raster_get_non_interlaced (scan);

    if (shape->n_fields == 1 && lines->width == raster->width &&
        ak_lines_samples (lines) == (gint) raster->samples &&
        ak_is_console_period (shape->period) &&
        extra_lines (shape, raster, 0) < 0 &&
        shape->period - shape->run[0] == (gint) raster->video[0].first - 1) {
      geometry->raster = raster;
      geometry->first[0] = raster->video[0].first;
      geometry->ends_early = TRUE;
      return TRUE;
    }
  }
  return FALSE;
}

/* The lines that the fields of @shape have gained, if it has the line length
 * and the blanking of a broadcast system; otherwise 0. */
static gint
lines_gained_in_fields (const AkShape *shape, const AkLines *lines)
{
  const AkRaster *raster;

  for (guint i = 0; (raster = ak_raster_nth (i)); i++) {
    AkGeometry standard = ak_geometry_of_raster (raster);
    gint excess =
        shape->run[0] + shape->run[1] - standard.run[0] - standard.run[1];

    if (raster->width == lines->width && raster->n_fields == shape->n_fields &&
        ak_raster_has_certain_rate (raster) &&
        !ak_raster_is_non_interlaced (raster) &&
        (gint) raster->samples == ak_lines_samples (lines) &&
        shape->period - standard.period == excess &&
        ABS (excess) <= MAX_TAPE_EXCESS * (gint) raster->n_fields)
      return excess;
  }
  return 0;
}

/* The codes do not say where in a field lines were lost or gained. Such a shape
 * is accepted only as far as the weave of its fields can be checked. */
static gboolean
is_faulty_system (const AkShape *shape, const AkLines *lines)
{
  return ABS (lines_gained_in_fields (shape, lines)) >
      (shape->n_fields == 2 ? AK_WEAVE_MAX_SHIFT : 0);
}

/* Every line with V = 0 is a row. The lines are numbered so that the picture
 * ends the frame, which then need not wait for its blanking. The top row is in
 * the first field, unless the second has one more. */
static void
make_own_raster (const AkShape *shape, const AkLines *lines, AkRaster *raster)
{
  gint rows = shape->run[0] + shape->run[1];
  gint between =
      shape->distance ? shape->distance - shape->run[0] : USUAL_BLANKING;
  gint total = shape->period ? shape->period : rows + 2 * USUAL_BLANKING;
  gint last;

  between = shape->n_fields == 2 ? CLAMP (between, 0, 80) : 0;
  total = MIN (MAX (total, rows + between + 1), AK_MAX_RASTER_LINES);
  last = total - shape->run[1] - between;
  *raster = (AkRaster){ "measured", AK_SCAN_OTHER, AK_SIZE_601, lines->width,
    rows, ak_lines_samples (lines), total, shape->n_fields, ASSUMED_RATE, 1,
    .first_field = { 1, last }, .video = { { last - shape->run[0] + 1, last } },
    .par_n = 1, .par_d = 1, .bottom_first = shape->run[1] > shape->run[0],
    .measured = TRUE };
  if (shape->n_fields == 2)
    raster->video[1] = (AkLineRange){ total - shape->run[1] + 1, total };
  for (guint slot = 0; slot < shape->n_fields; slot++)
    raster->picture_start[slot] = raster->video[slot].first;
}

gboolean
ak_shape_to_geometry (const AkShape *shape, const AkLines *lines,
    AkGeometry *geometry, AkRaster *storage)
{
  const AkRaster *system = find_system (shape, lines);

  *geometry = (AkGeometry){ .run = { shape->run[0], shape->run[1] },
    .period = shape->period,
    .measured = TRUE };
  if (adapt_short_frame (shape, lines, geometry))
    return TRUE;
  if (is_faulty_system (shape, lines))
    return FALSE;
  if (system) {
    system = system_at_width (system, lines, storage);
    return adapt_system (shape, system, system != storage, geometry);
  }
  if (shape->n_fields == 2 && ABS (shape->run[0] - shape->run[1]) > 1)
    return FALSE;
  make_own_raster (shape, lines, storage);
  geometry->raster = storage;
  geometry->first[0] = storage->picture_start[0];
  geometry->first[1] = storage->picture_start[1];
  return TRUE;
}
