/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Accounts for the bytes between two lines that have both their codes, and for
 * those after the last such line. Line sync calls it when a line is not where
 * it was due. */

#pragma once

#include "common/bt656/lines.h"
#include "common/bt656/stats.h"

/* Adds the lines that lie between the newest one and @next, with whatever can
 * be saved of them, and returns how many. Sets after_jump in @next if that
 * count is a guess. */
guint ak_gap_fill (
    AkLines *lines, const AkWindow *window, AkLine *next, AkParserStats *stats);

/* Adds the line, if there is one, that no further line follows. Returns the
 * position at which its samples end if they are whole, or else 0. */
gint64 ak_gap_close (AkLines *lines, const AkWindow *window);
