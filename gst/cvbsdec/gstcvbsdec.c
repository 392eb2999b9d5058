/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-cvbsdec
 * @title: cvbsdec
 *
 * Decodes sampled composite, S-Video or component video to the byte stream that
 * a decoder chip would give. It works out the sample format, the rate, the
 * level and the norm from the signal.
 *
 * |[
 * gst-launch-1.0 filesrc location=capture.s16 ! cvbsdec ! bt656parse ! \
 *     vbiextract ! videoconvert ! autovideosink
 * ]|
 */

#include "gst/cvbsdec/gstcvbsdec.h"

#include "common/cvbs/decoder.h"
#include "gst/cvbsdec/gstcvbssampling.h"
#include "gst/shared/gstakanalogdecoder.h"

GST_DEBUG_CATEGORY_STATIC (gst_cvbs_dec_debug);
#define GST_CAT_DEFAULT gst_cvbs_dec_debug

/* Three fields to lock, and the frame that is being written. */
#define LATENCY (100 * GST_MSECOND)

/* Decoding starts this much before a seek's target, so that the frame which
 * holds the target is whole. */
#define PREROLL (45 * GST_MSECOND)

/* Input is decoded in parts of this size, to notice a flush in good time. */
#define PART_SIZE (1 << 20)

/* The rate by which a second of input is reckoned until there is a signal. */
#define ASSUMED_RATE 54e6

/* Bytes that hold a whole number of samples of any format. */
#define COMMON_SAMPLE_SIZE 24

#define GST_TYPE_CVBS_DEC (gst_cvbs_dec_get_type ())
G_DECLARE_FINAL_TYPE (
    GstCvbsDec, gst_cvbs_dec, GST, CVBS_DEC, GstAkAnalogDecoder)

struct _GstCvbsDec
{
  GstAkAnalogDecoder parent;

  /* Under the object lock. */
  AkSampling properties;
  gdouble byte_rate; /* 0 until it is known */

  /* Under the stream lock. */
  AkSampling sampling; /* the properties, amended by caps and by the signal */
  gboolean is_audio; /* buffers start on a sample */
  AkCvbsDecoder *decoder; /* made for the first buffer after a reset */
  gint64 first_offset; /* of the decoder's first sample */
  GstAkMark reference; /* a byte whose time is known */
  gboolean has_frames; /* since the reset */
};

G_DEFINE_TYPE (GstCvbsDec, gst_cvbs_dec, GST_TYPE_AK_ANALOG_DECODER)
GST_ELEMENT_REGISTER_DEFINE (
    cvbsdec, "cvbsdec", GST_RANK_NONE, GST_TYPE_CVBS_DEC);

