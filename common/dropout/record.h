/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Remembers where the lines of this frame and the last had streaks.
 *
 * A dropout spoils one line of one field. A thin line in the picture is in the
 * other field too, and was in the last frame, a few rows away if it moves. */

#pragma once

#include "common/line/line.h"

/* The streaks of one line, with a bit for every 8 elements. */
typedef struct
{
  guint64 all;
  guint64 unexplained; /* long, and not part of a dropout that is certain */
} AkStreaks;

typedef struct
{
  AkStreaks streaks;
  guint64 frame; /* the one after that in which they were; 0 for no entry */
} AkStreakEntry;

/* All zeros is the state before any line. */
typedef struct
{
  AkStreakEntry entries[2][AK_MAX_LINES + 1]; /* by frame modulo 2, and line */
} AkStreakRecord;

/* Adds @run to @streaks. @certain has the dropouts that its line is known to
 * have. */
void ak_streaks_add (
    AkStreaks *streaks, const AkDropoutList *certain, AkDropout run);

void ak_streak_record_set (AkStreakRecord *record, guint64 frame,
    const AkLine *line, AkStreaks streaks);

/* Whether @line has an entry from the frame before @frame. */
gboolean ak_streak_record_has_line (
    const AkStreakRecord *record, guint64 frame, const AkLine *line);

/* Whether a streak like @run was on or near @line in the frame before @frame,
 * or in the field before. */
gboolean ak_streak_record_has_like (const AkStreakRecord *record, guint64 frame,
    const AkLine *line, AkDropout run);
