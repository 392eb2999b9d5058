/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse: turns a decoder's parallel port stream into raw video. */

#include "gst/bt656parse/gstbt656parse.h"

#include "gst/bt656parse/gstbt656caps.h"
#include "gst/bt656parse/gstbt656elements.h"
#include "gst/shared/gstakenums.h"

GST_DEBUG_CATEGORY (gst_bt656_parse_debug);

/* The longest that any raster's frame takes to arrive. */
#define INITIAL_LATENCY (GST_SECOND / 24)

enum
{
  PROP_REGION = 1,
  PROP_LAYOUT,
  PROP_RASTER,
  PROP_STATS,
};

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE ("sink",
    GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS (GST_BT656_MEDIA_TYPE));

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (GST_VIDEO_CAPS_MAKE (
            "{ UYVY, YUY2, Y42B, I420, NV12, GRAY8, RGB, BGRx, RGBx }")));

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

G_DEFINE_TYPE (GstBt656Parse, gst_bt656_parse, GST_TYPE_ELEMENT)
GST_ELEMENT_REGISTER_DEFINE (
    bt656parse, "bt656parse", GST_RANK_PRIMARY, GST_TYPE_BT656_PARSE);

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
gst_bt656_parse_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstBt656Parse *self = GST_BT656_PARSE (object);

  GST_OBJECT_LOCK (self);
  if (id == PROP_REGION)
    self->region = g_value_get_enum (value);
  else if (id == PROP_LAYOUT)
    self->layout = g_value_get_enum (value);
  else if (id == PROP_RASTER)
    self->raster = g_value_get_enum (value);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_bt656_parse_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstBt656Parse *self = GST_BT656_PARSE (object);

  GST_OBJECT_LOCK (self);
  if (id == PROP_REGION)
    g_value_set_enum (value, self->region);
  else if (id == PROP_LAYOUT)
    g_value_set_enum (value, self->layout);
  else if (id == PROP_RASTER)
    g_value_set_enum (value, self->raster);
  else if (id == PROP_STATS)
    g_value_take_boxed (value, describe_stats (&self->stats));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  GST_OBJECT_UNLOCK (self);
}

static void
start (GstBt656Parse *self)
{
  GstSegment segment;

  g_clear_pointer (&self->parser, ak_parser_free);
  self->parser = ak_parser_new ();
  self->caps_hints = (AkHints){ 0 };
  self->seek_step = GST_BT656_SEEK_DONE;
  self->upstream_size = 0;
  self->frames_pushed = self->frames_lost = 0;

  GST_OBJECT_LOCK (self);
  self->stats = (AkParserStats){ 0 };
  self->upstream_timed = FALSE;
  self->latency = INITIAL_LATENCY;
  self->seek_seqnum = GST_SEQNUM_INVALID;
  gst_bt656_timeline_restart (&self->timeline, 0);
  GST_OBJECT_UNLOCK (self);

  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_bt656_parse_start_segment (self, &segment, gst_util_seqnum_next ());
  gst_bt656_parse_move_to (self, 0);
}

static GstStateChangeReturn
gst_bt656_parse_change_state (GstElement *element, GstStateChange transition)
{
  GstBt656Parse *self = GST_BT656_PARSE (element);
  GstStateChangeReturn result;

  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED)
    start (self);
  else if (transition == GST_STATE_CHANGE_PAUSED_TO_READY)
    gst_bt656_output_set_flushing (&self->output, TRUE);

  result = GST_ELEMENT_CLASS (gst_bt656_parse_parent_class)
               ->change_state (element, transition);

  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY) {
    gst_bt656_output_reset (&self->output);
    g_clear_pointer (&self->parser, ak_parser_free);
  }
  return result;
}

static void
gst_bt656_parse_finalize (GObject *object)
{
  GstBt656Parse *self = GST_BT656_PARSE (object);

  g_clear_pointer (&self->parser, ak_parser_free);
  gst_bt656_marks_clear (&self->marks);
  gst_bt656_timeline_clear (&self->timeline);
  G_OBJECT_CLASS (gst_bt656_parse_parent_class)->finalize (object);
}

static void
gst_bt656_parse_init (GstBt656Parse *self)
{
  self->sinkpad = gst_pad_new_from_static_template (&sink_template, "sink");
  gst_pad_set_chain_function (self->sinkpad, gst_bt656_parse_chain);
  gst_pad_set_event_function (self->sinkpad, gst_bt656_parse_sink_event);
  gst_pad_set_activate_function (self->sinkpad, gst_ak_pad_activate);
  gst_pad_set_activatemode_function (
      self->sinkpad, gst_bt656_parse_activate_mode);
  GST_PAD_SET_ACCEPT_TEMPLATE (self->sinkpad);
  gst_element_add_pad (GST_ELEMENT (self), self->sinkpad);

  self->srcpad = gst_pad_new_from_static_template (&src_template, "src");
  gst_pad_set_event_function (self->srcpad, gst_bt656_parse_src_event);
  gst_pad_set_query_function (self->srcpad, gst_bt656_parse_src_query);
  gst_element_add_pad (GST_ELEMENT (self), self->srcpad);

  self->output.pad = self->srcpad;
  self->latency = INITIAL_LATENCY;
  gst_segment_init (&self->segment, GST_FORMAT_TIME);
  gst_bt656_marks_init (&self->marks);
  gst_bt656_timeline_init (&self->timeline);
}

static void
install_properties (GObjectClass *klass)
{
  static gsize region_type, layout_type, raster_type;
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
  g_object_class_install_property (klass, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics",
          "Counts since the start: frames, concealed-frames, concealed-lines, "
          "corrected-codes, resyncs and skipped-bytes",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}

static void
gst_bt656_parse_class_init (GstBt656ParseClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  object_class->set_property = gst_bt656_parse_set_property;
  object_class->get_property = gst_bt656_parse_get_property;
  object_class->finalize = gst_bt656_parse_finalize;
  element_class->change_state = gst_bt656_parse_change_state;
  install_properties (object_class);

  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "BT.656 parser",
      "Codec/Parser/Video",
      "Turns the 8-, 16- or 24-bit stream of a video decoder's parallel port "
      "into raw video",
      "The akdec project");
  GST_DEBUG_CATEGORY_INIT (
      gst_bt656_parse_debug, "bt656parse", 0, "BT.656 parser");
}