#define PARENT_CLASS GST_AK_BASE_DECODER_CLASS (gst_cvbs_dec_parent_class)

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE (
    "sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS (GST_CVBS_SINK_CAPS));

static void
configure (GstAkAnalogDecoder *parent, const AkSettings *settings,
    const AkCvbsControls *controls)
{
  ak_cvbs_decoder_configure (
      GST_CVBS_DEC (parent)->decoder, settings, controls);
}

static AkStatus
get_status (GstAkAnalogDecoder *parent, guint64 *dropouts)
{
  GstCvbsDec *self = GST_CVBS_DEC (parent);

  *dropouts = ak_cvbs_decoder_get_dropouts (self->decoder);
  return ak_cvbs_decoder_get_status (self->decoder);
}

static void
set_byte_rate (GstCvbsDec *self, gdouble byte_rate)
{
  GST_OBJECT_LOCK (self);
  self->byte_rate = byte_rate;
  GST_OBJECT_UNLOCK (self);
}

/* The format and the rate that are found first hold for the whole stream, so
 * that a seek gives the same times each time. */
static void
keep_findings (GstCvbsDec *self)
{
  gdouble rate = ak_cvbs_decoder_get_sample_rate (self->decoder);

  if (self->sampling.format == AK_SAMPLE_AUTO)
    self->sampling.format = ak_cvbs_decoder_get_sampling (self->decoder).format;
  if (self->byte_rate > 0)
    return;
  GST_DEBUG_OBJECT (self, "timing the stream as %s at %.6f MS/s",
      ak_sample_info (self->sampling.format)->nick, rate / 1e6);
  set_byte_rate (self, rate * (gdouble) ak_sampling_stride (&self->sampling));
}

/* The time of @line by its place in the input. If samples were lost before it,
 * @frame is flagged. */
static GstClockTime
find_input_time (GstCvbsDec *self, const AkCvbsLine *line, GstBuffer *frame)
{
  GstAkMarks *marks = &self->parent.base.marks;
  gint64 offset = self->first_offset +
      (gint64) (line->position *
          (gdouble) ak_sampling_stride (&self->sampling));
  /* A buffer that starts in the frame's first lines counts as its start. */
  gint64 end = offset + (gint64) (self->byte_rate / 2000);
  gdouble seconds;

  GST_BUFFER_FLAG_SET (
      frame, gst_ak_marks_take (marks, offset, end) & GST_BUFFER_FLAG_DISCONT);
  if (GST_CLOCK_TIME_IS_VALID (marks->stamp.time))
    self->reference = marks->stamp;
  seconds = (gdouble) (offset - self->reference.offset) / self->byte_rate;
  return MAX ((gdouble) self->reference.time + seconds * GST_SECOND, 0);
}

/* Frames keep an even step. Where the input has a clock of its own, they are
 * nudged so as to stay within half a frame of it, and jump when it does. */
static void
time_frame (
    GstAkAnalogDecoder *parent, const AkCvbsLine *line, GstBuffer *frame)
{
  GstCvbsDec *self = GST_CVBS_DEC (parent);
  const AkRaster *raster = line->raster;
  GstClockTimeDiff period = GST_SECOND * raster->fps_d / raster->fps_n, late;
  GstClockTime *time = &GST_BUFFER_PTS (frame), actual;

  keep_findings (self);
  actual = find_input_time (self, line, frame);
  self->has_frames = TRUE;
  if (!GST_CLOCK_TIME_IS_VALID (*time)) {
    /* Less than a line is only the way to the first sync. */
    *time = actual < (guint64) period / raster->lines ? 0 : actual;
    return;
  }
  late = GST_CLOCK_DIFF (*time, actual);
  if ((self->sampling.rate == 0 && !parent->base.timed) ||
      ABS (late) <= period / 2)
    return;
  GST_DEBUG_OBJECT (self, "the input's clock is %" GST_STIME_FORMAT " ahead",
      GST_STIME_ARGS (late));
  if (late > (GST_BUFFER_IS_DISCONT (frame) ? 0 : 2 * period))
    *time = actual;
  else
    *time += late > 0 ? period / 16 : -period / 16;
}

static void
ensure_decoder (GstCvbsDec *self)
{
  if (!self->decoder)
    self->decoder = ak_cvbs_decoder_new (
        &self->sampling, gst_ak_analog_decoder_take_line, self);
  gst_ak_analog_decoder_configure (&self->parent);
}

static void
post_decoder_messages (GstCvbsDec *self)
{
  g_autofree gchar *warning = ak_cvbs_decoder_take_warning (self->decoder);
  g_autofree gchar *note = ak_cvbs_decoder_take_note (self->decoder);

  if (warning)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT, ("%s", warning), (NULL));
  if (note)
    GST_ELEMENT_INFO (self, STREAM, FORMAT, ("%s", note), (NULL));
}

/* A source that has given a second without video deserves a warning, though
 * only its end is an error. */
static gboolean
is_signal_overdue (GstCvbsDec *self, gint64 end)
{
  gdouble rate = self->sampling.rate > 0 ? self->sampling.rate : ASSUMED_RATE;

  return !self->has_frames &&
      (gdouble) (end - self->first_offset) >
      rate * (gdouble) ak_sampling_stride (&self->sampling);
}

static GstFlowReturn
feed (GstAkBaseDecoder *base, GstBuffer *buffer)
{
  GstCvbsDec *self = GST_CVBS_DEC (base);
  gsize at = MAX (self->first_offset - base->offset, 0);
  GstMapInfo map;

  if (!gst_ak_base_decoder_map (base, buffer, &map))
    return GST_FLOW_ERROR;
  ensure_decoder (self);
  for (; at < map.size && self->parent.flow == GST_FLOW_OK; at += PART_SIZE)
    ak_cvbs_decoder_push (
        self->decoder, map.data + at, MIN (PART_SIZE, map.size - at));
  post_decoder_messages (self);
  if (is_signal_overdue (self, base->offset + (gint64) map.size))
    gst_ak_analog_decoder_report_status (&self->parent);
  gst_buffer_unmap (buffer, &map);
  return self->parent.flow;
}

static GstFlowReturn
drain (GstAkBaseDecoder *base, gboolean at_end)
{
  GstCvbsDec *self = GST_CVBS_DEC (base);
  g_autofree gchar *reason = NULL;
  GstFlowReturn flow;

  ensure_decoder (self);
  ak_cvbs_decoder_finish (self->decoder);
  post_decoder_messages (self);
  flow = PARENT_CLASS->drain (base, at_end);
  if (at_end && !self->parent.had_signal)
    reason = ak_cvbs_decoder_explain_no_signal (self->decoder);
  return reason ? gst_ak_analog_decoder_fail_no_video (&self->parent, reason)
                : flow;
}

static void
reset (GstAkBaseDecoder *base, gint64 offset)
{
  GstCvbsDec *self = GST_CVBS_DEC (base);
  gint64 size = self->sampling.format == AK_SAMPLE_AUTO
      ? COMMON_SAMPLE_SIZE * self->sampling.connection
      : (gint64) ak_sampling_stride (&self->sampling);

  PARENT_CLASS->reset (base, offset);
  g_clear_pointer (&self->decoder, ak_cvbs_decoder_free);
  self->has_frames = FALSE;
  self->first_offset =
      self->is_audio ? offset : (offset + size - 1) / size * size;
  /* Times count from the start of a file, or else from the first byte read. */
  if (base->timed)
    self->reference = (GstAkMark){ offset, base->segment.start };
  else
    self->reference = (GstAkMark){ self->byte_rate > 0 ? 0 : offset };
}

