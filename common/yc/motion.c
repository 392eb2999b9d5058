/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Block matching. */

#include "common/yc/motion.h"

#include "common/line/filter.h"

#include <math.h>

#define BLOCK_ELEMENTS (AK_BLOCK_WIDTH * AK_BLOCK_ROWS)

/* A vector replaces one that was tried before it only if its mismatch is less
 * by this share and this many squared codes. That keeps the field smooth where
 * the picture is flat or noisy. */
#define MARGIN_SHARE 0.1f
#define MARGIN_CODES 0.03f

/* A block with less mismatch than this is not searched for any further. */
#define GOOD_ENOUGH 0.3f

#define MAX_WALK 8
#define MAX_FIT_STEPS 3

/* In elements: the longest Gauss-Newton step, and room for them all. */
#define MAX_STEP 0.5f
#define FIT_RANGE (MAX_FIT_STEPS * MAX_STEP + 1)

/* In elements. A Gauss-Newton step below this is the last. */
#define SETTLED_STEP 0.03f

/* A squared slope, in codes an element, that damps the steps in flat blocks. */
#define LEAST_SLOPE 0.02f

typedef struct
{
  const AkKernels3d *kernels;
  const AkMotion *motion;
  const gfloat *const *own, *const *other; /* from the block's first row */
  gint x; /* of its first element */
  AkVector best; /* its mismatch is that at the nearest whole element */
} Search;

void
ak_motion_init (AkMotion *motion)
{
  motion->kernels = ak_kernels_3d ();
  for (gsize phase = 0; phase < AK_SHIFT_PHASES; phase++) {
    gfloat *taps = motion->phases[phase].taps;
    gdouble sum = 0;

    for (gint t = 0; t < AK_SHIFT_TAPS; t++) {
      taps[t] = ak_windowed_sinc (t - 2 - (gdouble) phase / AK_SHIFT_PHASES,
          0.5, AK_SHIFT_TAPS / 2.0, 4);
      sum += taps[t];
    }
    for (gint t = 0; t < AK_SHIFT_TAPS; t++)
      taps[t] /= sum;
  }
}

/* For @x within the range of a vector; faster than lroundf(). */
static gint
nearest (gfloat x)
{
  const gint bias = AK_PLANE_SIZE * AK_SHIFT_PHASES;

  return (gint) (x + (bias + 0.5f)) - bias;
}

const AkShiftFilter *
ak_motion_split (const AkMotion *motion, gfloat x, gint *whole)
{
  gint steps = nearest (x * AK_SHIFT_PHASES);
  gint phase = steps & (AK_SHIFT_PHASES - 1);

  *whole = (steps - phase) / AK_SHIFT_PHASES;
  return phase ? &motion->phases[phase] : NULL;
}

static AkBlockPair
pair_at (const Search *search, gint x, gint y)
{
  return (
      AkBlockPair){ search->own, search->other + y, search->x, search->x + x };
}

static gfloat
mismatch_at (const Search *search, gint x, gint y)
{
  AkBlockPair pair = pair_at (search, x, y);

  return search->kernels->match_block (&pair) / BLOCK_ELEMENTS;
}

static gboolean
is_clearly_less (gfloat mismatch, gfloat other)
{
  return mismatch < other * (1 - MARGIN_SHARE) - MARGIN_CODES;
}

/* Takes the vector if it is better than the best so far. */
static gboolean
try_vector (Search *search, gfloat x, gint y)
{
  gfloat mismatch;

  if (search->x + x < AK_LEAST_X + FIT_RANGE ||
      search->x + x > AK_MOST_X - FIT_RANGE || ABS (y) > AK_MAX_RISE ||
      (y == search->best.y && nearest (x) == nearest (search->best.x)))
    return FALSE;
  mismatch = mismatch_at (search, nearest (x), y);
  if (!is_clearly_less (mismatch, search->best.mismatch))
    return FALSE;
  search->best = (AkVector){ x, y, mismatch };
  return TRUE;
}

/* @frame is 0 for the nearer and 1 for the further. */
static Search
start_search (const AkMotion *motion, const AkMotionRows *rows, gsize frame,
    gint row, gint column)
{
  gint top = row * AK_BLOCK_HEIGHT;

  return (Search){ motion->kernels, motion, rows->own + top,
    rows->others[frame] + top, AK_PLANE_FIRST + column * AK_BLOCK_WIDTH,
    { 0, G_MAXINT, G_MAXFLOAT } };
}

/* Tries the blocks beside and above this one, or with a @side of 1 below it. */
static void
try_neighbours (Search *search, const AkVectorField *field, gint row,
    gint column, gint side)
{
  if (column + side >= 0 && column + side < AK_N_BLOCKS)
    try_vector (search, field->blocks[row][column + side].x,
        field->blocks[row][column + side].y);
  if (row + side >= 0 && row + side < AK_N_BLOCK_ROWS)
    try_vector (search, field->blocks[row + side][column].x,
        field->blocks[row + side][column].y);
}

/* The long steps get out of the local minima of fine patterns. Neighbouring
 * blocks take different ones, and pass on what they find. */
