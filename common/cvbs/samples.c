/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of sample formats. */

#include "common/cvbs/samples.h"

#include "common/cvbs/samples-orc.h"

#include <string.h>

static void
samples_from_s16 (void *out, const void *in, gint count)
{
  memcpy (out, in, count * sizeof (gint16));
}

/* ORC has no 3-byte element. */
static void
samples_from_s24 (void *out, const void *in, gint count)
{
  const guint8 *bytes = in;
  gfloat *floats = out;

  for (gint i = 0; i < count; i++, bytes += 3)
    floats[i] = (gfloat) (bytes[0] + 256 * bytes[1] + 65536 * (gint8) bytes[2]);
}

const AkSampleInfo *
ak_sample_info (AkSampleFormat format)
{
  static const AkSampleInfo formats[] = {
    [AK_SAMPLE_S16LE] = { "s16le", "Signed 16 bits, little-endian", 2, 0x1p15,
        samples_from_s16 },
    [AK_SAMPLE_U8] = { "u8", "Unsigned 8 bits", 1, 128,
        ak_orc_samples_from_u8 },
    [AK_SAMPLE_S8] = { "s8", "Signed 8 bits", 1, 128, ak_orc_samples_from_s8 },
    [AK_SAMPLE_U16LE] = { "u16le", "Unsigned 16 bits, little-endian", 2, 0x1p15,
        ak_orc_samples_from_u16 },
    [AK_SAMPLE_F32LE] = { "f32le", "32-bit floats, little-endian", 4, 1,
        ak_orc_samples_from_f32 },
    [AK_SAMPLE_S16BE] = { "s16be", "Signed 16 bits, big-endian", 2, 0x1p15,
        ak_orc_samples_from_s16be },
    [AK_SAMPLE_F64LE] = { "f64le", "64-bit floats, little-endian", 8, 1,
        ak_orc_samples_from_f64 },
    [AK_SAMPLE_S24LE] = { "s24le", "Signed 24 bits in 3 bytes, little-endian",
        3, 0x1p23, samples_from_s24 },
    [AK_SAMPLE_S24_32LE] = { "s24_32le",
        "Signed 24 bits in the low 3 of 4 bytes, little-endian", 4, 0x1p23,
        ak_orc_samples_from_s24_32 },
    [AK_SAMPLE_S32LE] = { "s32le", "Signed 32 bits, little-endian", 4, 0x1p31,
        ak_orc_samples_from_s32 },
    [AK_SAMPLE_AUTO] = { "auto", "Detected from the samples", 2, 0x1p15,
        samples_from_s16 },
  };

  return &formats[format];
}

gsize
ak_sample_item_size (AkSampleFormat format)
{
  return ak_sample_info (format)->size > sizeof (gint16) ? sizeof (gfloat)
                                                         : sizeof (gint16);
}

gsize
ak_sampling_stride (const AkSampling *sampling)
{
  return ak_sample_info (sampling->format)->size * sampling->connection;
}
