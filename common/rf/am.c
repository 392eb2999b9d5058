/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Synchronous detection of AM.
 *
 * Tuning tries the strongest peaks of the spectrum in turn, through a narrow
 * filter that suits any system. Once one gives lines, the filter is replaced by
 * that of the channel around it. */

#include "common/rf/am.h"

#include "common/log/log.h"
#include "common/rf/recovery.h"
#include "common/rf/amchannel.h"
#include "common/rf/fftfilter.h"
#include "common/rf/spike.h"
#include "common/rf/statistics.h"

#include <math.h>

#define AK_LOG_CATEGORY "rfdemod"

#define MOST_PEAKS 4

/* How far from the carrier-offset setting a carrier is looked for. */
#define SEARCH_REACH 250e3

/* Nearer to 0 Hz than this, the mean of the samples is partly the carrier. */
#define NEAR_ZERO 50e3

/* The most that a batch moves the tuning, so that noise cannot lead it away. */
#define MOST_DRIFT 2e3

typedef struct
{
  AkRfReceiver parent;
  AkRfRecovery recovery;
  AkRfSpike spike;
  AkRfFilter *filter;
} Am;

static void
am_init (AkRfReceiver *receiver)
{
  Am *am = (Am *) receiver;
  const AkRfRates *rates = &receiver->rates;

  ak_rf_recovery_init (&am->recovery, rates);
  am->filter = ak_rf_filter_new (
      (AkRfLayout){ rates->input, rates->down, rates->up, .complex_in = TRUE });
}

static void
am_clear (AkRfReceiver *receiver)
{
  Am *am = (Am *) receiver;

  ak_rf_recovery_clear (&am->recovery);
  ak_rf_filter_free (am->filter);
}

static void
am_detect (AkRfReceiver *receiver, const AkRfSignal *batch, gfloat *video)
{
  Am *am = (Am *) receiver;

  ak_rf_recovery_run (&am->recovery, batch);
  am->recovery.frequency += CLAMP (am->recovery.error, -MOST_DRIFT, MOST_DRIFT);
  receiver->is_off_tune = am->recovery.is_off_tune;
  ak_rf_filter_run (am->filter, &am->recovery.out.signal,
      &(AkRfSignal){ video, NULL, AK_RF_BATCH * receiver->rates.up });
}

static void
am_follow (AkRfReceiver *receiver, const AkRfSignal *signal)
{
  Am *am = (Am *) receiver;

  if (receiver->rates.is_iq) {
    ak_rf_spike_update_am (&am->spike, signal, receiver->rates.input,
        am->recovery.frequency, &receiver->lines);
    am->recovery.dc = am->spike.dc;
  }
  receiver->status.carrier_offset = am->recovery.frequency;
}

/* An FM carrier that passes by the frequency can look like sync, but its power
 * stays the same. */
static gboolean
power_follows_video (const AkRfReceiver *receiver, const AkRfSignal *signal)
{
  const AkRfLevels *levels = &receiver->lines.levels;
  gdouble blanking = levels->tip + levels->depth;
  gdouble expected = levels->tip * levels->tip - blanking * blanking;
  gdouble tip, porch;

  ak_rf_receiver_sync_power (receiver, signal, &tip, &porch);
  return (tip - porch) / expected > 0.4;
}

/* Blanking is at 75 % of the sync tip, or the tip at under 20 % of blanking.
 * The limits leave room for DC, and for modulators that are set badly. */
static gboolean
find_am_lines (AkRfReceiver *receiver, const AkRfSignal *signal)
{
  const AkRfLevels *levels = &receiver->lines.levels;

  ak_rf_receiver_detect (receiver, signal);
  if (ak_rf_receiver_find_lines (receiver, signal, -1) &&
      -levels->depth < 0.55 * levels->tip)
    return TRUE;
  return ak_rf_receiver_find_lines (receiver, signal, 1) &&
      levels->tip > -0.5 * levels->depth;
}

static void
refine_frequency (Am *am, const AkRfSignal *batch)
{
  ak_rf_recovery_run (&am->recovery, batch);
  am->recovery.frequency += am->recovery.error;
}

