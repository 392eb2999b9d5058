/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Wraps teletext packets in the data units of ETSI EN 300 472, as DVB carries
 * them. */

#pragma once

#include "common/text/frame.h"

/* Sends @frame's packets as the payloads of PES packets. Their lines are not
 * known, so they are numbered in order from line 7. */
void ak_data_units_write (const AkTextFrame *frame, AkTextSink sink);

/* Sends one packet that means nothing, in place of @frame's. teletextdec holds
 * each frame's packets until it sees the next frame's, so this has to follow
 * the last of them. */
void ak_data_units_write_filler (const AkTextFrame *frame, AkTextSink sink);
