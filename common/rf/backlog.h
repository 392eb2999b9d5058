/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The input bytes that are waiting to be demodulated, and the margin before
 * them. The stream counts as silent before its start and after its end. */

#pragma once

#include "common/rf/rfformat.h"

typedef struct
{
  AkRfFormatInfo format;
  AkRfRates rates;
  guint8 *bytes;
  gsize size, capacity;
  gsize history; /* samples at the start of the bytes that are margin */
  gboolean finished;
  gboolean has_invalid; /* the last load met a NaN or an infinity */
  AkRfPlanes planes;
} AkRfBacklog;

void ak_rf_backlog_init (AkRfBacklog *backlog, const AkRfSettings *settings);
void ak_rf_backlog_clear (AkRfBacklog *backlog);

/* Forgets all input. */
void ak_rf_backlog_reset (AkRfBacklog *backlog);

/* Takes no more than @batches need, and returns how many bytes that was. */
gsize ak_rf_backlog_fill (
    AkRfBacklog *backlog, guint batches, const guint8 *data, gsize size);

/* Whether @batches can be loaded, or at the end of the stream anything. */
gboolean ak_rf_backlog_has (const AkRfBacklog *backlog, guint batches);

/* The signal is shorter than @batches at the end of the stream. It is valid
 * until the next load. */
AkRfSignal ak_rf_backlog_load (AkRfBacklog *backlog, guint batches);

/* Sets the flag of each step of the first batch that has an invalid sample. */
void ak_rf_backlog_flag_invalid (const AkRfBacklog *backlog, guint8 *flags);

/* Moves on by a batch. */
void ak_rf_backlog_advance (AkRfBacklog *backlog);
