/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-cvbsdec
 * @title: cvbsdec
 *
 * Decodes sampled composite, S-Video or component video to the byte stream that
 * a decoder chip would give.
 *
 * |[
 * gst-launch-1.0 filesrc location=capture.s16 ! cvbsdec ! bt656parse ! \
 *     vbiextract ! videoconvert ! autovideosink
 * ]|
 */

#include "gst/cvbsdec/gstcvbsdec.h"

#include "common/cvbs/input.h"
#include "gst/shared/gstakbalance.h"

/* Three fields to lock, and the frame that is being written. */
#define LATENCY (100 * GST_MSECOND)

static GstStaticPadTemplate sink_template =
    GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (
            "audio/x-raw, format = { S16LE, F32LE, U16LE, S8, U8 }, "
            "layout = interleaved, channels = [ 1, 3 ], rate = [ 1, MAX ]; "
            "application/octet-stream"));

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS ("video/x-bt656, bus-width = { 8, 16, 24 }"));

G_DEFINE_TYPE_WITH_CODE (GstCvbsDec, gst_cvbs_dec, GST_TYPE_ELEMENT,
    G_IMPLEMENT_INTERFACE (
        GST_TYPE_COLOR_BALANCE, gst_ak_software_balance_init));
GST_ELEMENT_REGISTER_DEFINE (
    cvbsdec, "cvbsdec", GST_RANK_NONE, GST_TYPE_CVBS_DEC);

static AkSampling
get_sampling_properties (GstCvbsDec *self)
{
  AkSampling sampling;

  GST_OBJECT_LOCK (self);
  sampling = self->properties;
  GST_OBJECT_UNLOCK (self);
  return sampling;
}

static gboolean
read_audio_caps (GstCvbsDec *self, const GstStructure *s, AkSampling *sampling,
    gdouble *nominal_rate)
{
  const gchar *format = gst_structure_get_string (s, "format");
  gint channels = 1, rate = 0;

  gst_structure_get_int (s, "channels", &channels);
  gst_structure_get_int (s, "rate", &rate);
  if (channels != (gint) sampling->connection) {
    GST_ELEMENT_ERROR (self, STREAM, FORMAT,
        ("The input has %d channel(s), but the connection has %d. Set "
         "connection to composite for one, svideo for two or component for "
         "three.",
            channels, sampling->connection),
        (NULL));
    return FALSE;
  }
  for (AkSampleFormat f = 0; format && f < AK_N_SAMPLE_FORMATS; f++) {
    if (g_ascii_strcasecmp (format, ak_sample_info (f)->nick) == 0)
      sampling->format = f;
  }
  if (rate < AK_MIN_SAMPLE_RATE || rate > AK_MAX_SAMPLE_RATE)
    *nominal_rate = rate;
  else if (sampling->rate == 0)
    sampling->rate = rate;
  return TRUE;
}

static gboolean
set_caps (GstCvbsDec *self, GstEvent *event)
{
  AkSampling sampling = get_sampling_properties (self);
  const GstStructure *s;
  gdouble nominal_rate = 0;
  GstCaps *caps;

  gst_event_parse_caps (event, &caps);
  s = gst_caps_get_structure (caps, 0);
  if (gst_structure_has_name (s, "audio/x-raw") &&
      !read_audio_caps (self, s, &sampling, &nominal_rate))
    return FALSE;

  if (self->run.decoder &&
      (sampling.format != self->sampling.format ||
          sampling.rate != self->sampling.rate))
    gst_cvbs_dec_change_sampling (self);
  self->sampling = sampling;
  GST_OBJECT_LOCK (self);
  self->nominal_byte_rate = nominal_rate * ak_sampling_stride (&sampling);
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

/* Any other input is one stream of samples, timed from 0. */
static void
set_segment (GstCvbsDec *self, GstEvent *event)
{
  const GstSegment *segment;

  gst_event_parse_segment (event, &segment);
  g_atomic_int_set (&self->follows_upstream,
      segment->format == GST_FORMAT_TIME && self->nominal_byte_rate == 0);
  self->seqnum = gst_event_get_seqnum (event);
  if (self->follows_upstream) {
    self->segment = *segment;
    self->needs_segment = TRUE;
  } else if (segment->format == GST_FORMAT_TIME) {
    gst_cvbs_dec_take_nominal_segment (self, segment);
  }
}

static void
reset_stream (GstCvbsDec *self)
{
  gst_cvbs_dec_restart (self, 0);
  gst_segment_init (&self->segment, GST_FORMAT_TIME);
  self->needs_segment = TRUE;
}

static gboolean
sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstCvbsDec *self = GST_CVBS_DEC (parent);
  gboolean ok = TRUE;

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      ok = set_caps (self, event);
      gst_event_unref (event);
      return ok;
    case GST_EVENT_SEGMENT:
      set_segment (self, event);
      gst_event_unref (event);
      gst_cvbs_dec_send_pending_events (self);
      return TRUE;
    case GST_EVENT_FLUSH_STOP:
      reset_stream (self);
      break;
    case GST_EVENT_EOS:
      gst_cvbs_dec_drain (self);
      break;
    case GST_EVENT_GAP:
    case GST_EVENT_TAG:
      /* These speak of audio, and in its times. */
      if (self->nominal_byte_rate > 0) {
        gst_event_unref (event);
        return TRUE;
      }
      break;
    default:
      break;
  }
  return gst_pad_event_default (pad, parent, event);
}

static GstFlowReturn
chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstFlowReturn flow = gst_cvbs_dec_decode (GST_CVBS_DEC (parent), buffer);

  gst_buffer_unref (buffer);
  return flow;
}

