/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-akdeccontrol
 * @title: akdeccontrol
 * @see_also: akdecsrc, akdecv4l2src, v4l2src
 *
 * Controls an AKM video decoder whose output another element captures, and adds
 * the caption, WSS and VBID words from its registers to the buffers. They may
 * be frames, single fields, or the bytes of the bus. No pixel is copied.
 *
 * After v4l2src on an SoC camera port, it also sets the port to the chip's norm
 * and follows changes of norm, so the pipeline needs no caps.
 *
 * ## Example pipeline
 *
 * |[
 * gst-launch-1.0 v4l2src device=/dev/video0 ! \
 *     akdeccontrol i2c-device=/dev/i2c-1 ! vbiextract ! videoconvert ! \
 *     autovideosink
 * ]| Shows the video at the chip's first input.
 */

#include "gst/akdeccontrol/gstakdeccontrol.h"

#include "gst/akdeccontrol/gstakcamera.h"
#include "gst/akdeccontrol/gstakcameracaps.h"
#include "gst/akdeccontrol/gstakwordtagger.h"
#include "gst/shared/gstakbalance.h"

#include <gst/video/video.h>

GST_DEBUG_CATEGORY (gst_ak_dec_control_debug);
#define GST_CAT_DEFAULT gst_ak_dec_control_debug

struct _GstAkDecControl
{
  GstBaseTransform parent;
  GstAkChip chip;
  GstAkCamera camera;

  /* The streaming thread's. */
  GstAkWordTagger tagger;
  GstCaps *caps; /* of the input */
  gboolean wrong_height; /* a warning has been posted, and still holds */
};

G_DEFINE_TYPE_WITH_CODE (GstAkDecControl, gst_ak_dec_control,
    GST_TYPE_BASE_TRANSFORM,
    G_IMPLEMENT_INTERFACE (
        GST_TYPE_COLOR_BALANCE, gst_ak_hardware_balance_init))
GST_ELEMENT_REGISTER_DEFINE (
    akdeccontrol, "akdeccontrol", GST_RANK_NONE, GST_TYPE_AK_DEC_CONTROL);

#define CAPS GST_STATIC_CAPS ("video/x-raw(ANY); video/x-bt656")

static GstStaticPadTemplate sink_template =
    GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, CAPS);
static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS, CAPS);

static GstStateChangeReturn
gst_ak_dec_control_change_state (GstElement *element, GstStateChange transition)
{
  GstAkCamera *camera = &GST_AK_DEC_CONTROL (element)->camera;

  /* A pipeline changes state from its sink to its source, so this explains a
   * missing node before v4l2src reports it in fewer words. */
  if (transition == GST_STATE_CHANGE_NULL_TO_READY &&
      !gst_ak_camera_check (camera))
    return GST_STATE_CHANGE_FAILURE;
  if (transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING)
    gst_ak_camera_watch_for_stall (camera);
  return GST_ELEMENT_CLASS (gst_ak_dec_control_parent_class)
      ->change_state (element, transition);
}

static gboolean
gst_ak_dec_control_start (GstBaseTransform *base)
{
  GstAkDecControl *self = GST_AK_DEC_CONTROL (base);

  self->wrong_height = FALSE;
  gst_ak_word_tagger_start (&self->tagger, &self->chip);
  return gst_ak_camera_start (&self->camera);
}

static gboolean
gst_ak_dec_control_stop (GstBaseTransform *base)
{
  GstAkDecControl *self = GST_AK_DEC_CONTROL (base);

  gst_ak_camera_stop (&self->camera);
  gst_clear_caps (&self->caps);
  return TRUE;
}

/* Takes @caps. */
static GstCaps *
apply_filter (GstCaps *caps, GstCaps *filter)
{
  g_autoptr (GstCaps) all = caps;

  return filter
      ? gst_caps_intersect_full (filter, all, GST_CAPS_INTERSECT_FIRST)
      : g_steal_pointer (&all);
}

static GstCaps *
gst_ak_dec_control_transform_caps (GstBaseTransform *base,
    GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  GstAkCamera *camera = &GST_AK_DEC_CONTROL (base)->camera;

  return apply_filter (
      gst_ak_camera_transform_caps (camera, direction, caps), filter);
}

static gboolean
gst_ak_dec_control_query (
    GstBaseTransform *base, GstPadDirection direction, GstQuery *query)
{
  GstBaseTransformClass *parent_class = gst_ak_dec_control_parent_class;
  GstAkCamera *camera = &GST_AK_DEC_CONTROL (base)->camera;
  g_autoptr (GstQuery) unfiltered = NULL;
  g_autoptr (GstCaps) result = NULL;
  GstCaps *allowed, *filter;

  if (direction != GST_PAD_SINK || GST_QUERY_TYPE (query) != GST_QUERY_CAPS)
    return parent_class->query (base, direction, query);

  unfiltered = gst_query_new_caps (NULL);
  if (!parent_class->query (base, direction, unfiltered))
    return FALSE;
  gst_query_parse_caps_result (unfiltered, &allowed);
  gst_query_parse_caps (query, &filter);
  result = apply_filter (gst_ak_camera_choose_caps (camera, allowed), filter);
  gst_query_set_caps_result (query, result);
  return TRUE;
}

static GstAkBufferKind
kind_of_buffers (const GstCaps *caps)
{
  const GstStructure *structure = gst_caps_get_structure (caps, 0);
  const gchar *mode = gst_structure_get_string (structure, "interlace-mode");

  if (gst_structure_has_name (structure, "video/x-bt656") ||
      gst_ak_camera_caps_are_bus (caps))
    return GST_AK_BUFFER_BYTES;
  return g_strcmp0 (mode, "alternate") == 0 ? GST_AK_BUFFER_FIELD
                                            : GST_AK_BUFFER_FRAME;
}

