/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The search for the sample format.
 *
 * Trying every format takes longer than a block lasts. So the tries grow
 * further apart, and each looks at the newest block only. The blocks between
 * them are held, so that the start of the carrier is not lost. */

#include "common/rf/formatsearch.h"

#include "common/log/log.h"
#include "common/rf/survey.h"

#include <string.h>

#define AK_LOG_CATEGORY "rfdemod"

/* The tries are at most this far apart. */
#define MOST_BLOCKS 16
#define MOST_BYTES (gsize) (12 << 20)

/* Other settings are tried too, in one of this many tries. */
#define DIAGNOSIS_INTERVAL 8

AkRfFormatSearch *
ak_rf_format_search_new (const AkRfSettings *settings)
{
  AkRfFormatSearch *self = g_new0 (AkRfFormatSearch, 1);
  AkRfRates rates = ak_rf_rates (settings->rate, TRUE);
  gsize block = (gsize) AK_RF_FORMAT_SURVEYS * ak_rf_survey_batches (&rates) *
      AK_RF_BATCH * rates.down;

  self->settings = *settings;
  self->format = self->candidate = AK_RF_FORMAT_AUTO;
  self->block = self->wanted = block - block % AK_RF_ANY_GROUP_SIZE;
  self->capacity =
      self->block * (CLAMP (MOST_BYTES / block, 1, MOST_BLOCKS) + 2);
  self->bytes = g_malloc (self->capacity);
  return self;
}

void
ak_rf_format_search_free (AkRfFormatSearch *self)
{
  g_free (self->bytes);
  g_free (self);
}

static AkRfBytes
newest_block (const AkRfFormatSearch *self)
{
  gsize first = self->size - MIN (self->size, self->block);

  first -= first % AK_RF_ANY_GROUP_SIZE;
  return (AkRfBytes){ self->bytes + first, self->size - first };
}

static void
keep_newest_block (AkRfFormatSearch *self)
{
  AkRfBytes newest = newest_block (self);

  self->dropped += self->size - newest.size;
  self->size = newest.size;
  memmove (self->bytes, newest.data, newest.size);
}

/* Each wait doubles what is held. One block of room is left to confirm in. */
static void
plan_next_try (AkRfFormatSearch *self)
{
  gsize most = self->capacity - self->block;

  self->failures++;
  self->searched = self->dropped + self->size;
  self->wanted = MIN (2 * self->size, most);
  if (self->size >= most)
    keep_newest_block (self);
}

static void
settle (AkRfFormatSearch *self, AkRfFormat format)
{
  self->format = format;
  AK_DEBUG ("The format is %s, after %" G_GUINT64_FORMAT " bytes",
      ak_rf_format_info (format).nick, self->dropped + self->size);
}

/* A format that gives video only with other settings is taken too, since the
 * demodulator then names them. It does so soonest without the lead-in. */
static AkRfFormat
try_other_settings (AkRfFormatSearch *self, const AkRfFormatList *likely)
{
  AkRfFormat format = ak_rf_search_format_with_mistake (
      &self->settings, newest_block (self), likely);

  if (format != AK_RF_FORMAT_AUTO && self->size > 2 * self->block)
    keep_newest_block (self);
  return format;
}

/* A carrier that begins within a block can favour a wrong format. So unless the
 * choice is clear, the next block, which is all signal, has the last word. */
static void
try_newest_block (AkRfFormatSearch *self, gboolean is_last)
{
  gboolean has_candidate = self->candidate != AK_RF_FORMAT_AUTO;
  AkRfBytes block = newest_block (self);
  AkRfFormatList likely = ak_rf_likely_formats (block, self->settings.rate, 0);
  AkRfFormat format = ak_rf_search_format (&self->settings, block, &likely);
  /* The cleanest sync and the smoothest reading agree. */
  gboolean is_clear =
      format != AK_RF_FORMAT_AUTO && format == likely.formats[0];

  if (format == AK_RF_FORMAT_AUTO && has_candidate)
    format = self->candidate;
  if (format == AK_RF_FORMAT_AUTO &&
      (is_last || self->failures % DIAGNOSIS_INTERVAL == 0))
    format = try_other_settings (self, &likely);
  if (format == AK_RF_FORMAT_AUTO) {
    plan_next_try (self);
  } else if (is_clear || has_candidate || is_last) {
    settle (self, format);
  } else {
    self->candidate = format;
    self->wanted = self->size + self->block;
  }
}

gsize
ak_rf_format_search_feed (
    AkRfFormatSearch *self, const guint8 *data, gsize size)
{
  gsize done = 0;

  while (done < size && self->format == AK_RF_FORMAT_AUTO) {
    gsize taken = MIN (size - done, self->wanted - self->size);

    memcpy (self->bytes + self->size, data + done, taken);
    self->size += taken;
    done += taken;
    if (self->size == self->wanted)
      try_newest_block (self, FALSE);
  }
  return done;
}

void
ak_rf_format_search_finish (AkRfFormatSearch *self)
{
  try_newest_block (self, TRUE);
}

/* Whether the bytes only repeat themselves, as zeros and NaNs do. */
static gboolean
is_constant (AkRfBytes bytes)
{
  return memcmp (bytes.data, bytes.data + AK_RF_ANY_GROUP_SIZE,
             bytes.size - AK_RF_ANY_GROUP_SIZE) == 0;
}

gchar *
ak_rf_format_search_explain_silence (const AkRfFormatSearch *self)
{
  if (self->size < self->block / AK_RF_FORMAT_SURVEYS)
    return g_strdup ("No carrier was found, since there are too few samples.");
  if (is_constant (newest_block (self)))
    return g_strdup ("No carrier was found: the samples are all zero, constant "
                     "or invalid. Check the receiver.");
  return g_strdup_printf (
      "No carrier with video was found in any sample format. Check the "
      "receiver's frequency and gain, and modulation%s.",
      self->settings.carrier_offset != 0 ? ", sample-rate and carrier-offset"
                                         : " and sample-rate");
}
