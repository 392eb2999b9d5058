/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-rfdemod
 * @title: rfdemod
 *
 * Demodulates video that is still on a carrier: IQ samples of broadcast
 * television or of an FM link, or the RF of a LaserDisc. The output is baseband
 * samples with their true rate in the caps, so cvbsdec needs no property. The
 * sound is removed, not decoded.
 *
 * ## Example launch lines
 * |[
 * hackrf_transfer -r - -f 474e6 -s 16e6 | gst-launch-1.0 fdsrc ! \
 *     rfdemod modulation=am sample-format=cs8 sample-rate=16e6 ! cvbsdec ! \
 *     bt656parse ! videoconvert ! autovideosink
 * ]|
 * |[
 * gst-launch-1.0 filesrc location=disc.ldf ! decodebin ! \
 *     rfdemod modulation=laserdisc ! cvbsdec ! bt656parse ! videoconvert ! \
 *     autovideosink
 * ]|
 */

#include "gst/rfdemod/gstrfdemod.h"

#include "common/cvbs/samples.h"
#include "common/rf/disc.h"
#include "common/rf/rfformat.h"

#include <math.h>

GST_DEBUG_CATEGORY_STATIC (rfdemod_debug);
#define GST_CAT_DEFAULT rfdemod_debug

/* FLAC cannot state a rate this high, so its files state a thousandth. */
#define LOWEST_TRUE_RATE 1e6

/* Upstream's timestamps are followed once they are this far from the count of
 * samples, so that their jitter does not reach the output. */
#define TIME_TOLERANCE (10 * GST_MSECOND)

#if G_BYTE_ORDER == G_LITTLE_ENDIAN
#define SRC_FORMAT "S16LE"
#else
#define SRC_FORMAT "S16BE"
#endif

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE ("sink",
    GST_PAD_SINK, GST_PAD_ALWAYS,
    GST_STATIC_CAPS (
        "audio/x-raw, format = { S16LE, F32LE, U16LE, S8, U8, S16BE, F64LE, "
        "S24LE, S24_32LE, S32LE }, layout = interleaved, channels = 1, "
        "rate = [ 1, MAX ]; "
        "audio/x-raw, format = { S16LE, F32LE, S8, U8 }, layout = interleaved, "
        "channels = 2, rate = [ 1, MAX ]; "
        "application/octet-stream"));

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS ("audio/x-raw, format = " SRC_FORMAT ", "
                         "layout = interleaved, channels = 1, "
                         "rate = [ 12000000, 24000000 ]"));

G_DEFINE_TYPE (GstRfDemod, gst_rf_demod, GST_TYPE_AK_BASE_DECODER);
GST_ELEMENT_REGISTER_DEFINE (
    rfdemod, "rfdemod", GST_RANK_NONE, GST_TYPE_RF_DEMOD);

static gboolean
is_video_rate (gdouble rate)
{
  return rate >= AK_MIN_SAMPLE_RATE && rate <= AK_MAX_SAMPLE_RATE;
}

static gdouble
byte_rate (AkRfFormat format, gdouble rate)
{
  AkRfFormatInfo info = ak_rf_format_info (format);

  return rate * info.group_size / info.group_samples;
}

static gboolean
knows_byte_rate (const AkRfSettings *settings)
{
  return settings->rate > 0 && settings->format != AK_RF_FORMAT_AUTO;
}

static gint64
time_to_offset (
    GstAkBaseDecoder *base, GstClockTime time, gboolean may_estimate)
{
  const AkRfSettings *settings = &GST_RF_DEMOD (base)->settings;
  AkRfFormatInfo format = ak_rf_format_info (settings->format);

  if (!knows_byte_rate (settings))
    return -1;
  return ak_rf_format_bytes (
      &format, MIN ((gdouble) time / GST_SECOND * settings->rate, 0x1p58));
}

static GstClockTime
offset_to_time (GstAkBaseDecoder *base, gint64 offset)
{
  const AkRfSettings *settings = &GST_RF_DEMOD (base)->settings;

  if (!knows_byte_rate (settings))
    return GST_CLOCK_TIME_NONE;
  return MIN (
      offset / byte_rate (settings->format, settings->rate) * GST_SECOND + 0.5,
      0x1p62);
}

