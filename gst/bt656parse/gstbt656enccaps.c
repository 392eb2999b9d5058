/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656enc's caps, made from the table of rasters. */

#include "gst/bt656parse/gstbt656enccaps.h"

#include "gst/bt656parse/gstbt656caps.h"
#include "gst/shared/gstakdepth.h"

/* A set of bus widths has a bit for each. */
#define BUS(width) (1u << (width) / 8)

static const GstVideoFormat formats[] = {
  [AK_ENCODER_UYVY] = GST_VIDEO_FORMAT_UYVY,
  [AK_ENCODER_RGB] = GST_VIDEO_FORMAT_RGB,
  [AK_ENCODER_V210] = GST_VIDEO_FORMAT_v210,
  [AK_ENCODER_I422_10LE] = GST_VIDEO_FORMAT_I422_10LE,
};

/* The scaler has only the 8-bit bus, and the writer's conversion to RGB has
 * only the matrix of standard definition. */
static guint
buses_for (const AkRaster *raster, AkEncoderFormat format)
{
  if (raster->size != AK_SIZE_601)
    return format == AK_ENCODER_RGB ? 0 : BUS (8);
  if (format == AK_ENCODER_RGB)
    return BUS (24);
  return BUS (8) | BUS (16) | (raster->scan == AK_SCAN_OTHER ? 0 : BUS (24));
}

/* Without a format. */
static GstStructure *
describe_input (const AkRaster *raster, AkRegion region)
{
  GstStructure *structure =
      gst_structure_new ("video/x-raw", "width", G_TYPE_INT, raster->width,
          "height", G_TYPE_INT, ak_region_height (raster, region), "framerate",
          GST_TYPE_FRACTION, raster->fps_n, raster->fps_d, NULL);

  /* Consoles have no one rate. */
  if (ak_raster_is_non_interlaced (raster))
    gst_structure_set (structure, "framerate", GST_TYPE_FRACTION_RANGE,
        raster->fps_n / 50 * 49, raster->fps_d, raster->fps_n / 50 * 51,
        raster->fps_d, NULL);
  /* Only this tells 1080p from 1080i, which follows it in the table. */
  if (raster->scan == AK_SCAN_OTHER && raster->n_fields == 1)
    gst_structure_set (
        structure, "interlace-mode", G_TYPE_STRING, "progressive", NULL);
  return structure;
}

/* Adds @value to the list in @field, unless it is there. A list of one is kept
 * as that value. */
static void
add_choice (GstStructure *structure, const gchar *field, const GValue *value)
{
  const GValue *old = gst_structure_get_value (structure, field);
  GValue merged = G_VALUE_INIT;

  if (!old) {
    gst_structure_set_value (structure, field, value);
    return;
  }
  gst_value_list_merge (&merged, old, value);
  gst_structure_take_value (structure, field, &merged);
}

/* What can be sent as @raster on one of @buses, or NULL. */
static GstStructure *
describe_inputs (const AkRaster *raster, guint buses)
{
  g_autoptr (GstStructure) inputs = describe_input (raster, AK_REGION_PICTURE);

  for (AkRegion region = AK_REGION_ACTIVE; region <= AK_REGION_FULL; region++) {
    g_autoptr (GstStructure) other = describe_input (raster, region);

    add_choice (inputs, "height", gst_structure_get_value (other, "height"));
  }
  for (guint format = 0; format < G_N_ELEMENTS (formats); format++) {
    g_auto (GValue) name = G_VALUE_INIT;

    g_value_set_string (g_value_init (&name, G_TYPE_STRING),
        gst_video_format_to_string (formats[format]));
    if (buses_for (raster, format) & buses)
      add_choice (inputs, "format", &name);
  }
  return gst_structure_has_field (inputs, "format") ? g_steal_pointer (&inputs)
                                                    : NULL;
}

/* Rasters that follow each other and differ only in rate share a structure. */
static gboolean
merge_rate (GstCaps *caps, const GstStructure *inputs)
{
  guint size = gst_caps_get_size (caps);
  GstStructure *last = size ? gst_caps_get_structure (caps, size - 1) : NULL;
  g_autoptr (GstStructure) same = gst_structure_copy (inputs);

  if (!last)
    return FALSE;
  gst_structure_set_value (
      same, "framerate", gst_structure_get_value (last, "framerate"));
  if (!gst_structure_is_equal (same, last))
    return FALSE;
  add_choice (last, "framerate", gst_structure_get_value (inputs, "framerate"));
  return TRUE;
}

/* The likeliest come first, since a source that can make any takes the first.
 */
