/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Line numbering. Each edge of a field says where line 0 would be. If the two
 * disagree, lines were lost or gained somewhere between them: those above that
 * place count from the top edge and those below it from the bottom, so that the
 * picture neither rolls nor splits. */

#include "common/bt656/placement.h"

#include "common/log/log.h"

#include <string.h>

#define AK_LOG_CATEGORY "bt656parse"

/* The samples by which two lines are compared. */
#define PROBES 48
/* The most lines by which V is believed to fall early or late. */
#define MAX_FALSE_EDGE 3
/* The least fault_evidence() of a line that is itself damaged. */
#define SHOWS_DAMAGE 2

typedef struct
{
  gint64 top, bottom; /* the index of line 0, as each part counts */
  gint64 split; /* the first line that counts from the bottom */
  gboolean trust_flags; /* FALSE if V is known to have lied at an edge */
} Numbering;

static const guint8 *
samples_of (const AkPlacer *placer, const AkLine *line)
{
  return ak_line_samples (line, placer->window, placer->lines->width);
}

/* How much a line differs from line @number of the last frame. */
static guint
difference (const AkPlacer *placer, gint64 index, gint64 number)
{
  const AkLine *line = ak_lines_get (placer->lines, index);
  const AkRaster *raster = placer->geometry->raster;
  const AkRaster *before = placer->previous->raster;
  const AkLine *old =
      &placer->previous->lines[CLAMP (number, 0, raster->lines)];
  const guint8 *a, *b;
  guint sum = 0;

  if (!before || before->width != raster->width ||
      before->height != raster->height || before->lines != raster->lines ||
      !(a = samples_of (placer, line)) || !(b = samples_of (placer, old)))
    return 0;
  for (guint probe = 0; probe < PROBES; probe++) {
    guint word = (probe * placer->lines->width / PROBES *
                     (line->form->bus_width == 8 ? 2 : 1)) |
        1;

    sum += ABS (
        ak_form_word (line->form, a, word) - ak_form_word (old->form, b, word));
  }
  return sum;
}

static gboolean
shows_damage (const AkPlacer *placer, gint64 index)
{
  const AkLine *line = ak_lines_get (placer->lines, index);

  return !line->intact || line->after_jump;
}

static gboolean
repeats_line_above (const AkPlacer *placer, gint64 index)
{
  const AkLine *line = ak_lines_get (placer->lines, index);
  const guint8 *a = samples_of (placer, line);
  const guint8 *b =
      samples_of (placer, ak_lines_get (placer->lines, index - 1));

  return a && b &&
      memcmp (a, b,
          placer->lines->width * ak_form_sample_size (line->form) -
              MAX (ak_form_overhang (line->form), 1)) == 0;
}

/* Signs of the place of a fault, the strongest highest. */
static guint
fault_evidence (const AkPlacer *placer, gint64 index, gint excess)
{
  if (shows_damage (placer, index))
    return SHOWS_DAMAGE +
        ak_lines_count_damaged (placer->lines, index, index + excess - 1);
  return excess > 0 ? repeats_line_above (placer, index)
                    : ak_lines_get (placer->lines, index)->odd_blanking;
}

/* Of the places with the strongest signs of a fault, the one that makes the
 * field most like the last frame. Lines from there on that are too many are
 * left out. */
static gint64
find_split (
    const AkPlacer *placer, const AkField *field, gint64 top, gint64 bottom)
{
  gint excess = bottom - top, surplus = MAX (excess, 0);
  gint64 best = field->last + 1 - surplus, cost = 0, best_cost = G_MAXINT64;
  guint best_level = 0;

  for (gint64 split = field->first; split <= field->last + 1 - surplus;
       split++) {
    guint level = fault_evidence (placer, split, excess);

    if (level > best_level ||
        (level == best_level &&
            (level >= SHOWS_DAMAGE ? cost < best_cost : cost <= best_cost))) {
      best = split;
      best_cost = cost;
      best_level = level;
    }
    cost += difference (placer, split, split - top);
    cost -= difference (placer, split + surplus, split + surplus - bottom);
  }
  return best;
}

