/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Motion estimation between a stripe and the same field of other frames.
 *
 * It matches blocks of the luma below the chroma band. Each block tries the
 * vectors of its neighbours and walks downhill from the best, in whole elements
 * and lines. Gauss-Newton steps then find the fraction of an element: the
 * subcarrier turns by about 100 degrees a pixel, so the frame comb needs the
 * vector to a few hundredths of a pixel. A wrong vector does no harm, since the
 * frame comb checks each element itself. */

#pragma once

#include "common/line/kernels-3d.h"

#define AK_BLOCK_HEIGHT (2 * AK_BLOCK_ROWS)
#define AK_MOTION_ROWS 64
#define AK_N_BLOCK_ROWS (AK_MOTION_ROWS / AK_BLOCK_HEIGHT)

/* The longest vertical part of a vector, in lines of a field. */
#define AK_MAX_RISE 24

#define AK_SHIFT_PHASES 128

typedef struct
{
  gfloat x; /* in elements; a multiple of 1 / AK_SHIFT_PHASES */
  gint y; /* in lines */
  gfloat mismatch; /* the mean squared difference, in codes */
  gfloat doubt; /* from 0 to 1, as the mismatch nears the squared slope */
} AkVector;

typedef struct
{
  AkVector blocks[AK_N_BLOCK_ROWS][AK_N_BLOCKS];
} AkVectorField;

typedef struct
{
  AkShiftFilter phases[AK_SHIFT_PHASES];
  const AkKernels3d *kernels;
} AkMotion;

/* The low planes of AK_MOTION_ROWS own rows, and of the rows at the same place
 * in the nearer and the further frame on one side, which go on for AK_MAX_RISE
 * rows each way. */
typedef struct
{
  const gfloat *const *own, *const *others[2];
} AkMotionRows;

void ak_motion_init (AkMotion *motion);

/* Finds the vectors to the nearer and the further frame. They keep each block
 * between AK_LEAST_X and AK_MOST_X. */
void ak_motion_search (
    const AkMotion *motion, const AkMotionRows *rows, AkVectorField out[2]);

/* Splits @x into whole elements, rounded down, and a filter for the rest. That
 * is NULL if there is no rest. */
const AkShiftFilter *ak_motion_split (
    const AkMotion *motion, gfloat x, gint *whole);
