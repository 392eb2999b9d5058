/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds each block of a stripe in the other frames, and combs with it. */

#include "common/yc/temporal.h"

#include <math.h>
#include <string.h>

/* The order puts the two frames of one side next to each other. */
static const gint frame_offsets[AK_N_REFERENCES] = { -1, -2, 1, 2 };

/* These were found by search; docs/picture.md says on which scenes. */
static const AkPassFactors ntsc_factors[AK_N_PASSES] = {
  { { 1, 0.3f, 0.01f, 0, 0.01f, 0.1f }, { 1, 0.1f, 2 } },
  { { 1, 0.1f, 0.01f, 1, 0.3f, 0.1f }, { 0.1f, 0.03f, 0.5f } },
};

static const AkPassFactors pal_factors[AK_N_PASSES] = {
  { { 1, 0.3f, 0.01f, 0, 0.01f, 0.1f }, { 1, 0.1f, 2 } },
  { { 1, 0.1f, 0.01f, 1, 0.3f, 0.1f }, { 0.1f, 0.03f, 0.5f } },
};

#define OTHER_ROWS (AK_MOTION_ROWS + 2 * AK_MAX_RISE)

/* The lines of another frame around the stripe. */
typedef struct
{
  const AkHeldLine *lines[OTHER_ROWS]; /* NULL where none is usable */
  const gfloat *low[OTHER_ROWS];
  gboolean is_usable;
  AkUnit turns[AK_N_BLOCKS]; /* by the vectors of the current block row */
} OtherFrame;

static const AkReference blank;

void
ak_temporal_init (AkTemporal *temporal)
{
  ak_motion_init (&temporal->motion);
}

gboolean
ak_temporal_supports (AkNorm norm)
{
  AkColorSystem system = ak_norm_info (norm)->color;

  return norm != AK_NORM_AUTO &&
      (system == AK_COLOR_NTSC || system == AK_COLOR_PAL);
}

static AkUnit
unit_of_cycles (gdouble cycles)
{
  gfloat angle = 2 * G_PI * cycles;

  return (AkUnit){ cosf (angle), sinf (angle) };
}

/* a times the conjugate of b. */
static AkUnit
unit_divide (AkUnit a, AkUnit b)
{
  return (AkUnit){ a.re * b.re + a.im * b.im, a.im * b.re - a.re * b.im };
}

static gdouble
cycles_per_sample (const AkLine *line)
{
  return line->cycles /
      ak_raster_get (line->format.scan, AK_V_BITS_LONG)->samples;
}

static AkUnit
middle_carrier (const AkLine *line)
{
  gint x = AK_PLANE_ORIGIN + AK_PLANE_FIRST + AK_PLANE_END;

  return unit_of_cycles (
      fmod (line->phase + (x - AK_BURST_CENTRE) * cycles_per_sample (line), 1));
}

void
ak_temporal_keep (AkSeparator *separator, AkRow *scratch, AkHeldLine *held)
{
  const AkLine *line = &held->line;

  if (!ak_line_can_be_combed (line, line->norm) ||
      !ak_temporal_supports (line->norm))
    return;
  scratch->line = line;
  ak_separate_demodulate (separator, &line->luma, scratch);
  held->reference.wide = scratch->band.wide;
  memcpy (held->reference.low, scratch->band.low, sizeof (AkPlane));
  held->carrier = middle_carrier (line);
  held->has_reference = TRUE;
}

static gboolean
is_like (const AkLine *line, const AkLine *model)
{
  return ak_line_can_be_combed (line, model->norm) &&
      line->format.lines == model->format.lines;
}

/* Lines beyond the reach of a short stripe may still change, and are not read.
 */
static void
find_frame (
    OtherFrame *frame, const AkStripe *stripe, gint offset, const AkLine *model)
{
  const AkHistory *history = stripe->history;
  gint64 first =
      stripe->first - 1 - AK_MAX_RISE + offset * (gint64) model->format.lines;

  frame->is_usable = FALSE;
  for (gint y = 0; y < OTHER_ROWS; y++) {
    const AkHeldLine *held = y < stripe->count + 2 + 2 * AK_MAX_RISE
        ? ak_history_get (history, first + y)
        : &history->none;
    gboolean is_usable = held->has_reference && is_like (&held->line, model);

    frame->lines[y] = is_usable ? held : NULL;
    frame->low[y] = is_usable ? held->reference.low : blank.low;
    frame->is_usable |= is_usable;
  }
}

