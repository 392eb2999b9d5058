/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Frame sync. Without a raster, the framer collects fields until one geometry
 * is confirmed, or until there are enough to take the best. With a raster, it
 * gives out each frame as soon as its fields are complete. A field that does
 * not fit is held back, and detection runs on it and the fields after it: they
 * show whether it is damaged or the first of another raster. */

#include "common/bt656/framer.h"

#include "common/bt656/blanking.h"
#include "common/bt656/detect.h"
#include "common/bt656/measure.h"
#include "common/log/log.h"

#define AK_LOG_CATEGORY "bt656parse"

/* No known raster has more blanking above a field. */
#define MAX_BLANKING 48
/* The chips drop and repeat lines one or two at a time. */
#define USUAL_EXCESS 2
#define MAX_EXCESS 8
/* After so many miscounted frames in a row, the geometry itself is in doubt. */
#define MAX_MISFITS 4
/* The most fields that a decision waits for. */
#define LOOKAHEAD 5

typedef enum
{
  WAIT, /* for more lines */
  RETRY, /* the queue has changed */
  KEEP, /* the field is of the present raster */
  SWITCH, /* it begins another */
} Decision;

void
ak_framer_init (AkFramer *framer, const AkLines *lines, const AkWindow *window)
{
  *framer = (AkFramer){ .fields = { lines, window },
    .placer = { &framer->geometry, lines, window } };
  ak_framer_restart (framer);
}

void
ak_framer_restart (AkFramer *framer)
{
  ak_fields_restart (&framer->fields);
  framer->placer.has_origin = FALSE;
  framer->placer.floor = framer->fields.next;
  framer->last_f = -1;
  framer->inconclusive = 0;
}

void
ak_framer_forget_raster (AkFramer *framer)
{
  framer->geometry.raster = NULL;
}

gint64
ak_framer_oldest_line (const AkFramer *framer)
{
  const AkFields *fields = &framer->fields;
  gint64 top = fields->length ? fields->queue[0].first
      : fields->streak        ? fields->streak_start
                              : fields->next;

  return MAX (top - MAX_BLANKING, framer->placer.floor);
}

/* A lasting copy of the candidate raster. Equal ones share an address. */
static const AkRaster *
store_candidate (AkFramer *framer)
{
  AkRaster *slot = &framer->rasters[framer->n_rasters % AK_FRAMER_RASTERS];

  for (guint i = 0; i < MIN (framer->n_rasters, AK_FRAMER_RASTERS); i++) {
    if (ak_raster_equal (&framer->rasters[i], &framer->candidate))
      return &framer->rasters[i];
  }
  framer->n_rasters++;
  *slot = framer->candidate;
  return slot;
}

static void
log_choice (const AkFit *fit)
{
  const AkGeometry *geometry = &fit->geometry;
  const AkRaster *raster = geometry->raster;

  AK_DEBUG ("raster %s, %ux%u%c, %d lines a frame; V=0 on %d lines from %d "
            "and %d from %d, as %s; %u fields fit exactly and %u nearly",
      raster->name, raster->width, raster->height,
      raster->n_fields == 2 ? 'i' : 'p', geometry->period, geometry->run[0],
      geometry->first[0], geometry->run[1], geometry->first[1],
      geometry->measured ? "measured" : "in the table", fit->exact, fit->near);
}

static void
adopt (AkFramer *framer, const AkFit *fit)
{
  const AkRaster *old = framer->geometry.raster;
  AkGeometry *geometry = &framer->geometry;

  log_choice (fit);
  *geometry = fit->geometry;
  if (geometry->raster == &framer->candidate)
    geometry->raster = store_candidate (framer);
  framer->starting |= geometry->raster != old;
  framer->period = ak_period_measure (geometry, &framer->fields);
  framer->placer.has_origin = FALSE;
  framer->last_f = -1;
  framer->misfits = framer->steady_misfits = framer->tall_fields = 0;
  for (guint i = 0; i < framer->fields.length; i++)
    framer->fields.queue[i].reviewed = FALSE;
  framer->fields.queue[0].reviewed = TRUE;
}

/* A frame and the start of the next show both the raster and the rate. It takes
 * one more field to rule out damage where the table offers no check. */
static gboolean
is_confirmed (const AkFit *fit)
{
  const AkRaster *raster = fit->geometry.raster;

  return raster && !fit->tied &&
      fit->exact > raster->n_fields +
          (ak_raster_is_non_interlaced (raster) || fit->geometry.measured);
}

