/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstAkBaseDecoder: the object, its pads and its states. */

#include "gst/shared/gstakbaseprivate.h"

enum
{
  PROP_QOS = 1,
};

G_DEFINE_ABSTRACT_TYPE (GstAkBaseDecoder, gst_ak_base_decoder, GST_TYPE_ELEMENT)

#define PARENT_CLASS GST_ELEMENT_CLASS (gst_ak_base_decoder_parent_class)

void
gst_ak_base_decoder_set_latency (
    GstAkBaseDecoder *self, GstClockTime latency, GstClockTime preroll)
{
  gboolean changed, announce;

  GST_OBJECT_LOCK (self);
  changed = ABS (GST_CLOCK_DIFF (latency, self->latency)) > GST_MSECOND;
  announce = changed && self->timed;
  if (changed)
    self->latency = latency;
  self->preroll = preroll;
  GST_OBJECT_UNLOCK (self);
  if (announce)
    gst_element_post_message (
        GST_ELEMENT (self), gst_message_new_latency (GST_OBJECT (self)));
}

void
gst_ak_base_decoder_set_nominal_rate (GstAkBaseDecoder *self, gdouble byte_rate)
{
  GST_OBJECT_LOCK (self);
  self->nominal_byte_rate = byte_rate;
  GST_OBJECT_UNLOCK (self);
}

gboolean
gst_ak_base_decoder_map (
    GstAkBaseDecoder *self, GstBuffer *buffer, GstMapInfo *map)
{
  if (gst_buffer_map (buffer, map, GST_MAP_READ))
    return TRUE;
  GST_ELEMENT_ERROR (
      self, RESOURCE, READ, ("Could not read an input buffer."), (NULL));
  return FALSE;
}

static void
note_qos (GstAkBaseDecoder *self, GstEvent *event)
{
  GstClockTimeDiff lateness;
  GstClockTime time;

  gst_event_parse_qos (event, NULL, NULL, &lateness, &time);
  GST_OBJECT_LOCK (self);
  if (GST_CLOCK_TIME_IS_VALID (time))
    self->earliest_time = MAX ((GstClockTimeDiff) time + lateness, 0);
  GST_OBJECT_UNLOCK (self);
}

static gboolean
src_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstAkBaseDecoder *self = GST_AK_BASE_DECODER (parent);
  gboolean handled;

  if (GST_EVENT_TYPE (event) == GST_EVENT_QOS)
    note_qos (self, event);
  if (GST_EVENT_TYPE (event) != GST_EVENT_SEEK)
    return gst_pad_event_default (pad, parent, event);
  handled = gst_ak_base_seek (self, event);
  gst_event_unref (event);
  return handled;
}

static gboolean
start (GstAkBaseDecoder *self)
{
  GstAkBaseDecoderClass *klass = GST_AK_BASE_DECODER_GET_CLASS (self);
  GstSegment segment;

  GST_OBJECT_LOCK (self);
  self->timed = self->posted_error = self->seek.is_pending = FALSE;
  self->nominal_byte_rate = 0;
  self->upstream_format = GST_FORMAT_BYTES;
  self->seek.seqnum = GST_SEQNUM_INVALID;
  GST_OBJECT_UNLOCK (self);
  self->seek_step = GST_AK_SEEK_DONE;
  self->upstream_size = 0;
  self->n_pushed = self->n_dropped = 0;
  self->sought = self->stream_started = self->knows_duration = FALSE;
  self->translated_seek = FALSE;
  self->at_boundary = TRUE;
  if (klass->start && !klass->start (self))
    return FALSE;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_ak_base_start_segment (self, &segment, 0, gst_util_seqnum_next ());
  gst_ak_base_reset (self, 0);
  return TRUE;
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstAkBaseDecoder *self = GST_AK_BASE_DECODER (element);
  GstAkBaseDecoderClass *klass = GST_AK_BASE_DECODER_GET_CLASS (self);
  gboolean starting = transition == GST_STATE_CHANGE_READY_TO_PAUSED;
  gboolean stopping = transition == GST_STATE_CHANGE_PAUSED_TO_READY;
  GstStateChangeReturn result = GST_STATE_CHANGE_FAILURE;

  if (stopping)
    gst_ak_base_set_flushing (self, TRUE);
  if (!starting || start (self))
    result = PARENT_CLASS->change_state (element, transition);
  if (klass->stop &&
      (stopping || (starting && result == GST_STATE_CHANGE_FAILURE)))
    klass->stop (self);
  return result;
}

