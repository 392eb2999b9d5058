/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bt656enc
 * @title: bt656enc
 * @see_also: bt656parse, vbiextract
 *
 * Writes raw video as the stream of a parallel video port: BT.656 for standard
 * definition, and BT.1120 for 720 and 1080 lines. The size and the rate of the
 * input choose the raster. Captions, teletext and the other data in the frames'
 * metas are drawn on their lines.
 *
 * The stream has eight bits a word unless downstream asks for `bit-depth=10`.
 *
 * ## Example launch line
 *
 * |[
 * gst-launch-1.0 videotestsrc num-buffers=10 \
 *     ! video/x-raw,width=720,height=576,framerate=25/1 \
 *     ! bt656enc ! filesink location=bench.656
 * ]| Writes ten frames of 625-line colour bars, for an FPGA test bench.
 */

#include "common/bt656/encoder.h"
#include "gst/bt656parse/gstbt656caps.h"
#include "gst/bt656parse/gstbt656elements.h"
#include "gst/bt656parse/gstbt656enccaps.h"
#include "gst/shared/gstakdepth.h"
#include "gst/shared/gstakenums.h"
#include "gst/shared/gstakmeta.h"
#include "gst/shared/gstakpad.h"
#include "gst/shared/gstakvbimeta.h"

#include <gst/base/gstbasetransform.h>

GST_DEBUG_CATEGORY_STATIC (gst_bt656_enc_debug);
#define GST_CAT_DEFAULT gst_bt656_enc_debug

#define GST_TYPE_BT656_ENC (gst_bt656_enc_get_type ())
G_DECLARE_FINAL_TYPE (
    GstBt656Enc, gst_bt656_enc, GST, BT656_ENC, GstBaseTransform)

struct _GstBt656Enc
{
  GstBaseTransform parent;

  /* Under the object lock. */
  GstBt656EncSettings settings;
  gboolean time_code;

  GstVideoInfo info;
  AkEncoder encoder;
  gboolean warned;
};

enum
{
  PROP_BUS_WIDTH = 1,
  PROP_V_BITS,
  PROP_TIMING_CODES,
  PROP_SQUARE_PIXEL,
  PROP_TIME_CODE,
};

static const GEnumValue bus_widths[] = {
  { 0, "As the caps downstream ask; else 8 for YCbCr, 16 for HD and 24 for RGB",
      "auto" },
  { 8, "Cb Y Cr Y", "8" },
  { 16, "Chroma and luma side by side", "16" },
  { 24, "G B R", "24" },
  { 0 },
};

static const GEnumValue v_conventions[] = {
  { AK_V_BITS_LONG, "V falls on lines 20 and 283, or 46 in 525p", "bt656-4" },
  { AK_V_BITS_SHORT, "V falls on lines 10 and 273, or 43 in 525p", "bt656-3" },
  { 0 },
};

G_DEFINE_TYPE (GstBt656Enc, gst_bt656_enc, GST_TYPE_BASE_TRANSFORM)
GST_ELEMENT_REGISTER_DEFINE (
    bt656enc, "bt656enc", GST_RANK_NONE, GST_TYPE_BT656_ENC);

static GstBt656EncSettings
get_settings (GstBt656Enc *self)
{
  GstBt656EncSettings settings;

  GST_OBJECT_LOCK (self);
  settings = self->settings;
  GST_OBJECT_UNLOCK (self);
  return settings;
}

static GstCaps *
gst_bt656_enc_transform_caps (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, GstCaps *filter)
{
  GstBt656EncSettings settings = get_settings (GST_BT656_ENC (base));
  GstCaps *result = direction == GST_PAD_SINK
      ? gst_bt656_enc_stream_caps (&settings, caps)
      : gst_bt656_enc_raw_caps (&settings, caps);

  if (filter)
    gst_caps_take (&result,
        gst_caps_intersect_full (filter, result, GST_CAPS_INTERSECT_FIRST));
  return result;
}