static void
walk_downhill (Search *search, gint turn)
{
  static const gint8 long_steps[][2] = { { 3, 0 }, { 0, 2 }, { 1, 1 }, { 6, 0 },
    { 1, -1 }, { 0, 5 }, { 2, 0 }, { 12, 0 } };
  const gint8 *far = long_steps[turn % G_N_ELEMENTS (long_steps)];
  const gint8 steps[][2] = { { 1, 0 }, { 0, 1 }, { far[0], far[1] } };
  gboolean has_moved = TRUE;

  for (gint n = 0;
       n < MAX_WALK && has_moved && search->best.mismatch > GOOD_ENOUGH; n++) {
    has_moved = FALSE;
    for (gsize s = 0; s < G_N_ELEMENTS (steps); s++) {
      AkVector from = search->best;

      has_moved |=
          try_vector (search, from.x + steps[s][0], from.y + steps[s][1]) ||
          try_vector (search, from.x - steps[s][0], from.y - steps[s][1]);
    }
  }
}

/* Finds the fraction of the best vector, and its true mismatch. */
static AkVector
fit_fraction (const Search *search)
{
  AkVector vector = search->best;
  gfloat step = 1;

  for (gint n = 0; n < MAX_FIT_STEPS && fabsf (step) > SETTLED_STEP; n++) {
    gint whole;
    const AkShiftFilter *fraction =
        ak_motion_split (search->motion, vector.x, &whole);
    AkBlockPair pair = pair_at (search, whole, vector.y);
    AkBlockFit fit = search->kernels->fit_block (
        &pair, fraction ? fraction : &search->motion->phases[0]);

    step = fit.difference_by_slope /
        (fit.slope_squared + LEAST_SLOPE * BLOCK_ELEMENTS);
    step = CLAMP (step, -MAX_STEP, MAX_STEP);
    vector.x += step;
    vector.mismatch =
        MAX (fit.difference_squared - step * fit.difference_by_slope, 0) /
        BLOCK_ELEMENTS;
    vector.doubt = (vector.mismatch + LEAST_SLOPE) /
        (vector.mismatch + LEAST_SLOPE + fit.slope_squared / BLOCK_ELEMENTS);
  }
  vector.x = (gfloat) nearest (vector.x * AK_SHIFT_PHASES) / AK_SHIFT_PHASES;
  return vector;
}

/* Finds whole vectors to the nearer frame. Every second block walks, and the
 * others take a neighbour's vector. */
static void
search_coarsely (
    const AkMotion *motion, const AkMotionRows *rows, AkVectorField *out)
{
  for (gint row = 0; row < AK_N_BLOCK_ROWS; row++) {
    for (gint column = 0; column < AK_N_BLOCKS; column++) {
      Search search = start_search (motion, rows, 0, row, column);

      try_neighbours (&search, out, row, column, -1);
      try_vector (&search, 0, 0);
      if ((row + column) % 2 == 0)
        walk_downhill (&search, column / 2 + row);
      out->blocks[row][column] = search.best;
    }
  }
}

/* Finds the vector to the further frame from @half, that to the nearer. Its
 * rise was rounded, so twice that can be a line off. */
static AkVector
extend (Search *search, AkVector half, AkVector still)
{
  AkVector moved;

  try_vector (search, 2 * half.x, 2 * half.y);
  if (search->best.mismatch > 2 * half.mismatch + GOOD_ENOUGH) {
    try_vector (search, 2 * half.x, 2 * half.y + 1);
    try_vector (search, 2 * half.x, 2 * half.y - 1);
  }
  if (search->best.y == G_MAXINT)
    return still;
  moved = fit_fraction (search);
  return is_clearly_less (moved.mismatch, still.mismatch) ? moved : still;
}

/* A block counts as still unless it clearly moves. Chroma that leaks into the
 * luma spoils the match with one frame or the other, depending on the norm, so
 * either may show that it is still. */
static void
finish_block (Search searches[2], AkVector *near, AkVector *far)
{
  AkVector stills[2] = { { 0, 0, mismatch_at (&searches[0], 0, 0) },
    { 0, 0, mismatch_at (&searches[1], 0, 0) } };
  gfloat still = MIN (stills[0].mismatch, stills[1].mismatch);

  *near = stills[0];
  *far = stills[1];
  if (still > MARGIN_CODES) {
    AkVector moved = fit_fraction (&searches[0]);

    if (is_clearly_less (moved.mismatch, still)) {
      *near = moved;
      *far = extend (&searches[1], moved, stills[1]);
    }
  }
}

void
ak_motion_search (
    const AkMotion *motion, const AkMotionRows *rows, AkVectorField out[2])
{
  search_coarsely (motion, rows, &out[0]);

  /* Going back lets the first blocks gain from what the later ones found. */
  for (gint row = AK_N_BLOCK_ROWS - 1; row >= 0; row--) {
    for (gint column = AK_N_BLOCKS - 1; column >= 0; column--) {
      Search searches[2] = { start_search (motion, rows, 0, row, column),
        start_search (motion, rows, 1, row, column) };
      AkVector *near = &out[0].blocks[row][column];

      try_neighbours (&searches[0], &out[0], row, column, 1);
      try_vector (&searches[0], near->x, near->y);
      finish_block (searches, near, &out[1].blocks[row][column]);
    }
  }
}