static void
drop_first_field (AkFramer *framer, const AkFit *fit)
{
  AkFields *fields = &framer->fields;

  AK_DEBUG ("dropping a field of %d lines with F=%u: %s",
      ak_field_length (fields->queue), fields->queue[0].f,
      fit->too_tall ? "the picture is too tall" : "no raster fits");
  if (ak_field_is_clean (fields->queue, fields->lines))
    framer->rejected_length = ak_field_length (fields->queue);
  if (fit->too_tall && fields->queue[0].top_firm) {
    framer->too_tall = fit->too_tall;
    framer->tall_fields++;
  }
  framer->placer.floor = fields->queue[0].last + 1;
  ak_fields_pop (fields, 1);
}

/* Whether @fit will do for the first raster. Once a field has been refused, a
 * cut-off part of the next could pass for a smaller raster. So the fit must
 * then be exact, in two fields if it is measured. After a field that was too
 * tall, one exact field with a certain end will do. */
static gboolean
can_start_with (const AkFramer *framer, const AkFit *fit)
{
  if (!fit->geometry.raster)
    return FALSE;
  if (framer->tall_fields)
    return fit->exact && framer->fields.queue[0].bottom_firm;
  return fit->exact > (guint) fit->geometry.measured ||
      !framer->rejected_length;
}

/* Finds the first raster. */
static Decision
acquire (AkFramer *framer, AkUrgency urgency)
{
  AkFields *fields = &framer->fields;
  guint closed = ak_fields_count_closed (fields);
  const AkField *newest = &fields->queue[fields->length - 1];
  AkFit fit;

  if (!newest->closed && ak_field_length (newest) > AK_MAX_RUN) {
    ak_fields_close (fields);
    return RETRY;
  }
  if (!closed || (closed == framer->inconclusive && !urgency))
    return WAIT;
  framer->inconclusive = closed;
  fit = ak_detect_geometry (
      fields->queue, closed, fields->lines, &framer->candidate);
  /* It takes one more field to break a tie. */
  if (!is_confirmed (&fit) && closed < LOOKAHEAD + (guint) fit.tied && !urgency)
    return WAIT;
  framer->inconclusive = 0;
  if (can_start_with (framer, &fit))
    adopt (framer, &fit);
  else
    drop_first_field (framer, &fit);
  return RETRY;
}

/* Whether field @index gives cause to run detection again. */
static gboolean
suggests_other_raster (const AkFramer *framer, guint index)
{
  const AkFields *fields = &framer->fields;
  const AkField *field = &fields->queue[index];
  const AkRaster *raster = framer->geometry.raster;
  gint f = field->f, last_f = index ? (gint) field[-1].f : framer->last_f;

  if (framer->misfits >= MAX_MISFITS)
    return TRUE;
  if (raster->n_fields == 2 &&
      (f == last_f || (index + 1 < fields->length && field[1].f == field->f)))
    return TRUE;
  if (ak_raster_is_non_interlaced (raster) && last_f >= 0 && f != last_f)
    return TRUE;
  return ABS (ak_geometry_excess (&framer->geometry, field)) > USUAL_EXCESS &&
      ak_field_is_clean (field, fields->lines);
}

/* Whether @geometry is the present system with lines lost or gained in every
 * frame. The codes do not show where in the field that happens. */
static gboolean
is_lasting_miscount (const AkFramer *framer, const AkGeometry *geometry,
    const AkField *fields, guint count)
{
  const AkGeometry *present = &framer->geometry;
  const AkRaster *raster = present->raster;
  gint excess =
      geometry->run[0] + geometry->run[1] - present->run[0] - present->run[1];
  gint period = geometry->measured
      ? geometry->period
      : ak_shape_period (fields, count, raster->n_fields);

  /* The lines that are left may be those of another row of the table. */
  if (!geometry->measured && period && period != present->period + excess)
    return FALSE;
  return geometry->raster->n_fields == raster->n_fields &&
      raster->size == AK_SIZE_601 && !raster->measured &&
      !ak_raster_is_non_interlaced (raster) && period != present->period &&
      ABS (excess) <= AK_NEAR_LINES * (gint) raster->n_fields;
}

/* A lasting miscount becomes the new geometry, and so ceases to be flagged,
 * only once the pictures have shown that it leaves their rows in place. */
static gboolean
should_switch (const AkFramer *framer, const AkFit *best, const AkFit *present,
    const AkField *fields, guint count)
{
  const AkGeometry *geometry = &best->geometry;

  if (!geometry->raster || best->score <= present->score ||
      best->exact < MIN (count, 2))
    return FALSE;
  if (is_lasting_miscount (framer, geometry, fields, count) &&
      framer->steady_misfits < MAX_MISFITS)
    return FALSE;
  /* A lone field at the end of an interlaced stream is only a long one,
   * if F marks it as a second field or its length is not in the table. */
  if (count == 1 && fields->f && framer->geometry.raster->n_fields == 2 &&
      geometry->raster->n_fields == 1)
    return FALSE;
  return !geometry->measured || is_confirmed (best) ||
      (ak_raster_is_non_interlaced (geometry->raster) &&
          (count > 1 || framer->geometry.raster->n_fields == 1));
}

