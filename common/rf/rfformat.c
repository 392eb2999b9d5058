/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sample formats of a carrier. */

#include "common/rf/rfformat.h"

#include "common/cvbs/samples.h"
#include "common/rf/rfkernels.h"

#include <math.h>
#include <string.h>

/* The samples that are converted at a time, so that they stay in the cache. */
#define CHUNK 1024

/* The converters of common/cvbs turn anything from this size up into 0. */
#define LARGEST_FLOAT 0x1p40

static const AkRfFormatInfo own_formats[] = {
  { AK_RF_FORMAT_LDS, "lds", "Four 10-bit samples packed in five bytes",
      AK_SAMPLE_S16LE, FALSE, 5, 4 },
  { AK_RF_FORMAT_CS8, "cs8", "IQ, signed 8 bits (HackRF)", AK_SAMPLE_S8, TRUE,
      2, 1 },
  { AK_RF_FORMAT_CU8, "cu8", "IQ, unsigned 8 bits (RTL-SDR)", AK_SAMPLE_U8,
      TRUE, 2, 1 },
  { AK_RF_FORMAT_CS16LE, "cs16le", "IQ, signed 16 bits, little-endian",
      AK_SAMPLE_S16LE, TRUE, 4, 1 },
  { AK_RF_FORMAT_CF32LE, "cf32le", "IQ, 32-bit floats, little-endian",
      AK_SAMPLE_F32LE, TRUE, 8, 1 },
};

G_STATIC_ASSERT (
    AK_RF_N_FORMATS == AK_N_SAMPLE_FORMATS + G_N_ELEMENTS (own_formats));

AkRfFormatInfo
ak_rf_format_info (AkRfFormat format)
{
  const AkSampleInfo *real;

  if (format >= AK_RF_FORMAT_LDS)
    return own_formats[format - AK_RF_FORMAT_LDS];
  real = ak_sample_info ((AkSampleFormat) format);
  return (AkRfFormatInfo){ format, real->nick, real->description,
    (AkSampleFormat) format, FALSE, real->size, 1 };
}

gboolean
ak_rf_format_nth (guint index, AkRfFormatInfo *info)
{
  if (index >= AK_RF_N_FORMATS)
    return FALSE;
  *info = index < AK_N_SAMPLE_FORMATS
      ? ak_rf_format_info (index)
      : own_formats[index - AK_N_SAMPLE_FORMATS];
  return TRUE;
}

/* The highest bit comes first, and 512 is the middle of the range. */
static void
unpack_lds (gint16 *words, const guint8 *bytes, gsize count)
{
  for (gsize i = 0; i < count; i += 4, bytes += 5) {
    words[i] = ((bytes[0] << 2 | bytes[1] >> 6) - 512) * 64;
    words[i + 1] = (((bytes[1] & 0x3f) << 4 | bytes[2] >> 4) - 512) * 64;
    words[i + 2] = (((bytes[2] & 0x0f) << 6 | bytes[3] >> 2) - 512) * 64;
    words[i + 3] = (((bytes[3] & 0x03) << 8 | bytes[4]) - 512) * 64;
  }
}

static gboolean
value_is_invalid (AkSampleFormat format, const guint8 *bytes, gsize index)
{
  if (format == AK_SAMPLE_F32LE)
    return !(fabsf (((const gfloat *) bytes)[index]) < LARGEST_FLOAT);
  return format == AK_SAMPLE_F64LE &&
      !(fabs (((const gdouble *) bytes)[index]) < LARGEST_FLOAT);
}

gboolean
ak_rf_sample_is_invalid (
    const AkRfFormatInfo *info, const guint8 *bytes, gsize index)
{
  if (!info->is_iq)
    return value_is_invalid (info->component, bytes, index);
  return value_is_invalid (info->component, bytes, 2 * index) ||
      value_is_invalid (info->component, bytes, 2 * index + 1);
}

static gboolean
has_invalid (AkSampleFormat format, const guint8 *bytes,
    const gfloat *converted, gsize count)
{
  if (format == AK_SAMPLE_F32LE)
    return memcmp (bytes, converted, count * sizeof *converted) != 0;
  for (gsize i = 0; format == AK_SAMPLE_F64LE && i < count; i++) {
    if (value_is_invalid (format, bytes, i))
      return TRUE;
  }
  return FALSE;
}

static gboolean
load_chunk (
    const AkRfFormatInfo *info, const guint8 *bytes, const AkRfSignal *out)
{
  const AkSampleInfo *component = ak_sample_info (info->component);
  const AkRfKernels *kernels = ak_rf_kernels ();
  gsize n_values = out->count * (info->is_iq ? 2 : 1);
  gfloat scale = 1 / component->half_range;
  union
  {
    gint16 words[2 * CHUNK];
    gfloat floats[2 * CHUNK];
  } values;

  if (info->format == AK_RF_FORMAT_LDS)
    unpack_lds (values.words, bytes, n_values);
  else
    component->convert (&values, bytes, n_values);
  if (ak_sample_item_size (info->component) == sizeof (gint16)) {
    kernels->load_words (out, values.words, info->is_iq, scale);
    return FALSE;
  }
  kernels->load_floats (out, values.floats, info->is_iq, scale);
  return has_invalid (info->component, bytes, values.floats, n_values);
}

gboolean
ak_rf_samples_load (
    const AkRfFormatInfo *info, const guint8 *bytes, const AkRfSignal *out)
{
  gboolean invalid = FALSE;

  for (gsize i = 0; i < out->count; i += CHUNK) {
    AkRfSignal chunk = ak_rf_signal_at (out, i, MIN (CHUNK, out->count - i));

    invalid |= load_chunk (info, bytes + ak_rf_format_bytes (info, i), &chunk);
  }
  return invalid;
}