/* Adds the hints with which bt656parse reads even a stream without codes. */
static GstCaps *
gst_bt656_enc_fixate_caps (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, GstCaps *other)
{
  GstBt656EncSettings settings = get_settings (GST_BT656_ENC (base));
  AkEncoder encoder;
  const AkRaster *raster;

  other = gst_caps_fixate (other);
  if (direction == GST_PAD_SRC ||
      !gst_bt656_enc_configure (&settings, caps, other, &encoder))
    return other;
  raster = encoder.writer.raster;
  other = gst_caps_make_writable (other);
  gst_structure_remove_field (gst_caps_get_structure (other, 0), "bit-depth");
  gst_ak_caps_set_bit_depth (other, encoder.writer.bit_depth);
  gst_caps_set_simple (other, "width", G_TYPE_INT, raster->width, "height",
      G_TYPE_INT, raster->height, "framerate", GST_TYPE_FRACTION, raster->fps_n,
      raster->fps_d, "interlace-mode", G_TYPE_STRING,
      raster->n_fields == 2 ? "interleaved" : "progressive", NULL);
  return other;
}

static gboolean
gst_bt656_enc_set_caps (GstBaseTransform *base, GstCaps *input, GstCaps *output)
{
  GstBt656Enc *self = GST_BT656_ENC (base);
  GstBt656EncSettings settings = get_settings (self);
  const AkWriter *writer = &self->encoder.writer;

  if (!gst_video_info_from_caps (&self->info, input) ||
      !gst_bt656_enc_configure (&settings, input, output, &self->encoder))
    return FALSE;
  GST_DEBUG_OBJECT (self,
      "writing %s, %u samples by %u lines, on a %u-bit bus in %u bits",
      writer->raster->name, writer->raster->samples, writer->raster->lines,
      writer->bus_width, writer->bit_depth);
  self->warned = FALSE;
  return TRUE;
}

static gboolean
gst_bt656_enc_transform_size (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, gsize size, GstCaps *other_caps, gsize *other_size)
{
  GstBt656Enc *self = GST_BT656_ENC (base);

  *other_size = direction == GST_PAD_SINK
      ? ak_writer_frame_size (&self->encoder.writer)
      : self->info.size;
  return TRUE;
}

static gboolean
gst_bt656_enc_propose_allocation (
    GstBaseTransform *base, GstQuery *decided, GstQuery *query)
{
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return TRUE;
}

/* A pool from downstream would not know how large a frame is. */
static gboolean
gst_bt656_enc_decide_allocation (GstBaseTransform *base, GstQuery *query)
{
  gst_ak_query_use_own_pool (
      query, ak_writer_frame_size (&GST_BT656_ENC (base)->encoder.writer));
  return GST_BASE_TRANSFORM_CLASS (gst_bt656_enc_parent_class)
      ->decide_allocation (base, query);
}

/* The base class would let downstream pull, and take the offsets in the stream
 * for offsets in the raw video. */
static gboolean
gst_bt656_enc_query (
    GstBaseTransform *base, GstPadDirection direction, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) != GST_QUERY_SCHEDULING)
    return GST_BASE_TRANSFORM_CLASS (gst_bt656_enc_parent_class)
        ->query (base, direction, query);
  gst_query_add_scheduling_mode (query, GST_PAD_MODE_PUSH);
  return TRUE;
}

/* The metas' data is in the stream now. */
static gboolean
gst_bt656_enc_transform_meta (
    GstBaseTransform *base, GstBuffer *output, GstMeta *meta, GstBuffer *input)
{
  return FALSE;
}

static AkFieldOrder
field_order (const GstBt656Enc *self, const GstVideoFrame *frame)
{
  GstVideoFieldOrder order = GST_VIDEO_INFO_FIELD_ORDER (&self->info);

  if (!GST_VIDEO_FRAME_IS_INTERLACED (frame))
    return AK_FIELD_ORDER_NONE;
  if (order == GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST)
    return AK_FIELD_ORDER_BOTTOM_FIRST;
  if (order == GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST ||
      GST_VIDEO_FRAME_IS_TFF (frame))
    return AK_FIELD_ORDER_TOP_FIRST;
  return GST_BUFFER_FLAG_IS_SET (
             frame->buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED)
      ? AK_FIELD_ORDER_BOTTOM_FIRST
      : AK_FIELD_ORDER_NONE;
}