static gboolean
try_carrier (
    Am *am, const AkRfSignal *signal, gdouble frequency, double complex dc)
{
  AkRfReceiver *receiver = &am->parent;
  gsize length = AK_RF_BATCH * receiver->rates.down;
  /* The last whole batch, since the carrier may only just have come. */
  AkRfSignal batch = ak_rf_signal_at (
      signal, (MAX (signal->count / length, 1) - 1) * length, length);

  am->recovery.frequency = frequency;
  am->recovery.dc = dc;
  for (guint pass = 0; pass < 3; pass++)
    refine_frequency (am, &batch);
  if (!find_am_lines (receiver, signal))
    return FALSE;

  /* The estimates of the DC and of the frequency each improve the other. */
  for (guint pass = 0; pass < 4; pass++) {
    am->spike = (AkRfSpike){ am->recovery.dc };
    refine_frequency (am, &batch);
    am_follow (receiver, signal);
  }
  return find_am_lines (receiver, signal) &&
      power_follows_video (receiver, signal);
}

static gboolean
try_peak (
    Am *am, const AkRfSignal *signal, gdouble frequency, double complex mean)
{
  if (fabs (frequency) < NEAR_ZERO && try_carrier (am, signal, 0, 0))
    return TRUE;
  return try_carrier (am, signal, frequency, mean);
}

static double complex
sync_response (gdouble frequency, gconstpointer unused)
{
  return ak_rf_edge (0.6e6 - fabs (frequency), 0.35e6);
}

static gboolean
try_peaks (Am *am, const AkRfSignal *signal, double complex mean)
{
  const AkRfRates *rates = &am->parent.rates;
  g_auto (AkRfPeriodogram) spectrum =
      ak_rf_periodogram_measure (signal, rates->input, mean);
  gdouble centre = am->parent.settings.carrier_offset, reach = SEARCH_REACH;
  gdouble noise = ak_rf_periodogram_median (&spectrum, 0, rates->input / 2);

  if (centre == 0) {
    centre = rates->is_iq ? 0 : rates->input / 4;
    reach = rates->is_iq ? rates->input / 2 : rates->input / 4 - 0.3e6;
  }
  for (guint i = 0; i < MOST_PEAKS; i++) {
    AkRfPeak peak = ak_rf_periodogram_peak (&spectrum, centre, reach);

    if (!(peak.power > 8 * noise))
      break;
    if (i == 0)
      ak_rf_filter_design (am->filter, sync_response, NULL);
    if (try_peak (am, signal, peak.frequency, mean))
      return TRUE;
    AK_LOG ("The peak at %.0f Hz gives no lines", peak.frequency);
    ak_rf_periodogram_erase (&spectrum, peak.frequency, 200e3);
  }
  return FALSE;
}

static void
select_channel (Am *am, const AkRfSignal *signal)
{
  AkRfReceiver *receiver = &am->parent;
  const AkRfRates *rates = &receiver->rates;
  g_auto (AkRfPeriodogram) spectrum =
      ak_rf_periodogram_measure (signal, rates->input, am->recovery.dc);
  AkRfStation station = { &spectrum, rates, am->recovery.frequency,
    ak_rf_periodogram_peak (&spectrum, am->recovery.frequency, NEAR_ZERO).power,
    ak_rf_lines_per_frame (&receiver->lines),
    receiver->lines.levels.depth > 0 };
  AkRfChannelShape shape =
      ak_rf_channel_find (&station, receiver->settings.sideband);

  ak_rf_filter_design (am->filter, ak_rf_channel_response, &shape);
  receiver->status.system = shape.system;
  receiver->status.sideband = shape.sideband;
  receiver->status.sound_offset = shape.sound;
  AK_DEBUG ("AM carrier at %.0f Hz with DC of %.4f%+.4fi: %s sideband up to "
            "%.2f MHz, sound at %.1f MHz",
      station.carrier, creal (am->recovery.dc), cimag (am->recovery.dc),
      shape.sideband == AK_RF_SIDEBAND_UPPER ? "upper" : "lower",
      shape.cutoff / 1e6, shape.sound / 1e6);
}

static gboolean
am_tune (AkRfReceiver *receiver, const AkRfSignal *signal)
{
  Am *am = (Am *) receiver;

  if (!try_peaks (am, signal,
          ak_rf_mean (signal->re, signal->count) +
              I * ak_rf_mean (signal->im, signal->count)))
    return FALSE;
  select_channel (am, signal);
  return TRUE;
}

const AkRfReceiverClass ak_rf_am_class = { "am", sizeof (Am), am_init, am_clear,
  am_tune, am_detect, am_follow };
