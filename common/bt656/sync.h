/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Line sync: turns the bytes in the window into lines.
 *
 * Call ak_sync_step() until it needs data. While the codes come where they are
 * due, each step reads the two codes of one line and nothing else. Otherwise it
 * searches for the next line, or for another stream (acquire.h), and accounts
 * for the bytes in between (gap.h). */

#pragma once

#include "common/bt656/lines.h"
#include "common/bt656/acquire.h"
#include "common/bt656/stats.h"

typedef enum
{
  AK_SYNC_NEED_DATA,
  AK_SYNC_LINES, /* at least one line was added */
  AK_SYNC_LOCKED, /* the lines that follow start a new count */
  AK_SYNC_LOST, /* the lines so far are all there will be of this lock */
  AK_SYNC_END,
} AkSyncEvent;

typedef struct
{
  const AkWindow *window;
  AkLines *lines;
  AkParserStats *stats;
  AkLayout layout;
  AkChannelChoice channel;
  AkSurvey survey;
  guint64 blank_bytes; /* in blanking lines, or in blanking without codes */

  gboolean locked, was_locked;
  gint64 reference; /* of a recent line: shows where swapped groups start */
  gint distance; /* between the last two lines */
  gint64 consumed; /* bytes before this belong to lines */
  gint64 accounted; /* and those before this do not count as skipped */
  AkCode eav; /* the one that ended the last line */

  gboolean searching;
  gboolean skipped_ahead; /* over bytes that it has not looked at */
  gint64 wanted_end; /* the search waits until the window reaches this far */
  gint64 cursor; /* the next byte for the search to try */
  gint64 lock_position; /* up to here a search is certain to succeed */
  gint64 block_end; /* where the search next weighs its effort */
  guint64 block_candidates;
} AkSync;

void ak_sync_restart (AkSync *sync, gint64 position);

/* @at_end says that no more bytes will come. A step adds one line, or up to
 * @most_alike if they all have the flags of the line before. */
AkSyncEvent ak_sync_step (AkSync *sync, gboolean at_end, guint most_alike);

/* The earliest byte that the sync may yet read, and how far it has come. */
gint64 ak_sync_keep_from (const AkSync *sync);
gint64 ak_sync_position (const AkSync *sync);
