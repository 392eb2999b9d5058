/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Translates between caps and the parser's hints and formats. */

#include "gst/bt656parse/gstbt656caps.h"

/* Tells apart rasters of one size. Only progressive ones run at over 40 Hz. */
static gboolean
suits_scan (
    const AkRaster *raster, const GstStructure *structure, const AkHints *hints)
{
  const gchar *mode = gst_structure_get_string (structure, "interlace-mode");

  if (raster->size != AK_SIZE_601)
    return (raster->scan == AK_SCAN_625I) == (hints->fps_n == 25);
  if (raster->scan == AK_SCAN_OTHER &&
      (gint64) raster->fps_n * hints->fps_d !=
          (gint64) hints->fps_n * raster->fps_d)
    return FALSE;
  if (mode)
    return (raster->n_fields == 1) == g_str_equal (mode, "progressive");
  return (raster->n_fields == 1) == (hints->fps_n > 40 * (gint64) hints->fps_d);
}

void
gst_bt656_caps_read_hints (const GstCaps *caps, AkHints *hints)
{
  const GstStructure *structure = gst_caps_get_structure (caps, 0);
  gint width = 0, height = 0, bus_width = 0, bit_depth = 0, picture_start = 0;
  gboolean has_codes = FALSE;
  const AkRaster *raster;

  *hints = (AkHints){ 0 };
  gst_structure_get_int (structure, "bus-width", &bus_width);
  gst_structure_get_int (structure, "bit-depth", &bit_depth);
  gst_structure_get_int (structure, "picture-start", &picture_start);
  gst_structure_get_int (structure, "width", &width);
  gst_structure_get_int (structure, "height", &height);
  gst_structure_get_boolean (structure, "timing-codes", &has_codes);
  gst_structure_get_fraction (
      structure, "framerate", &hints->fps_n, &hints->fps_d);
  hints->bus_width = bus_width;
  hints->bit_depth = bit_depth;
  hints->picture_start = picture_start;

  for (guint i = 0; !has_codes && (raster = ak_raster_nth (i)); i++) {
    if ((gint) raster->width != width || (gint) raster->height != height)
      continue;
    if (!hints->uncoded ||
        (!suits_scan (hints->uncoded, structure, hints) &&
            suits_scan (raster, structure, hints)))
      hints->uncoded = raster;
  }
}

static GstCaps *
formats_of_stream (const AkStreamFormat *format, gboolean prefer_deep)
{
#define BYTES \
  "video/x-raw, format={ UYVY, YUY2, Y42B, I420, NV12 }, chroma-site=mpeg2; " \
  "video/x-raw, format=GRAY8"
#define DEEP "video/x-raw, format={ I422_10LE, v210 }, chroma-site=mpeg2"

  if (format->bus_width == 24)
    return gst_caps_from_string ("video/x-raw, format={ RGB, BGRx, RGBx }");
  return gst_caps_from_string (prefer_deep && format->bit_depth == 10
          ? DEEP "; " BYTES
          : BYTES "; " DEEP);
}

GstCaps *
gst_bt656_caps_new_raw (
    const AkStreamFormat *format, AkRegion region, gboolean prefer_deep)
{
  const AkRaster *raster = format->raster;
  gboolean rgb = format->bus_width == 24;
  GstVideoColorimetry colorimetry;
  g_autofree gchar *colorimetry_name = NULL;
  gint par_n, par_d;
  GstCaps *caps = formats_of_stream (format, prefer_deep);

  gst_video_colorimetry_from_string (&colorimetry,
      raster->height > 576 ? GST_VIDEO_COLORIMETRY_BT709
                           : GST_VIDEO_COLORIMETRY_BT601);
  if (rgb)
    colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_RGB;
  colorimetry_name = gst_video_colorimetry_to_string (&colorimetry);
  ak_raster_pixel_aspect (raster, FALSE, &par_n, &par_d);

  gst_caps_set_simple (caps, "width", G_TYPE_INT, raster->width, "height",
      G_TYPE_INT, ak_region_height (raster, region), "framerate",
      GST_TYPE_FRACTION, format->fps_n, format->fps_d, "pixel-aspect-ratio",
      GST_TYPE_FRACTION, par_n, par_d, "colorimetry", G_TYPE_STRING,
      colorimetry_name, "interlace-mode", G_TYPE_STRING,
      raster->n_fields == 2 ? "interleaved" : "progressive", NULL);
  if (raster->n_fields == 2)
    gst_caps_set_simple (caps, "field-order", G_TYPE_STRING,
        ak_region_is_bottom_first (raster, region) ? "bottom-field-first"
                                                   : "top-field-first",
        NULL);
  return caps;
}

static gboolean
is_deep_format (const GValue *name)
{
  GstVideoFormat format = G_VALUE_HOLDS_STRING (name)
      ? gst_video_format_from_string (g_value_get_string (name))
      : GST_VIDEO_FORMAT_UNKNOWN;

  return GST_VIDEO_FORMAT_INFO_DEPTH (gst_video_format_get_info (format), 0) >
      8;
}

static gboolean
are_deep_formats (const GValue *formats)
{
  if (!formats || !GST_VALUE_HOLDS_LIST (formats))
    return formats && is_deep_format (formats);
  for (guint i = 0; i < gst_value_list_get_size (formats); i++) {
    if (!is_deep_format (gst_value_list_get_value (formats, i)))
      return FALSE;
  }
  return TRUE;
}

gboolean
gst_bt656_caps_prefer_deep (const GstCaps *accepted)
{
  g_autoptr (GstCaps) raw = gst_caps_new_empty_simple ("video/x-raw");
  g_autoptr (GstCaps) usable = gst_caps_intersect_full (
      (GstCaps *) accepted, raw, GST_CAPS_INTERSECT_FIRST);

  return !gst_caps_is_empty (usable) &&
      are_deep_formats (gst_structure_get_value (
          gst_caps_get_structure (usable, 0), "format"));
}

gboolean
gst_bt656_caps_answer_sink_query (GstPad *srcpad, GstQuery *query)
{
  g_autoptr (GstCaps) accepted = gst_pad_peer_query_caps (srcpad, NULL);
  g_autoptr (GstCaps) answer =
      gst_caps_from_string (gst_bt656_caps_prefer_deep (accepted)
              ? GST_BT656_MEDIA_TYPE ", bit-depth=10; " GST_BT656_INPUT_CAPS
              : GST_BT656_INPUT_CAPS);
  GstCaps *filter;

  gst_query_parse_caps (query, &filter);
  if (filter)
    gst_caps_take (&answer,
        gst_caps_intersect_full (answer, filter, GST_CAPS_INTERSECT_FIRST));
  gst_query_set_caps_result (query, answer);
  return TRUE;
}
