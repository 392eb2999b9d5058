/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds dropouts in lines of video.
 *
 * A decoder sees no RF level, so it has to tell a dropout from picture by its
 * shape. Any waveform within the legal levels could be picture, and the
 * detector would rather miss a dropout than alter picture. It goes by two kinds
 * of evidence.
 *
 * Proof is a level that no picture has and that the line above lacks, a sync
 * pulse that is missing, or a streak that is far brighter than white and than
 * all that the picture has shown. From such a point the dropout extends to
 * either side for as long as the line differs from its neighbours.
 *
 * A streak is a stretch that differs from the lines both above and below, and
 * is flat black, flat white, brighter than the rest of the picture, or noise. A
 * thin horizontal line in the picture looks the same. So a streak counts only
 * if neither the frame nor the field before had one near that place, and only
 * while the signal has lately given proof of dropouts. */

#pragma once

#include "common/dropout/levels.h"
#include "common/dropout/record.h"

/* All zeros is the state before any line. */
typedef struct
{
  AkProfile profiles[3]; /* of three lines in a row, by their count modulo 3 */
  guint64 profiled[3]; /* the count of the line that each one is of */
  AkSignalLevels levels;
  AkStreakRecord record;
  guint64 lines, frames; /* so far */
  guint64 signal_lines; /* since the signal was last absent */
  guint last_number;
  guint64 damaged_until; /* the frame up to which proof lets streaks count */
  guint64 watched_until; /* the frame up to which streaks are recorded */
  guint spoilt_lines; /* in a row */
  gboolean sync_was_missing; /* at the end of the line before */
} AkDropoutDetector;

/* Adds the dropouts that it finds in @line to its list. Call it for every line
 * in order. @above is the picture line before with its dropouts concealed, or
 * NULL at the top of a field. @next is the line after, of whatever kind. */
void ak_dropout_detect (AkDropoutDetector *detector, AkLine *line,
    const AkSamples *above, const AkLine *next);
