/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Frame sync. */

#include "common/bt656/framer.h"

#include <string.h>

/* No raster has more blanking above a field, or a longer field. */
#define MAX_BLANKING 48
#define MAX_RUN (AK_MAX_LINES + 15)
/* The chips drop and repeat lines one or two at a time. */
#define USUAL_EXCESS 2
#define MAX_EXCESS 8
#define MAX_MISFITS 4
#define LOOKAHEAD 5

typedef enum
{
  WAIT,
  RETRY, /* the queue has changed */
  KEEP,
  SWITCH,
} Decision;

void
ak_framer_init (AkFramer *framer, const AkLines *lines, const AkWindow *window)
{
  *framer = (AkFramer){ .fields.lines = lines,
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
  framer->judged = 0;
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

static void
adopt (AkFramer *framer, const AkGeometry *geometry)
{
  framer->starting |= geometry->raster != framer->geometry.raster;
  framer->geometry = *geometry;
  framer->period = ak_period_measure (geometry, &framer->fields);
  framer->placer.has_origin = FALSE;
  framer->last_f = -1;
  framer->misfits = 0;
  for (guint i = 0; i < framer->fields.length; i++)
    framer->fields.queue[i].reviewed = FALSE;
  framer->fields.queue[0].reviewed = TRUE;
}

/* A frame and the start of the next show both the raster and the rate. */
static gboolean
is_convincing (const AkVerdict *verdict)
{
  const AkRaster *raster = verdict->geometry.raster;

  return raster &&
      verdict->fits > raster->n_fields + ak_raster_is_non_interlaced (raster);
}

static Decision
acquire (AkFramer *framer, AkUrgency urgency)
{
  AkFields *fields = &framer->fields;
  guint closed = ak_fields_count_closed (fields);
  const AkField *newest = &fields->queue[fields->length - 1];
  AkVerdict verdict;

  if (!newest->closed && ak_field_length (newest) > MAX_RUN) {
    ak_fields_close (fields);
    return RETRY;
  }
  if (!closed || (closed == framer->judged && !urgency))
    return WAIT;
  framer->judged = closed;
  verdict = ak_geometry_choose (fields->queue, closed, fields->lines);
  if (!is_convincing (&verdict) && closed < LOOKAHEAD && !urgency)
    return WAIT;
  framer->judged = 0;
  /* After fields of an unknown raster, a short one is more of the same. */
  if (verdict.geometry.raster && (verdict.fits || !framer->rejected_length)) {
    adopt (framer, &verdict.geometry);
  } else {
    if (ak_field_is_clean (fields->queue, fields->lines))
      framer->rejected_length = ak_field_length (fields->queue);
    framer->placer.floor = fields->queue[0].last + 1;
    ak_fields_pop (fields, 1);
  }
  return RETRY;
}

static gboolean
is_suspect (const AkFramer *framer, guint index)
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
      ak_field_length (newest) <= MAX_RUN;
  AkVerdict best, present;

  if (field->reviewed || (count == framer->judged && can_wait))
    return field->reviewed ? KEEP : WAIT;
  if (!is_suspect (framer, index))
    return KEEP;
  framer->judged = count;
  best = ak_geometry_choose (field, count, fields->lines);
  present = ak_geometry_judge (&framer->geometry, field, count, fields->lines);
  if (can_wait && !is_convincing (&best) && !is_convincing (&present))
    return WAIT;
  framer->judged = framer->misfits = 0;
  if (!best.geometry.raster || best.score <= present.score ||
      best.fits < MIN (count, 2)) {
    field->reviewed = TRUE;
    return KEEP;
  }
  if (index == 0)
    adopt (framer, &best.geometry);
  return index == 0 ? RETRY : SWITCH;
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
    /* F alone ended it, so it holds one picture, which the flywheel finds. */
    if (ak_field_length (field) <= (gint) raster->lines / 2 + MAX_EXCESS &&
        raster->n_fields == 2 && framer->placer.has_origin)
      return FALSE;
    ak_fields_split (&framer->fields, index, end,
        field->first + raster->lines / raster->n_fields);
    return TRUE;
  }
  for (last = next - 1;
       last > field->first && !ak_lines_get (lines, last)->known;)
    last--;
  while (next < field->last && !ak_lines_get (lines, next)->intact)
    next++;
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
  else if (ak_field_length (field) <= MAX_RUN)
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
  return index > framer->fields.queue[0].first + framer->geometry.raster->lines;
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
  gint after = geometry->raster->lines -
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

  memset (placement, 0, sizeof *placement);
  placement->raster = raster;
  for (guint i = 0; i < count; i++) {
    placer->ceiling = (i + 1 < fields->length ? fields->queue[i + 1].first
                                              : fields->lines->end) -
        1;
    ak_place_field (placer, &fields->queue[i], placement);
  }
  /* Blank frames at the start were no reduced rate after all. */
  if (placer->origin - last_origin == raster->lines &&
      ak_period_divider (&framer->period, raster) > 1)
    framer->period.frames = 0;
  framer->misfits = placement->miscounted ? framer->misfits + 1 : 0;
  framer->last_f = fields->queue[count - 1].f;
  ak_fields_pop (fields, count);
}

gboolean
ak_framer_next (AkFramer *framer, AkUrgency urgency,
    const AkPlacement *previous, AkPlacement *placement, AkFrameEnds *ends)
{
  AkFields *fields = &framer->fields;
  Decision decision = RETRY;
  guint count = 0;

  while (decision != KEEP) {
    if (ak_fields_advance (fields) && urgency == AK_URGENCY_FLUSH)
      ak_fields_close (fields);
    if (!fields->length)
      return FALSE;
    decision = framer->geometry.raster ? gather (framer, urgency, &count)
                                       : acquire (framer, urgency);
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
