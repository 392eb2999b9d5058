/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a receiver's video into 16-bit samples at fixed levels, with the
 * dropouts marked. */

#pragma once

#include "common/rf/linesync.h"
#include "common/rf/batch.h"

/* The codes of the output. White is near 12000. */
#define AK_RF_TIP_CODE (-12000)
#define AK_RF_BLANKING_CODE (-4800)

/* Far below sync, which cvbsdec takes for a dropout. */
#define AK_RF_DROPOUT_CODE (-22800)

typedef struct
{
  AkRfLevels levels; /* of the video, as it is being scaled */
  AkRfLevels target; /* what those glide towards */
  guint n_unconfirmed; /* measurements in a row that were off the target */
  gsize mark_left; /* steps of a mark that reach into the next batch */
} AkRfBaseband;

/* Starts on a new signal. */
void ak_rf_baseband_start (AkRfBaseband *baseband, AkRfLevels levels);

/* Takes a new measurement. Returns FALSE if it is too far off to be of the same
 * signal. A change counts only once it has been measured a few times, so while
 * n_unconfirmed is not 0, measure the next batch too. */
gboolean ak_rf_baseband_follow (AkRfBaseband *baseband, AkRfLevels levels);

/* @count is a multiple of AK_MAX_LANES. */
void ak_rf_baseband_scale (
    AkRfBaseband *baseband, const gfloat *video, gint16 *samples, gsize count);

/* Marks the steps of a batch that are set among the first @n_flags of @lost.
 * Returns the number of dropouts that start. */
guint ak_rf_baseband_mark (AkRfBaseband *baseband, const AkRfRates *rates,
    const guint8 *lost, gsize n_flags, gint16 *samples);
