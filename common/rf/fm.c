/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* FM links. Nothing about them is standard, so the centre frequency, the
 * deviation, the polarity and the emphasis are all measured. */

#include "common/rf/fm.h"

#include "common/log/log.h"
#include "common/rf/discriminator.h"
#include "common/rf/spike.h"

#include <math.h>

#define AK_LOG_CATEGORY "rfdemod"

/* The de-emphasis of ITU-R F.405. The cut-offs are below the lowest sound
 * subcarrier in use, 5.5 MHz. */
static const AkRfVideoShape shapes[] = {
  [AK_RF_EMPHASIS_525] = { 851e-9, 182e-9, 4.7e6, 0.6e6 },
  [AK_RF_EMPHASIS_625] = { 508e-9, 102e-9, 5.2e6, 0.25e6 },
};

typedef struct
{
  AkRfReceiver parent;
  AkRfDiscriminator discriminator;
  AkRfSpike spike;
} Fm;

/* Real samples need a band-pass to remove their negative frequencies. */
static AkRfBand
band_of (const AkRfReceiver *receiver)
{
  const AkRfSettings *settings = &receiver->settings;
  gdouble width = 0.015 * settings->rate, high = settings->rate / 2 - width;
  AkRfBand band = { receiver->rates.is_iq ? -high : width, high, width };
  gdouble centre = settings->carrier_offset;

  if (settings->bandwidth == 0)
    return receiver->rates.is_iq ? (AkRfBand){ 0 } : band;
  if (centre == 0)
    centre = (band.low + band.high) / 2;
  band.low = CLAMP (centre - settings->bandwidth / 2, band.low, high - width);
  band.high = CLAMP (centre + settings->bandwidth / 2, band.low + width, high);
  return band;
}

static void
fm_init (AkRfReceiver *receiver)
{
  AkRfDiscriminator *discriminator = &((Fm *) receiver)->discriminator;
  AkRfBand band = band_of (receiver);

  ak_rf_discriminator_init (
      discriminator, &receiver->rates, band.high - band.low);
  if (band.high > band.low)
    ak_rf_discriminator_set_band (discriminator, &band);
  discriminator->centre = (band.low + band.high) / 2;
}

static void
fm_clear (AkRfReceiver *receiver)
{
  ak_rf_discriminator_clear (&((Fm *) receiver)->discriminator);
}

static void
fm_detect (AkRfReceiver *receiver, const AkRfSignal *batch, gfloat *video)
{
  ak_rf_discriminator_run (&((Fm *) receiver)->discriminator, batch, video);
}

/* Whether the band-pass, which there must be, lets any of 0 Hz through. */
static gboolean
passes_dc (const AkRfReceiver *receiver)
{
  AkRfBand band = band_of (receiver);

  return receiver->rates.is_iq && band.low < band.edge_width &&
      band.high > -band.edge_width;
}

/* The samples lie on a circle only once a band-pass has removed the other
 * stations. So with one, @signal must just have been demodulated. */
static void
update_spike (Fm *fm, const AkRfSignal *signal)
{
  AkRfDiscriminator *discriminator = &fm->discriminator;
  gsize length = AK_RF_BATCH * discriminator->rates.down;
  AkRfSignal last_batch = discriminator->band.signal;

  if (discriminator->band_filter) {
    if (!passes_dc (&fm->parent) || signal->count == 0)
      return;
    last_batch.count =
        ((signal->count - 1) % length + 1) / discriminator->band_down;
    signal = &last_batch;
  }
  ak_rf_spike_update_fm (&fm->spike, signal);
  discriminator->dc = fm->spike.dc;
}

/* From the sync tip to white, in Hz; negative if sync points up. */
static gdouble
white_offset (const AkRfLines *lines)
{
  return lines->levels.depth *
      (ak_rf_lines_per_frame (lines) == 525 ? 140 / 40.0 : 1000 / 300.0);
}

/* How many times the deviation the frequency may cover. Emphasis raises the
 * colour subcarrier, which is about two thirds of the video's range. */
static gdouble
swing_of (AkRfEmphasis emphasis)
{
  const AkRfVideoShape *shape = &shapes[emphasis];

  return shape->zero > 0 ? 0.65 * shape->pole / shape->zero : 1;
}

static void
fm_follow (AkRfReceiver *receiver, const AkRfSignal *signal)
{
  Fm *fm = (Fm *) receiver;
  const AkRfLevels *levels = &receiver->lines.levels;
  gdouble white = white_offset (&receiver->lines);

  update_spike (fm, signal);
  fm->discriminator.centre = levels->tip + white / 2;
  receiver->status.carrier_offset = levels->tip + levels->depth;
  receiver->status.deviation = fabs (white);
  fm->discriminator.is_wide =
      fabs (white) * swing_of (receiver->status.emphasis) >
      0.6 * fm->discriminator.rate;
}