/* Does another raster begin with field @index? If that is the first, adopt it.
 */
static Decision
review (AkFramer *framer, guint index, AkUrgency urgency)
{
  AkFields *fields = &framer->fields;
  AkField *field = &fields->queue[index];
  guint count = ak_fields_count_closed (fields) - index;
  const AkField *newest = &fields->queue[fields->length - 1];
  gboolean can_wait = !urgency && count + index < LOOKAHEAD &&
      ak_field_length (newest) <= AK_MAX_RUN;
  AkFit best, present;

  if (field->reviewed || (count == framer->inconclusive && can_wait))
    return field->reviewed ? KEEP : WAIT;
  if (!suggests_other_raster (framer, index))
    return KEEP;
  framer->inconclusive = count;
  best = ak_detect_geometry (field, count, fields->lines, &framer->candidate);
  present = ak_geometry_fit (&framer->geometry, field, count, fields->lines);
  if (can_wait && !is_confirmed (&best) && !is_confirmed (&present))
    return WAIT;
  framer->inconclusive = framer->misfits = 0;
  if (!should_switch (framer, &best, &present, field, count)) {
    AK_DEBUG ("keeping the raster despite a field of %d lines with F=%u",
        ak_field_length (field), field->f);
    field->reviewed = TRUE;
    return KEEP;
  }
  if (index == 0)
    adopt (framer, &best);
  return index == 0 ? RETRY : SWITCH;
}

/* With V stuck at 0, a run covers several fields and the blanking between them,
 * and perhaps some at its ends. Interlaced fields would still differ in F. Any
 * other excess is one long field, and so is a run with picture where its
 * blanking should be. */
static gboolean
may_be_stuck_v (const AkFramer *framer, const AkField *field, gint excess)
{
  const AkRaster *raster = framer->geometry.raster;
  gint period = raster->lines / raster->n_fields;
  gint blanking = period - (ak_field_length (field) - excess);
  gboolean ends_stream = field->closed && excess < period / 2 &&
      field->last + 1 == framer->fields.lines->end;

  if (field->closed && field->top_firm &&
      !ak_blanking_fills_line (framer->fields.lines, framer->fields.window,
          field->last - excess + 1))
    return FALSE;
  return !field->top_firm || !(field->bottom_firm || ends_stream) ||
      (raster->n_fields == 1 && excess + MAX_EXCESS >= period &&
          (excess + MAX_EXCESS) % period <= blanking + 2 * MAX_EXCESS);
}

/* A field that runs on has lost the blanking after it: at its last damage, or,
 * with no damage to be seen, because V is stuck. */
static gboolean
split_if_overlong (AkFramer *framer, guint index)
{
  const AkLines *lines = framer->fields.lines;
  const AkField *field = &framer->fields.queue[index];
  const AkRaster *raster = framer->geometry.raster;
  gint excess = ak_geometry_excess (&framer->geometry, field);
  gint64 end = field->last - excess, last, next;

  if (excess <= MAX_EXCESS ||
      (excess < (gint) raster->lines / 2 &&
          excess -
                  (gint) ak_lines_count_damaged (
                      lines, field->first, field->last) <=
              MAX_EXCESS))
    return FALSE;
  for (next = end + MAX_EXCESS; next > field->first; next--) {
    if (!ak_lines_get (lines, next)->intact ||
        ak_lines_get (lines, next)->after_jump)
      break;
  }
  if (next == field->first) {
    /* A change of F ended it, so it holds one picture. The placer finds that by
     * counting lines from the last frame. */
    if (ak_field_length (field) <= (gint) raster->lines / 2 + MAX_EXCESS &&
        raster->n_fields == 2 && framer->placer.has_origin)
      return FALSE;
    if (!may_be_stuck_v (framer, field, excess))
      return FALSE;
    AK_DEBUG ("V stays 0 for %d lines; counting lines instead",
        ak_field_length (field));
    ak_fields_split (&framer->fields, index, end,
        field->first + raster->lines / raster->n_fields);
    return TRUE;
  }
  for (last = next - 1;
       last > field->first && !ak_lines_get (lines, last)->known;)
    last--;
  while (next < field->last && !ak_lines_get (lines, next)->intact)
    next++;
  AK_DEBUG ("damage took the blanking within a run of %d lines; splitting it",
      ak_field_length (field));
  ak_fields_split (&framer->fields, index, last, next);
  return TRUE;
}

