/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Decodes the frames of a .tbc file. It stands in for cvbsdec's front end: the
 * lines and levels are known already, so it only resamples each line, locks to
 * its burst, and gives it to the back end.
 *
 * The sink is called as common/yc/back.h describes. A line's position is the
 * byte offset of its frame. After a seek, make a new decoder. */

#pragma once

#include "common/decoder/status.h"
#include "common/line/settings.h"
#include "common/line/sink.h"
#include "common/tbc/frame.h"

typedef struct AkTbcDecoder AkTbcDecoder;

/* It takes frames with the layout and the channels of @frame. */
AkTbcDecoder *ak_tbc_decoder_new (
    const AkTbcFrame *frame, AkCvbsSink sink, gpointer user_data);
void ak_tbc_decoder_free (AkTbcDecoder *decoder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkTbcDecoder, ak_tbc_decoder_free)

/* The sink may call this. AGC has no effect, as the file states its levels. */
void ak_tbc_decoder_configure (AkTbcDecoder *decoder,
    const AkSettings *settings, const AkCvbsControls *controls);

void ak_tbc_decoder_decode (AkTbcDecoder *decoder, const AkTbcFrame *frame);

/* Sends the lines that are held. */
void ak_tbc_decoder_drain (AkTbcDecoder *decoder);

/* From the sink, this describes the line being sent. */
AkStatus ak_tbc_decoder_get_status (const AkTbcDecoder *decoder);

/* How many dropouts there have been, listed or found, concealed or not. */
guint64 ak_tbc_decoder_get_dropouts (const AkTbcDecoder *decoder);

/* FALSE if the settings allow no norm that has the file's line count. */
gboolean ak_tbc_decoder_has_norm (const AkTbcDecoder *decoder);
