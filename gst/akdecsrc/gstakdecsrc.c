/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-akdecsrc
 * @title: akdecsrc
 * @see_also: bt656parse, akdeccontrol
 *
 * Captures analog video from an AK8851, AK8856, AK8858 or AK8859. The element
 * sets the chip up over I2C, follows the signal's norm, and reads the bytes of
 * the chip's parallel port from a character device, FIFO or file. bt656parse
 * turns those into frames. If V4L2 serves the port, use akdeccontrol instead.
 *
 * ## Example pipelines
 *
 * |[
 * gst-launch-1.0 akdecsrc i2c-device=/dev/i2c-1 device=/dev/port0 ! \
 *     bt656parse ! vbiextract ! videoconvert ! autovideosink
 * ]| Shows the video at the chip's first input.
 *
 * |[
 * gst-play-1.0 'akdec://?simulate=true&norm=pal'
 * ]| Plays the test card of the simulated board. A URI's path is the device,
 * and its query sets any other property.
 */

#include "gst/akdecsrc/gstakdecsrc.h"

#include "common/bus/portnode.h"
#include "common/sim/stepper.h"
#include "gst/akdecsrc/gstakportreader.h"
#include "gst/chip/gstakerror.h"
#include "gst/chip/gstakuri.h"
#include "gst/shared/gstakbalance.h"
#include "gst/shared/gstakpad.h"

GST_DEBUG_CATEGORY (gst_ak_dec_src_debug);
#define GST_CAT_DEFAULT gst_ak_dec_src_debug

/* Capture starts after this long even if the chip has given no status. */
#define MAX_SETTLING_TIME (3 * G_TIME_SPAN_SECOND)

enum
{
  PROP_DEVICE = GST_AK_CHIP_PROP_LAST,
  PROP_OVERRUNS,
};

struct _GstAkDecSrc
{
  GstPushSrc parent;
  GstAkChip chip;
  GstAkPortReader reader;
  AkChipFormat format; /* as negotiated */

  /* Guarded by the object lock. */
  gchar *device;
  GCond flushing_changed;
  GstClockTime min_latency, max_latency;
};

static void gst_ak_dec_src_uri_handler_init (gpointer iface, gpointer data);

G_DEFINE_TYPE_WITH_CODE (GstAkDecSrc, gst_ak_dec_src, GST_TYPE_PUSH_SRC,
                         G_IMPLEMENT_INTERFACE (GST_TYPE_COLOR_BALANCE,
                             gst_ak_hardware_balance_init);
                         G_IMPLEMENT_INTERFACE (GST_TYPE_URI_HANDLER,
                             gst_ak_dec_src_uri_handler_init))
GST_ELEMENT_REGISTER_DEFINE (
    akdecsrc, "akdecsrc", GST_RANK_PRIMARY, GST_TYPE_AK_DEC_SRC);

