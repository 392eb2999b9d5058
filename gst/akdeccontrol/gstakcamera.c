/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Steers the negotiation of v4l2src, and sets the port up to match. */

#include "gst/akdeccontrol/gstakcamera.h"

#include "common/camera/format.h"
#include "gst/akdeccontrol/gstakcameracaps.h"
#include "gst/akdeccontrol/gstakv4l2src.h"

#include <gst/video/video.h>

/* A chip reports its first status within about a second. */
#define MAX_SETTLING_TIME (3 * G_TIME_SPAN_SECOND)
/* Longer than the time between frames at the lowest rate. */
#define STALL_TIMEOUT (G_TIME_SPAN_SECOND / 2)

GST_DEBUG_CATEGORY_EXTERN (gst_ak_dec_control_debug);
#define GST_CAT_DEFAULT gst_ak_dec_control_debug

static void
forget_source (GstAkCamera *camera)
{
  if (camera->handler)
    g_signal_handler_disconnect (camera->source, camera->handler);
  camera->handler = 0;
  gst_clear_object (&camera->source);
  g_clear_pointer (&camera->video, g_free);
  g_clear_pointer (&camera->port, ak_camera_port_free);
}

static gboolean
look_upstream (GstAkCamera *camera)
{
  g_autoptr (GError) error = NULL;

  camera->source = gst_ak_v4l2src_find (camera->element->sinkpad);
  if (!camera->source) {
    GST_DEBUG_OBJECT (camera->element, "No v4l2src is directly upstream");
    return TRUE;
  }
  g_object_get (camera->source, "device", &camera->video, NULL);
  if (!camera->video ||
      ak_camera_find_port (camera->video, &camera->port, &error))
    return TRUE;
  gst_ak_chip_post_error (camera->chip, error);
  return FALSE;
}

gboolean
gst_ak_camera_check (GstAkCamera *camera)
{
  gboolean ok = look_upstream (camera);

  forget_source (camera);
  return ok;
}

/* The result has no raster while there is nothing to steer. */
static AkChipFormat
get_format (GstAkCamera *camera, gboolean *required)
{
  AkChipFormat format;

  GST_OBJECT_LOCK (camera->element);
  format = camera->format;
  *required = camera->required;
  GST_OBJECT_UNLOCK (camera->element);
  return format;
}

static void
set_format (GstAkCamera *camera, AkChipFormat format)
{
  GST_OBJECT_LOCK (camera->element);
  camera->format = format;
  camera->required = format.writer.raster && camera->port;
  GST_OBJECT_UNLOCK (camera->element);
}

/* Returns whether this is the first failure since the start. */
static gboolean
mark_failed (GstAkCamera *camera)
{
  return g_atomic_int_compare_and_exchange (&camera->failed, FALSE, TRUE);
}

static gboolean
set_port_up (
    GstAkCamera *camera, const AkRaster *raster, gboolean *loses_fields)
{
  g_autoptr (GError) error = NULL;

  if (ak_camera_port_set_raster (camera->port, raster, loses_fields, &error))
    return TRUE;
  if (mark_failed (camera))
    gst_ak_chip_post_error (camera->chip, error);
  return FALSE;
}

static void
on_prepare_format (GstElement *source, gint fd, GstCaps *caps, gpointer data)
{
  GstAkCamera *camera = data;
  gboolean required, loses_fields = FALSE;
  const AkRaster *raster = get_format (camera, &required).writer.raster;

  GST_DEBUG_OBJECT (
      camera->element, "v4l2src is to capture %" GST_PTR_FORMAT, caps);
  if (required)
    set_port_up (camera, raster, &loses_fields);
  else if (raster && gst_ak_camera_caps_fit (caps, raster))
    ak_video_node_match_standard (camera->video, raster);

  if (loses_fields)
    GST_ELEMENT_WARNING (camera->element, STREAM, FORMAT,
        ("The driver of %s takes every source for progressive, so it may not "
         "weave the fields of %s. If the picture is wrong, use a progressive "
         "size or norm, or Linux 6.1",
            camera->video, raster->name),
        (NULL));
}

/* The device tree may say where the chip is, if the user has not. */
static void
name_bus (GstAkCamera *camera)
{
  const AkCameraPort *port = camera->port;
  g_autofree gchar *device = NULL;
  gboolean simulate;

  g_object_get (
      camera->element, "i2c-device", &device, "simulate", &simulate, NULL);
  camera->named_bus =
      port && port->i2c_device && !simulate && !gst_ak_unless_empty (device);
  if (!camera->named_bus)
    return;
  GST_DEBUG_OBJECT (
      camera->element, "The device tree names %s", port->i2c_device);
  g_object_set (camera->element, "i2c-device", port->i2c_device, NULL);
  if (port->i2c_address)
    g_object_set (camera->element, "i2c-address", port->i2c_address, NULL);
}