static GstCaps *
input_caps (guint buses)
{
  GstCaps *caps = gst_caps_new_empty ();
  const AkRaster *raster;

  for (guint i = 0; (raster = ak_raster_nth (i)); i++) {
    g_autoptr (GstStructure) inputs = describe_inputs (raster, buses);

    if (inputs && ak_raster_with_v_bits (raster, AK_V_BITS_LONG) == raster &&
        !merge_rate (caps, inputs))
      gst_caps_append_structure (caps, g_steal_pointer (&inputs));
  }
  return caps;
}

/* Empty if the settings rule out @bus_width. */
static GstCaps *
describe_stream (const GstBt656EncSettings *settings, guint bus_width)
{
  GstCaps *caps;

  if (settings->bus_width && settings->bus_width != bus_width)
    return gst_caps_new_empty ();
  caps = gst_caps_from_string (bus_width == 24
          ? GST_BT656_MEDIA_TYPE ", bit-depth=8"
          : GST_BT656_MEDIA_TYPE ", bit-depth={ 8, 10 }");
  gst_caps_set_simple (caps, "bus-width", G_TYPE_INT, bus_width, "timing-codes",
      G_TYPE_BOOLEAN, settings->timing_codes, NULL);
  return caps;
}

GstCaps *
gst_bt656_enc_raw_caps (
    const GstBt656EncSettings *settings, const GstCaps *stream)
{
  guint buses = 0;

  for (guint width = 8; width <= 24; width += 8) {
    g_autoptr (GstCaps) possible = describe_stream (settings, width);

    if (gst_caps_can_intersect (stream, possible))
      buses |= BUS (width);
  }
  return input_caps (buses);
}

static gboolean
is_high_definition (const GstCaps *raw)
{
  gint width;

  return gst_caps_get_size (raw) == 1 &&
      gst_structure_get_int (
          gst_caps_get_structure (raw, 0), "width", &width) &&
      width >= 1280;
}

GstCaps *
gst_bt656_enc_stream_caps (
    const GstBt656EncSettings *settings, const GstCaps *raw)
{
  static const guint widths[2][3] = { { 8, 16, 24 }, { 16, 8, 24 } };
  GstCaps *caps = gst_caps_new_empty ();

  for (guint i = 0; i < 3; i++) {
    guint width = widths[is_high_definition (raw)][i];
    g_autoptr (GstCaps) possible = input_caps (BUS (width));

    if (gst_caps_can_intersect (raw, possible))
      gst_caps_append (caps, describe_stream (settings, width));
  }
  return caps;
}

static gboolean
find_region (const GstCaps *raw, const AkRaster *raster, AkEncoder *encoder)
{
  for (AkRegion region = 0; region <= AK_REGION_FULL; region++) {
    g_autoptr (GstStructure) input = describe_input (raster, region);

    encoder->region = region;
    if (gst_structure_can_intersect (input, gst_caps_get_structure (raw, 0)))
      return TRUE;
  }
  return FALSE;
}

static const AkRaster *
find_raster (
    const GstBt656EncSettings *settings, const GstCaps *raw, AkEncoder *encoder)
{
  const AkRaster *raster;

  for (guint i = 0; (raster = ak_raster_nth (i)); i++) {
    if (settings->square_pixel && raster->size == AK_SIZE_VGA &&
        raster->scan == AK_SCAN_525I)
      continue;
    if ((buses_for (raster, encoder->format) &
            BUS (encoder->writer.bus_width)) &&
        find_region (raw, raster, encoder))
      return ak_raster_with_v_bits (raster, settings->v_bits);
  }
  return NULL;
}

gboolean
gst_bt656_enc_configure (const GstBt656EncSettings *settings,
    const GstCaps *raw, const GstCaps *stream, AkEncoder *encoder)
{
  gboolean timing_codes;
  GstVideoInfo info;
  gint bus_width;

  if (gst_caps_is_empty (stream) || !gst_video_info_from_caps (&info, raw) ||
      !gst_structure_get (gst_caps_get_structure (stream, 0), "bus-width",
          G_TYPE_INT, &bus_width, "timing-codes", G_TYPE_BOOLEAN, &timing_codes,
          NULL))
    return FALSE;
  *encoder = (AkEncoder){ .writer = { NULL, bus_width, !timing_codes,
                              gst_ak_caps_ask_for_10_bits (stream) ? 10 : 8 } };
  while (encoder->format + 1 < G_N_ELEMENTS (formats) &&
      formats[encoder->format] != GST_VIDEO_INFO_FORMAT (&info))
    encoder->format++;
  encoder->full_range = encoder->format == AK_ENCODER_RGB &&
      info.colorimetry.range != GST_VIDEO_COLOR_RANGE_16_235;
  encoder->writer.raster = find_raster (settings, raw, encoder);
  return encoder->writer.raster != NULL;
}