/* The flywheel's line 0 for the frame that lies nearest to @near. */
static gint64
coast (const AkPlacer *placer, gint64 near)
{
  gint64 lines = placer->geometry->raster->lines;

  return placer->origin + (near - placer->origin + lines / 2) / lines * lines;
}

/* Whether F changes above @field on the line where it should, if line 0 has
 * index @origin. */
static gboolean
f_confirms (const AkPlacer *placer, const AkField *field, gint64 origin)
{
  const AkRaster *raster = placer->geometry->raster;
  gint64 index = origin +
      (field->f ? raster->first_field.last + 1 : raster->first_field.first);
  gint f = field->f ? AK_CODE_F : 0;
  const AkLine *above = ak_lines_get (placer->lines, index - 1);
  const AkLine *below = ak_lines_get (placer->lines, index);

  return raster->n_fields == 2 && above->known && below->known &&
      (above->flags & AK_CODE_F) != f && (below->flags & AK_CODE_F) == f;
}

/* Whether the lines above @split are clearly more like the last frame's when
 * they count from @top than from @bottom. */
static gboolean
picture_confirms (const AkPlacer *placer, const AkField *field, gint64 split,
    gint64 top, gint64 bottom)
{
  guint64 from_top = 0, from_bottom = 0;

  for (gint64 index = field->first; index < split; index++) {
    from_top += difference (placer, index, index - top);
    from_bottom += difference (placer, index, index - bottom);
  }
  return 3 * from_top < 2 * from_bottom;
}

/* For a field whose edges are both firm, and disagree. If only the top edge is
 * off the flywheel, V fell at the wrong time. But the blanking may instead have
 * gained what the field lost, so nothing may speak for that edge. */
static Numbering
number_miscounted_field (const AkPlacer *placer, const AkField *field,
    gint64 top, gint64 bottom, gint64 flywheel)
{
  gint64 split = find_split (placer, field, top, bottom);

  if (flywheel == bottom && ABS (bottom - top) <= MAX_FALSE_EDGE &&
      ak_field_is_clean (field, placer->lines) &&
      !f_confirms (placer, field, top) &&
      !picture_confirms (placer, field, split, top, bottom)) {
    AK_DEBUG (
        "V fell %d lines off its time; ignoring it", (gint) (top - bottom));
    return (Numbering){ bottom, bottom, field->first, FALSE };
  }
  AK_DEBUG ("a field with F=%u is off by %+d lines, most likely at line %d",
      field->f, (gint) (bottom - top), (gint) (split - top));
  return (Numbering){ top, bottom, split, TRUE };
}

static Numbering
number_field (const AkPlacer *placer, const AkField *field)
{
  gint excess = ak_geometry_excess (placer->geometry, field);
  gint64 top = field->first -
      placer->geometry->first[ak_geometry_slot (placer->geometry, field)];
  gint64 bottom = top + excess, origin = top;
  gint64 flywheel = placer->has_origin ? coast (placer, top) : G_MININT64;

  if (excess && field->top_firm && field->bottom_firm)
    return number_miscounted_field (placer, field, top, bottom, flywheel);
  if (field->bottom_firm)
    origin = bottom;
  else if (!field->top_firm && flywheel >= MIN (top, bottom) &&
      flywheel <= MAX (top, bottom))
    origin = flywheel;
  return (Numbering){ origin, origin, field->first,
    excess <= 0 || origin != flywheel ||
        ak_lines_count_damaged (placer->lines, field->first, field->last) };
}

/* The line numbers that go with a field: its own, and the blanking above it. */
static AkLineRange
share_of (const AkGeometry *geometry, guint slot)
{
  const AkRaster *raster = geometry->raster;
  guint boundary =
      raster->n_fields == 2 ? raster->video[0].last : raster->lines;

  return slot ? (AkLineRange){ boundary + 1, raster->lines }
              : (AkLineRange){ 1, boundary };
}

