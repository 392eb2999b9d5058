/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns the bytes of a sampled carrier into baseband video.
 *
 *   while (size > 0) {
 *     gsize taken = ak_rf_demodulator_feed (demodulator, data, size);
 *
 *     data += taken, size -= taken;
 *     while (ak_rf_demodulator_can_read (demodulator))
 *       count = ak_rf_demodulator_read (demodulator, samples);
 *   }
 *
 * The output has no delay and no gaps: a sample stands for the same instant as
 * the input at the same time from the start. It is zero until a carrier is
 * found. It does not depend on how the input is divided. */

#pragma once

#include "common/rf/batch.h"

typedef struct AkRfDemodulator AkRfDemodulator;

/* The rate must be from AK_MIN_SAMPLE_RATE to AK_MAX_SAMPLE_RATE, and the
 * format known: see formatsearch.h. */
AkRfDemodulator *ak_rf_demodulator_new (const AkRfSettings *settings);
void ak_rf_demodulator_free (AkRfDemodulator *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkRfDemodulator, ak_rf_demodulator_free)

/* Returns how many bytes it took, which is 0 only if there is output to read.
 */
gsize ak_rf_demodulator_feed (
    AkRfDemodulator *self, const guint8 *data, gsize size);

/* Ends the input, so that the rest can be read. */
void ak_rf_demodulator_finish (AkRfDemodulator *self);

/* Forgets the input, to go on elsewhere in the stream. The tuning stays, if it
 * still fits there. */
void ak_rf_demodulator_restart (AkRfDemodulator *self);

gboolean ak_rf_demodulator_can_read (const AkRfDemodulator *self);

/* @samples has room for a batch: AK_RF_BATCH times the rates' up. Returns how
 * many were written, which is fewer only at the end. baseband.h has the levels.
 */
gsize ak_rf_demodulator_read (AkRfDemodulator *self, gint16 *samples);

AkRfStatus ak_rf_demodulator_get_status (const AkRfDemodulator *self);

/* NULL, or a message if other settings have turned out to be the right ones. */
const gchar *ak_rf_demodulator_get_mistake (const AkRfDemodulator *self);

/* A message for when there is no signal, for g_free(). */
gchar *ak_rf_demodulator_explain_silence (const AkRfDemodulator *self);

/* The longest that a sample waits for the input after it, in seconds. */
gdouble ak_rf_latency (const AkRfRates *rates);