static void
find_motion (AkTemporal *temporal, const OtherFrame *frames,
    const AkLine *model, AkRow *const *window)
{
  const gfloat *own[AK_MOTION_ROWS];

  for (gint y = 0; y < AK_MOTION_ROWS; y++)
    own[y] = is_like (window[y]->line, model) ? window[y]->band.low : blank.low;
  for (gsize f = 0; f < AK_N_REFERENCES; f++) {
    AkMotionRows rows = { own, frames[f].low + AK_MAX_RISE };
    AkVectorField *vectors = &temporal->vectors[f];

    if (!frames[f].is_usable)
      memset (vectors, 0, sizeof *vectors);
    else if (ABS (frame_offsets[f]) == 1)
      ak_motion_search (&temporal->motion, rows, vectors);
    else
      ak_motion_extend (&temporal->motion, rows, vectors - 1, vectors);
  }
}

/* How far the subcarrier turns over the length of each vector. */
static void
find_turns (OtherFrame *frame, const AkVector *vectors, const AkLine *model)
{
  gdouble cycles = 2 * cycles_per_sample (model);

  for (gsize b = 0; b < AK_N_BLOCKS; b++)
    frame->turns[b] = vectors[b].x == 0
        ? (AkUnit){ 1, 0 }
        : unit_of_cycles (vectors[b].x * cycles);
}

static void
find_matches (const AkTemporal *temporal, const OtherFrame *frame,
    const AkVector *vectors, const AkLine *line, AkUnit carrier, gint y,
    AkMatch *matches)
{
  for (gsize b = 0; b < AK_N_BLOCKS; b++) {
    const AkHeldLine *held = frame->lines[y + vectors[b].y + AK_MAX_RISE];
    AkMatch *match = &matches[b];

    match->reference = held ? &held->reference : NULL;
    if (!held)
      continue;
    match->fraction =
        ak_motion_split (&temporal->motion, vectors[b].x, &match->shift);
    match->luma_turn =
        unit_divide (unit_divide (carrier, held->carrier), frame->turns[b]);
    match->v_sign = line->alternation * held->line.alternation;
    match->mismatch = vectors[b].mismatch;
  }
}

static void
comb_row (AkTemporal *temporal, const OtherFrame *frames, gint y, AkRow *row)
{
  gboolean is_pal = ak_norm_info (row->line->norm)->color == AK_COLOR_PAL;
  AkUnit carrier = middle_carrier (row->line);

  for (gsize f = 0; f < AK_N_REFERENCES; f++) {
    AkMatch matches[AK_N_BLOCKS];

    find_matches (temporal, &frames[f],
        temporal->vectors[f].blocks[y / AK_BLOCK_HEIGHT], row->line, carrier, y,
        matches);
    ak_kernels_3d ()->gather_evidence (
        &temporal->evidence[f], &row->band, &row->separated, matches);
  }
  ak_kernels_3d ()->weigh_evidence (&row->separated, &row->band,
      temporal->evidence, is_pal ? pal_factors : ntsc_factors);
}

void
ak_temporal_refine (AkTemporal *temporal, const AkStripe *stripe,
    const AkLine *model, AkRow *const *window)
{
  OtherFrame frames[AK_N_REFERENCES];

  for (gsize f = 0; f < AK_N_REFERENCES; f++)
    find_frame (&frames[f], stripe, frame_offsets[f], model);
  find_motion (temporal, frames, model, window);

  for (gint y = 0; y < AK_MOTION_ROWS; y++) {
    for (gsize f = 0; y % AK_BLOCK_HEIGHT == 0 && f < AK_N_REFERENCES; f++)
      find_turns (
          &frames[f], temporal->vectors[f].blocks[y / AK_BLOCK_HEIGHT], model);
    if (is_like (window[y]->line, model))
      comb_row (temporal, frames, y, window[y]);
  }
}
