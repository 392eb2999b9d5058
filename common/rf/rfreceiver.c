/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What all receivers share. */

#include "common/rf/rfreceiver.h"

#include "common/rf/rfkernels.h"
#include "common/rf/rfformat.h"

#include <math.h>

AkRfReceiver *
ak_rf_receiver_tune (const AkRfReceiverClass *klass,
    const AkRfSettings *settings, const AkRfSignal *signal)
{
  g_autoptr (AkRfReceiver) receiver = g_malloc0 (klass->size);
  AkRfRates rates = ak_rf_rates_of (settings);

  receiver->klass = klass;
  receiver->settings = *settings;
  receiver->rates = rates;
  receiver->video =
      g_new (gfloat, ak_rf_survey_batches (&rates) * AK_RF_BATCH * rates.up);
  klass->init (receiver);
  if (!klass->tune (receiver, signal))
    return NULL;
  receiver->status.lines = ak_rf_lines_per_frame (&receiver->lines);
  receiver->status.inverted = receiver->lines.levels.depth < 0;
  return g_steal_pointer (&receiver);
}

void
ak_rf_receiver_free (AkRfReceiver *receiver)
{
  receiver->klass->clear (receiver);
  g_free (receiver->video);
  g_free (receiver);
}

void
ak_rf_receiver_detect (AkRfReceiver *receiver, const AkRfSignal *signal)
{
  gsize length = AK_RF_BATCH * receiver->rates.down;
  gfloat *video = receiver->video;

  for (gsize first = 0; first < signal->count; first += length) {
    AkRfSignal batch = ak_rf_signal_at (signal, first, length);

    receiver->klass->detect (receiver, &batch, video);
    video += AK_RF_BATCH * receiver->rates.up;
  }
}

gboolean
ak_rf_receiver_find_lines (
    AkRfReceiver *receiver, const AkRfSignal *signal, gint polarity)
{
  const AkRfRates *rates = &receiver->rates;
  AkRfLines lines;

  if (!ak_rf_lines_find (&lines, receiver->video,
          signal->count / rates->down * rates->up, rates->video, polarity))
    return FALSE;
  receiver->lines = lines;
  return TRUE;
}

gboolean
ak_rf_receiver_is_on_rate (const AkRfReceiver *receiver)
{
  return fabs (receiver->lines.line_rate / AK_RF_LINE_RATE - 1) < 0.03;
}

static gdouble
mean_power (const AkRfReceiver *receiver, const AkRfSignal *signal,
    gdouble from, gdouble to)
{
  const AkRfLines *lines = &receiver->lines;
  gdouble rate = receiver->rates.input, sum = 0;
  gsize length = (to - from) * rate;

  for (guint line = 0; line < lines->count; line++) {
    gsize first = (lines->edges[line] + from) * rate;

    for (gsize i = first; i < first + length; i++)
      sum += ak_rf_power (ak_rf_sample (signal, i));
  }
  return sum / (length * lines->count);
}

void
ak_rf_receiver_sync_power (const AkRfReceiver *receiver,
    const AkRfSignal *signal, gdouble *tip, gdouble *porch)
{
  *tip = mean_power (receiver, signal, AK_RF_TIP_START, AK_RF_TIP_END);
  *porch = mean_power (receiver, signal, AK_RF_PORCH_START, AK_RF_PORCH_END);
}
