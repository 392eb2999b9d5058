/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compares the readings of bytes in different sample formats.
 *
 * Sync alone cannot choose a format. The wrong sign, or floats that are read as
 * integers, act like a limiter, and FM can leave a limiter with cleaner sync
 * than it had. But every wrong reading distorts, which fills the valleys of the
 * spectrum. So the right one is the smoothest: the one whose spectrum is the
 * least flat. Unlike the step from one sample to the next, this also holds for
 * a carrier that is near half the sample rate. */

#include "common/rf/readings.h"

#include "common/cvbs/detect.h"
#include "common/log/log.h"
#include "common/rf/periodogram.h"
#include "common/rf/statistics.h"

#define AK_LOG_CATEGORY "rfdemod"

/* A spectrum that is flatter than this is white noise. */
#define MOST_FLATNESS 0.95

/* A reading is ruled out if it is this many times as rough as another. */
#define TO_RULE_OUT 1.2

typedef struct
{
  AkRfFormatInfo info;
  gdouble flatness; /* the floor as a share of the mean power */
  gdouble floor;
} Reading;

AkRfPlanes
ak_rf_bytes_load (AkRfBytes bytes, AkRfFormat format, gdouble rate)
{
  AkRfFormatInfo info = ak_rf_format_info (format);
  AkRfRates rates = ak_rf_rates (rate, info.is_iq);
  gsize count = ak_rf_survey_batches (&rates) * AK_RF_BATCH * rates.down;
  AkRfPlanes planes = ak_rf_planes_new (count, AK_RF_MARGIN * rates.down);

  planes.signal.count = MIN (count, ak_rf_format_samples (&info, bytes.size));
  ak_rf_samples_load (&info, bytes.data, &planes.signal);
  return planes;
}

static Reading
measure (AkRfBytes bytes, const AkRfFormatInfo *info, gdouble rate)
{
  AkRfPlanes planes = ak_rf_bytes_load (bytes, info->format, rate);
  const AkRfSignal *signal = &planes.signal;
  g_auto (AkRfPeriodogram) spectrum = ak_rf_periodogram_measure (signal, rate,
      ak_rf_mean (signal->re, signal->count) +
          I * ak_rf_mean (signal->im, signal->count));
  gdouble mean = ak_rf_mean (spectrum.bins, spectrum.size);
  Reading reading = { *info, .floor = ak_rf_periodogram_floor (&spectrum) };

  ak_rf_planes_clear (&planes);
  reading.flatness = mean > 0 ? reading.floor / mean : 1;
  AK_LOG ("As %s, the spectrum has a flatness of %.4f and a floor of %g",
      info->nick, reading.flatness, reading.floor);
  return reading;
}

/* Only readings of the same samples are compared. Two that differ in their sign
 * alone have one scale, so their floors tell more than their flatness. */
static gboolean
rules_out (const Reading *a, const Reading *b)
{
  if (a->info.group_size != b->info.group_size ||
      a->info.is_iq != b->info.is_iq)
    return FALSE;
  if (ak_detect_twin (a->info.component) == b->info.component)
    return TO_RULE_OUT * a->floor < b->floor;
  return TO_RULE_OUT * a->flatness < b->flatness;
}

static gboolean
is_likely (const Reading *reading, const Reading *all, guint count)
{
  for (guint i = 0; i < count; i++) {
    if (all[i].floor > 0 && rules_out (&all[i], reading))
      return FALSE;
  }
  return reading->flatness < MOST_FLATNESS;
}

static void
insert_by_flatness (Reading *readings, guint count, Reading reading)
{
  for (; count > 0 && readings[count - 1].flatness > reading.flatness; count--)
    readings[count] = readings[count - 1];
  readings[count] = reading;
}

AkRfFormatList
ak_rf_likely_formats (AkRfBytes bytes, gdouble rate, guint group_size)
{
  Reading readings[AK_RF_N_FORMATS];
  AkRfFormatList list = { 0 };
  AkRfFormatInfo info;
  guint count = 0;

  for (guint i = 0; ak_rf_format_nth (i, &info); i++) {
    if (!group_size || info.group_size == group_size)
      insert_by_flatness (readings, count++, measure (bytes, &info, rate));
  }
  for (guint i = 0; i < count; i++) {
    if (is_likely (&readings[i], readings, count))
      list.formats[list.count++] = readings[i].info.format;
  }
  return list;
}
