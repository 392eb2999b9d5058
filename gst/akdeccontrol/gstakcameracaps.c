/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Narrows and corrects the caps of a V4L2 capture device. */

#include "gst/akdeccontrol/gstakcameracaps.h"

#include <gst/video/video.h>

#define RAW "video/x-raw(ANY), "

/* No picture is as wide as a line of the bus, which has its blanking too. */
static GstStaticCaps bus_caps =
    GST_STATIC_CAPS (RAW "format=GRAY8, width=[769, max]");
static GstStaticCaps grey_caps = GST_STATIC_CAPS (RAW "format=GRAY8");

static gboolean
is_subset (const GstCaps *caps, GstStaticCaps *superset)
{
  g_autoptr (GstCaps) all = gst_static_caps_get (superset);

  return gst_caps_is_subset (caps, all);
}

/* Narrows *@caps to the caps written in @format, unless that leaves nothing. */
static gboolean G_GNUC_PRINTF (2, 3)
    narrow (GstCaps **caps, const gchar *format, ...)
{
  g_autofree gchar *text = NULL;
  g_autoptr (GstCaps) filter = NULL;
  g_autoptr (GstCaps) result = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  filter = gst_caps_from_string (text);
  result = gst_caps_intersect_full (*caps, filter, GST_CAPS_INTERSECT_FIRST);
  if (gst_caps_is_empty (result))
    return FALSE;
  gst_caps_replace (caps, result);
  return TRUE;
}

static gboolean
narrow_size (GstCaps **caps, const AkRaster *raster)
{
  return narrow (
      caps, RAW "width=%u, height=%u", raster->width, raster->height);
}

/* More elements take whole frames than single fields. */
static gboolean
narrow_scan (GstCaps **caps, const AkRaster *raster)
{
  if (raster->n_fields == 1)
    return narrow (caps, "video/x-raw, interlace-mode=progressive");
  return narrow (caps, "video/x-raw, interlace-mode=interleaved") ||
      narrow (caps,
          "video/x-raw(" GST_CAPS_FEATURE_FORMAT_INTERLACED
          "), interlace-mode=alternate");
}

static void
narrow_rate (GstCaps **caps, const AkChipFormat *format)
{
  const AkRaster *raster = format->writer.raster;

  narrow (caps, RAW "framerate=%d/%u", raster->fps_n,
      raster->fps_d * format->rate_divisor);
}

/* sun6i-csi offers every format, but can pack only an 8-bit bus, and only in
 * the order in which the bytes come. */
static void
narrow_pixel_format (GstCaps **caps, guint bus_width)
{
  static const gchar *const names[] = { "UYVY", "NV16", "Y42B", "NV12",
    "I420" };

  for (guint i = bus_width == 8 ? 0 : 1; i < G_N_ELEMENTS (names); i++)
    if (narrow (caps, RAW "format=%s", names[i]))
      return;
}

GstCaps *
gst_ak_camera_caps_require (GstCaps *caps, const AkChipFormat *format)
{
  const AkRaster *raster = format->writer.raster;
  g_autoptr (GstCaps) result = gst_caps_ref (caps);

  if (gst_ak_camera_caps_are_bus (caps))
    return g_steal_pointer (&result);
  if (!narrow_size (&result, raster) || !narrow_scan (&result, raster))
    return gst_caps_new_empty ();
  /* Left to choose, a receiver puts the second field of NTSC on top. */
  if (raster->n_fields == 2)
    narrow (&result, RAW "field-order=top-field-first");
  narrow_pixel_format (&result, format->writer.bus_width);
  narrow_rate (&result, format);
  return g_steal_pointer (&result);
}

GstCaps *
gst_ak_camera_caps_prefer (GstCaps *caps, const AkChipFormat *format)
{
  GstCaps *result = gst_caps_ref (caps);

  if (!is_subset (caps, &grey_caps) &&
      narrow_size (&result, format->writer.raster)) {
    narrow_scan (&result, format->writer.raster);
    narrow_rate (&result, format);
  }
  return result;
}

GstCaps *
gst_ak_camera_caps_strip (const GstCaps *caps)
{
  GstCaps *result = gst_caps_copy (caps);

  for (guint i = 0; i < gst_caps_get_size (result); i++)
    gst_structure_remove_fields (gst_caps_get_structure (result, i),
        "framerate", "pixel-aspect-ratio", "colorimetry", "chroma-site", NULL);
  return result;
}

/* A receiver that converts to RGB or to grey keeps its own colorimetry. */
static void
describe_colors (GstStructure *structure)
{
  const gchar *name = gst_structure_get_string (structure, "format");

  if (!name)
    gst_structure_remove_field (structure, "colorimetry");
  else if (GST_VIDEO_FORMAT_INFO_IS_YUV (
               gst_video_format_get_info (gst_video_format_from_string (name))))
    gst_structure_set (structure, "colorimetry", G_TYPE_STRING,
        GST_VIDEO_COLORIMETRY_BT601, "chroma-site", G_TYPE_STRING, "mpeg2",
        NULL);
}

GstCaps *
gst_ak_camera_caps_describe (const GstCaps *caps, const AkChipFormat *format)
{
  const AkRaster *raster = format->writer.raster;
  GstCaps *result = gst_caps_copy (caps);
  gint par_n, par_d;

  ak_raster_pixel_aspect (raster, FALSE, &par_n, &par_d);
  for (guint i = 0; i < gst_caps_get_size (result); i++) {
    GstStructure *structure = gst_caps_get_structure (result, i);

    gst_structure_set (structure, "framerate", GST_TYPE_FRACTION, raster->fps_n,
        raster->fps_d * format->rate_divisor, "pixel-aspect-ratio",
        GST_TYPE_FRACTION, par_n, par_d, NULL);
    describe_colors (structure);
  }
  return result;
}

gboolean
gst_ak_camera_caps_fit (const GstCaps *caps, const AkRaster *raster)
{
  GstVideoInfo info;

  return gst_video_info_from_caps (&info, caps) &&
      (guint) info.width == raster->width &&
      (guint) info.height == raster->height &&
      GST_VIDEO_INFO_IS_INTERLACED (&info) == (raster->n_fields == 2);
}

gboolean
gst_ak_camera_caps_are_bus (const GstCaps *caps)
{
  return is_subset (caps, &bus_caps);
}
