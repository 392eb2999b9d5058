/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gives the extractor what a buffer holds. */

#include "gst/vbiextract/gstvbisource.h"

#include "gst/shared/gstakmeta.h"

/* Formats that pack pixels in groups unpack a whole group. */
#define GROUP_PIXELS 8

typedef struct
{
  GstVideoFrame frame;
  guint16 unpacked[4 * (AK_VBI_MAX_WIDTH + GROUP_PIXELS)];
  guint8 line[AK_WIDTH];
} Rows;

static const guint8 *
get_line (gpointer meta, guint line, guint count)
{
  return gst_ak_lines_meta_get_line (meta, line);
}

/* Luma, or the green of RGB. */
static guint
brightest_component (const GstVideoFormatInfo *format)
{
  return GST_VIDEO_FORMAT_INFO_IS_RGB (format) ? GST_VIDEO_COMP_G
                                               : GST_VIDEO_COMP_Y;
}

static gboolean
has_plain_bytes (const GstVideoFormatInfo *format)
{
  return format->bits == 8 &&
      !(format->flags &
          (GST_VIDEO_FORMAT_FLAG_COMPLEX | GST_VIDEO_FORMAT_FLAG_PALETTE |
              GST_VIDEO_FORMAT_FLAG_TILED)) &&
      format->depth[brightest_component (format)] == 8 &&
      format->pixel_stride[brightest_component (format)] > 0;
}

static gboolean
has_plane_of_words (const GstVideoFormatInfo *format)
{
  return GST_VIDEO_FORMAT_INFO_IS_YUV (format) &&
      GST_VIDEO_FORMAT_INFO_IS_LE (format) && format->n_planes > 1 &&
      format->pixel_stride[GST_VIDEO_COMP_Y] == 2;
}

/* Serves any format, but converts every component to do so. */
static const guint8 *
unpack_row (Rows *rows, guint row, guint *step)
{
  const GstVideoFrame *frame = &rows->frame;
  const GstVideoFormatInfo *format = frame->info.finfo;
  const GstVideoFormatInfo *plain =
      gst_video_format_get_info (format->unpack_format);
  guint component = brightest_component (plain);
  gboolean low_byte_first = plain->bits > 8 && G_BYTE_ORDER == G_LITTLE_ENDIAN;

  format->unpack_func (format, GST_VIDEO_PACK_FLAG_NONE, rows->unpacked,
      frame->data, frame->info.stride, 0, row, frame->info.width);
  *step = plain->pixel_stride[component];
  return (guint8 *) rows->unpacked + plain->poffset[component] + low_byte_first;
}

/* The top 8 bits of each sample of @row, which lie @step bytes apart. */
static const guint8 *
get_samples (Rows *rows, guint row, guint *step)
{
  const GstVideoFrame *frame = &rows->frame;
  const GstVideoFormatInfo *format = frame->info.finfo;
  guint component = brightest_component (format);
  const guint8 *start = GST_VIDEO_FRAME_COMP_DATA (frame, component) +
      (gssize) row * GST_VIDEO_FRAME_COMP_STRIDE (frame, component);
  guint8 *bytes = (guint8 *) rows->unpacked;

  if (has_plain_bytes (format)) {
    *step = format->pixel_stride[component];
    return start;
  }
  if (format->format == GST_VIDEO_FORMAT_v210)
    ak_vbi_row_from_v210 (start, frame->info.width, bytes);
  else if (has_plane_of_words (format))
    ak_vbi_row_from_words (start,
        format->shift[component] + format->depth[component], frame->info.width,
        bytes);
  else
    return unpack_row (rows, row, step);
  *step = 1;
  return bytes;
}

static const guint8 *
get_row (gpointer data, guint row, guint count)
{
  Rows *rows = data;
  guint width = rows->frame.info.width, step;
  const guint8 *samples;

  if (row >= (guint) rows->frame.info.height)
    return NULL;
  samples = get_samples (rows, row, &step);
  if (step == 1 && width == AK_WIDTH)
    return samples;
  ak_vbi_line_from_row (samples, step, width, rows->line);
  return rows->line;
}

static gboolean
can_search_rows (const GstVideoInfo *info)
{
  return info->width >= AK_VBI_MIN_WIDTH && info->width <= AK_VBI_MAX_WIDTH &&
      info->height <= AK_VBI_MAX_HEIGHT && info->finfo->unpack_func;
}

AkScan
gst_vbi_scan_of_buffer (GstBuffer *buffer, const GstVideoInfo *info)
{
  GstAkLinesMeta *lines = gst_buffer_get_ak_lines_meta (buffer);

  return lines ? lines->raster->scan : ak_vbi_scan_of_height (info->height);
}

static guint
get_chip_words (GstBuffer *buffer, AkVbiWords words[AK_VBI_MAX_CHIP_WORDS])
{
  gpointer state = NULL;
  GstMeta *meta;
  guint n = 0;

  while (n < AK_VBI_MAX_CHIP_WORDS &&
      (meta = gst_buffer_iterate_meta_filtered (
           buffer, &state, GST_AK_WORDS_META_API_TYPE)))
    words[n++] = ((GstAkWordsMeta *) meta)->words;
  return n;
}

static gboolean
map_rows (Rows *rows, GstBuffer *buffer, const GstVideoInfo *info)
{
  if (!can_search_rows (info) ||
      !gst_video_frame_map (&rows->frame, info, buffer,
          GST_MAP_READ | (GstMapFlags) GST_VIDEO_FRAME_MAP_FLAG_NO_REF))
    return FALSE;
  /* A buffer that is to be cropped is larger than its caps say. */
  if (can_search_rows (&rows->frame.info))
    return TRUE;
  gst_video_frame_unmap (&rows->frame);
  return FALSE;
}

gboolean
gst_vbi_extract_buffer (AkVbiExtractor *extractor, GstBuffer *buffer,
    const GstVideoInfo *info, AkVbiResult *result)
{
  GstAkLinesMeta *lines = gst_buffer_get_ak_lines_meta (buffer);
  AkVbiWords chip[AK_VBI_MAX_CHIP_WORDS];
  guint n_chip = get_chip_words (buffer, chip);
  AkVbiSource source = { get_line, lines,
    gst_vbi_scan_of_buffer (buffer, info) };
  Rows rows;
  gboolean mapped = !lines && map_rows (&rows, buffer, info);

  if (mapped) {
    source.get = get_row;
    source.data = &rows;
    source.height = rows.frame.info.height;
    source.interlaced = GST_VIDEO_INFO_IS_INTERLACED (info);
  }
  ak_vbi_extract (
      extractor, lines || mapped ? &source : NULL, chip, n_chip, result);
  if (mapped)
    gst_video_frame_unmap (&rows.frame);
  return lines || mapped || n_chip;
}