static GstStaticPadTemplate src_template = GST_STATIC_PAD_TEMPLATE (
    "src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS ("video/x-bt656"));

/* The caps give the geometry only where the bytes cannot tell it. */
static GstCaps *
caps_of_format (const AkChipFormat *format)
{
  const AkWriter *writer = &format->writer;
  const AkRaster *raster = writer->raster;
  GstCaps *caps = gst_caps_new_simple ("video/x-bt656", "bus-width", G_TYPE_INT,
      writer->bus_width, "timing-codes", G_TYPE_BOOLEAN, !writer->omit_codes,
      NULL);

  if (raster->size != AK_SIZE_601 || format->rate_divisor > 1 ||
      writer->omit_codes)
    gst_caps_set_simple (caps, "width", G_TYPE_INT, raster->width, "height",
        G_TYPE_INT, raster->height, "framerate", GST_TYPE_FRACTION,
        raster->fps_n, raster->fps_d * format->rate_divisor, "interlace-mode",
        G_TYPE_STRING, raster->n_fields == 2 ? "interleaved" : "progressive",
        NULL);
  if (raster == ak_raster_get_early (AK_V_BITS_LONG) ||
      raster == ak_raster_get_early (AK_V_BITS_SHORT))
    gst_caps_set_simple (
        caps, "picture-start", G_TYPE_INT, raster->picture_start[0], NULL);
  return caps;
}

/* Takes the chip's present format, and the latency that goes with it. A buffer
 * is complete a frame after its first byte was captured. That byte can wait in
 * the port's ring until the ring is full. */
static void
update_format (GstAkDecSrc *self)
{
  const AkWriter *writer = &self->format.writer;
  GstClockTime min, max;
  gboolean changed;

  self->format = ak_session_get_state (self->chip.session).format;
  min = ak_raster_frame_time (writer->raster) * GST_USECOND;
  max = gst_util_uint64_scale (
      min, AK_PORT_RING_SIZE, ak_writer_frame_size (writer));

  GST_OBJECT_LOCK (self);
  changed = self->min_latency != min || self->max_latency != max;
  self->min_latency = min;
  self->max_latency = max;
  GST_OBJECT_UNLOCK (self);
  if (changed)
    gst_element_post_message (
        GST_ELEMENT (self), gst_message_new_latency (GST_OBJECT (self)));
}

/* The chip decides the format, so there is nothing to choose. */
static gboolean
gst_ak_dec_src_negotiate (GstBaseSrc *base)
{
  GstAkDecSrc *self = GST_AK_DEC_SRC (base);
  g_autoptr (GstCaps) caps = NULL;

  update_format (self);
  caps = caps_of_format (&self->format);
  GST_DEBUG_OBJECT (self, "The chip sends %s: %" GST_PTR_FORMAT,
      self->format.writer.raster->name, caps);
  return gst_base_src_set_caps (base, caps);
}

static gboolean
gst_ak_dec_src_decide_allocation (GstBaseSrc *base, GstQuery *query)
{
  gst_ak_query_use_own_pool (
      query, ak_writer_frame_size (&GST_AK_DEC_SRC (base)->format.writer));
  return GST_BASE_SRC_CLASS (gst_ak_dec_src_parent_class)
      ->decide_allocation (base, query);
}

static gboolean
gst_ak_dec_src_query (GstBaseSrc *base, GstQuery *query)
{
  GstAkDecSrc *self = GST_AK_DEC_SRC (base);

  if (GST_QUERY_TYPE (query) != GST_QUERY_LATENCY)
    return GST_BASE_SRC_CLASS (gst_ak_dec_src_parent_class)
        ->query (base, query);

  GST_OBJECT_LOCK (self);
  gst_query_set_latency (query, TRUE, self->min_latency, self->max_latency);
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

/* Hardware sets its own pace. For the simulated board, the base class waits for
 * the times given here, and shifts the timestamps to the running time. */
static void
gst_ak_dec_src_get_times (
    GstBaseSrc *base, GstBuffer *buffer, GstClockTime *start, GstClockTime *end)
{
  if (GST_AK_DEC_SRC (base)->chip.board) {
    *start = GST_BUFFER_PTS (buffer);
    *end = *start + GST_BUFFER_DURATION (buffer);
  }
}

static void
set_flushing (GstAkDecSrc *self, gboolean flushing)
{
  GST_OBJECT_LOCK (self);
  gst_ak_port_reader_set_flushing (&self->reader, flushing);
  g_cond_signal (&self->flushing_changed);
  GST_OBJECT_UNLOCK (self);
}

static gboolean
gst_ak_dec_src_unlock (GstBaseSrc *base)
{
  set_flushing (GST_AK_DEC_SRC (base), TRUE);
  return TRUE;
}

static gboolean
gst_ak_dec_src_unlock_stop (GstBaseSrc *base)
{
  set_flushing (GST_AK_DEC_SRC (base), FALSE);
  return TRUE;
}

static void
on_chip_lost (GstElement *element)
{
  set_flushing (GST_AK_DEC_SRC (element), TRUE);
}

static gboolean
gst_ak_dec_src_stop (GstBaseSrc *base)
{
  GstAkDecSrc *self = GST_AK_DEC_SRC (base);

  gst_ak_port_reader_stop (&self->reader);
  gst_ak_chip_stop (&self->chip);
  return TRUE;
}

/* On a V4L2 node the whole pipeline is likely to be wrong, so this is checked
 * before the chip is. */
static gboolean
check_v4l2 (GstAkDecSrc *self, const gchar *device)
{
  g_autoptr (GError) warning = NULL;
  g_autoptr (GError) error = NULL;
  gboolean simulate;

  g_object_get (self, "simulate", &simulate, NULL);
  if (device && !simulate &&
      !ak_port_node_check_v4l2 (device, &warning, &error))
    gst_ak_chip_post_error (&self->chip, error);
  if (warning)
    gst_ak_post_error (GST_ELEMENT (self), GST_MESSAGE_WARNING, warning);
  return !error;
}

static gboolean
gst_ak_dec_src_start (GstBaseSrc *base)
{
  GstAkDecSrc *self = GST_AK_DEC_SRC (base);
  g_autoptr (GError) error = NULL;
  g_autofree gchar *device = NULL;

  g_object_get (self, "device", &device, NULL);
  if (!check_v4l2 (self, device) || !gst_ak_chip_start (&self->chip))
    return FALSE;
  if (!gst_ak_port_reader_start (&self->reader, device, &error)) {
    gst_ak_chip_stop (&self->chip);
    gst_ak_chip_post_error (&self->chip, error);
    return FALSE;
  }
  update_format (self);
  return TRUE;
}

/* Until the chip has locked, its frames may be of the wrong norm. Returns FALSE
 * when flushing. */
static gboolean
wait_until_settled (GstAkDecSrc *self)
{
  gint64 limit = g_get_monotonic_time () + MAX_SETTLING_TIME;
  gboolean flushing;

  GST_OBJECT_LOCK (self);
  while (!self->reader.flushing && g_get_monotonic_time () < limit &&
      !ak_session_get_state (self->chip.session).settled)
    g_cond_wait_until (&self->flushing_changed, GST_OBJECT_GET_LOCK (self),
        g_get_monotonic_time () + AK_POLL_INTERVAL);
  flushing = self->reader.flushing;
  GST_OBJECT_UNLOCK (self);
  GST_DEBUG_OBJECT (self, "Waited %" G_GINT64_FORMAT " ms for the chip to lock",
      (g_get_monotonic_time () - limit + MAX_SETTLING_TIME) / 1000);
  return !flushing;
}

/* Renegotiates if the chip's format has changed, as it does with the norm. */
static gboolean
follow_format (GstAkDecSrc *self)
{
  AkChipFormat now = ak_session_get_state (self->chip.session).format;
  const AkChipFormat *old = &self->format;

  return (now.writer.raster == old->writer.raster &&
             now.writer.bus_width == old->writer.bus_width &&
             now.writer.omit_codes == old->writer.omit_codes &&
             now.rate_divisor == old->rate_divisor) ||
      gst_base_src_negotiate (GST_BASE_SRC (self));
}

static GstFlowReturn
gst_ak_dec_src_create (GstPushSrc *push, GstBuffer **out)
{
  GstAkDecSrc *self = GST_AK_DEC_SRC (push);
  GstBaseSrc *base = GST_BASE_SRC (push);
  g_autoptr (GstBuffer) buffer = NULL;
  GstFlowReturn flow;
  gboolean flushing;

  /* The segment's position is the end of the last buffer, and so the start of
   * this one. */
  gst_object_sync_values (GST_OBJECT (self), base->segment.position);
  if (self->chip.board)
    ak_sim_poll (self->chip.board, self->chip.session);
  flushing = !self->reader.started && !wait_until_settled (self);
  if (gst_ak_chip_is_lost (&self->chip))
    return GST_FLOW_ERROR;
  if (flushing)
    return GST_FLOW_FLUSHING;
  if (!follow_format (self))
    return GST_PAD_IS_FLUSHING (GST_BASE_SRC_PAD (base))
        ? GST_FLOW_FLUSHING
        : GST_FLOW_NOT_NEGOTIATED;

  flow = GST_BASE_SRC_GET_CLASS (base)->alloc (
      base, -1, ak_writer_frame_size (&self->format.writer), &buffer);
  if (flow == GST_FLOW_OK)
    flow = gst_ak_port_reader_fill (&self->reader, &self->format, buffer);
  if (flow == GST_FLOW_OK)
    *out = g_steal_pointer (&buffer);
  return flow;
}

static GstStateChangeReturn
gst_ak_dec_src_change_state (GstElement *element, GstStateChange transition)
{
  if (transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING) {
    GST_OBJECT_LOCK (element);
    GST_AK_DEC_SRC (element)->reader.playing_since = g_get_monotonic_time ();
    GST_OBJECT_UNLOCK (element);
  }
  return GST_ELEMENT_CLASS (gst_ak_dec_src_parent_class)
      ->change_state (element, transition);
}

static void
gst_ak_dec_src_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GstAkDecSrc *self = GST_AK_DEC_SRC (object);

  if (id == PROP_DEVICE) {
    GST_OBJECT_LOCK (self);
    g_free (self->device);
    self->device = g_value_dup_string (value);
    GST_OBJECT_UNLOCK (self);
  } else if (!gst_ak_chip_set_property (&self->chip, id, value)) {
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
  }
}

static void
gst_ak_dec_src_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GstAkDecSrc *self = GST_AK_DEC_SRC (object);

  if (gst_ak_chip_get_property (&self->chip, id, value))
    return;
  GST_OBJECT_LOCK (self);
  if (id == PROP_DEVICE)
    g_value_set_string (value, self->device);
  else if (id == PROP_OVERRUNS)
    g_value_set_uint64 (value, self->reader.overruns);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
  GST_OBJECT_UNLOCK (self);
}

