/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The frame encoder. */

#include "common/bt656/encoder.h"

#include "common/vbi/draw.h"

#include <string.h>

/* A picture that has its bottom field first moves up a row, which keeps its
 * fields in their order in time. */
static void
assign_rows (const AkEncoder *encoder, const AkEncoderInput *input,
    const guint8 *rows[AK_MAX_LINES + 1])
{
  const AkRaster *raster = encoder->writer.raster;
  guint height = ak_region_height (raster, encoder->region);
  guint shift =
      input->bottom_first && raster->n_fields == 2 && height == raster->height;

  for (guint row = 0; row < height; row++) {
    guint source = row + shift < height ? row + shift : row - 1;

    rows[ak_region_line_of_row (raster, encoder->region, row)] =
        input->pixels + (gssize) source * input->stride;
  }
}

static void
copy_pixels (const AkEncoder *encoder, const guint8 *pixels, guint8 *dest)
{
  gsize size = encoder->writer.raster->width * (encoder->rgb ? 3 : 2);

  memcpy (dest, pixels, size);
  for (gsize i = 0; encoder->full_range && i < size; i++)
    dest[i] = AK_BLACK + (dest[i] * 219 + 127) / 255;
}

static void
overlay_luma (
    const AkEncoder *encoder, const guint8 *luma, gsize count, guint8 *pixels)
{
  for (gsize x = 0; x < count; x++) {
    if (encoder->rgb) {
      memset (pixels + 3 * x, luma[x], 3);
    } else {
      pixels[2 * x] = AK_NO_CHROMA;
      pixels[2 * x + 1] = luma[x];
    }
  }
}

static void
write_line (const AkEncoder *encoder, const AkEncoderInput *input, guint line,
    const guint8 *pixels, guint8 *out)
{
  const AkRaster *raster = encoder->writer.raster;
  guint8 luma[AK_WIDTH], edited[3 * AK_WIDTH];
  guint drawn = 0;

  if (ak_raster_is_vbi (raster, line)) {
    memset (luma, AK_BLACK, sizeof luma);
    drawn = ak_vbi_draw_line (raster->scan, line, &input->words, luma);
  }
  if (!pixels) {
    const guint8 *samples = drawn ? luma : input->vbi_lines[line];

    ak_writer_write_line (&encoder->writer, line,
        samples ? AK_PIXELS_LUMA : AK_PIXELS_BLACK, samples, out);
    return;
  }
  if (drawn || encoder->full_range) {
    copy_pixels (encoder, pixels, edited);
    overlay_luma (encoder, luma, drawn, edited);
    pixels = edited;
  }
  ak_writer_write_line (&encoder->writer, line,
      encoder->rgb ? AK_PIXELS_RGB : AK_PIXELS_UYVY, pixels, out);
}

void
ak_encoder_write_frame (
    const AkEncoder *encoder, const AkEncoderInput *input, guint8 *out)
{
  const guint8 *rows[AK_MAX_LINES + 1] = { NULL };

  assign_rows (encoder, input, rows);
  for (guint line = 1; line <= encoder->writer.raster->lines;
       line++, out += ak_writer_line_size (&encoder->writer))
    write_line (encoder, input, line, rows[line], out);
}
