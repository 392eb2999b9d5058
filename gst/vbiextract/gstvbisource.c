/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gives the extractor what a buffer holds. */

#include "gst/vbiextract/gstvbisource.h"

#include "gst/shared/gstakmeta.h"

/* Formats that pack pixels in groups unpack a whole group. */
#define GROUP_PIXELS 8

typedef struct
{
  GstVideoFrame frame;
  AkVbiRowScale scale;
  gint parity; /* of the rows that a buffer of one field has, or -1 */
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
unpack_row (Rows *rows, guint row, guint width, guint *step)
{
  const GstVideoFrame *frame = &rows->frame;
  const GstVideoFormatInfo *format = frame->info.finfo;
  const GstVideoFormatInfo *plain =
      gst_video_format_get_info (format->unpack_format);
  guint component = brightest_component (plain);
  gboolean low_byte_first = plain->bits > 8 && G_BYTE_ORDER == G_LITTLE_ENDIAN;

  format->unpack_func (format, GST_VIDEO_PACK_FLAG_NONE, rows->unpacked,
      frame->data, frame->info.stride, 0, row, width);
  *step = plain->pixel_stride[component];
  return (guint8 *) rows->unpacked + plain->poffset[component] + low_byte_first;
}

/* The top 8 bits of @width samples of @row, which lie @step bytes apart. */
static const guint8 *
get_samples (Rows *rows, guint row, guint width, guint *step)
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
    ak_vbi_row_from_v210 (start, width, bytes);
  else if (has_plane_of_words (format))
    ak_vbi_row_from_words (start,
        format->shift[component] + format->depth[component], width, bytes);
  else
    return unpack_row (rows, row, width, step);
  *step = 1;
  return bytes;
}

static const guint8 *
get_row (gpointer data, guint row, guint count)
{
  Rows *rows = data;
  const guint8 *samples;
  guint step;

  if (row >= (guint) rows->frame.info.height ||
      (rows->parity >= 0 && (gint) row % 2 != rows->parity))
    return NULL;
  samples = get_samples (rows, rows->parity < 0 ? row : row / 2,
      ak_vbi_row_samples_for (&rows->scale, count), &step);
  if (step == 1 && rows->scale.width == AK_WIDTH)
    return samples;
  ak_vbi_line_from_row (&rows->scale, samples, step, count, rows->line);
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

  if (lines)
    return lines->raster->scan;
  if (info->height <= AK_VBI_STRIP_HEIGHT && info->fps_n &&
      info->fps_n % (25 * (gint64) info->fps_d) == 0)
    return AK_SCAN_625I;
  return ak_vbi_scan_of_height (info->height);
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

guint
gst_vbi_field_of_buffer (GstBuffer *buffer, const GstVideoInfo *info)
{
  GstVideoFieldOrder order = GST_VIDEO_INFO_FIELD_ORDER (info);
  const AkRaster *ntsc = ak_raster_get (AK_SCAN_525I, AK_V_BITS_LONG);
  gboolean bottom_first = order == GST_VIDEO_FIELD_ORDER_UNKNOWN
      ? (guint) info->height == ak_region_height (ntsc, AK_REGION_ACTIVE)
      : order == GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST;

  if (info->interlace_mode != GST_VIDEO_INTERLACE_MODE_ALTERNATE)
    return 0;
  return GST_VIDEO_BUFFER_IS_BOTTOM_FIELD (buffer) == bottom_first ? 1 : 2;
}

static const guint8 *
get_nothing (gpointer data, guint place, guint count)
{
  return NULL;
}

static void
describe_rows (Rows *rows, GstBuffer *buffer, const GstVideoInfo *info,
    AkVbiSource *source)
{
  rows->scale =
      ak_vbi_row_scale (rows->frame.info.width, rows->frame.info.height);
  rows->parity = source->field ? GST_VIDEO_BUFFER_IS_BOTTOM_FIELD (buffer) : -1;
  source->get = get_row;
  source->data = rows;
  source->height = rows->frame.info.height;
  source->interlaced = GST_VIDEO_INFO_IS_INTERLACED (info);
}

/* Copies of a frame share the bytes of its VBI lines. */
static gboolean
repeats_lines (GstVbiReader *self, GBytes *lines)
{
  if (lines == self->last_lines)
    return TRUE;
  g_clear_pointer (&self->last_lines, g_bytes_unref);
  self->last_lines = g_bytes_ref (lines);
  return FALSE;
}

void
gst_vbi_reader_forget_frame (GstVbiReader *reader)
{
  g_clear_pointer (&reader->last_lines, g_bytes_unref);
}

gboolean
gst_vbi_reader_read (
    GstVbiReader *reader, GstBuffer *buffer, const GstVideoInfo *info)
{
  GstAkLinesMeta *lines = gst_buffer_get_ak_lines_meta (buffer);
  AkVbiWords chip[AK_VBI_MAX_CHIP_WORDS];
  guint n_chip = get_chip_words (buffer, chip);
  AkVbiSource source = { lines ? get_line : get_nothing, lines,
    gst_vbi_scan_of_buffer (buffer, info),
    .rate = lines ? 0 : (gdouble) info->fps_n / info->fps_d,
    .field = lines ? 0 : gst_vbi_field_of_buffer (buffer, info) };
  Rows rows;
  gboolean mapped = !lines && map_rows (&rows, buffer, info);

  if (mapped)
    describe_rows (&rows, buffer, info, &source);
  if (lines && repeats_lines (reader, lines->luma))
    ak_vbi_result_repeat (&reader->result);
  else
    ak_vbi_extract (&reader->extractor, &source, chip, n_chip, &reader->result);
  if (mapped)
    gst_video_frame_unmap (&rows.frame);
  return lines || mapped || n_chip;
}
