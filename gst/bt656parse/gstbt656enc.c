/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656enc: writes raw video and its VBI data as a parallel port stream. */

#include "common/bt656/encoder.h"
#include "gst/bt656parse/gstbt656caps.h"
#include "gst/bt656parse/gstbt656elements.h"
#include "gst/shared/gstakenums.h"
#include "gst/shared/gstakmeta.h"
#include "gst/shared/gstakpad.h"
#include "gst/shared/gstakvbimeta.h"

#include <gst/base/gstbasetransform.h>

#define GST_TYPE_BT656_ENC (gst_bt656_enc_get_type ())
G_DECLARE_FINAL_TYPE (
    GstBt656Enc, gst_bt656_enc, GST, BT656_ENC, GstBaseTransform)

struct _GstBt656Enc
{
  GstBaseTransform parent;

  /* Under the object lock. */
  gint bus_width;
  AkVBits v_bits;
  gboolean timing_codes;

  GstVideoInfo info;
  AkEncoder encoder;
  gboolean warned;
};

enum
{
  PROP_BUS_WIDTH = 1,
  PROP_V_BITS,
  PROP_TIMING_CODES,
};

static const GEnumValue bus_widths[] = {
  { 0, "As the caps downstream ask; else 8 for YCbCr and 24 for RGB", "auto" },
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
  return structure;
}

/* The input that a bus of @bus_width, or with 0 any bus, can carry. */
static GstCaps *
input_caps (gint bus_width)
{
  GstCaps *caps = gst_caps_new_empty ();
  const AkRaster *raster;

  for (guint rgb = 0; rgb <= (bus_width == 0 || bus_width == 24); rgb++) {
    for (guint i = 0; (raster = ak_raster_nth (i)); i++) {
      if (raster->size != AK_SIZE_601 && (rgb || bus_width > 8))
        break;
      for (AkRegion region = AK_REGION_PICTURE; region <= AK_REGION_FULL;
           region++) {
        GstStructure *structure = describe_input (raster, region);

        gst_structure_set (
            structure, "format", G_TYPE_STRING, rgb ? "RGB" : "UYVY", NULL);
        caps = gst_caps_merge_structure (caps, structure);
      }
    }
  }
  return caps;
}

static GstCaps *
gst_bt656_enc_transform_caps (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, GstCaps *filter)
{
  GstBt656Enc *self = GST_BT656_ENC (base);
  GstCaps *result = gst_caps_new_empty ();
  gboolean timing_codes;
  gint chosen;

  GST_OBJECT_LOCK (self);
  chosen = self->bus_width;
  timing_codes = self->timing_codes;
  GST_OBJECT_UNLOCK (self);

  for (gint width = 8; width <= 24; width += 8) {
    g_autoptr (GstCaps) raw = input_caps (width);
    g_autoptr (GstCaps) stream =
        gst_caps_new_simple (GST_BT656_MEDIA_TYPE, "bus-width", G_TYPE_INT,
            width, "timing-codes", G_TYPE_BOOLEAN, timing_codes, NULL);

    if ((!chosen || chosen == width) &&
        gst_caps_can_intersect (caps, direction == GST_PAD_SINK ? raw : stream))
      result = gst_caps_merge (
          result, gst_caps_ref (direction == GST_PAD_SINK ? stream : raw));
  }
  if (filter)
    gst_caps_take (&result,
        gst_caps_intersect_full (filter, result, GST_CAPS_INTERSECT_FIRST));
  return result;
}

static gboolean
find_raster (GstBt656Enc *self, const GstCaps *caps, AkEncoder *encoder)
{
  const AkRaster *raster;
  AkVBits v_bits;

  GST_OBJECT_LOCK (self);
  v_bits = self->v_bits;
  GST_OBJECT_UNLOCK (self);

  for (guint i = 0; (raster = ak_raster_nth (i)); i++) {
    for (AkRegion region = AK_REGION_PICTURE; region <= AK_REGION_FULL;
         region++) {
      GstStructure *structure = describe_input (raster, region);
      gboolean matches = gst_structure_can_intersect (
          structure, gst_caps_get_structure (caps, 0));

      gst_structure_free (structure);
      if (!matches)
        continue;
      encoder->writer.raster =
          raster == ak_raster_get (raster->scan, AK_V_BITS_LONG)
          ? ak_raster_get (raster->scan, v_bits)
          : raster;
      encoder->region = region;
      return TRUE;
    }
  }
  return FALSE;
}

