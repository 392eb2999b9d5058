/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The first step of acquisition: finds a train of pulses that could be line
 * sync, with no knowledge of level or period.
 *
 * The caller reads some 48 lines at a guessed period. The points are sliced at
 * a few levels above their lowest, and the dips that have the right width and
 * an even spacing make a train. */

#pragma once

#include "common/cvbs/pulse.h"

#define AK_TRAIN_POINTS (48 * AK_SYNC_POINTS)

/* The period that is found is within this factor of the guess. */
#define AK_TRAIN_REACH 1.45

/* Home computers make pulses of other widths than the standards'. But so does a
 * picture, so those are a second choice. */
typedef enum
{
  AK_TRAIN_STANDARD,
  AK_TRAIN_ODD_WIDTH,
  AK_N_TRAIN_KINDS
} AkTrainKind;

/* Times are in points. */
typedef struct
{
  gdouble coverage; /* the share of the points that it spans; 0 for no train */
  gdouble first_edge, period, width;
  gdouble blanking, depth;
} AkTrain;

/* Finds the fullest train of each kind in AK_TRAIN_POINTS @points. */
void ak_train_find (const gfloat *points, AkTrain trains[AK_N_TRAIN_KINDS]);