static void
reset (GstAkBaseDecoder *base, gint64 offset)
{
  GstRfDemod *self = GST_RF_DEMOD (base);
  gint64 group = self->settings.format == AK_RF_FORMAT_AUTO
      ? AK_RF_ANY_GROUP_SIZE
      : ak_rf_format_info (self->settings.format).group_size;
  gint64 past = offset % group;

  /* Nominal times can give an offset that is a little off either way, but the
   * buffers of audio start on a sample. */
  self->start = offset + (past && !self->has_audio_caps ? group - past : 0);
  self->n_steps = 0;
  self->time_shift = 0;
  self->needs_resync = TRUE;
  g_clear_pointer (&self->format_search, ak_rf_format_search_free);
  if (self->demodulator)
    ak_rf_demodulator_restart (self->demodulator);
}

static gint64
read_offset (GstRfDemod *self)
{
  AkRfFormatInfo format = ak_rf_format_info (self->settings.format);

  return self->start +
      ak_rf_format_bytes (
          &format, self->n_steps * ak_rf_rates_of (&self->settings).down);
}

/* Ties the count of bytes to upstream's time, for the buffer at @offset. */
static void
follow_upstream (GstRfDemod *self, gint64 offset)
{
  GstAkBaseDecoder *base = &self->parent;
  GstAkMark mark = gst_ak_marks_find_time (&base->marks, offset);
  GstClockTimeDiff shift;

  if (!GST_CLOCK_TIME_IS_VALID (mark.time))
    return;
  shift = GST_CLOCK_DIFF (offset_to_time (base, mark.offset), mark.time);
  if (!self->needs_resync && ABS (shift - self->time_shift) < TIME_TOLERANCE)
    return;
  GST_DEBUG_OBJECT (self, "taking upstream's time %" GST_TIME_FORMAT,
      GST_TIME_ARGS (mark.time));
  self->time_shift = shift;
  self->needs_resync = FALSE;
}

static void
stamp (GstRfDemod *self, GstBuffer *buffer, gsize n_steps)
{
  GstAkBaseDecoder *base = &self->parent;
  gint64 start = read_offset (self), end;
  GstClockTime time = offset_to_time (base, start);

  self->n_steps += n_steps;
  end = read_offset (self);
  follow_upstream (self, start);
  if (gst_ak_marks_take (&base->marks, start, end) & GST_BUFFER_FLAG_DISCONT &&
      base->timed) {
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
    self->needs_resync = TRUE;
  }
  GST_BUFFER_PTS (buffer) = MAX ((GstClockTimeDiff) time + self->time_shift, 0);
  GST_BUFFER_DURATION (buffer) = offset_to_time (base, end) - time;
}

static GstFlowReturn
send_batch (GstRfDemod *self)
{
  guint up = ak_rf_rates_of (&self->settings).up;
  gint16 *samples = g_new (gint16, AK_RF_BATCH * up);
  gsize count = ak_rf_demodulator_read (self->demodulator, samples);
  g_autoptr (GstBuffer) buffer =
      gst_buffer_new_wrapped (samples, count * sizeof *samples);

  if (!gst_rf_demod_report (self, count / up))
    return GST_FLOW_ERROR;
  stamp (self, buffer, count / up);
  return gst_ak_base_decoder_finish (&self->parent, g_steal_pointer (&buffer));
}

static GstFlowReturn
send_batches (GstRfDemod *self)
{
  GstFlowReturn flow = GST_FLOW_OK;

  while (flow == GST_FLOW_OK && ak_rf_demodulator_can_read (self->demodulator))
    flow = send_batch (self);
  return flow;
}

static GstFlowReturn
create_demodulator (GstRfDemod *self)
{
  GstPad *srcpad = self->parent.srcpad;
  g_autoptr (GstCaps) caps =
      gst_caps_make_writable (gst_pad_get_pad_template_caps (srcpad));

  gst_caps_set_simple (caps, "rate", G_TYPE_INT,
      (gint) lround (ak_rf_rates_of (&self->settings).video), NULL);
  if (!gst_pad_set_caps (srcpad, caps))
    return GST_PAD_IS_FLUSHING (srcpad) ? GST_FLOW_FLUSHING
                                        : GST_FLOW_NOT_NEGOTIATED;
  GST_DEBUG_OBJECT (self, "reading %s at %.0f samples a second",
      ak_rf_format_info (self->settings.format).nick, self->settings.rate);
  self->demodulator = ak_rf_demodulator_new (&self->settings);
  return GST_FLOW_OK;
}

