/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The frame encoder. */

#include "common/bt656/encoder.h"

#include "common/bt656/kernels.h"
#include "common/bt656/unpack.h"
#include "common/bt656/v210.h"
#include "common/raster/resample.h"
#include "common/vbi/draw.h"

#include <string.h>

#define NO_ROW (-1)

/* The stream sends its first field first. If the input's rows have the other
 * field order than the region's, the picture moves by a row, which keeps its
 * fields in their order in time: up if it is bottom field first, else down. */
static gint
row_shift (const AkEncoder *encoder, AkFieldOrder order)
{
  const AkRaster *raster = encoder->writer.raster;

  if (raster->n_fields == 1 ||
      ak_region_is_every_line (raster, encoder->region))
    return 0;
  if (ak_region_is_bottom_first (raster, encoder->region))
    return order == AK_FIELD_ORDER_TOP_FIRST ? -1 : 0;
  return order == AK_FIELD_ORDER_BOTTOM_FIRST;
}

/* Sets the input's row for each line number. The row that a shift leaves empty
 * repeats the nearest of its field. */
static void
assign_rows (const AkEncoder *encoder, AkFieldOrder order, gint *rows)
{
  const AkRaster *raster = encoder->writer.raster;
  gint height = ak_region_height (raster, encoder->region);
  gint shift = row_shift (encoder, order);

  for (guint line = 0; line <= raster->lines; line++)
    rows[line] = NO_ROW;
  for (gint row = 0; row < height; row++)
    rows[ak_region_line_of_row (raster, encoder->region, row)] =
        row + shift >= 0 && row + shift < height ? row + shift : row - shift;
}

static AkPixels
kind_of_pixels (const AkEncoder *encoder)
{
  if (encoder->format == AK_ENCODER_UYVY)
    return AK_PIXELS_UYVY;
  return encoder->format == AK_ENCODER_RGB ? AK_PIXELS_RGB : AK_PIXELS_UYVY10;
}

static gconstpointer
row_of_plane (const AkEncoderInput *input, guint plane, gint row)
{
  return input->planes[plane] + (gssize) row * input->strides[plane];
}

/* Copies a row of the input to @dest, in the kind of pixels that is written. */
static void
read_row (const AkEncoder *encoder, const AkEncoderInput *input, gint row,
    AkLineBuffer *dest)
{
  gsize width = encoder->writer.raster->width;
  gsize size = width * (encoder->format == AK_ENCODER_RGB ? 3 : 2);

  if (encoder->format == AK_ENCODER_V210) {
    ak_v210_unpack (dest->words, row_of_plane (input, 0, row), width);
  } else if (encoder->format == AK_ENCODER_I422_10LE) {
    ak_orc_planes_to_uyvy10 (dest->words, row_of_plane (input, 0, row),
        row_of_plane (input, 1, row), row_of_plane (input, 2, row), width / 2);
    for (gsize i = 0; G_BYTE_ORDER == G_BIG_ENDIAN && i < size; i++)
      dest->words[i] = GUINT16_FROM_LE (dest->words[i]);
  } else {
    memcpy (dest->data, row_of_plane (input, 0, row), size);
    for (gsize i = 0; encoder->full_range && i < size; i++)
      dest->data[i] = AK_BLACK + (dest->data[i] * 219 + 127) / 255;
  }
}

static void
overlay_luma (AkPixels kind, const guint8 *luma, gsize count, AkLineBuffer *row)
{
  for (gsize x = 0; x < count; x++) {
    if (kind == AK_PIXELS_RGB) {
      memset (row->data + 3 * x, luma[x], 3);
    } else if (kind == AK_PIXELS_UYVY10) {
      row->words[2 * x] = AK_NO_CHROMA << 2;
      row->words[2 * x + 1] = luma[x] << 2;
    } else {
      row->data[2 * x] = AK_NO_CHROMA;
      row->data[2 * x + 1] = luma[x];
    }
  }
}

/* Fills @luma, of the raster's width, with the data that @line carries, or with
 * the line that was given unless it @has_row. Returns how many samples count.
 */
static guint
draw_vbi (const AkRaster *raster, const AkEncoderInput *input, guint line,
    gboolean has_row, guint8 *luma)
{
  guint8 drawing[AK_WIDTH];
  const guint8 *source = drawing;
  guint drawn = 0;

  if (ak_raster_is_vbi (raster, line)) {
    memset (drawing, AK_BLACK, sizeof drawing);
    drawn = ak_vbi_draw_line (raster->scan, line, &input->words, drawing);
    if (!drawn)
      drawn =
          ak_vbi_draw_records (raster->scan, line, &input->records, drawing);
  }
  if (!drawn && !has_row && line <= AK_MAX_LINES && input->vbi_lines[line]) {
    source = input->vbi_lines[line];
    drawn = AK_WIDTH;
  }
  if (!drawn)
    return 0;
  if (raster->width == AK_WIDTH || raster->size != AK_SIZE_601) {
    memcpy (luma, source, AK_WIDTH);
    return drawn;
  }
  ak_raster_line_from_601 (raster, source, luma);
  return drawn == AK_WIDTH ? raster->width
                           : ak_raster_sample_from_601 (raster, drawn);
}

static void
write_line (const AkEncoder *encoder, const AkEncoderInput *input, guint line,
    gint row, guint8 *out)
{
  const AkWriter *writer = &encoder->writer;
  AkPixels kind = kind_of_pixels (encoder);
  guint8 luma[AK_MAX_WIDTH];
  guint drawn = draw_vbi (writer->raster, input, line, row != NO_ROW, luma);
  AkLineBuffer edited;

  if (row == NO_ROW) {
    ak_writer_write_line (
        writer, line, drawn ? AK_PIXELS_LUMA : AK_PIXELS_BLACK, luma, out);
  } else if (drawn || encoder->full_range || kind == AK_PIXELS_UYVY10) {
    read_row (encoder, input, row, &edited);
    overlay_luma (kind, luma, drawn, &edited);
    ak_writer_write_line (writer, line, kind, edited.data, out);
  } else {
    ak_writer_write_line (
        writer, line, kind, row_of_plane (input, 0, row), out);
  }
}

void
ak_encoder_write_frame (
    const AkEncoder *encoder, const AkEncoderInput *input, guint8 *out)
{
  gint rows[AK_MAX_RASTER_LINES + 1];

  assign_rows (encoder, input->field_order, rows);
  for (guint line = 1; line <= encoder->writer.raster->lines;
       line++, out += ak_writer_line_size (&encoder->writer))
    write_line (encoder, input, line, rows[line], out);
}
