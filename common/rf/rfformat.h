/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sample formats of a carrier, and their conversion to floats. */

#pragma once

#include "common/rf/batch.h"

typedef struct
{
  AkRfFormat format;
  const gchar *nick, *description;
  AkSampleFormat component; /* of each I, Q or unpacked value */
  gboolean is_iq;
  /* A group is the fewest whole bytes that hold whole samples. */
  guint group_size, group_samples;
} AkRfFormatInfo;

AkRfFormatInfo ak_rf_format_info (AkRfFormat format);

#define AK_RF_N_FORMATS (AK_N_SAMPLE_FORMATS + 5)

/* Goes through every format but auto. Returns FALSE after the last. */
gboolean ak_rf_format_nth (guint index, AkRfFormatInfo *info);

static inline AkRfRates
ak_rf_rates_of (const AkRfSettings *settings)
{
  return ak_rf_rates (
      settings->rate, ak_rf_format_info (settings->format).is_iq);
}

static inline guint64
ak_rf_format_bytes (const AkRfFormatInfo *info, guint64 samples)
{
  return samples / info->group_samples * info->group_size;
}

static inline guint64
ak_rf_format_samples (const AkRfFormatInfo *info, guint64 bytes)
{
  return bytes / info->group_size * info->group_samples;
}

/* Fills @out from @bytes, which are aligned for the format. Full scale becomes
 * 1. NaNs and infinities become 0, and the result is TRUE if there were any. */
gboolean ak_rf_samples_load (
    const AkRfFormatInfo *info, const guint8 *bytes, const AkRfSignal *out);

/* Whether sample @index of @bytes is one of those. */
gboolean ak_rf_sample_is_invalid (
    const AkRfFormatInfo *info, const guint8 *bytes, gsize index);