static gchar *
gst_ak_dec_src_get_uri (GstURIHandler *handler)
{
  g_autofree gchar *device = NULL;

  g_object_get (handler, "device", &device, NULL);
  return gst_ak_uri_describe (device, GST_ELEMENT (handler));
}

/* A V4L2 node is refused, so that GStreamer tries akdecv4l2src. */
static gboolean
gst_ak_dec_src_set_uri (
    GstURIHandler *handler, const gchar *text, GError **error)
{
  GstElement *element = GST_ELEMENT (handler);
  g_autoptr (GstUri) uri = gst_ak_uri_parse (text, element, error);
  g_autofree gchar *device = uri ? gst_uri_get_path (uri) : NULL;

  if (!uri)
    return FALSE;
  if (device && ak_port_node_is_v4l2 (device)) {
    g_set_error (error, GST_URI_ERROR, GST_URI_ERROR_BAD_URI,
        "%s is a V4L2 device. Give the URI to akdecv4l2src", device);
    return FALSE;
  }
  gst_ak_uri_apply (uri, element);
  if (gst_ak_unless_empty (device))
    g_object_set (handler, "device", device, NULL);
  return TRUE;
}

static void
gst_ak_dec_src_uri_handler_init (gpointer iface, gpointer data)
{
  GstURIHandlerInterface *handler = iface;

  handler->get_type = gst_ak_uri_get_type;
  handler->get_protocols = gst_ak_uri_get_protocols;
  handler->get_uri = gst_ak_dec_src_get_uri;
  handler->set_uri = gst_ak_dec_src_set_uri;
}

