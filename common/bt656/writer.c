/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stream writer. */

#include "common/bt656/writer.h"

#include "common/bt656/code.h"
#include "common/bt656/kernels.h"

#include <string.h>

static gsize
sample_size (const AkWriter *writer)
{
  return writer->bus_width == 24 ? 3 : 2;
}

gsize
ak_writer_line_size (const AkWriter *writer)
{
  return writer->raster->samples * sample_size (writer);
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

static void
write_code (const AkWriter *writer, guint flags, guint8 *out)
{
  const guint8 words[AK_CODE_WORDS] = { 0xff, 0, 0, ak_code_encode (flags) };

  for (gsize i = 0; i < AK_CODE_WORDS; i++) {
    if (writer->bus_width == 24)
      memset (out + 3 * i, words[i], 3);
    else if (writer->bus_width == 16)
      out[2 * i + 1] = words[i];
    else
      out[i] = words[i];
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

void
ak_writer_write_line (const AkWriter *writer, guint line, AkPixels kind,
    const guint8 *pixels, guint8 *out)
{
  const AkRaster *raster = writer->raster;
  gsize active_size = raster->width * sample_size (writer);
  gsize blanking_size = ak_writer_line_size (writer) - active_size;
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