static void
set_emphasis (Fm *fm, AkRfEmphasis emphasis)
{
  guint lines = ak_rf_lines_per_frame (&fm->parent.lines);
  AkRfVideoShape shape =
      shapes[lines == 525 ? AK_RF_EMPHASIS_525 : AK_RF_EMPHASIS_625];

  shape.pole = shapes[emphasis].pole;
  shape.zero = shapes[emphasis].zero;
  ak_rf_discriminator_set_video (&fm->discriminator, &shape);
  fm->parent.status.emphasis = emphasis;
}

/* How far the start of sync overshoots the tip, as a share of the depth. */
static gdouble
measure_overshoot (const AkRfReceiver *receiver)
{
  const AkRfLines *lines = &receiver->lines;
  gdouble most = 0;

  for (gint tenths = -10; tenths < 6; tenths++) {
    gdouble level = ak_rf_lines_mean (lines, receiver->video,
        receiver->rates.video, tenths * 1e-7, (tenths + 3) * 1e-7);

    most = MAX (most, (lines->levels.tip - level) / lines->levels.depth);
  }
  return most;
}

/* Emphasis makes every edge overshoot. Its curve goes with the line rate. */
static AkRfEmphasis
find_emphasis (Fm *fm, const AkRfSignal *signal)
{
  AkRfReceiver *receiver = &fm->parent;
  gdouble overshoot;

  set_emphasis (fm, AK_RF_EMPHASIS_NONE);
  ak_rf_receiver_detect (receiver, signal);
  overshoot = measure_overshoot (receiver);
  AK_DEBUG ("Sync overshoots by %.2f of its depth", overshoot);
  if (overshoot < 0.25)
    return AK_RF_EMPHASIS_NONE;
  return ak_rf_lines_per_frame (&receiver->lines) == 525 ? AK_RF_EMPHASIS_525
                                                         : AK_RF_EMPHASIS_625;
}

/* With positive AM, the sound carrier takes over during sync and so looks like
 * a sync pulse. But the power drops there, and that of FM does not. */
static gboolean
has_steady_power (const AkRfReceiver *receiver, const AkRfSignal *signal)
{
  gdouble tip, porch;

  ak_rf_receiver_sync_power (receiver, signal, &tip, &porch);
  return tip > 0.3 * porch && porch > 0.3 * tip;
}

static gboolean
find_fm_lines (AkRfReceiver *receiver, const AkRfSignal *signal)
{
  ak_rf_receiver_detect (receiver, signal);
  return (ak_rf_receiver_find_lines (receiver, signal, 1) ||
             ak_rf_receiver_find_lines (receiver, signal, -1)) &&
      fabs (receiver->lines.levels.depth) > 100e3 &&
      has_steady_power (receiver, signal);
}

/* A receiver's own filters keep the signal clear of the ends of the band, so 0
 * Hz is a good centre for real recordings. A generated signal may wrap around.
 */
static gboolean
try_centres (Fm *fm, const AkRfSignal *signal)
{
  AkRfDiscriminator *discriminator = &fm->discriminator;

  if (discriminator->band_filter)
    return find_fm_lines (&fm->parent, signal);
  discriminator->centre =
      ak_rf_discriminator_find_centre (discriminator, signal);
  if (find_fm_lines (&fm->parent, signal))
    return TRUE;
  if (discriminator->centre == 0)
    return FALSE;
  discriminator->centre = 0;
  return find_fm_lines (&fm->parent, signal);
}

static gboolean
fm_tune (AkRfReceiver *receiver, const AkRfSignal *signal)
{
  Fm *fm = (Fm *) receiver;
  AkRfEmphasis emphasis = receiver->settings.emphasis;

  /* De-emphasis only softens sync that has no emphasis, whereas the overshoots
   * of a picture that has it would hide the sync. */
  set_emphasis (fm, AK_RF_EMPHASIS_625);
  if (fm->discriminator.band_filter)
    ak_rf_receiver_detect (receiver, signal);
  update_spike (fm, signal);
  if (!try_centres (fm, signal))
    return FALSE;
  fm_follow (receiver, signal);
  set_emphasis (fm,
      emphasis == AK_RF_EMPHASIS_AUTO ? find_emphasis (fm, signal) : emphasis);
  /* If a setting spoils the sync, the levels found so far stay. */
  ak_rf_receiver_detect (receiver, signal);
  ak_rf_receiver_find_lines (
      receiver, signal, receiver->lines.levels.depth > 0 ? 1 : -1);
  fm_follow (receiver, signal);
  receiver->status.system = "FM";
  AK_DEBUG ("FM with blanking at %.0f Hz, a deviation of %.0f Hz, and %s",
      receiver->status.carrier_offset, receiver->status.deviation,
      receiver->status.emphasis == AK_RF_EMPHASIS_NONE ? "no emphasis"
                                                       : "emphasis");
  return TRUE;
}

const AkRfReceiverClass ak_rf_fm_class = { "fm", sizeof (Fm), fm_init, fm_clear,
  fm_tune, fm_detect, fm_follow };
