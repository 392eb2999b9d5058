/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-akdecsrc
 *
 * Controls an AKM video decoder over I2C, and reads its parallel port.
 *
 * |[
 * gst-launch-1.0 akdecsrc i2c-device=/dev/i2c-1 device=/dev/port0 ! \
 *     bt656parse ! vbiextract ! autovideosink
 * ]|
 */

#include "gst/akdecsrc/gstakdecsrc.h"

#include "common/sim/stepper.h"
#include "gst/akdecsrc/gstakcapture.h"
#include "gst/shared/gstakbalance.h"
#include "gst/shared/gstakpad.h"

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
  GstAkCapture capture;
  AkChipFormat format; /* as negotiated */

  /* Guarded by the object lock, as is the capture's port. */
  gchar *device;
  gboolean flushing;
  GCond unlocked;
  GstClockTime latency;
};

G_DEFINE_TYPE_WITH_CODE (GstAkDecSrc, gst_ak_dec_src, GST_TYPE_PUSH_SRC,
    G_IMPLEMENT_INTERFACE (
        GST_TYPE_COLOR_BALANCE, gst_ak_hardware_balance_init))
GST_ELEMENT_REGISTER_DEFINE (
    akdecsrc, "akdecsrc", GST_RANK_NONE, GST_TYPE_AK_DEC_SRC);

static GstStaticPadTemplate src_template = GST_STATIC_PAD_TEMPLATE (
    "src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS ("video/x-bt656"));

/* Geometry is given only where the bytes cannot tell it. */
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
  return caps;
}

/* A buffer is complete a frame after its first byte. */
static void
take_format (GstAkDecSrc *self)
{
  GstClockTime latency;
  gboolean changed;

  self->format = ak_session_get_state (self->chip.session).format;
  latency = ak_raster_frame_time (self->format.writer.raster) * GST_USECOND;

  GST_OBJECT_LOCK (self);
  changed = self->latency != latency;
  self->latency = latency;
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

  take_format (self);
  caps = caps_of_format (&self->format);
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
  gst_query_set_latency (query, TRUE, self->latency, GST_CLOCK_TIME_NONE);
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

/* Hardware sets its own pace. The simulated board's is left to the base class,
 * which also moves its timestamps to the running time. */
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
  self->flushing = flushing;
  if (self->capture.port)
    ak_port_set_cancelled (self->capture.port, flushing);
  g_cond_signal (&self->unlocked);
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
  AkPort *port;

  GST_OBJECT_LOCK (self);
  port = g_steal_pointer (&self->capture.port);
  GST_OBJECT_UNLOCK (self);
  g_clear_pointer (&port, ak_port_free);
  gst_ak_chip_stop (&self->chip);
  return TRUE;
}

static AkPort *
open_port (GstAkDecSrc *self, const gchar *device, GError **error)
{
  AkBus *bus = gst_ak_chip_get_bus (&self->chip);

  if (self->chip.board || gst_ak_unless_empty (device))
    return bus->open_port (bus, device, error);
  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS,
      "No device is set. Name the node that delivers the parallel port's "
      "bytes, or use akdeccontrol if V4L2 serves the port");
  return NULL;
}

static gboolean
gst_ak_dec_src_start (GstBaseSrc *base)
{
  GstAkDecSrc *self = GST_AK_DEC_SRC (base);
  g_autoptr (GError) error = NULL;
  g_autofree gchar *device = NULL;
  AkPort *port;

  if (!gst_ak_chip_start (&self->chip))
    return FALSE;
  g_object_get (self, "device", &device, NULL);
  port = open_port (self, device, &error);
  if (!port) {
    gst_ak_chip_stop (&self->chip);
    gst_ak_chip_post_error (&self->chip, error);
    return FALSE;
  }

  gst_ak_capture_start (&self->capture, port, device);
  set_flushing (self, FALSE);
  take_format (self);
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
  while (!self->flushing && g_get_monotonic_time () < limit &&
      !ak_session_get_state (self->chip.session).settled)
    g_cond_wait_until (&self->unlocked, GST_OBJECT_GET_LOCK (self),
        g_get_monotonic_time () + AK_POLL_INTERVAL);
  flushing = self->flushing;
  GST_OBJECT_UNLOCK (self);
  return !flushing;
}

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

  /* That is where the last buffer ended, and this one will start. */
  gst_object_sync_values (GST_OBJECT (self), base->segment.position);
  if (self->chip.board)
    ak_sim_poll (self->chip.board, self->chip.session);
  flushing = !self->capture.started && !wait_until_settled (self);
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
    flow = gst_ak_capture_fill (&self->capture, &self->format, buffer);
  if (flow == GST_FLOW_OK)
    *out = g_steal_pointer (&buffer);
  return flow;
}

static GstStateChangeReturn
gst_ak_dec_src_change_state (GstElement *element, GstStateChange transition)
{
  if (transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING) {
    GST_OBJECT_LOCK (element);
    GST_AK_DEC_SRC (element)->capture.playing_since = g_get_monotonic_time ();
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
    g_value_set_uint64 (value, self->capture.overruns);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_ak_dec_src_finalize (GObject *object)
{
  GstAkDecSrc *self = GST_AK_DEC_SRC (object);

  gst_ak_chip_clear (&self->chip);
  g_free (self->device);
  g_cond_clear (&self->unlocked);
  G_OBJECT_CLASS (gst_ak_dec_src_parent_class)->finalize (object);
}

static void
gst_ak_dec_src_class_init (GstAkDecSrcClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseSrcClass *base_class = GST_BASE_SRC_CLASS (klass);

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
  self->capture.chip = &self->chip;
  g_cond_init (&self->unlocked);
  gst_base_src_set_live (GST_BASE_SRC (self), TRUE);
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
}
