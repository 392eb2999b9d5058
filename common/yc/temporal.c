/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds each block of a stripe in the other frames, and combs with it. */

#include "common/yc/temporal.h"

#include <math.h>
#include <string.h>

/* The order puts the two frames of one side next to each other. */
static const gint frame_offsets[AK_N_REFERENCES] = { -1, -2, 1, 2 };

/* The weights of each expected error: see AkFrameFactors in line/kernels-3d.h.
 * "start" is the estimate from the own field, and "least" the floor of an
 * error. They were found by search, on scenes from python3-skimage's
 * photographs, bars and a zone plate, also with noise and through a VCR. */
static const AkFrameFactors ntsc_factors = {
  .rough = { .least = 22, .start = 31 },
  .frame = { .luma = 0.12f,
      .block = 0.0058f,
      .doubt = 0.67f,
      .residual = 0.27f,
      .partner = 0.078f,
      .least = 0.66f,
      .edge = 0.055f,
      .chroma = 0.0002f },
  .start = { .band = 0.031f, .edge = 3.1f, .least = 1.7f, .vertical = 0.052f },
};

static const AkFrameFactors pal_factors = {
  .rough = { .least = 2.9f, .start = 27 },
  .frame = { .luma = 0.0063f,
      .block = 0.0016f,
      .doubt = 8.1f,
      .residual = 0.67f,
      .partner = 0.52f,
      .least = 0.012f,
      .edge = 0.0012f },
  .start = { .band = 0.075f,
      .edge = 0.093f,
      .least = 0.13f,
      .vertical = 0.33f },
};

/* The last of these rows is only prefetched, never read. */
#define OTHER_ROWS (AK_MOTION_ROWS + 2 * AK_MAX_RISE + 1)

/* The lines of another frame around the stripe. */
typedef struct
{
  AkFrameLine lines[OTHER_ROWS];
  const gfloat *low[OTHER_ROWS];
  gboolean is_usable;
  AkMatch matches[AK_N_BLOCKS]; /* of the current row of blocks */
} OtherFrame;

static const AkPlane blank;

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

static gdouble
cycles_per_sample (const AkLine *line)
{
  return line->cycles /
      ak_raster_get (line->format.scan, AK_V_BITS_LONG)->samples;
}

static AkUnit
middle_carrier (const AkLine *line)
{
  /* The middle element is (FIRST + END) / 2, and an element is two samples. */
  gint x = AK_PLANE_ORIGIN + AK_PLANE_FIRST + AK_PLANE_END;

  return unit_of_cycles (
      fmod (line->phase + (x - AK_BURST_CENTRE) * cycles_per_sample (line), 1));
}

void
ak_temporal_keep (AkSeparator *separator, AkHeldLine *held)
{
  const AkLine *line = &held->line;

  if (!ak_line_can_be_combed (line, line->norm) ||
      !ak_temporal_supports (line->norm))
    return;
  ak_separate_demodulate (separator, line, &line->luma, &held->demodulated);
  held->middle_carrier = middle_carrier (line);
  held->is_demodulated = TRUE;
}

static gboolean
has_same_format (const AkLine *line, const AkLine *model)
{
  return ak_line_can_be_combed (line, model->norm) &&
      line->format.lines == model->format.lines;
}

/* Collects the lines around the stripe in the frame @offset frames away. If the
 * stripe is short, the lines further down may not be final, and are left out.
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
    gboolean is_usable =
        held->is_demodulated && has_same_format (&held->line, model);

    frame->lines[y] = (AkFrameLine){ is_usable ? &held->demodulated.band : NULL,
      held->middle_carrier, held->line.alternation };
    frame->low[y] = is_usable ? held->demodulated.band.low : blank;
    frame->is_usable |= is_usable;
  }
}

/* @frames are the two on one side in time. */
static void
find_motion (const AkMotion *motion, const gfloat *const *own,
    const OtherFrame frames[2], AkVectorField vectors[2])
{
  AkMotionRows rows = { own,
    { frames[0].low + AK_MAX_RISE, frames[1].low + AK_MAX_RISE } };

  if (frames[0].is_usable || frames[1].is_usable)
    ak_motion_search (motion, &rows, vectors);
  else
    memset (vectors, 0, 2 * sizeof *vectors);
}

static void
find_matches (const AkMotion *motion, const AkVector *vectors,
    const AkLine *model, AkMatch *matches)
{
  gdouble cycles = 2 * cycles_per_sample (model);

  for (gint b = 0; b < AK_N_BLOCKS; b++) {
    AkVector vector = vectors[b];
    gint whole;
    const AkShiftFilter *fraction = ak_motion_split (motion, vector.x, &whole);

    matches[b] = (AkMatch){ AK_PLANE_FIRST + b * AK_BLOCK_WIDTH + whole,
      fraction, vector.y,
      vector.x == 0 ? (AkUnit){ 1, 0 } : unit_of_cycles (vector.x * cycles),
      vector.mismatch, vector.doubt };
  }
}

static void
comb_row (AkTemporal *temporal, const OtherFrame *frames, gint y,
    AkRow *const *window)
{
  AkCombLines lines = ak_separate_comb_lines (window);
  AkRow *row = window[0];
  const AkLine *line = row->line;
  gboolean is_pal = ak_norm_info (line->norm)->color == AK_COLOR_PAL;
  AkFrameLine own = { &row->demodulated->band, middle_carrier (line),
    line->alternation };

  for (gsize f = 0; f < AK_N_REFERENCES; f++)
    ak_kernels_3d ()->gather_evidence (&temporal->evidence[f], &own,
        &row->separated, frames[f].lines + AK_MAX_RISE + y, frames[f].matches);
  ak_kernels_3d ()->weigh_evidence (&row->separated, &lines, temporal->evidence,
      is_pal ? &pal_factors : &ntsc_factors);
}

void
ak_temporal_refine (AkTemporal *temporal, const AkStripe *stripe,
    const AkLine *model, AkRow *const *window)
{
  OtherFrame frames[AK_N_REFERENCES];
  const gfloat *own[AK_MOTION_ROWS];

  for (gint y = 0; y < AK_MOTION_ROWS; y++)
    own[y] = has_same_format (window[y]->line, model)
        ? window[y]->demodulated->band.low
        : blank;
  for (gsize f = 0; f < AK_N_REFERENCES; f++)
    find_frame (&frames[f], stripe, frame_offsets[f], model);
  for (gsize f = 0; f < AK_N_REFERENCES; f += 2)
    find_motion (&temporal->motion, own, &frames[f], &temporal->vectors[f]);

  for (gint y = 0; y < AK_MOTION_ROWS; y++) {
    for (gsize f = 0; y % AK_BLOCK_HEIGHT == 0 && f < AK_N_REFERENCES; f++)
      find_matches (&temporal->motion,
          temporal->vectors[f].blocks[y / AK_BLOCK_HEIGHT], model,
          frames[f].matches);
    if (has_same_format (window[y]->line, model))
      comb_row (temporal, frames, y, window + y);
  }
}
