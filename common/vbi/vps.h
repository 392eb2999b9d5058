/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads VPS from lines that are too worn for the slicer. A label stays the same
 * for a whole programme, so this reads the mean of the last few lines, and
 * the line alone where that fails. Pass it each line on which the slicer
 * failed. */

#pragma once

#include "common/vbi/slicer.h"

#define AK_VPS_MARGIN 48
/* The longest run of bits in which a change of label is watched for. */
#define AK_VPS_WATCHED_RUN 4

typedef struct
{
  gfloat luma[AK_VPS_MARGIN + AK_WIDTH + AK_VPS_MARGIN];
  gfloat rise, fall; /* where the waveform starts and ends, in samples */
  gfloat low, height; /* blanking, and the mean level above it, in codes */
} AkVpsLine;

/* Starts as all zero. */
typedef struct
{
  AkVpsLine mean;
  guint n_lines; /* in the mean; set it to 0 to start again */
  guint last_frame;
  gfloat start, element; /* the timing that has read the mean, or 0 */
  gboolean disagreed; /* the last line did not have the mean's label */

  /* For each run of bits, by its last bit and its length less one: the log of
   * the odds that it has been inverted in the latest lines. */
  gfloat change_odds[8 * AK_VPS_SIZE][AK_VPS_WATCHED_RUN];
} AkVpsReader;

/* Fills @line, if @luma has the outline of VPS: an even plateau of the right
 * length, between two stretches of blanking. */
gboolean ak_vps_line_init (AkVpsLine *line, const guint8 luma[AK_WIDTH]);

/* @frame counts the frames of the stream. A reading is ABSENT, or else CLEAR
 * and valid. */
AkVbiReading ak_vps_read (
    AkVpsReader *reader, const AkVpsLine *line, guint frame);