/* Takes lines beyond an edge, for as long as their count is certain. */
static void
extend (const AkPlacer *placer, const AkField *field,
    const Numbering *numbering, gint step, AkPlacement *placement)
{
  const AkRaster *raster = placer->geometry->raster;
  AkLineRange share =
      share_of (placer->geometry, ak_geometry_slot (placer->geometry, field));
  gint64 origin = step < 0 ? numbering->top : numbering->bottom;

  for (gint64 index = (step < 0 ? field->first : field->last) + step;
       index >= placer->floor && index <= placer->ceiling; index += step) {
    const AkLine *line = ak_lines_get (placer->lines, index);
    gint64 number = index - origin;

    if (number < share.first || number > share.last ||
        ak_lines_get (placer->lines, index + (step < 0))->after_jump)
      break;
    if (numbering->trust_flags && line->known && !line->doubtful &&
        (line->flags & AK_CODE_V) &&
        ak_raster_row_of_line (raster, number) >= 0)
      break;
    placement->lines[number] = *line;
  }
}

void
ak_placement_start (AkPlacement *placement, const AkRaster *raster)
{
  placement->raster = raster;
  placement->last_line = raster->lines;
  placement->miscounted = placement->rows_moved = placement->check_weave =
      FALSE;
  memset (placement->lines, 0, (raster->lines + 1) * sizeof (AkLine));
}

/* Whether line @index, next to a field, is known to be another field's. */
static gboolean
is_of_other_field (const AkPlacer *placer, const AkField *field, gint64 index)
{
  const AkLine *line = ak_lines_get (placer->lines, index);

  return line->known && !line->doubtful &&
      (line->flags & (AK_CODE_F | AK_CODE_V)) == (field->f ? 0 : AK_CODE_F);
}

/* For a field that is numbered from one edge or from the flywheel: whether its
 * length shows a fault. A damaged code at an edge can add one line to a field,
 * or hide several. An end of the stream adds none, and another field hides
 * none. */
static gboolean
has_wrong_length (
    const AkPlacer *placer, const AkField *field, const Numbering *numbering)
{
  gint excess = ak_geometry_excess (placer->geometry, field);

  if (excess < 0)
    return is_of_other_field (placer, field, field->first - 1) ||
        is_of_other_field (placer, field, field->last + 1);
  if (!ak_lines_get (placer->lines, field->first - 1)->form ||
      !ak_lines_get (placer->lines, field->last + 1)->form)
    return excess > 0;
  return excess > 1 && numbering->trust_flags;
}

/* Whether a standard's interlaced frames have another count of lines. */
static gboolean
has_odd_period (const AkGeometry *geometry)
{
  const AkRaster *raster = geometry->raster;

  return geometry->measured && !raster->measured && raster->n_fields == 2 &&
      geometry->period % raster->lines != 0;
}

void
ak_place_field (AkPlacer *placer, const AkField *field, AkPlacement *placement)
{
  const AkRaster *raster = placer->geometry->raster;
  guint slot = ak_geometry_slot (placer->geometry, field);
  AkLineRange share = share_of (placer->geometry, slot);
  Numbering numbering = number_field (placer, field);
  gint64 resume = numbering.split + MAX (numbering.bottom - numbering.top, 0);

  for (gint64 index = field->first; index <= field->last; index++) {
    gint64 number =
        index - (index < numbering.split ? numbering.top : numbering.bottom);

    if ((index < numbering.split || index >= resume) && number >= share.first &&
        number <= share.last)
      placement->lines[number] = *ak_lines_get (placer->lines, index);
  }
  extend (placer, field, &numbering, -1, placement);
  extend (placer, field, &numbering, 1, placement);

  placement->miscounted |= numbering.top != numbering.bottom ||
      has_wrong_length (placer, field, &numbering);
  placement->check_weave = has_odd_period (placer->geometry);
  placement->rows_moved |= numbering.top != numbering.bottom &&
      resume <= field->last &&
      resume - numbering.bottom <
          raster->picture_start[slot] + raster->height / raster->n_fields;
  if (placer->geometry->ends_early)
    placement->last_line = placer->geometry->period;
  placer->has_origin = TRUE;
  placer->origin = numbering.bottom;
  placer->floor = field->last + 1;
}
