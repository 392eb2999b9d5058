/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A receiver turns batches of a carrier into video. Each modulation has one.
 *
 * ak_rf_receiver_tune() searches a few milliseconds of signal, and returns a
 * receiver only if that has given line sync. */

#pragma once

#include "common/rf/linesync.h"
#include "common/rf/batch.h"

typedef struct AkRfReceiver AkRfReceiver;

typedef struct
{
  const gchar *nick;
  gsize size; /* of its struct, which starts with an AkRfReceiver */
  void (*init) (AkRfReceiver *receiver);
  void (*clear) (AkRfReceiver *receiver);
  /* On success it has set the lines and the status. */
  gboolean (*tune) (AkRfReceiver *receiver, const AkRfSignal *signal);
  /* Demodulates one batch. */
  void (*detect) (
      AkRfReceiver *receiver, const AkRfSignal *batch, gfloat *video);
  /* Follows drift, given the lines that were found in @signal. */
  void (*follow) (AkRfReceiver *receiver, const AkRfSignal *signal);
} AkRfReceiverClass;

struct AkRfReceiver
{
  const AkRfReceiverClass *klass;
  AkRfSettings settings;
  AkRfRates rates;
  gfloat *video; /* what was demodulated last */
  AkRfLines lines; /* what was found last */
  AkRfStatus status;
  gboolean is_off_tune; /* the last batch has shown it, whatever the video */
  /* NULL, or for each step of the last batch whether the carrier was lost. */
  const guint8 *dropouts;
};

/* Returns NULL if @signal gives no lines. */
AkRfReceiver *ak_rf_receiver_tune (const AkRfReceiverClass *klass,
    const AkRfSettings *settings, const AkRfSignal *signal);
void ak_rf_receiver_free (AkRfReceiver *receiver);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkRfReceiver, ak_rf_receiver_free)

/* Demodulates all of @signal, which is at most a survey long, into the
 * receiver's video. */
void ak_rf_receiver_detect (AkRfReceiver *receiver, const AkRfSignal *signal);

/* Looks for lines in the video of @signal, and keeps them if it finds some. */
gboolean ak_rf_receiver_find_lines (
    AkRfReceiver *receiver, const AkRfSignal *signal, gint polarity);

/* Whether the lines come at a standard rate. If not, the sample rate is wrong.
 */
gboolean ak_rf_receiver_is_on_rate (const AkRfReceiver *receiver);

/* The mean power of @signal on the sync tips and on the back porches. */
void ak_rf_receiver_sync_power (const AkRfReceiver *receiver,
    const AkRfSignal *signal, gdouble *tip, gdouble *porch);