static gboolean
gst_ak_dec_control_set_caps (GstBaseTransform *base, GstCaps *in, GstCaps *out)
{
  static const gchar *const kinds[] = { "frames", "fields", "bytes" };
  GstAkDecControl *self = GST_AK_DEC_CONTROL (base);

  gst_caps_replace (&self->caps, in);
  self->tagger.kind = kind_of_buffers (in);
  self->camera.has_new_caps = TRUE;
  GST_DEBUG_OBJECT (
      self, "Passing %s as %" GST_PTR_FORMAT, kinds[self->tagger.kind], out);
  return TRUE;
}

/* For a source that cannot be made to follow the norm. Only the height of the
 * other norm is suspect, since any other may be the work of a scaler. */
static void
check_height (GstAkDecControl *self, const AkRaster *raster)
{
  gint height = 0;
  gboolean wrong;

  gst_structure_get_int (
      gst_caps_get_structure (self->caps, 0), "height", &height);
  wrong = self->tagger.kind != GST_AK_BUFFER_BYTES &&
      raster->size == AK_SIZE_601 &&
      (raster->height == 576 ? height == 480 || height == 486 : height == 576);

  if (wrong && !self->wrong_height)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("The chip sends %s, but the frames have %d rows. Set the port to the "
         "same norm, or limit norm or norm-candidates to the port's",
            raster->name, height),
        (NULL));
  self->wrong_height = wrong;
}

static void
sync_properties (GstBaseTransform *base, GstBuffer *buffer)
{
  GstClockTime time = base->segment.format == GST_FORMAT_TIME
      ? gst_segment_to_stream_time (
            &base->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer))
      : GST_CLOCK_TIME_NONE;

  if (GST_CLOCK_TIME_IS_VALID (time))
    gst_object_sync_values (GST_OBJECT (base), time);
}

static gboolean
add_words (GstAkDecControl *self, GstBuffer *buffer)
{
  const GstSegment *segment = &GST_BASE_TRANSFORM (self)->segment;
  GstClockTime running_time = segment->format == GST_FORMAT_TIME
      ? gst_segment_to_running_time (
            segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer))
      : GST_CLOCK_TIME_NONE;
  g_autoptr (GError) error = NULL;

  if (gst_ak_word_tagger_tag (&self->tagger, buffer, running_time, &error))
    return TRUE;
  gst_ak_chip_post_error (&self->chip, error);
  return FALSE;
}

static GstFlowReturn
gst_ak_dec_control_transform_ip (GstBaseTransform *base, GstBuffer *buffer)
{
  GstAkDecControl *self = GST_AK_DEC_CONTROL (base);
  AkSessionState state;
  GstFlowReturn flow;

  if (!self->caps)
    return GST_FLOW_NOT_NEGOTIATED;
  sync_properties (base, buffer);
  if (!add_words (self, buffer) || gst_ak_chip_is_lost (&self->chip))
    return GST_FLOW_ERROR;

  state = ak_session_get_state (self->chip.session);
  flow = gst_ak_camera_follow (&self->camera, &state, self->caps, buffer);
  if (flow != GST_FLOW_OK)
    return flow;
  if (state.locked)
    check_height (self, state.format.writer.raster);
  if (state.settled && !state.signal)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_GAP);
  GST_LOG_OBJECT (self, "Passing %" GST_PTR_FORMAT, buffer);
  return GST_FLOW_OK;
}

static void
gst_ak_dec_control_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (!gst_ak_chip_set_property (&GST_AK_DEC_CONTROL (object)->chip, id, value))
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
}

static void
gst_ak_dec_control_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (!gst_ak_chip_get_property (&GST_AK_DEC_CONTROL (object)->chip, id, value))
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
}

static void
gst_ak_dec_control_notify (GObject *object, GParamSpec *spec)
{
  if (g_str_equal (spec->name, "status"))
    gst_ak_camera_watch_for_stall (&GST_AK_DEC_CONTROL (object)->camera);
}

static void
gst_ak_dec_control_finalize (GObject *object)
{
  gst_ak_chip_clear (&GST_AK_DEC_CONTROL (object)->chip);
  G_OBJECT_CLASS (gst_ak_dec_control_parent_class)->finalize (object);
}

static void
gst_ak_dec_control_class_init (GstAkDecControlClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *base_class = GST_BASE_TRANSFORM_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (
      gst_ak_dec_control_debug, "akdeccontrol", 0, "AKM video decoder control");

  object_class->set_property = gst_ak_dec_control_set_property;
  object_class->get_property = gst_ak_dec_control_get_property;
  object_class->notify = gst_ak_dec_control_notify;
  object_class->finalize = gst_ak_dec_control_finalize;
  gst_ak_chip_class_init (object_class);

  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class,
      "AKM video decoder control", "Filter/Video/Hardware",
      "Controls an AK8851, AK8856, AK8858 or AK8859 that feeds a V4L2 port",
      "The akdec project");

  element_class->change_state = gst_ak_dec_control_change_state;
  base_class->start = gst_ak_dec_control_start;
  base_class->stop = gst_ak_dec_control_stop;
  base_class->query = gst_ak_dec_control_query;
  base_class->transform_caps = gst_ak_dec_control_transform_caps;
  base_class->set_caps = gst_ak_dec_control_set_caps;
  base_class->transform_ip = gst_ak_dec_control_transform_ip;
}

static void
gst_ak_dec_control_init (GstAkDecControl *self)
{
  gst_ak_chip_init (&self->chip, GST_ELEMENT (self));
  self->camera.element = GST_BASE_TRANSFORM (self);
  self->camera.chip = &self->chip;
  gst_base_transform_set_gap_aware (GST_BASE_TRANSFORM (self), TRUE);
}
