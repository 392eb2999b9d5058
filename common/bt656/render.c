/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Rendering. */

#include "common/bt656/render.h"

#include "common/bt656/kernels.h"
#include "common/bt656/rgb.h"

#include <string.h>

static void
fill_black (guint8 *samples, AkPacking packing, guint width)
{
  if (packing == AK_PACKING_UYVY)
    ak_orc_fill_16 (
        samples, GUINT16_TO_LE (AK_BLACK << 8 | AK_NO_CHROMA), width);
  else if (packing == AK_PACKING_YUYV)
    ak_orc_fill_16 (
        samples, GUINT16_TO_BE (AK_BLACK << 8 | AK_NO_CHROMA), width);
  else
    memset (samples, AK_BLACK, AK_MAX_LINE_SIZE);
}

static const guint8 *
unpack_row (const AkFrame *frame, const AkRow *row, AkLineBuffer *scratch)
{
  guint width = frame->format.raster->width, size;
  AkLineBuffer other;
  const guint8 *first;

  if (!row->first.samples) {
    fill_black (scratch->data, frame->packing, width);
    return scratch->data;
  }
  first = ak_form_unpack (row->first.form, row->first.samples, width, scratch);
  if (!row->second.samples)
    return first;

  size = ak_form_unpacked_size (row->first.form, width);
  ak_orc_average (memmove (scratch->data, first, size),
      ak_form_unpack (row->second.form, row->second.samples, width, &other),
      size);
  return scratch->data;
}

static guint8 *
row_of_plane (const AkImage *image, guint plane, guint row)
{
  return image->planes[plane] + (gssize) row * image->strides[plane];
}

static void
copy_luma (guint8 *dest, const guint8 *samples, AkPacking packing, guint width)
{
  if (packing == AK_PACKING_UYVY) {
    ak_orc_odd_bytes (dest, samples, width);
  } else if (packing == AK_PACKING_YUYV) {
    ak_orc_even_bytes (dest, samples, width);
  } else {
    for (gsize x = 0; x < width; x++)
      dest[x] = samples[x * (packing == AK_PACKING_GBR ? 3 : 4)];
  }
}

static void
convert_row (const AkImage *image, guint row, const guint8 *samples,
    AkPacking packing, guint width)
{
  guint8 *dest = row_of_plane (image, 0, row);

  switch (image->format) {
    case AK_IMAGE_UYVY:
    case AK_IMAGE_YUY2:
      if ((image->format == AK_IMAGE_UYVY) == (packing == AK_PACKING_UYVY))
        memcpy (dest, samples, 2 * width);
      else
        ak_orc_swap_16 (dest, samples, width);
      break;
    case AK_IMAGE_Y42B:
      (packing == AK_PACKING_UYVY ? ak_orc_uyvy_to_y42b : ak_orc_yuyv_to_y42b) (
          dest, row_of_plane (image, 1, row), row_of_plane (image, 2, row),
          samples, width / 2);
      break;
    case AK_IMAGE_RGB:
      ak_rgb_to_rgb (dest, samples, packing, width);
      break;
    case AK_IMAGE_BGRX:
      ak_rgb_to_bgrx (dest, samples, packing, width);
      break;
    case AK_IMAGE_RGBX:
      ak_rgb_to_rgbx (dest, samples, packing, width);
      break;
    default:
      copy_luma (dest, samples, packing, width);
      break;
  }
}

static const AkRow *
row_of_region (const AkFrame *frame, AkRegion region, guint row)
{
  return &frame->lines[ak_region_line_of_row (
      frame->format.raster, region, row)];
}

/* One chroma row, and the two luma rows of the same field that share it. The
 * last chroma rows of an odd height take what rows their field has. */
static void
convert_420_rows (const AkFrame *frame, AkRegion region, const AkImage *image,
    guint chroma_row, AkLineBuffer scratch[2])
{
  const AkRaster *raster = frame->format.raster;
  guint n = raster->n_fields, height = ak_region_height (raster, region),
        width = raster->width;
  guint upper = chroma_row / n * 2 * n + chroma_row % n, lower;
  gboolean uyvy = frame->packing == AK_PACKING_UYVY;
  const guint8 *a, *b;

  upper -= upper >= height ? n : 0;
  lower = upper + n < height ? upper + n : upper;
  a = unpack_row (frame, row_of_region (frame, region, upper), &scratch[0]);
  b = unpack_row (frame, row_of_region (frame, region, lower), &scratch[1]);
  if (image->format == AK_IMAGE_I420)
    (uyvy ? ak_orc_uyvy_to_i420 : ak_orc_yuyv_to_i420) (
        row_of_plane (image, 0, upper), row_of_plane (image, 0, lower),
        row_of_plane (image, 1, chroma_row),
        row_of_plane (image, 2, chroma_row), a, b, width / 2);
  else
    (uyvy ? ak_orc_uyvy_to_nv12 : ak_orc_yuyv_to_nv12) (
        row_of_plane (image, 0, upper), row_of_plane (image, 0, lower),
        row_of_plane (image, 1, chroma_row), a, b, width);
}

void
ak_render_frame (const AkFrame *frame, AkRegion region, const AkImage *image)
{
  const AkRaster *raster = frame->format.raster;
  guint height = ak_region_height (raster, region), n = raster->n_fields;
  AkLineBuffer scratch[2] = { 0 };

  if (image->format == AK_IMAGE_I420 || image->format == AK_IMAGE_NV12) {
    for (guint row = 0; row < (height + 2 * n - 1) / (2 * n) * n; row++)
      convert_420_rows (frame, region, image, row, scratch);
    return;
  }
  for (guint row = 0; row < height; row++)
    convert_row (image, row,
        unpack_row (frame, row_of_region (frame, region, row), scratch),
        frame->packing, raster->width);
}

GBytes *
ak_render_vbi_lines (const AkFrame *frame)
{
  static const AkRow black;
  const AkLineRange *ranges = frame->format.raster->vbi;
  gsize size = AK_WIDTH *
      (ak_line_range_length (ranges[0]) + ak_line_range_length (ranges[1]));
  guint8 *luma, *dest;
  AkLineBuffer scratch;

  if (!size)
    return NULL;
  dest = luma = g_malloc (size);

  for (guint field = 0; field < 2 && ranges[field].first; field++) {
    for (guint number = ranges[field].first; number <= ranges[field].last;
         number++, dest += AK_WIDTH) {
      const AkRow *row =
          frame->lines[number].concealed ? &black : &frame->lines[number];

      copy_luma (
          dest, unpack_row (frame, row, &scratch), frame->packing, AK_WIDTH);
    }
  }
  return g_bytes_new_take (luma, size);
}
