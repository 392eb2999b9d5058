/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Decodes the four caption channels and teletext, and sends the cues of one.
 *
 * Where the settings leave a choice, it is made when the first cue is due, and
 * then kept: CC1 goes before CC2, CC3, CC4 and teletext if it has shown text by
 * then, and so on. Immediate output cannot wait, so it moves on to a channel
 * that goes before the present one as soon as that shows text. */

#pragma once

#include "common/text/frame.h"
#include "common/text/settings.h"

typedef struct AkSubtitles AkSubtitles;

AkSubtitles *ak_subtitles_new (const AkTextSettings *settings, AkTextSink sink);
void ak_subtitles_free (AkSubtitles *subtitles);
void ak_subtitles_push (AkSubtitles *subtitles, const AkTextFrame *frame);

/* Ends what is on the screen at @time. */
void ak_subtitles_drain (AkSubtitles *subtitles, gint64 time);

/* The time before which no cue that is still to be sent starts. @now is the end
 * of the last frame. */
gint64 ak_subtitles_get_sent_time (const AkSubtitles *subtitles, gint64 now);

/* Narrows @settings to the channel or page that was chosen, if one was. */
void ak_subtitles_get_choice (
    const AkSubtitles *subtitles, AkTextSettings *settings);

/* For when there were no cues: says what was looked for, what there was instead
 * and what to try, in the names of vbidec's properties. */
gchar *ak_subtitles_explain_absence (const AkSubtitles *subtitles);

/* NULL unless letters were left out of the subtitles. Otherwise, a message for
 * the user. */
gchar *ak_subtitles_explain_loss (const AkSubtitles *subtitles);
