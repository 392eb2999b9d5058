/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a chip says of its input: status, and the words that it has decoded. */

#pragma once

#include "common/chip/link.h"
#include "common/decoder/status.h"

/* Fills in all but the norm, and leaves the result of detection in the link. */
gboolean ak_report_read_status (AkLink *link, AkStatus *status, GError **error);

/* Asks for the next word of @services, a bit for each, dropping older ones. */
gboolean ak_report_request_words (AkLink *link, guint services, GError **error);

/* Adds the words that have arrived to @words, and asks for the next. */
gboolean ak_report_read_words (
    AkLink *link, guint services, AkVbiWords *words, GError **error);