static void
warn_once (GstBt656Enc *self, const gchar *text)
{
  if (!self->warned)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT, ("%s", text), (NULL));
  self->warned = TRUE;
}

static void
read_vbi (GstBt656Enc *self, GstBuffer *buffer, AkEncoderInput *input)
{
  const AkRaster *raster = self->encoder.writer.raster;
  const GstAkLinesMeta *lines = gst_buffer_get_ak_lines_meta (buffer);
  gboolean time_code;

  if (raster->scan == AK_SCAN_OTHER)
    return;
  GST_OBJECT_LOCK (self);
  time_code = self->time_code;
  GST_OBJECT_UNLOCK (self);

  for (guint line = 1;
       lines && lines->raster->scan == raster->scan && line <= raster->lines;
       line++)
    input->vbi_lines[line] = gst_ak_lines_meta_get_line (lines, line);
  if (gst_ak_vbi_read_metas (buffer, &self->info, raster->scan, &input->words))
    warn_once (self,
        "A frame has more captions than its lines can carry. Put cccombiner "
        "or ccconverter upstream to spread them.");
  /* Where the input has every line, its rows already hold this data. */
  if ((self->encoder.region != AK_REGION_FULL || lines || time_code) &&
      gst_ak_vbi_read_records (
          buffer, raster->scan, &input->words, time_code, &input->records))
    warn_once (
        self, "A frame has more teletext packets than its lines can carry.");
}

static GstFlowReturn
gst_bt656_enc_transform (GstBaseTransform *base, GstBuffer *in, GstBuffer *out)
{
  GstBt656Enc *self = GST_BT656_ENC (base);
  AkEncoderInput input = { 0 };
  GstVideoFrame frame;
  GstMapInfo map;
  gboolean mapped;

  if (!gst_video_frame_map (&frame, &self->info, in, GST_MAP_READ)) {
    GST_ELEMENT_ERROR (self, STREAM, FORMAT,
        ("A buffer is smaller than the frame that its caps describe."), (NULL));
    return GST_FLOW_ERROR;
  }
  for (guint plane = 0; plane < GST_VIDEO_FRAME_N_PLANES (&frame); plane++) {
    input.planes[plane] = GST_VIDEO_FRAME_PLANE_DATA (&frame, plane);
    input.strides[plane] = GST_VIDEO_FRAME_PLANE_STRIDE (&frame, plane);
  }
  input.field_order = field_order (self, &frame);
  read_vbi (self, in, &input);

  mapped = gst_buffer_map (out, &map, GST_MAP_WRITE);
  if (mapped) {
    ak_encoder_write_frame (&self->encoder, &input, map.data);
    gst_buffer_unmap (out, &map);
  }
  gst_video_frame_unmap (&frame);
  return mapped ? GST_FLOW_OK : GST_FLOW_ERROR;
}

static void
gst_bt656_enc_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstBt656Enc *self = GST_BT656_ENC (object);

  GST_OBJECT_LOCK (self);
  if (id == PROP_BUS_WIDTH)
    self->settings.bus_width = g_value_get_enum (value);
  else if (id == PROP_V_BITS)
    self->settings.v_bits = g_value_get_enum (value);
  else if (id == PROP_TIMING_CODES)
    self->settings.timing_codes = g_value_get_boolean (value);
  else if (id == PROP_SQUARE_PIXEL)
    self->settings.square_pixel = g_value_get_boolean (value);
  else if (id == PROP_TIME_CODE)
    self->time_code = g_value_get_boolean (value);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_bt656_enc_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstBt656Enc *self = GST_BT656_ENC (object);

  GST_OBJECT_LOCK (self);
  if (id == PROP_BUS_WIDTH)
    g_value_set_enum (value, self->settings.bus_width);
  else if (id == PROP_V_BITS)
    g_value_set_enum (value, self->settings.v_bits);
  else if (id == PROP_TIMING_CODES)
    g_value_set_boolean (value, self->settings.timing_codes);
  else if (id == PROP_SQUARE_PIXEL)
    g_value_set_boolean (value, self->settings.square_pixel);
  else if (id == PROP_TIME_CODE)
    g_value_set_boolean (value, self->time_code);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_bt656_enc_init (GstBt656Enc *self)
{
  self->settings.v_bits = AK_V_BITS_LONG;
  self->settings.timing_codes = TRUE;
  /* Frames without signal are black or blue, not to be skipped. */
  gst_base_transform_set_gap_aware (GST_BASE_TRANSFORM (self), TRUE);
}

