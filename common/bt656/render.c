/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Rendering. Each row is unpacked, which for the usual forms costs nothing, and
 * then converted straight into the image. */

#include "common/bt656/render.h"

#include "common/bt656/kernels.h"
#include "common/bt656/rgb.h"
#include "common/bt656/rows.h"
#include "common/bt656/unpack.h"
#include "common/bt656/v210.h"
#include "common/raster/resample.h"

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
unpack_any_row (const AkFrame *frame, const AkRow *row, AkLineBuffer *scratch)
{
  guint width = frame->format.raster->width, size;
  AkLineBuffer other;
  const guint8 *first;

  if (!row->first.samples) {
    fill_black (scratch->data, frame->packing, width);
    return scratch->data;
  }
  first =
      ak_unpack_8_bits (row->first.form, row->first.samples, width, scratch);
  if (!row->second.samples)
    return first;

  size = ak_form_unpacked_size (row->first.form, width);
  ak_orc_average (memmove (scratch->data, first, size),
      ak_unpack_8_bits (row->second.form, row->second.samples, width, &other),
      size);
  return scratch->data;
}

/* Most rows are of a plain 8-bit bus, whole and aligned, and need no call. */
static inline const guint8 *
unpack_row (const AkFrame *frame, const AkRow *row, AkLineBuffer *scratch)
{
  const guint8 *samples = row->first.samples;

  if (G_LIKELY (samples && row->first.form == ak_forms &&
          !row->second.samples &&
          GPOINTER_TO_SIZE (samples) % AK_LINE_ALIGNMENT == 0))
    return samples;
  return unpack_any_row (frame, row, scratch);
}

/* Like unpack_row(), in ten bits and always as UYVY. */
static const guint16 *
unpack_deep_row (
    const AkFrame *frame, const AkRow *row, AkLineBuffer scratch[2])
{
  guint width = frame->format.raster->width;
  const guint16 *words = scratch->words;

  if (!row->first.samples) {
    fill_black (scratch[1].data, AK_PACKING_UYVY, width);
    ak_orc_widen_to_10_bits (scratch->words, scratch[1].data, 2 * width);
    return words;
  }
  words =
      ak_unpack_10_bits (row->first.form, row->first.samples, width, scratch);
  if (row->second.samples) {
    words = memmove (scratch->words, words, 4 * width);
    ak_orc_average_10_bits (scratch->words,
        ak_unpack_10_bits (
            row->second.form, row->second.samples, width, &scratch[1]),
        2 * width);
  }
  if (frame->packing == AK_PACKING_UYVY)
    return words;
  ak_orc_swap_word_pairs (scratch[1].words, words, width);
  return scratch[1].words;
}

static guint8 *
row_of_plane (const AkImage *image, guint plane, guint row)
{
  return image->planes[plane] + (gssize) row * image->strides[plane];
}

static void
copy_luma (guint8 *dest, const guint8 *samples, AkPacking packing, guint width)
{
  if (packing <= AK_PACKING_YUYV) {
    ak_row_kernels (width)->to_luma[packing](dest, samples, width);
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
      if (packing == AK_PACKING_GBR)
        ak_row_kernels (width)->gbr_to_rgb (dest, samples, width);
      else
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

static void
convert_deep_row (
    const AkImage *image, guint row, const guint16 *uyvy, guint width)
{
  guint8 *dest = row_of_plane (image, 0, row);
  guint16 *planes[3];

  if (image->format == AK_IMAGE_V210) {
    gsize used = ak_v210_size (width), padded = (used + 127) / 128 * 128;

    ak_row_kernels (width)->to_v210 (dest, uyvy, width);
    memset (
        dest + used, 0, CLAMP ((gsize) image->strides[0], used, padded) - used);
    return;
  }
  for (guint plane = 0; plane < 3; plane++)
    planes[plane] = (gpointer) row_of_plane (image, plane, row);
  ak_row_kernels (width)->to_i422_10 (
      planes[0], planes[1], planes[2], uyvy, width / 2);
  for (guint plane = 0; G_BYTE_ORDER == G_BIG_ENDIAN && plane < 3; plane++) {
    for (guint x = 0; x < (plane ? width / 2 : width); x++)
      planes[plane][x] = GUINT16_TO_LE (planes[plane][x]);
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
  const AkRowKernels *kernels = ak_row_kernels (width);
  const guint8 *a, *b;

  while (upper >= height && upper >= n)
    upper -= n;
  lower = upper + n < height ? upper + n : upper;
  a = unpack_row (frame, row_of_region (frame, region, upper), &scratch[0]);
  b = unpack_row (frame, row_of_region (frame, region, lower), &scratch[1]);
  if (image->format == AK_IMAGE_I420)
    kernels->to_i420[frame->packing](row_of_plane (image, 0, upper),
        row_of_plane (image, 0, lower), row_of_plane (image, 1, chroma_row),
        row_of_plane (image, 2, chroma_row), a, b, width / 2);
  else
    kernels->to_nv12[frame->packing](row_of_plane (image, 0, upper),
        row_of_plane (image, 0, lower), row_of_plane (image, 1, chroma_row), a,
        b, width);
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
  for (guint row = 0; row < height; row++) {
    const AkRow *source = row_of_region (frame, region, row);

    if (image->format == AK_IMAGE_V210 || image->format == AK_IMAGE_I422_10LE)
      convert_deep_row (
          image, row, unpack_deep_row (frame, source, scratch), raster->width);
    else
      convert_row (image, row, unpack_row (frame, source, scratch),
          frame->packing, raster->width);
  }
}

/* A concealed line is given as black, since it would repeat another's data. */
static void
render_vbi_line (const AkFrame *frame, guint number, guint8 dest[AK_WIDTH])
{
  static const AkRow black;
  const AkRaster *raster = frame->format.raster;
  const AkRow *row = &frame->lines[number];
  guint8 luma[AK_MAX_WIDTH];
  AkLineBuffer scratch;

  copy_luma (raster->width == AK_WIDTH ? dest : luma,
      unpack_row (frame, row->concealed ? &black : row, &scratch),
      frame->packing, raster->width);
  if (raster->width != AK_WIDTH)
    ak_raster_line_to_601 (raster, luma, dest);
}

GBytes *
ak_render_vbi_lines (const AkFrame *frame)
{
  const AkLineRange *ranges = frame->format.raster->vbi;
  gsize size = AK_WIDTH *
      (ak_line_range_length (ranges[0]) + ak_line_range_length (ranges[1]));
  guint8 *luma, *dest;

  if (!size)
    return NULL;
  dest = luma = g_malloc (size);

  for (guint field = 0; field < 2 && ranges[field].first; field++) {
    for (guint number = ranges[field].first; number <= ranges[field].last;
         number++, dest += AK_WIDTH)
      render_vbi_line (frame, number, dest);
  }
  return g_bytes_new_take (luma, size);
}
