/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells which field a row of captions belongs to, in video without line
 * numbers. Call ak_vbi_upper_is_second() for each frame that has captions. */

#pragma once

#include <glib.h>

/* What the recent pairs on one row say about its field. */
typedef struct
{
  guint16 last_pair;
  gboolean in_packet; /* of XDS */
  guint checksum;
  gboolean has_first_commands; /* it has repeated a command of CC1 or CC2 */
  guint surely_second; /* frames for which such commands prove nothing */
} AkVbiFieldClues;

/* Starts as all zero. */
typedef struct
{
  guint known; /* frames of field 1 alone until @second_parity is forgotten */
  guint second_parity; /* of field 2's row */
  guint pitch; /* of the rows that the parities were taken from */
  guint confidence; /* frames for which field 2 may stay above field 1 */
  gboolean inverted; /* it was above in the last frame */
  guint idle; /* frames in a row in which field 2 had only padding */
  guint n_last_rows;
  gint last_rows[2]; /* the upper row of the last frames, the newest first */
  AkVbiFieldClues clues[2]; /* by the parity of the row */
} AkVbiFields;

/* The one or two caption lines of a frame, from the top. */
typedef struct
{
  guint n;
  gint row[2];
  guint16 pair[2];
  guint pitch; /* 2 where each line fills two rows, and otherwise 1 */
  /* The frame rate was raised, so a frame may be a repeat, or be made from one
   * field. */
  gboolean raised_rate;
} AkVbiCaptionRows;

/* Whether the first of @rows is field 2's. Any other is the other field's. */
gboolean ak_vbi_upper_is_second (
    AkVbiFields *fields, const AkVbiCaptionRows *rows);