static void
gst_ak_dec_src_finalize (GObject *object)
{
  GstAkDecSrc *self = GST_AK_DEC_SRC (object);

  gst_ak_chip_clear (&self->chip);
  g_free (self->device);
  g_cond_clear (&self->flushing_changed);
  G_OBJECT_CLASS (gst_ak_dec_src_parent_class)->finalize (object);
}

static void
gst_ak_dec_src_class_init (GstAkDecSrcClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseSrcClass *base_class = GST_BASE_SRC_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (
      gst_ak_dec_src_debug, "akdecsrc", 0, "AKM video decoder's port");

  object_class->set_property = gst_ak_dec_src_set_property;
  object_class->get_property = gst_ak_dec_src_get_property;
  object_class->finalize = gst_ak_dec_src_finalize;
  gst_ak_chip_class_init (object_class);
  g_object_class_install_property (object_class, PROP_DEVICE,
      g_param_spec_string ("device", "Device",
          "The parallel port's bytes: a character device, a FIFO or a file",
          NULL, GST_AK_WHILE_STOPPED));
  g_object_class_install_property (object_class, PROP_OVERRUNS,
      g_param_spec_uint64 ("overruns", "Overruns",
          "How often the port was not read in time since the start", 0,
          G_MAXUINT64, 0, GST_AK_READABLE));

  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "AKM video decoder",
      "Source/Video/Hardware",
      "Captures analog video from an AK8851, AK8856, AK8858 or AK8859",
      "The akdec project");

  element_class->change_state = gst_ak_dec_src_change_state;
  base_class->start = gst_ak_dec_src_start;
  base_class->stop = gst_ak_dec_src_stop;
  base_class->negotiate = gst_ak_dec_src_negotiate;
  base_class->decide_allocation = gst_ak_dec_src_decide_allocation;
  base_class->query = gst_ak_dec_src_query;
  base_class->get_times = gst_ak_dec_src_get_times;
  base_class->unlock = gst_ak_dec_src_unlock;
  base_class->unlock_stop = gst_ak_dec_src_unlock_stop;
  GST_PUSH_SRC_CLASS (klass)->create = gst_ak_dec_src_create;
}

static void
gst_ak_dec_src_init (GstAkDecSrc *self)
{
  gst_ak_chip_init (&self->chip, GST_ELEMENT (self));
  self->chip.on_failure = on_chip_lost;
  self->reader.chip = &self->chip;
  g_cond_init (&self->flushing_changed);
  gst_base_src_set_live (GST_BASE_SRC (self), TRUE);
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
}
