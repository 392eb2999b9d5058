/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stream writer. A ten-bit line is written as bytes first and then widened,
 * so both depths share one layout of blanking and timing codes. */

#include "common/bt656/writer.h"

#include "common/bt656/code.h"
#include "common/bt656/kernels.h"

#include <string.h>

static gsize
sample_size (const AkWriter *writer)
{
  return writer->bus_width == 24 ? 3 : 2;
}

static gsize
words_in_line (const AkWriter *writer)
{
  return writer->raster->samples * sample_size (writer);
}

gsize
ak_writer_line_size (const AkWriter *writer)
{
  return words_in_line (writer) * (writer->bit_depth == 10 ? 2 : 1);
}

gsize
ak_writer_frame_size (const AkWriter *writer)
{
  return writer->raster->lines * ak_writer_line_size (writer);
}

static void
write_black (const AkWriter *writer, guint8 *out, gsize size)
{
  if (writer->bus_width == 24)
    memset (out, AK_BLACK, size);
  else
    ak_orc_fill_16 (
        out, GUINT16_TO_LE (AK_BLACK << 8 | AK_NO_CHROMA), size / 2);
}

/* The chips put the codes of a 16-bit bus on the luma lane alone. BT.1120,
 * which covers ten bits and high definition, has them on both. */
static gboolean
has_codes_on_every_lane (const AkWriter *writer)
{
  return writer->bus_width == 24 ||
      (writer->bus_width == 16 &&
          (writer->bit_depth == 10 || writer->raster->lines > AK_MAX_LINES));
}

static void
write_code (const AkWriter *writer, guint flags, guint8 *out)
{
  const guint8 words[AK_CODE_WORDS] = { 0xff, 0, 0, ak_code_encode (flags) };
  gsize lanes = writer->bus_width / 8;

  for (gsize i = 0; i < AK_CODE_WORDS; i++, out += lanes) {
    if (has_codes_on_every_lane (writer))
      memset (out, words[i], lanes);
    else
      out[lanes - 1] = words[i];
  }
}

static void
write_luma (const AkWriter *writer, const guint8 *luma, guint8 *out)
{
  for (gsize x = 0; x < writer->raster->width; x++) {
    if (writer->bus_width == 24) {
      memset (out + 3 * x, luma[x], 3);
    } else {
      out[2 * x] = AK_NO_CHROMA;
      out[2 * x + 1] = luma[x];
    }
  }
}

static inline guint8
add_scaled (gint luma, gint difference)
{
  gint value = luma + ((difference + 512) >> 10);

  return CLAMP (value, 0, 255);
}

/* BT.601's matrix between studio ranges, in units of 1/1024. */
static void
convert_uyvy_to_gbr (const guint8 *uyvy, gsize width, guint8 *out)
{
  for (gsize x = 0; x < width; x++, out += 3) {
    const guint8 *pair = uyvy + x / 2 * 4;
    gint luma = uyvy[2 * x + 1];
    gint cb = pair[0] - AK_NO_CHROMA, cr = pair[2] - AK_NO_CHROMA;

    out[0] = add_scaled (luma, -345 * cb - 715 * cr);
    out[1] = add_scaled (luma, 1774 * cb);
    out[2] = add_scaled (luma, 1404 * cr);
  }
}

static void
convert_rgb_to_gbr (const guint8 *rgb, gsize width, guint8 *out)
{
  for (gsize x = 0; x < width; x++, rgb += 3, out += 3) {
    out[0] = rgb[1];
    out[1] = rgb[2];
    out[2] = rgb[0];
  }
}

static void
write_8_bits (const AkWriter *writer, guint line, AkPixels kind,
    const guint8 *pixels, guint8 *out)
{
  const AkRaster *raster = writer->raster;
  gsize active_size = raster->width * sample_size (writer);
  gsize blanking_size = words_in_line (writer) - active_size;
  guint8 *active = out + blanking_size;
  guint flags = (ak_raster_f_bit (raster, line) ? AK_CODE_F : 0) |
      (ak_raster_v_bit (raster, line) ? AK_CODE_V : 0);

  write_black (writer, out, blanking_size);
  if (kind == AK_PIXELS_BLACK)
    write_black (writer, active, active_size);
  else if (kind == AK_PIXELS_LUMA)
    write_luma (writer, pixels, active);
  else if (kind == AK_PIXELS_RGB)
    convert_rgb_to_gbr (pixels, raster->width, active);
  else if (writer->bus_width == 24)
    convert_uyvy_to_gbr (pixels, raster->width, active);
  else
    memcpy (active, pixels, active_size);

  if (writer->omit_codes)
    return;
  ak_orc_clear_of_codes (active, active_size);
  write_code (writer, flags | AK_CODE_H, out);
  write_code (writer, flags, active - AK_CODE_WORDS * writer->bus_width / 8);
}

static void
write_10_bits (const AkWriter *writer, guint line, AkPixels kind,
    gconstpointer pixels, guint16 *out)
{
  gboolean deep = kind == AK_PIXELS_UYVY10;
  gsize total = words_in_line (writer), active = 2 * writer->raster->width;
  gsize blanking = total - active, lanes = writer->bus_width / 8;
  _Alignas(16) guint8 bytes[2 * AK_MAX_SAMPLES];

  write_8_bits (writer, line, deep ? AK_PIXELS_BLACK : kind, pixels, bytes);
  ak_orc_widen_to_10_bits (out, bytes, deep ? blanking : total);
  if (deep)
    ak_orc_clamp_words (out + blanking, pixels, writer->omit_codes ? 0 : 4,
        writer->omit_codes ? 1023 : 1019, active);
  /* The first word of a code is all ones in ten bits too. */
  for (gsize lane = 0; !writer->omit_codes && lane < lanes; lane++)
    out[lane] = out[blanking - AK_CODE_WORDS * lanes + lane] = 0x3ff;
  for (gsize i = 0; G_BYTE_ORDER == G_BIG_ENDIAN && i < total; i++)
    out[i] = GUINT16_TO_LE (out[i]);
}

void
ak_writer_write_line (const AkWriter *writer, guint line, AkPixels kind,
    gconstpointer pixels, guint8 *out)
{
  _Alignas(16) guint8 narrowed[2 * AK_MAX_WIDTH];

  if (writer->bit_depth == 10) {
    g_return_if_fail (writer->bus_width != 24);
    write_10_bits (writer, line, kind, pixels, (gpointer) out);
  } else if (kind == AK_PIXELS_UYVY10) {
    ak_orc_top_of_10_bits (narrowed, pixels, 2 * writer->raster->width);
    write_8_bits (writer, line, AK_PIXELS_UYVY, narrowed, out);
  } else {
    write_8_bits (writer, line, kind, pixels, out);
  }
}