/* KEEP once field @index is whole and of the present raster. */
static Decision
settle (AkFramer *framer, guint index, AkUrgency urgency)
{
  const AkField *field = &framer->fields.queue[index];
  Decision decision = KEEP;

  if (field->closed)
    decision = review (framer, index, urgency);
  else if (ak_field_length (field) <= AK_MAX_RUN)
    return WAIT;
  if (decision != KEEP)
    return decision;
  if (split_if_overlong (framer, index))
    return RETRY;
  if (!field->closed)
    ak_fields_close (&framer->fields);
  return KEEP;
}

/* Whether the lines from @index on lie beyond the frame of a first field. */
static gboolean
is_beyond_frame (const AkFramer *framer, gint64 index)
{
  const AkField *field = framer->fields.queue;
  gint excess = ak_geometry_excess (&framer->geometry, field);

  return index >
      field->first + MAX (excess, 0) + framer->geometry.raster->lines;
}

/* KEEP once the first @count fields make the next frame. */
static Decision
gather (AkFramer *framer, AkUrgency urgency, guint *count)
{
  const AkFields *fields = &framer->fields;
  Decision decision = settle (framer, 0, urgency);

  *count = 1;
  if (decision != KEEP || framer->geometry.raster->n_fields == 1 ||
      fields->queue[0].f)
    return decision;
  if (fields->length == 1)
    return urgency || is_beyond_frame (framer, fields->next) ? KEEP : WAIT;
  if (!fields->queue[1].f || is_beyond_frame (framer, fields->queue[1].first))
    return KEEP;
  decision = settle (framer, 1, urgency);
  if (decision == KEEP)
    *count = 2;
  return decision == SWITCH ? KEEP : decision;
}

static gboolean
awaits_last_lines (const AkFramer *framer, const AkField *field)
{
  const AkGeometry *geometry = &framer->geometry;
  guint slot = geometry->raster->n_fields - 1;
  gint after = (geometry->ends_early ? geometry->period
                                     : (gint) geometry->raster->lines) -
      (geometry->first[slot] + geometry->run[slot] - 1);

  return geometry->raster->size == AK_SIZE_601 &&
      framer->fields.lines->end <= field->last + after;
}

static void
place_frame (AkFramer *framer, guint count, AkPlacement *placement)
{
  AkFields *fields = &framer->fields;
  AkPlacer *placer = &framer->placer;
  const AkRaster *raster = framer->geometry.raster;
  gint64 last_origin = placer->has_origin ? placer->origin : G_MININT;

  ak_placement_start (placement, raster);
  for (guint i = 0; i < count; i++) {
    placer->ceiling = (i + 1 < fields->length ? fields->queue[i + 1].first
                                              : fields->lines->end) -
        1;
    ak_place_field (placer, &fields->queue[i], placement);
  }
  /* A gap between the first frames was taken for a reduced frame rate. Two
   * frames in a row disprove that, so the measured period is dropped. */
  if (placer->origin - last_origin == raster->lines &&
      ak_period_divider (&framer->period, raster) > 1)
    framer->period.frames = 0;
  framer->misfits = placement->miscounted ? framer->misfits + 1 : 0;
  framer->steady_misfits = placement->miscounted && !placement->rows_moved
      ? framer->steady_misfits + 1
      : 0;
  framer->last_f = fields->queue[count - 1].f;
  ak_fields_pop (fields, count);
}

gboolean
ak_framer_next (AkFramer *framer, AkUrgency urgency,
    const AkPlacement *previous, AkPlacement *placement, AkFrameEnds *ends)
{
  AkFields *fields = &framer->fields;
  Decision decision = RETRY;
  gint64 oldest = ak_framer_oldest_line (framer);
  guint count = 0;

  while (decision != KEEP) {
    if (ak_fields_advance (fields) && urgency == AK_URGENCY_FLUSH)
      ak_fields_close (fields);
    if (!fields->length)
      return FALSE;
    decision = framer->geometry.raster ? gather (framer, urgency, &count)
                                       : acquire (framer, urgency);
    /* Fields that were dropped have made room to wait. */
    if (urgency == AK_URGENCY_FULL && ak_framer_oldest_line (framer) > oldest)
      urgency = AK_URGENCY_NONE;
    if (decision == WAIT && !urgency)
      return FALSE;
    if (decision == WAIT)
      ak_fields_close (fields);
  }
  if (!urgency && awaits_last_lines (framer, &fields->queue[count - 1]))
    return FALSE;

  framer->placer.previous = previous;
  place_frame (framer, count, placement);
  *ends = (AkFrameEnds){ framer->starting,
    urgency == AK_URGENCY_FLUSH && !fields->length };
  framer->starting = FALSE;
  return TRUE;
}