/* Adds the hints with which bt656parse reads even a stream without codes. */
static GstCaps *
gst_bt656_enc_fixate_caps (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, GstCaps *other)
{
  AkEncoder encoder;
  const AkRaster *raster;

  other = gst_caps_fixate (other);
  if (direction == GST_PAD_SRC ||
      !find_raster (GST_BT656_ENC (base), caps, &encoder))
    return other;
  raster = encoder.writer.raster;
  other = gst_caps_make_writable (other);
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
  const GstStructure *stream = gst_caps_get_structure (output, 0);
  AkEncoder *encoder = &self->encoder;
  gboolean timing_codes;
  gint bus_width;

  if (!gst_video_info_from_caps (&self->info, input) ||
      !find_raster (self, input, encoder) ||
      !gst_structure_get (stream, "bus-width", G_TYPE_INT, &bus_width,
          "timing-codes", G_TYPE_BOOLEAN, &timing_codes, NULL))
    return FALSE;
  encoder->writer.bus_width = bus_width;
  encoder->writer.omit_codes = !timing_codes;
  encoder->rgb = GST_VIDEO_INFO_IS_RGB (&self->info);
  encoder->full_range = encoder->rgb &&
      self->info.colorimetry.range != GST_VIDEO_COLOR_RANGE_16_235;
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

static gboolean
is_bottom_first (const GstBt656Enc *self, const GstVideoFrame *frame)
{
  GstVideoFieldOrder order = GST_VIDEO_INFO_FIELD_ORDER (&self->info);
  gboolean bottom_first = order == GST_VIDEO_FIELD_ORDER_UNKNOWN
      ? GST_BUFFER_FLAG_IS_SET (
            frame->buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED) &&
          !GST_VIDEO_FRAME_IS_TFF (frame)
      : order == GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST;

  return GST_VIDEO_FRAME_IS_INTERLACED (frame) && bottom_first;
}

static void
read_vbi (GstBt656Enc *self, GstBuffer *buffer, AkEncoderInput *input)
{
  const AkRaster *raster = self->encoder.writer.raster;
  const GstAkLinesMeta *lines = gst_buffer_get_ak_lines_meta (buffer);

  for (guint line = 1;
       lines && lines->raster->scan == raster->scan && line <= raster->lines;
       line++)
    input->vbi_lines[line] = gst_ak_lines_meta_get_line (lines, line);
  if (gst_ak_vbi_read_metas (
          buffer, &self->info, raster->scan, &input->words) &&
      !self->warned) {
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("A frame has more captions than its lines can carry. Put cccombiner "
         "or ccconverter upstream to spread them."),
        (NULL));
    self->warned = TRUE;
  }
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
  input.pixels = GST_VIDEO_FRAME_PLANE_DATA (&frame, 0);
  input.stride = GST_VIDEO_FRAME_PLANE_STRIDE (&frame, 0);
  input.bottom_first = is_bottom_first (self, &frame);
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
    self->bus_width = g_value_get_enum (value);
  else if (id == PROP_V_BITS)
    self->v_bits = g_value_get_enum (value);
  else if (id == PROP_TIMING_CODES)
    self->timing_codes = g_value_get_boolean (value);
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
    g_value_set_enum (value, self->bus_width);
  else if (id == PROP_V_BITS)
    g_value_set_enum (value, self->v_bits);
  else if (id == PROP_TIMING_CODES)
    g_value_set_boolean (value, self->timing_codes);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_bt656_enc_init (GstBt656Enc *self)
{
  self->v_bits = AK_V_BITS_LONG;
  self->timing_codes = TRUE;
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
}

static void
gst_bt656_enc_class_init (GstBt656EncClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *transform_class = GST_BASE_TRANSFORM_CLASS (klass);
  g_autoptr (GstCaps) raw = input_caps (0);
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
      "Writes raw video, with its captions, WSS and VBID, as the stream of a "
      "parallel video port",
      "The akdec project");
}
