/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse's properties. */

#include "gst/bt656parse/gstbt656properties.h"

#include "gst/shared/gstakenums.h"

enum
{
  PROP_REGION = 1,
  PROP_LAYOUT,
  PROP_RASTER,
  PROP_STATS,
  PROP_FRAMERATE,
  PROP_COMPONENT_ORDER,
  PROP_CHANNEL,
};

static const GEnumValue regions[] = {
  { AK_REGION_PICTURE, "The picture: 480 or 576 rows", "picture" },
  { AK_REGION_ACTIVE,
      "For 525i, 486 rows with the caption lines; otherwise the picture",
      "active" },
  { AK_REGION_FULL, "Every line, with the fields woven", "full" },
  { 0 },
};

static const GEnumValue layouts[] = {
  { AK_LAYOUT_AUTO, "Found from the timing codes", "auto" },
  { AK_LAYOUT_8, "8-bit bus", "8bit" },
  { AK_LAYOUT_8_SWAP16, "8-bit bus, bytes swapped in pairs", "8bit-swap16" },
  { AK_LAYOUT_8_SWAP32, "8-bit bus, bytes reversed in fours", "8bit-swap32" },
  { AK_LAYOUT_8_REVERSED, "8-bit bus, data bits reversed", "8bit-reversed" },
  { AK_LAYOUT_8_IN_16, "8-bit bus in one byte of each 16-bit word",
      "8bit-in-16" },
  { AK_LAYOUT_10_IN_16LE, "10-bit bus in the low bits of little-endian words",
      "10bit-in-16le" },
  { AK_LAYOUT_10_IN_16BE, "10-bit bus in the low bits of big-endian words",
      "10bit-in-16be" },
  { AK_LAYOUT_16_CY, "16-bit bus, chroma byte first", "16bit-cy" },
  { AK_LAYOUT_16_YC, "16-bit bus, luma byte first", "16bit-yc" },
  { AK_LAYOUT_24, "24-bit bus, G B R", "24bit" },
  { AK_LAYOUT_24_IN_32, "24-bit bus, padded to 32 bits", "24bit-in-32" },
  { AK_LAYOUT_8_IN_32, "8-bit bus in one byte of each 32-bit word",
      "8bit-in-32" },
  { AK_LAYOUT_16_IN_32, "16-bit bus in one half of each 32-bit word",
      "16bit-in-32" },
  { AK_LAYOUT_10_IN_32LE,
      "10-bit bus in the low bits of little-endian 32-bit words",
      "10bit-in-32le" },
  { AK_LAYOUT_10_IN_32BE,
      "10-bit bus in the low bits of big-endian 32-bit words",
      "10bit-in-32be" },
  { AK_LAYOUT_10_MSB_16LE, "10-bit bus in the high bits of little-endian words",
      "10bit-msb-16le" },
  { AK_LAYOUT_10_MSB_16BE, "10-bit bus in the high bits of big-endian words",
      "10bit-msb-16be" },
  { 0 },
};

static const GEnumValue orders[] = {
  { AK_ORDER_AUTO, "Found from the blanking and the picture", "auto" },
  { AK_ORDER_CHROMA_FIRST, "Cb Y Cr Y, as BT.656 has it", "chroma-first" },
  { AK_ORDER_LUMA_FIRST, "Y Cb Y Cr", "luma-first" },
  { 0 },
};

/* A value is 1 more than the raster's index for ak_raster_nth(). */
static const GEnumValue rasters[] = {
  { 0, "From the timing codes, or else the caps", "auto" },
  { 1, "720x480 interlaced", "525i" },
  { 3, "720x576 interlaced", "625i" },
  { 4, "720x480 progressive", "525p" },
  { 6, "720x576 progressive", "625p" },
  { 7, "720x240, not interlaced", "240p" },
  { 8, "720x288, not interlaced", "288p" },
  { 0 },
};

static GstStructure *
describe_stats (const AkParserStats *stats)
{
  return gst_structure_new ("application/x-bt656parse-stats", "frames",
      G_TYPE_UINT64, stats->frames, "concealed-frames", G_TYPE_UINT64,
      stats->concealed_frames, "concealed-lines", G_TYPE_UINT64,
      stats->concealed_lines, "corrected-codes", G_TYPE_UINT64,
      stats->corrected_codes, "resyncs", G_TYPE_UINT64, stats->resyncs,
      "skipped-bytes", G_TYPE_UINT64, stats->skipped_bytes, NULL);
}

static void
set_framerate (GstBt656Properties *properties, const GValue *value)
{
  properties->fps_n = gst_value_get_fraction_numerator (value);
  properties->fps_d = gst_value_get_fraction_denominator (value);
}

