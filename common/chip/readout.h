/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads what a chip says of its input: its status, and the caption, WSS and
 * VBID words that it has decoded.
 *
 * A chip decodes one word of a service for each request, and raises an arrival
 * flag when the word is in its registers. */

#pragma once

#include "common/chip/link.h"
#include "common/decoder/status.h"

/* Fills in all but the norm, and leaves the result of detection in the link. */
gboolean ak_readout_read_status (
    AkLink *link, AkStatus *status, GError **error);

/* Asks for the next word of @services, a bit for each, dropping older ones. */
gboolean ak_readout_request_words (
    AkLink *link, guint services, GError **error);

/* Adds the words that have arrived to @words, and asks for the next. */
gboolean ak_readout_read_words (
    AkLink *link, guint services, AkVbiWords *words, GError **error);
