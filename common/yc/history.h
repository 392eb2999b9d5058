/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lines that the back end holds, by their index in the stream. Only the
 * caller's thread changes the history, and never a part that a stripe in flight
 * can read. */

#pragma once

#include "common/line/kernels-3d.h"
#include "common/yc/row.h"

/* A power of two that is more than five frames and the stripes in flight. */
#define AK_HISTORY_LINES 8192

typedef struct
{
  AkLine line;

  /* Only with 3d; see ak_temporal_keep(). */
  gboolean is_demodulated;
  AkUnit middle_carrier; /* the subcarrier in the middle of the line */
  AkDemodulated demodulated;
} AkHeldLine;

typedef struct
{
  AkHeldLine none; /* stands wherever there is no line */
  AkHeldLine *lines[AK_HISTORY_LINES];
  AkHeldLine *free_line; /* the one to be filled in next */
  GPtrArray *spare;
  gint64 oldest, end; /* the lines held are oldest to end - 1 */
} AkHistory;

/* @history starts as zeros. */
void ak_history_init (AkHistory *history);
void ak_history_clear (AkHistory *history);

/* Appends the free line, and finds another. */
void ak_history_append (AkHistory *history);

/* Appends a line of the kind AK_LINE_NONE. */
void ak_history_append_none (AkHistory *history);

/* Lets go of the lines before @index. */
void ak_history_release (AkHistory *history, gint64 index);

/* An index that is not held gives a line of the kind AK_LINE_NONE. */
static inline AkHeldLine *
ak_history_get (const AkHistory *history, gint64 index)
{
  return history->lines[index & (AK_HISTORY_LINES - 1)];
}

static inline AkLine *
ak_history_line (const AkHistory *history, gint64 index)
{
  return &ak_history_get (history, index)->line;
}