static GstFlowReturn
demodulate (GstRfDemod *self, const guint8 *data, gsize size)
{
  GstFlowReturn flow =
      self->demodulator ? GST_FLOW_OK : create_demodulator (self);

  for (gsize done = 0; flow == GST_FLOW_OK && done < size;) {
    done +=
        ak_rf_demodulator_feed (self->demodulator, data + done, size - done);
    flow = send_batches (self);
  }
  return flow;
}

/* Ends the search for the format, and demodulates the bytes that it holds. */
static GstFlowReturn
settle_format (GstRfDemod *self)
{
  g_autoptr (AkRfFormatSearch) search = g_steal_pointer (&self->format_search);

  GST_OBJECT_LOCK (self);
  self->settings.format = search->format;
  GST_OBJECT_UNLOCK (self);
  self->start += (gint64) search->dropped;
  return demodulate (self, search->bytes, search->size);
}

static GstFlowReturn
search_format (GstRfDemod *self, const guint8 *data, gsize size)
{
  GstFlowReturn flow;
  gsize taken;

  if (!self->format_search)
    self->format_search = ak_rf_format_search_new (&self->settings);
  taken = ak_rf_format_search_feed (self->format_search, data, size);
  gst_rf_demod_report_format_search (self);
  if (self->format_search->format == AK_RF_FORMAT_AUTO)
    return GST_FLOW_OK;
  flow = settle_format (self);
  return flow == GST_FLOW_OK ? demodulate (self, data + taken, size - taken)
                             : flow;
}

/* Without a carrier, the format stays open for the input that may follow. */
static GstFlowReturn
finish_format_search (GstRfDemod *self)
{
  ak_rf_format_search_finish (self->format_search);
  if (self->format_search->format == AK_RF_FORMAT_AUTO)
    return GST_FLOW_OK;
  return settle_format (self);
}

static GstFlowReturn
feed (GstAkBaseDecoder *base, GstBuffer *buffer)
{
  GstRfDemod *self = GST_RF_DEMOD (base);
  GstFlowReturn flow;
  GstMapInfo map;
  gsize skip;

  if (self->settings.rate == 0) {
    GST_ELEMENT_ERROR (self, LIBRARY, SETTINGS,
        ("The sample rate is unknown or out of range. Set sample-rate to the "
         "receiver's, in samples a second, from 2e6 to 200e6."),
        (NULL));
    return GST_FLOW_ERROR;
  }
  if (!gst_ak_base_decoder_map (base, buffer, &map))
    return GST_FLOW_ERROR;
  skip = CLAMP (self->start - base->offset, 0, (gint64) map.size);
  if (self->settings.format == AK_RF_FORMAT_AUTO)
    flow = search_format (self, map.data + skip, map.size - skip);
  else
    flow = demodulate (self, map.data + skip, map.size - skip);
  gst_buffer_unmap (buffer, &map);
  return flow;
}

static GstFlowReturn
drain (GstAkBaseDecoder *base, gboolean at_end)
{
  GstRfDemod *self = GST_RF_DEMOD (base);
  GstFlowReturn flow =
      self->format_search ? finish_format_search (self) : GST_FLOW_OK;

  if (flow == GST_FLOW_OK && self->demodulator) {
    ak_rf_demodulator_finish (self->demodulator);
    flow = send_batches (self);
  }
  if (flow == GST_FLOW_OK && at_end && !gst_rf_demod_report_end (self))
    return GST_FLOW_ERROR;
  return flow;
}

static AkRfSettings
get_properties (GstRfDemod *self)
{
  AkRfSettings properties;

  GST_OBJECT_LOCK (self);
  properties = self->properties;
  GST_OBJECT_UNLOCK (self);
  return properties;
}