void
gst_bt656_properties_set (
    GstBt656Properties *properties, guint id, const GValue *value)
{
  if (id == PROP_REGION)
    properties->region = g_value_get_enum (value);
  else if (id == PROP_LAYOUT)
    properties->layout = g_value_get_enum (value);
  else if (id == PROP_RASTER)
    properties->raster = g_value_get_enum (value);
  else if (id == PROP_FRAMERATE)
    set_framerate (properties, value);
  else if (id == PROP_COMPONENT_ORDER)
    properties->order = g_value_get_enum (value);
  else if (id == PROP_CHANNEL)
    properties->channel = (AkChannelChoice){ g_value_get_int (value) >= 0,
      MAX (g_value_get_int (value), 0) };
}

void
gst_bt656_properties_get (
    const GstBt656Properties *properties, guint id, GValue *value)
{
  if (id == PROP_REGION)
    g_value_set_enum (value, properties->region);
  else if (id == PROP_LAYOUT)
    g_value_set_enum (value, properties->layout);
  else if (id == PROP_RASTER)
    g_value_set_enum (value, properties->raster);
  else if (id == PROP_FRAMERATE)
    gst_value_set_fraction (
        value, properties->fps_n, MAX (properties->fps_d, 1));
  else if (id == PROP_COMPONENT_ORDER)
    g_value_set_enum (value, properties->order);
  else if (id == PROP_CHANNEL)
    g_value_set_int (value,
        properties->channel.chosen ? (gint) properties->channel.number : -1);
  else if (id == PROP_STATS)
    g_value_take_boxed (value, describe_stats (&properties->stats));
}

void
gst_bt656_properties_apply (
    const GstBt656Properties *properties, AkHints *hints)
{
  hints->layout = properties->layout;
  hints->order = properties->order;
  hints->channel = properties->channel;
  if (properties->raster)
    hints->uncoded = ak_raster_nth (properties->raster - 1);
  if (properties->fps_n) {
    hints->fps_n = properties->fps_n;
    hints->fps_d = properties->fps_d;
    hints->rate_forced = TRUE;
  }
}

void
gst_bt656_properties_install (GObjectClass *klass)
{
  static gsize region_type, layout_type, raster_type, order_type;
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;

  g_object_class_install_property (klass, PROP_REGION,
      g_param_spec_enum ("region", "Region",
          "Which lines of the raster make up the frames",
          gst_ak_enum_register_once (&region_type, "GstBt656Region", regions),
          AK_REGION_PICTURE, flags | GST_PARAM_MUTABLE_PLAYING));
  g_object_class_install_property (klass, PROP_LAYOUT,
      g_param_spec_enum ("layout", "Layout",
          "How the capture stores the bus. Needed only without timing codes, "
          "or to settle the byte order of a 16-bit stream",
          gst_ak_enum_register_once (&layout_type, "GstBt656Layout", layouts),
          AK_LAYOUT_AUTO, flags | GST_PARAM_MUTABLE_READY));
  g_object_class_install_property (klass, PROP_RASTER,
      g_param_spec_enum ("raster", "Raster",
          "The raster of a stream that has no timing codes. Codes, where there "
          "are any, overrule it",
          gst_ak_enum_register_once (&raster_type, "GstBt656Raster", rasters),
          0, flags | GST_PARAM_MUTABLE_READY));
  g_object_class_install_property (klass, PROP_FRAMERATE,
      gst_param_spec_fraction ("framerate", "Frame rate",
          "Frames a second, which timing codes do not carry. With 0/1 it is "
          "the raster's, or that in the caps, or else assumed",
          0, 1, 1000, 1, 0, 1, flags | GST_PARAM_MUTABLE_READY));
  g_object_class_install_property (klass, PROP_COMPONENT_ORDER,
      g_param_spec_enum ("component-order", "Component order",
          "Whether a line starts with chroma or with luma",
          gst_ak_enum_register_once (
              &order_type, "GstBt656ComponentOrder", orders),
          AK_ORDER_AUTO, flags | GST_PARAM_MUTABLE_READY));
  g_object_class_install_property (klass, PROP_CHANNEL,
      g_param_spec_int ("channel", "Channel",
          "Which channel to read, by the number that a multi-channel decoder "
          "puts in its timing codes; -1 for the only one",
          -1, AK_N_CHANNELS - 1, -1, flags | GST_PARAM_MUTABLE_READY));
  g_object_class_install_property (klass, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics",
          "Counts since the start: frames, concealed-frames, concealed-lines, "
          "corrected-codes, resyncs and skipped-bytes",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}
