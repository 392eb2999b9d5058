/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Acquisition: works out polarity, levels, line period and format from the
 * samples ahead. It consumes nothing, so no line is lost to locking.
 *
 * It looks for trains of pulses at each of a few scales and in both polarities.
 * Then a copy of the sync tracker runs ahead along each train until field sync
 * tells the format. The train with sync on the most lines wins. */

#pragma once

#include "common/cvbs/field.h"
#include "common/cvbs/train.h"

/* Scales for the lines that the stages can read, and for longer ones. */
#define AK_PROBE_SCALES 5
#define AK_PROBE_ALL_SCALES 7

/* A lock has this many lines of input ahead of it, unless the stream ends. */
#define AK_PREVIEW_LINES 320

/* In order of how far the search got. */
typedef enum
{
  AK_PROBE_NO_LINE_SYNC,
  AK_PROBE_NO_FIELD_SYNC,
  AK_PROBE_FOUND,
  AK_PROBE_NEEDS_MORE,
} AkProbeResult;

/* Starts as zeros. */
typedef struct
{
  AkPolyphase scales[AK_PROBE_ALL_SCALES];
  AkPolyphase filter; /* for the train that is being followed */
  gfloat points[AK_TRAIN_POINTS];
  /* By scale and polarity. They are kept while a search waits for input. */
  AkTrain trains[AK_PROBE_SCALES][2][AK_N_TRAIN_KINDS];
  guint n_designed; /* of the scales */
  gboolean has_trains;
  gdouble position; /* from which they were read */
} AkProbe;

typedef struct
{
  AkSync sync; /* the caller gives its finder a filter */
  AkLineCounter counter;
} AkLock;

/* Forgets what has been read, for an input whose samples have changed. */
void ak_probe_reset (AkProbe *probe);

/* On success, @lock is at the line that starts nearest to @position. Otherwise
 * @retry is the end of input to wait for, or the position to try next. */
AkProbeResult ak_probe_run (AkProbe *probe, const AkInput *input,
    gdouble position, AkLock *lock, gdouble *retry);

/* The end of input that ak_probe_find_long_lines() can use. */
gdouble ak_probe_long_lines_end (gdouble position);

/* The period of line sync that is too long for ak_probe_run(), or 0. */
gdouble ak_probe_find_long_lines (
    AkProbe *probe, const AkInput *input, gdouble position);
