/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Holds the start of a stream until a carrier shows its sample format.
 *
 * Feed it until it has a format, and then give the bytes that it holds to a
 * demodulator. Of a long wait for the carrier it keeps only the end. The result
 * does not depend on how the input is divided. */

#pragma once

#include "common/rf/readings.h"

/* A sample of any format starts at each multiple of this offset. */
#define AK_RF_ANY_GROUP_SIZE 120

/* A block has as many bytes as this many surveys have samples. The format of a
 * carrier that is there from the start is found in the first block. */
#define AK_RF_FORMAT_SURVEYS 4

typedef struct
{
  AkRfFormat format; /* AK_RF_FORMAT_AUTO until it is found */
  guint8 *bytes; /* what is held */
  gsize size;
  guint64 dropped; /* the bytes before those */
  guint64 searched; /* the offset up to which no carrier was found */

  /*< private >*/
  AkRfSettings settings;
  gsize block, capacity;
  gsize wanted; /* the size at which the next try is due */
  guint64 failures; /* tries that have found nothing */
  AkRfFormat candidate; /* of the last try, for the next one to confirm */
} AkRfFormatSearch;

AkRfFormatSearch *ak_rf_format_search_new (const AkRfSettings *settings);
void ak_rf_format_search_free (AkRfFormatSearch *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkRfFormatSearch, ak_rf_format_search_free)

/* Returns how many bytes it took, which is all unless the format is found. */
gsize ak_rf_format_search_feed (
    AkRfFormatSearch *self, const guint8 *data, gsize size);

/* Makes a last try at the end of the input. */
void ak_rf_format_search_finish (AkRfFormatSearch *self);

/* A message for when there is no format, for g_free(). */
gchar *ak_rf_format_search_explain_silence (const AkRfFormatSearch *self);
