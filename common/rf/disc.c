/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recorded FM. A recording format is a row of a table. Each row is tried in
 * turn, and fits if its filters give sync at the row's frequency. */

#include "common/rf/disc.h"

#include "common/log/log.h"
#include "common/rf/discriminator.h"

#include <math.h>
#include <string.h>

#define AK_LOG_CATEGORY "rfdemod"

#define WIDEST_BAND 12e6

/* Shares of the carrier's mean power. It is lost below the first. Bright detail
 * can take it below the second, so there the frequency must be wild too. */
#define LOST_POWER 0.015f
#define WEAK_POWER 0.15f
#define WILD_OFFSET 4.5e6

typedef struct
{
  const gchar *name;
  gdouble line_rate;
  gdouble tip, blanking, white; /* Hz */
  AkRfBand band; /* above the sound; the tilt makes up for the optics */
  AkRfVideoShape video;
} Recording;

static const Recording recordings[] = {
  { "NTSC LaserDisc", 15734.27, 7.614e6, 8.1e6, 9.314e6,
      { 3.6e6, 14e6, 0.6e6, 0.75 }, { 320e-9, 120e-9, 4.7e6, 1.2e6 } },
  { "PAL LaserDisc", 15625, 6.757e6, 7.1e6, 7.9e6, { 2.2e6, 14e6, 0.6e6, 0.5 },
      { 400e-9, 100e-9, 5.4e6, 1.2e6 } },
};

typedef struct
{
  AkRfReceiver parent;
  AkRfDiscriminator discriminator;
  gfloat *powers;
  guint8 dropouts[AK_RF_BATCH];
} Disc;

static void
disc_init (AkRfReceiver *receiver)
{
  Disc *disc = (Disc *) receiver;

  ak_rf_discriminator_init (
      &disc->discriminator, &receiver->rates, WIDEST_BAND);
  disc->powers = g_new (gfloat, disc->discriminator.band.signal.count);
}

static void
disc_clear (AkRfReceiver *receiver)
{
  Disc *disc = (Disc *) receiver;

  ak_rf_discriminator_clear (&disc->discriminator);
  g_free (disc->powers);
}

static gboolean
any_below (const gfloat *values, gfloat limit)
{
  gint count = 0;

  for (gsize i = 0; i < AK_MAX_LANES; i++)
    count += values[i] < limit;
  return count > 0;
}

static gboolean
is_lost (const Disc *disc, gsize index, gfloat mean_power)
{
  return disc->powers[index] < LOST_POWER * mean_power ||
      (disc->powers[index] < WEAK_POWER * mean_power &&
          fabs (ak_rf_discriminator_offset (&disc->discriminator, index)) >
              WILD_OFFSET);
}

static void
find_dropouts (Disc *disc)
{
  const AkRfSignal *band = &disc->discriminator.band.signal;
  gsize in_step = band->count / AK_RF_BATCH;
  gfloat mean = ak_rf_kernels ()->power (band, disc->powers) / band->count;

  if (disc->parent.dropouts)
    memset (disc->dropouts, 0, sizeof disc->dropouts);
  disc->parent.dropouts = NULL;
  for (gsize first = 0; first < band->count; first += AK_MAX_LANES) {
    if (!any_below (disc->powers + first, WEAK_POWER * mean))
      continue;
    for (gsize i = first; i < first + AK_MAX_LANES; i++) {
      if (is_lost (disc, i, mean)) {
        disc->dropouts[i / in_step] = TRUE;
        disc->parent.dropouts = disc->dropouts;
      }
    }
  }
}

static void
disc_detect (AkRfReceiver *receiver, const AkRfSignal *batch, gfloat *video)
{
  Disc *disc = (Disc *) receiver;

  ak_rf_discriminator_run (&disc->discriminator, batch, video);
  find_dropouts (disc);
}

static void
disc_follow (AkRfReceiver *receiver, const AkRfSignal *signal)
{
  const AkRfLevels *levels = &receiver->lines.levels;

  receiver->status.carrier_offset = levels->tip + levels->depth;
}

/* The speed of the disc and an error in the sample rate scale every frequency
 * alike, so the levels are compared in cycles a line. */
static gboolean
try_recording (Disc *disc, const AkRfSignal *signal, const Recording *recording)
{
  AkRfReceiver *receiver = &disc->parent;
  const AkRfLines *lines = &receiver->lines;
  gdouble depth = recording->blanking - recording->tip, speed;
  AkRfBand band = recording->band;

  band.high = MIN (band.high, receiver->rates.input / 2 - band.edge_width);
  ak_rf_discriminator_set_band (&disc->discriminator, &band);
  ak_rf_discriminator_set_video (&disc->discriminator, &recording->video);
  disc->discriminator.centre = (recording->tip + recording->white) / 2;
  ak_rf_receiver_detect (receiver, signal);
  if (!ak_rf_receiver_find_lines (receiver, signal, 1))
    return FALSE;
  speed = lines->line_rate / recording->line_rate;
  return fabs (lines->levels.tip / speed - recording->tip) < 0.8 * depth &&
      fabs (lines->levels.depth / speed - depth) < 0.5 * depth;
}

static gboolean
disc_tune (AkRfReceiver *receiver, const AkRfSignal *signal)
{
  for (gsize i = 0; i < G_N_ELEMENTS (recordings); i++) {
    const Recording *recording = &recordings[i];

    if (receiver->rates.input < 2 * recording->white ||
        !try_recording ((Disc *) receiver, signal, recording))
      continue;
    disc_follow (receiver, signal);
    receiver->status.system = recording->name;
    receiver->status.deviation = recording->white - recording->tip;
    AK_DEBUG ("%s, with sync at %.0f Hz", recording->name,
        receiver->lines.levels.tip);
    return TRUE;
  }
  return FALSE;
}

const AkRfReceiverClass ak_rf_disc_class = { "laserdisc", sizeof (Disc),
  disc_init, disc_clear, disc_tune, disc_detect, disc_follow };
