/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The whole way from bytes to lines: it finds the sample format, searches for a
 * signal whenever the lock is in doubt, and runs the front end on it.
 *
 *   ak_receiver_feed (receiver, data, size);
 *   while (ak_receiver_read_line (receiver, line, previous))
 *     ...
 *
 * At the end of the stream, call ak_receiver_finish() and read the rest. */

#pragma once

#include "common/decoder/status.h"
#include "common/line/line.h"
#include "common/line/settings.h"

typedef struct AkReceiver AkReceiver;

/* @settings and @controls are read anew for each line, and outlive the result.
 */
AkReceiver *ak_receiver_new (const AkSampling *sampling,
    const AkSettings *settings, const AkCvbsControls *controls);
void ak_receiver_free (AkReceiver *self);

/* Borrows any number of bytes, until ak_receiver_read_line() returns FALSE. */
void ak_receiver_feed (AkReceiver *self, const guint8 *data, gsize size);

/* Ends the stream. Nothing may be fed afterwards. */
void ak_receiver_finish (AkReceiver *self);

/* Fills in the front end's part of @line, and the cycles of @previous, which is
 * the line read before it. Returns FALSE when it needs more input. */
gboolean ak_receiver_read_line (
    AkReceiver *self, AkLine *line, AkLine *previous);

/* decoder.h describes these. */
AkStatus ak_receiver_get_status (const AkReceiver *self);
AkSampling ak_receiver_get_sampling (const AkReceiver *self);
gdouble ak_receiver_get_sample_rate (const AkReceiver *self);
gchar *ak_receiver_take_warning (AkReceiver *self);
gchar *ak_receiver_take_note (AkReceiver *self);
gchar *ak_receiver_explain_no_signal (const AkReceiver *self);
