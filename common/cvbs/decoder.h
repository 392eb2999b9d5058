/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The software decoder: ADC samples in, the lines of a decoder chip out. */

#pragma once

#include "common/line/settings.h"
#include "common/line/sink.h"
#include "common/decoder/status.h"

typedef struct AkCvbsDecoder AkCvbsDecoder;

/* @sink is called from within push and finish, and may call the setter and the
 * getters. */
AkCvbsDecoder *ak_cvbs_decoder_new (
    const AkSampling *sampling, AkCvbsSink sink, gpointer user_data);
void ak_cvbs_decoder_free (AkCvbsDecoder *decoder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkCvbsDecoder, ak_cvbs_decoder_free)

/* The front end follows from the next line, and the picture from the next
 * frame; see ak_back_configure(). The bus width is the sink's business. */
void ak_cvbs_decoder_configure (AkCvbsDecoder *decoder,
    const AkSettings *settings, const AkCvbsControls *controls);

/* Takes any number of bytes. While it locks, the decoder holds up to three
 * fields, whose lines then come at once. */
void ak_cvbs_decoder_push (
    AkCvbsDecoder *decoder, const guint8 *data, gsize size);

/* Sends what is held. Nothing may be pushed afterwards. */
void ak_cvbs_decoder_finish (AkCvbsDecoder *decoder);

AkStatus ak_cvbs_decoder_get_status (const AkCvbsDecoder *decoder);

/* How many there have been in the picture, concealed or not. */
guint64 ak_cvbs_decoder_get_dropouts (const AkCvbsDecoder *decoder);

/* As given, or as the line rate has shown; 0 until then. */
gdouble ak_cvbs_decoder_get_sample_rate (const AkCvbsDecoder *decoder);

/* As given, but for a format of AK_SAMPLE_AUTO, which becomes the one found. A
 * line's position counts samples of the format that this gives as it is sent.
 */
AkSampling ak_cvbs_decoder_get_sampling (const AkCvbsDecoder *decoder);

/* A message for the user that has not been taken yet, or NULL. */
gchar *ak_cvbs_decoder_take_warning (AkCvbsDecoder *decoder);

/* Likewise, for something that does not put the picture in doubt. */
gchar *ak_cvbs_decoder_take_note (AkCvbsDecoder *decoder);

/* NULL once there has been a signal. Otherwise what was found instead and what
 * to try, in the names of cvbsdec's properties. */
gchar *ak_cvbs_decoder_explain_no_signal (const AkCvbsDecoder *decoder);
