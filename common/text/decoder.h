/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The text decoder: the data of video frames in, and out either subtitles, a
 * caption file or teletext packets. For what the data says about the programme,
 * see program.h. */

#pragma once

#include "common/text/frame.h"
#include "common/text/settings.h"

typedef struct AkTextDecoder AkTextDecoder;

/* @sink is called from within push and drain. A cue comes when it ends, so its
 * time is earlier than that of the frame being pushed. */
AkTextDecoder *ak_text_decoder_new (
    const AkTextSettings *settings, AkTextSink sink);
void ak_text_decoder_free (AkTextDecoder *decoder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkTextDecoder, ak_text_decoder_free)

/* Call it for every frame, with data or without. */
void ak_text_decoder_push (AkTextDecoder *decoder, const AkTextFrame *frame);

/* Sends what is held, ending it with the last frame. More frames may follow. */
void ak_text_decoder_drain (AkTextDecoder *decoder);

/* The time up to which all subtitles have been sent. It may be negative. For
 * the other formats, it is the end of the last frame. */
gint64 ak_text_decoder_get_sent_time (const AkTextDecoder *decoder);

/* The settings, with the channel or page that it has chosen for itself. A new
 * decoder goes on with the same subtitles if it is given these. */
AkTextSettings ak_text_decoder_get_choice (const AkTextDecoder *decoder);

/* NULL if it has found something to send. Otherwise, a message for the user. */
gchar *ak_text_decoder_explain_absence (const AkTextDecoder *decoder);

/* NULL unless it has had to leave out text. Otherwise, a message likewise. */
gchar *ak_text_decoder_explain_loss (const AkTextDecoder *decoder);