static AkSessionState
wait_until_settled (GstAkCamera *camera)
{
  gint64 limit = g_get_monotonic_time () + MAX_SETTLING_TIME;
  AkSessionState state;

  while (state = ak_session_get_state (camera->chip->session),
      !state.settled && !state.lost && g_get_monotonic_time () < limit)
    g_usleep (AK_POLL_INTERVAL);
  return state;
}

static gboolean
check_bus_width (GstAkCamera *camera, const AkChipFormat *format)
{
  guint wired = camera->port->bus_width;

  if (format->writer.bus_width == wired)
    return TRUE;
  GST_ELEMENT_ERROR (camera->element, RESOURCE, SETTINGS,
      ("The device tree gives %s %u data lines, but the chip sends on %u. Set "
       "bus-width=%u, or correct both endpoints",
          camera->video, wired, format->writer.bus_width, wired),
      (NULL));
  return FALSE;
}

/* v4l2src asks the driver what it can do only once, so the port has to be in
 * the right standard before then. */
static gboolean
take_first_format (GstAkCamera *camera)
{
  AkSessionState state = wait_until_settled (camera);
  const AkRaster *raster = state.format.writer.raster;
  gboolean loses_fields;

  GST_DEBUG_OBJECT (camera->element, "Starting with %s, %s", raster->name,
      state.locked ? "to which the chip is locked" : "without a lock");
  if (camera->port &&
      (!check_bus_width (camera, &state.format) ||
          !set_port_up (camera, raster, &loses_fields)))
    return FALSE;
  if (!camera->port && state.locked)
    ak_video_node_match_standard (camera->video, raster);

  if (camera->port || state.locked)
    set_format (camera, state.format);
  camera->handler = g_signal_connect (
      camera->source, "prepare-format", G_CALLBACK (on_prepare_format), camera);
  return TRUE;
}

gboolean
gst_ak_camera_start (GstAkCamera *camera)
{
  g_atomic_int_set (&camera->failed, FALSE);
  if (look_upstream (camera)) {
    name_bus (camera);
    if (gst_ak_chip_start (camera->chip) &&
        (!camera->video || take_first_format (camera)))
      return TRUE;
  }
  gst_ak_camera_stop (camera);
  return FALSE;
}

void
gst_ak_camera_stop (GstAkCamera *camera)
{
  set_format (camera, (AkChipFormat){ 0 });
  gst_ak_chip_stop (camera->chip);
  if (camera->named_bus)
    g_object_set (camera->element, "i2c-device", NULL, NULL);
  camera->named_bus = FALSE;
  forget_source (camera);
}

static void
refuse_caps (GstAkCamera *camera, const AkRaster *raster, GstCaps *possible)
{
  if (!mark_failed (camera))
    return;
  GST_ELEMENT_ERROR (camera->element, CORE, NEGOTIATION,
      ("The chip sends %s video of %ux%u, which the receiver or the pipeline's "
       "caps rule out. Leave out the caps, or put videoconvert, deinterlace or "
       "videoscale between akdeccontrol and them",
          raster->n_fields == 2 ? "interlaced" : "progressive", raster->width,
          raster->height),
      ("they allow %" GST_PTR_FORMAT, possible));
}

GstCaps *
gst_ak_camera_choose_caps (GstAkCamera *camera, GstCaps *allowed)
{
  gboolean required;
  AkChipFormat format = get_format (camera, &required);
  g_autoptr (GstCaps) possible = NULL;
  GstCaps *chosen;

  if (!format.writer.raster)
    return gst_caps_ref (allowed);
  possible = gst_pad_peer_query_caps (camera->element->sinkpad, allowed);
  chosen = required ? gst_ak_camera_caps_require (possible, &format)
                    : gst_ak_camera_caps_prefer (possible, &format);
  GST_DEBUG_OBJECT (camera->element, "For %s, asking for %" GST_PTR_FORMAT,
      format.writer.raster->name, chosen);
  if (required && gst_caps_is_empty (chosen))
    refuse_caps (camera, format.writer.raster, possible);
  return chosen;
}

GstCaps *
gst_ak_camera_transform_caps (
    GstAkCamera *camera, GstPadDirection direction, GstCaps *caps)
{
  gboolean required;
  AkChipFormat format = get_format (camera, &required);

  if (!required)
    return gst_caps_ref (caps);
  return direction == GST_PAD_SINK ? gst_ak_camera_caps_describe (caps, &format)
                                   : gst_ak_camera_caps_strip (caps);
}

