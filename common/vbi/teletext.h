/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads teletext (system B) from one line at a time, and decides which lines to
 * believe. A reader learns the channel of its source, so give it every line of
 * that source in turn, and call ak_teletext_end_frame() after each frame. */

#pragma once

#include "common/vbi/equalizer.h"
#include "common/vbi/slicer.h"

/* Starts as all zero. */
typedef struct
{
  /* The model that last gave a certain packet, if @is_locked. */
  AkEqualizer locked;
  gboolean is_locked;
  gfloat usual_match; /* of the preambles that it read */
  guint misses; /* lines in a row that it could not read */

  /* A model that is being trained on lines that nothing reads yet. */
  AkEqualizer trial;
  guint trial_lines; /* left until it is given up */
  guint trials;
  guint penalty; /* grows with each line on which training was in vain */
  guint frames;
} AkTeletextReader;

/* Whether a line that starts with these AK_TELETEXT_HEAD samples is worth
 * passing to ak_teletext_read(). This takes a fraction of its time. */
gboolean ak_teletext_may_read (
    const AkTeletextReader *reader, const guint8 *head);

/* A reading is CLEAR or ABSENT. It is valid unless a character of a page's rows
 * 0 to 25 lacks odd parity, and corrected if it needed the equalizer. */
AkVbiReading ak_teletext_read (
    AkTeletextReader *reader, const guint8 luma[AK_WIDTH]);

void ak_teletext_end_frame (AkTeletextReader *reader);

/* Whether @head starts as a teletext line does, readable or not. */
gboolean ak_teletext_has_preamble (const guint8 *head);
