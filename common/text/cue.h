/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Times the subtitles of one caption channel or teletext page.
 *
 * A decoder says what is on the screen from when. The track sends each text to
 * its sink once that has left the screen, when its duration is known. */

#pragma once

#include "common/text/frame.h"

/* Where a cue must not come much later than its start, it is divided so. */
#define AK_LONGEST_CUE (30 * AK_TEXT_SECOND)

typedef struct
{
  AkTextSink sink;
  gboolean markup; /* for the decoder: whether texts are to be Pango markup */
  GString *text; /* on the screen; empty if there is none */
  gint64 start;
  gboolean has_shown_text;
} AkCueTrack;

void ak_cue_track_init (AkCueTrack *track, AkTextSink sink, gboolean markup);
void ak_cue_track_clear (AkCueTrack *track);

/* Ends the present cue, if there is one. */
void ak_cue_track_erase (AkCueTrack *track, gint64 time);

/* Ends the present cue and starts another, unless @text is the same. */
void ak_cue_track_show (AkCueTrack *track, const gchar *text, gint64 time);

/* Changes the text of the present cue, which is still being written. If there
 * is none, it starts at @time. */
void ak_cue_track_amend (AkCueTrack *track, const gchar *text, gint64 time);

/* Divides the present cue at @time if it has lasted for AK_LONGEST_CUE. */
void ak_cue_track_divide (AkCueTrack *track, gint64 time);