static gboolean
src_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstCvbsDec *self = GST_CVBS_DEC (parent);
  GstFormat format;
  gboolean ok;

  if (GST_EVENT_TYPE (event) != GST_EVENT_SEEK)
    return gst_pad_event_default (pad, parent, event);

  gst_event_parse_seek (event, NULL, &format, NULL, NULL, NULL, NULL, NULL);
  if (format == GST_FORMAT_TIME && g_atomic_int_get (&self->follows_upstream))
    return gst_pad_event_default (pad, parent, event);
  ok = gst_ak_pad_is_pulling (self->sinkpad)
      ? gst_cvbs_dec_seek (self, event)
      : gst_cvbs_dec_seek_nominal (self, event);
  gst_event_unref (event);
  return ok;
}

static GstClockTime
get_duration (GstCvbsDec *self)
{
  GstClockTime nominal = gst_cvbs_dec_get_nominal_duration (self);

  return GST_CLOCK_TIME_IS_VALID (nominal) ? nominal
                                           : gst_cvbs_dec_get_duration (self);
}

/* Upstream's bytes are not the output's, and its times are only if they are
 * followed. */
static gboolean
src_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  GstCvbsDec *self = GST_CVBS_DEC (parent);
  gboolean follows = g_atomic_int_get (&self->follows_upstream);
  GstClockTime duration;
  GstFormat format;

  switch (GST_QUERY_TYPE (query)) {
    case GST_QUERY_LATENCY:
      return gst_ak_pad_query_latency (self->sinkpad, query, LATENCY);
    case GST_QUERY_DURATION:
      gst_query_parse_duration (query, &format, NULL);
      if (format != GST_FORMAT_TIME || follows)
        break;
      duration = get_duration (self);
      gst_query_set_duration (query, format, duration);
      return GST_CLOCK_TIME_IS_VALID (duration);
    case GST_QUERY_SEEKING:
      gst_query_parse_seeking (query, &format, NULL, NULL, NULL);
      if (format == GST_FORMAT_TIME && follows)
        break;
      gst_query_set_seeking (query, format,
          format == GST_FORMAT_TIME &&
              (gst_ak_pad_is_pulling (self->sinkpad) ||
                  gst_cvbs_dec_can_seek_nominal (self)),
          0, get_duration (self));
      return TRUE;
    case GST_QUERY_POSITION:
      gst_query_parse_position (query, &format, NULL);
      break;
    case GST_QUERY_SCHEDULING:
      gst_query_add_scheduling_mode (query, GST_PAD_MODE_PUSH);
      return TRUE;
    case GST_QUERY_CONVERT:
    case GST_QUERY_SEGMENT:
      return FALSE;
    default:
      return gst_pad_query_default (pad, parent, query);
  }
  return format == GST_FORMAT_TIME && follows &&
      gst_pad_query_default (pad, parent, query);
}

static gboolean
start (GstCvbsDec *self)
{
  self->sampling = get_sampling_properties (self);
  if (self->sampling.rate > 0 && self->sampling.rate < AK_MIN_SAMPLE_RATE) {
    GST_ELEMENT_ERROR (self, LIBRARY, SETTINGS,
        ("A sample-rate of %g is too low for video. Give it in samples a "
         "second, from 8e6 to 54e6, or as 0 to have it worked out.",
            self->sampling.rate),
        (NULL));
    return FALSE;
  }

  GST_OBJECT_LOCK (self);
  self->byte_rate = self->nominal_byte_rate = 0;
  self->sought_seqnum = GST_SEQNUM_INVALID;
  GST_OBJECT_UNLOCK (self);
  g_atomic_int_set (&self->follows_upstream, FALSE);
  self->had_signal = FALSE;
  self->needs_caps = TRUE;
  self->seqnum = GST_SEQNUM_INVALID;
  reset_stream (self);
  return TRUE;
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstCvbsDec *self = GST_CVBS_DEC (element);
  GstStateChangeReturn result;

  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED && !start (self))
    return GST_STATE_CHANGE_FAILURE;
  result = GST_ELEMENT_CLASS (gst_cvbs_dec_parent_class)
               ->change_state (element, transition);
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY) {
    gst_cvbs_dec_restart (self, 0);
    gst_ak_decoder_reset_status (&self->shared);
  }
  return result;
}

static void
gst_cvbs_dec_class_init (GstCvbsDecClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  gst_cvbs_dec_install_properties (G_OBJECT_CLASS (klass));
  element_class->change_state = change_state;
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "Analog video decoder",
      "Codec/Decoder/Video",
      "Decodes sampled composite, S-Video or component video to BT.656",
      "The akdec project");
}

static void
gst_cvbs_dec_init (GstCvbsDec *self)
{
  self->properties.connection = AK_CONNECTION_COMPOSITE;
  self->controls.n_threads = 1;
  gst_ak_decoder_init (&self->shared, GST_ELEMENT (self));
  gst_ak_balance_add_channels (GST_ELEMENT (self));

  self->sinkpad = gst_pad_new_from_static_template (&sink_template, "sink");
  gst_pad_set_activate_function (self->sinkpad, gst_ak_pad_activate);
  gst_pad_set_activatemode_function (self->sinkpad, gst_cvbs_dec_activate_mode);
  gst_pad_set_chain_function (self->sinkpad, chain);
  gst_pad_set_event_function (self->sinkpad, sink_event);
  gst_element_add_pad (GST_ELEMENT (self), self->sinkpad);

  self->srcpad = gst_pad_new_from_static_template (&src_template, "src");
  gst_pad_set_event_function (self->srcpad, src_event);
  gst_pad_set_query_function (self->srcpad, src_query);
  gst_pad_use_fixed_caps (self->srcpad);
  gst_element_add_pad (GST_ELEMENT (self), self->srcpad);
}