static void
use_settings (GstRfDemod *self, AkRfSettings settings)
{
  if (settings.rate == 0 && settings.modulation == AK_RF_LASERDISC)
    settings.rate = AK_RF_DISC_RATE;
  if (!is_video_rate (settings.rate))
    settings.rate = 0;
  if ((self->demodulator || self->format_search) &&
      (settings.format != self->settings.format ||
          settings.rate != self->settings.rate)) {
    drain (&self->parent, FALSE);
    g_clear_pointer (&self->demodulator, ak_rf_demodulator_free);
    reset (&self->parent, self->parent.offset);
  }
  GST_OBJECT_LOCK (self);
  self->settings = settings;
  GST_OBJECT_UNLOCK (self);
  if (settings.rate > 0) {
    AkRfRates rates = ak_rf_rates_of (&settings);
    guint surveys =
        settings.format == AK_RF_FORMAT_AUTO ? AK_RF_FORMAT_SURVEYS : 1;

    gst_ak_base_decoder_set_latency (
        &self->parent, ceil (surveys * ak_rf_latency (&rates) * GST_SECOND), 0);
  }
}

/* Two channels are I and Q. */
static gboolean
find_format (const gchar *name, gint channels, AkRfFormat *format)
{
  AkRfFormatInfo info;

  for (guint i = 0; name && ak_rf_format_nth (i, &info); i++) {
    if (channels == (info.is_iq ? 2 : 1) &&
        g_ascii_strcasecmp (name, ak_sample_info (info.component)->nick) == 0) {
      *format = info.format;
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean
set_caps (GstAkBaseDecoder *base, const GstCaps *caps)
{
  GstRfDemod *self = GST_RF_DEMOD (base);
  const GstStructure *s = gst_caps_get_structure (caps, 0);
  AkRfSettings settings = get_properties (self);
  gint channels = 1, rate = 0;

  gst_structure_get_int (s, "channels", &channels);
  self->has_audio_caps = gst_structure_has_name (s, "audio/x-raw") &&
      gst_structure_get_int (s, "rate", &rate) &&
      find_format (
          gst_structure_get_string (s, "format"), channels, &settings.format);
  if (settings.rate == 0)
    settings.rate = rate < LOWEST_TRUE_RATE ? rate * 1000.0 : rate;
  use_settings (self, settings);
  gst_ak_base_decoder_set_nominal_rate (
      base, rate == settings.rate ? 0 : byte_rate (settings.format, rate));
  return TRUE;
}

static gboolean
start (GstAkBaseDecoder *base)
{
  GstRfDemod *self = GST_RF_DEMOD (base);

  self->has_audio_caps = self->warned = FALSE;
  self->n_silent_steps = 0;
  use_settings (self, get_properties (self));
  return TRUE;
}

static void
stop (GstAkBaseDecoder *base)
{
  GstRfDemod *self = GST_RF_DEMOD (base);

  g_clear_pointer (&self->format_search, ak_rf_format_search_free);
  g_clear_pointer (&self->demodulator, ak_rf_demodulator_free);
  GST_OBJECT_LOCK (self);
  self->status = (AkRfStatus){ .level = AK_RF_SILENCE };
  GST_OBJECT_UNLOCK (self);
}

static void
gst_rf_demod_class_init (GstRfDemodClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstAkBaseDecoderClass *base_class = GST_AK_BASE_DECODER_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (rfdemod_debug, "rfdemod", 0, "RF demodulator");
  gst_rf_demod_install_properties (G_OBJECT_CLASS (klass));
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class,
      "Analog video demodulator", "Filter/Converter/Video",
      "Demodulates IQ samples or LaserDisc RF to baseband video samples",
      "The akdec project");
  base_class->start = start;
  base_class->stop = stop;
  base_class->set_caps = set_caps;
  base_class->feed = feed;
  base_class->drain = drain;
  base_class->reset = reset;
  base_class->time_to_offset = time_to_offset;
  base_class->offset_to_time = offset_to_time;
}

static void
gst_rf_demod_init (GstRfDemod *self)
{
  self->properties.format = self->settings.format = AK_RF_FORMAT_AUTO;
  self->status.level = AK_RF_SILENCE;
}