/* An error of the subclass's own needs no general one after it. */
static gboolean
post_message (GstElement *element, GstMessage *message)
{
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
    GST_OBJECT_LOCK (element);
    GST_AK_BASE_DECODER (element)->posted_error = TRUE;
    GST_OBJECT_UNLOCK (element);
  }
  return PARENT_CLASS->post_message (element, message);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GST_OBJECT_LOCK (object);
  GST_AK_BASE_DECODER (object)->qos = g_value_get_boolean (value);
  GST_OBJECT_UNLOCK (object);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GST_OBJECT_LOCK (object);
  g_value_set_boolean (value, GST_AK_BASE_DECODER (object)->qos);
  GST_OBJECT_UNLOCK (object);
}

static GstPad *
new_pad (GObject *object, const gchar *name)
{
  return gst_pad_new_from_template (
      gst_element_get_pad_template (GST_ELEMENT (object), name), name);
}

/* The pads are made here, since the subclass's templates are out of an init
 * function's reach. */
static void
constructed (GObject *object)
{
  GstAkBaseDecoder *self = GST_AK_BASE_DECODER (object);

  G_OBJECT_CLASS (PARENT_CLASS)->constructed (object);
  self->sinkpad = new_pad (object, "sink");
  gst_pad_set_activate_function (self->sinkpad, gst_ak_base_activate);
  gst_pad_set_activatemode_function (self->sinkpad, gst_ak_base_activate_mode);
  gst_pad_set_chain_function (self->sinkpad, gst_ak_base_chain);
  gst_pad_set_event_function (self->sinkpad, gst_ak_base_sink_event);
  GST_PAD_SET_ACCEPT_TEMPLATE (self->sinkpad);
  gst_element_add_pad (GST_ELEMENT (self), self->sinkpad);

  self->srcpad = new_pad (object, "src");
  gst_pad_set_event_function (self->srcpad, src_event);
  gst_pad_set_query_function (self->srcpad, gst_ak_base_src_query);
  gst_element_add_pad (GST_ELEMENT (self), self->srcpad);
}

static void
finalize (GObject *object)
{
  gst_ak_marks_clear (&GST_AK_BASE_DECODER (object)->marks);
  G_OBJECT_CLASS (PARENT_CLASS)->finalize (object);
}

static void
gst_ak_base_decoder_init (GstAkBaseDecoder *self)
{
  gst_ak_marks_init (&self->marks);
  gst_segment_init (&self->segment, GST_FORMAT_TIME);
  self->upstream_format = GST_FORMAT_BYTES;
}

static void
gst_ak_base_decoder_class_init (GstAkBaseDecoderClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = constructed;
  object_class->finalize = finalize;
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  GST_ELEMENT_CLASS (klass)->change_state = change_state;
  GST_ELEMENT_CLASS (klass)->post_message = post_message;
  klass->shortest_break = GST_MSECOND;

  g_object_class_install_property (object_class, PROP_QOS,
      g_param_spec_boolean ("qos", "Quality of service",
          "Drop output that would reach the sink too late. It is then missing "
          "from every branch of a tee, and so are its captions",
          FALSE,
          G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS |
              GST_PARAM_MUTABLE_PLAYING));
  gst_type_mark_as_plugin_api (GST_TYPE_AK_BASE_DECODER, 0);
}