static gint64
time_to_offset (
    GstAkBaseDecoder *base, GstClockTime time, gboolean may_estimate)
{
  gdouble byte_rate = GST_CVBS_DEC (base)->byte_rate;
  gint64 offset = MIN ((gdouble) time / GST_SECOND * byte_rate, 0x1p62);

  /* This keeps to whole samples of any format and connection. */
  return byte_rate > 0 ? offset - offset % (6 * COMMON_SAMPLE_SIZE) : -1;
}

static GstClockTime
offset_to_time (GstAkBaseDecoder *base, gint64 offset)
{
  gdouble byte_rate = GST_CVBS_DEC (base)->byte_rate;

  return byte_rate > 0
      ? (GstClockTime) ((gdouble) offset / byte_rate * GST_SECOND)
      : GST_CLOCK_TIME_NONE;
}

static AkSampling
get_properties (GstCvbsDec *self)
{
  AkSampling sampling;

  GST_OBJECT_LOCK (self);
  sampling = self->properties;
  GST_OBJECT_UNLOCK (self);
  return sampling;
}

/* Sends what is held, and goes on in time from there with a new decoder. */
static void
change_sampling (GstCvbsDec *self, const AkSampling *sampling)
{
  GstAkBaseDecoder *base = &self->parent.base;

  if (self->decoder)
    drain (base, FALSE);
  self->sampling = *sampling;
  set_byte_rate (self, 0);
  reset (base, base->offset);
  if (GST_CLOCK_TIME_IS_VALID (base->next_time))
    self->reference.time = base->next_time;
}

static gboolean
set_caps (GstAkBaseDecoder *base, const GstCaps *caps)
{
  GstCvbsDec *self = GST_CVBS_DEC (base);
  const GstStructure *structure = gst_caps_get_structure (caps, 0);
  AkSampling sampling = get_properties (self);
  gboolean is_audio = gst_structure_has_name (structure, "audio/x-raw");
  gint nominal_rate = 0;

  if (is_audio &&
      !gst_cvbs_sampling_read_caps (
          &sampling, structure, &nominal_rate, GST_ELEMENT (self)))
    return FALSE;
  self->is_audio = is_audio;
  if (sampling.rate != self->sampling.rate ||
      (sampling.format != self->sampling.format &&
          sampling.format != AK_SAMPLE_AUTO))
    change_sampling (self, &sampling);
  gst_ak_base_decoder_set_nominal_rate (
      base, nominal_rate * (gdouble) ak_sampling_stride (&sampling));
  return TRUE;
}

static gboolean
start (GstAkBaseDecoder *base)
{
  GstCvbsDec *self = GST_CVBS_DEC (base);

  self->sampling = get_properties (self);
  self->is_audio = FALSE;
  set_byte_rate (self, 0);
  return gst_cvbs_sampling_check (&self->sampling, GST_ELEMENT (self)) &&
      PARENT_CLASS->start (base);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GST_OBJECT_LOCK (object);
  gst_cvbs_sampling_set (&GST_CVBS_DEC (object)->properties, id, value);
  GST_OBJECT_UNLOCK (object);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  AkSampling sampling = get_properties (GST_CVBS_DEC (object));

  gst_cvbs_sampling_get (&sampling, id, value);
}

static void
gst_cvbs_dec_init (GstCvbsDec *self)
{
  self->properties = (AkSampling){ AK_SAMPLE_AUTO, AK_CONNECTION_COMPOSITE };
}

static void
gst_cvbs_dec_class_init (GstCvbsDecClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstAkBaseDecoderClass *base_class = GST_AK_BASE_DECODER_CLASS (klass);
  GstAkAnalogDecoderClass *analog_class = GST_AK_ANALOG_DECODER_CLASS (klass);

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  gst_cvbs_sampling_install (object_class);

  base_class->start = start;
  base_class->set_caps = set_caps;
  base_class->feed = feed;
  base_class->drain = drain;
  base_class->reset = reset;
  base_class->time_to_offset = time_to_offset;
  base_class->offset_to_time = offset_to_time;
  analog_class->latency = LATENCY;
  analog_class->preroll = PREROLL;
  analog_class->configure = configure;
  analog_class->get_status = get_status;
  analog_class->time_frame = time_frame;

  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_set_static_metadata (element_class, "Analog video decoder",
      "Codec/Decoder/Video",
      "Decodes sampled composite, S-Video or component video to BT.656",
      "The akdec project");
  GST_DEBUG_CATEGORY_INIT (
      gst_cvbs_dec_debug, "cvbsdec", 0, "Analog video decoder");
}