/* Asks v4l2src to negotiate again if the chip's format has changed, and returns
 * whether it has. While the chip searches for a norm, its format is a trial. */
static gboolean
take_new_format (GstAkCamera *camera, const AkSessionState *state)
{
  const AkChipFormat *now = &state->format;
  gboolean required;
  AkChipFormat old = get_format (camera, &required);
  gboolean certain = state->locked || (required && !state->signal);

  if (!camera->video || !certain ||
      (now->writer.raster == old.writer.raster &&
          now->rate_divisor == old.rate_divisor))
    return FALSE;
  GST_INFO_OBJECT (camera->element, "The chip sends %s, one frame in %u",
      now->writer.raster->name, now->rate_divisor);
  set_format (camera, *now);
  g_atomic_int_set (&camera->changed, TRUE);
  gst_base_transform_reconfigure_sink (camera->element);
  return TRUE;
}

/* Had a buffer come since the change of status, it would have taken the new
 * format. The state lock keeps the element from stopping meanwhile. */
static void
end_stall (GstElement *element, gpointer data)
{
  GstAkCamera *camera = data;
  GstBaseTransform *base = camera->element;

  g_usleep (STALL_TIMEOUT);
  GST_STATE_LOCK (element);
  if (GST_STATE (element) == GST_STATE_PLAYING && camera->port) {
    AkSessionState state = ak_session_get_state (camera->chip->session);

    if (take_new_format (camera, &state) &&
        gst_ak_v4l2src_interrupt (camera->source, base->sinkpad, base->srcpad))
      GST_INFO_OBJECT (element, "No frame came, so v4l2src was interrupted");
  }
  GST_STATE_UNLOCK (element);
}

void
gst_ak_camera_watch_for_stall (GstAkCamera *camera)
{
  gboolean required;

  get_format (camera, &required);
  if (required)
    gst_element_call_async (
        GST_ELEMENT (camera->element), end_stall, camera, NULL);
}

static GstClockTime
duration_of (const AkChipFormat *format, GstBuffer *buffer)
{
  const AkRaster *raster = format->writer.raster;
  gboolean field =
      GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_ONEFIELD);

  return gst_util_uint64_scale_int (GST_SECOND * format->rate_divisor,
      raster->fps_d, raster->fps_n * (field ? 2 : 1));
}

/* v4l2src sets its node after it has sent its caps, and starts it at once. So
 * the scaling is undone at the first buffer, and those captured by then are
 * wrong. */
static gboolean
is_stretched (GstAkCamera *camera, const AkRaster *raster, GstBuffer *buffer)
{
  GstClockTime now =
      gst_element_get_current_running_time (GST_ELEMENT (camera->element));

  if (camera->has_new_caps)
    camera->stretched_until =
        ak_camera_port_undo_scaling (camera->port, raster) &&
            GST_CLOCK_TIME_IS_VALID (now)
        ? now + GST_BUFFER_DURATION (buffer)
        : 0;
  camera->has_new_caps = FALSE;
  if (GST_BUFFER_PTS (buffer) >= camera->stretched_until)
    camera->stretched_until = 0;
  return camera->stretched_until > 0;
}

GstFlowReturn
gst_ak_camera_follow (GstAkCamera *camera, const AkSessionState *state,
    const GstCaps *caps, GstBuffer *buffer)
{
  gboolean required;
  AkChipFormat format;

  take_new_format (camera, state);
  format = get_format (camera, &required);
  if (g_atomic_int_get (&camera->failed))
    return GST_FLOW_ERROR;
  if (!required || gst_ak_camera_caps_are_bus (caps))
    return GST_FLOW_OK;

  if (!gst_ak_camera_caps_fit (caps, format.writer.raster)) {
    GST_LOG_OBJECT (camera->element, "Dropping a frame of the old format");
    return GST_BASE_TRANSFORM_FLOW_DROPPED;
  }
  /* If only the rate has changed, v4l2src may see no need for new caps. */
  if (g_atomic_int_compare_and_exchange (&camera->changed, TRUE, FALSE))
    gst_base_transform_reconfigure_src (camera->element);
  GST_BUFFER_DURATION (buffer) = duration_of (&format, buffer);
  return is_stretched (camera, format.writer.raster, buffer)
      ? GST_BASE_TRANSFORM_FLOW_DROPPED
      : GST_FLOW_OK;
}