static void
install_properties (GObjectClass *klass)
{
  static gsize bus_width_type, v_bits_type;
  const GParamFlags flags =
      G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_READY;

  g_object_class_install_property (klass, PROP_BUS_WIDTH,
      g_param_spec_enum ("bus-width", "Bus width",
          "Bits in a word of the port. YCbCr input is converted for 24",
          gst_ak_enum_register_once (
              &bus_width_type, "GstBt656EncBusWidth", bus_widths),
          0, flags));
  g_object_class_install_property (klass, PROP_V_BITS,
      g_param_spec_enum ("v-bits", "V bits",
          "Where vertical blanking ends in the timing codes of a 525-line "
          "raster",
          gst_ak_enum_register_once (
              &v_bits_type, "GstBt656VBits", v_conventions),
          AK_V_BITS_LONG, flags));
  g_object_class_install_property (klass, PROP_TIMING_CODES,
      g_param_spec_boolean ("timing-codes", "Timing codes",
          "Write EAV and SAV; if false, blanking takes their place", TRUE,
          flags));
  g_object_class_install_property (klass, PROP_SQUARE_PIXEL,
      g_param_spec_boolean ("square-pixel", "Square pixel",
          "Write 640x480 on an 8-bit bus as square-pixel NTSC, with VBI lines, "
          "rather than as the AK8856's scaled VGA",
          FALSE, flags));
  g_object_class_install_property (klass, PROP_TIME_CODE,
      g_param_spec_boolean ("time-code", "Time code",
          "Draw VITC from the frame's GstVideoTimeCodeMeta", FALSE,
          flags | GST_PARAM_MUTABLE_PLAYING));
}

static void
gst_bt656_enc_class_init (GstBt656EncClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *transform_class = GST_BASE_TRANSFORM_CLASS (klass);
  g_autoptr (GstCaps) any = gst_caps_new_any ();
  g_autoptr (GstCaps) raw =
      gst_bt656_enc_raw_caps (&(GstBt656EncSettings){ 0 }, any);
  g_autoptr (GstCaps) stream =
      gst_caps_from_string (GST_BT656_MEDIA_TYPE ", bus-width={ 8, 16, 24 }");

  object_class->set_property = gst_bt656_enc_set_property;
  object_class->get_property = gst_bt656_enc_get_property;
  install_properties (object_class);

  transform_class->transform_caps = gst_bt656_enc_transform_caps;
  transform_class->fixate_caps = gst_bt656_enc_fixate_caps;
  transform_class->set_caps = gst_bt656_enc_set_caps;
  transform_class->transform_size = gst_bt656_enc_transform_size;
  transform_class->propose_allocation = gst_bt656_enc_propose_allocation;
  transform_class->decide_allocation = gst_bt656_enc_decide_allocation;
  transform_class->query = gst_bt656_enc_query;
  transform_class->transform_meta = gst_bt656_enc_transform_meta;
  transform_class->transform = gst_bt656_enc_transform;

  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, raw));
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, stream));
  gst_element_class_set_static_metadata (element_class, "BT.656 encoder",
      "Codec/Encoder/Video",
      "Writes raw video, with its captions and other VBI data, as the stream "
      "of a "
      "parallel video port",
      "The akdec project");
  GST_DEBUG_CATEGORY_INIT (
      gst_bt656_enc_debug, "bt656enc", 0, "BT.656 encoder");
}
