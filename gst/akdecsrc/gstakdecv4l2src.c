/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-akdecv4l2src
 * @title: akdecv4l2src
 * @see_also: akdeccontrol, akdecsrc
 *
 * A decoder on an SoC's camera port, as one source element. It is a bin of
 * `v4l2src ! akdeccontrol ! vbiextract`, and handles the akdec:// URIs whose
 * path is a V4L2 node. The URI's query sets akdeccontrol's properties. The
 * children are named `port`, `chip` and `vbi`.
 *
 * ## Example pipeline
 *
 * |[
 * gst-launch-1.0 akdecv4l2src uri='akdec:///dev/video0?i2c-device=/dev/i2c-1' \
 *     ! videoconvert ! autovideosink
 * ]| Shows the video at the chip's first input.
 */

#include "gst/akdecsrc/gstakdecv4l2src.h"

#include "common/bus/portnode.h"
#include "gst/chip/gstakuri.h"

enum
{
  PROP_URI = 1,
};

struct _GstAkDecV4l2Src
{
  GstBin parent;
  GstElement *port; /* NULL if v4l2src is not installed */
  GstElement *chip;
  GError *uri_error; /* why the uri property was last refused, or NULL */
};

static void gst_ak_dec_v4l2_src_uri_handler_init (
    gpointer iface, gpointer data);

G_DEFINE_TYPE_WITH_CODE (GstAkDecV4l2Src, gst_ak_dec_v4l2_src, GST_TYPE_BIN,
    G_IMPLEMENT_INTERFACE (
        GST_TYPE_URI_HANDLER, gst_ak_dec_v4l2_src_uri_handler_init))
/* It ranks below akdecsrc, which is offered each URI first. */
GST_ELEMENT_REGISTER_DEFINE (
    akdecv4l2src, "akdecv4l2src", GST_RANK_SECONDARY, GST_TYPE_AK_DEC_V4L2_SRC);

static GstStaticPadTemplate src_template = GST_STATIC_PAD_TEMPLATE (
    "src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS ("video/x-raw(ANY)"));

static gchar *
gst_ak_dec_v4l2_src_get_uri (GstURIHandler *handler)
{
  GstAkDecV4l2Src *self = GST_AK_DEC_V4L2_SRC (handler);
  g_autofree gchar *device = NULL;

  if (self->port)
    g_object_get (self->port, "device", &device, NULL);
  return gst_ak_uri_describe (device, self->chip);
}

static gboolean
gst_ak_dec_v4l2_src_set_uri (
    GstURIHandler *handler, const gchar *text, GError **error)
{
  GstAkDecV4l2Src *self = GST_AK_DEC_V4L2_SRC (handler);
  g_autoptr (GstUri) uri = gst_ak_uri_parse (text, self->chip, error);
  g_autofree gchar *device = uri ? gst_uri_get_path (uri) : NULL;

  if (!uri)
    return FALSE;
  if (!device || !ak_port_node_is_v4l2 (device)) {
    g_set_error (error, GST_URI_ERROR, GST_URI_ERROR_BAD_URI,
        "'%s' names no V4L2 device. Write 'akdec:///dev/videoN', or use "
        "akdecsrc for a port that gives bytes",
        text);
    return FALSE;
  }
  g_clear_error (&self->uri_error);
  gst_ak_uri_apply (uri, self->chip);
  if (self->port)
    g_object_set (self->port, "device", device, NULL);
  return TRUE;
}

static void
gst_ak_dec_v4l2_src_uri_handler_init (gpointer iface, gpointer data)
{
  GstURIHandlerInterface *handler = iface;

  handler->get_type = gst_ak_uri_get_type;
  handler->get_protocols = gst_ak_uri_get_protocols;
  handler->get_uri = gst_ak_dec_v4l2_src_get_uri;
  handler->set_uri = gst_ak_dec_v4l2_src_set_uri;
}

static gboolean
check_ready (GstAkDecV4l2Src *self)
{
  if (!self->port) {
    GST_ELEMENT_ERROR (self, CORE, MISSING_PLUGIN,
        ("The v4l2src element is missing. Install GStreamer's good plugins"),
        (NULL));
    return FALSE;
  }
  if (self->uri_error) {
    GST_ELEMENT_ERROR (
        self, RESOURCE, SETTINGS, ("%s", self->uri_error->message), (NULL));
    return FALSE;
  }
  return TRUE;
}

static GstStateChangeReturn
gst_ak_dec_v4l2_src_change_state (
    GstElement *element, GstStateChange transition)
{
  if (transition == GST_STATE_CHANGE_NULL_TO_READY &&
      !check_ready (GST_AK_DEC_V4L2_SRC (element)))
    return GST_STATE_CHANGE_FAILURE;
  return GST_ELEMENT_CLASS (gst_ak_dec_v4l2_src_parent_class)
      ->change_state (element, transition);
}

/* A property cannot fail, so a bad URI is reported when the element starts. */
static void
gst_ak_dec_v4l2_src_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GstAkDecV4l2Src *self = GST_AK_DEC_V4L2_SRC (object);

  if (id != PROP_URI) {
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
    return;
  }
  g_clear_error (&self->uri_error);
  if (g_value_get_string (value))
    gst_ak_dec_v4l2_src_set_uri (
        GST_URI_HANDLER (self), g_value_get_string (value), &self->uri_error);
}

static void
gst_ak_dec_v4l2_src_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id == PROP_URI)
    g_value_take_string (
        value, gst_ak_dec_v4l2_src_get_uri (GST_URI_HANDLER (object)));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
}

static void
gst_ak_dec_v4l2_src_finalize (GObject *object)
{
  g_clear_error (&GST_AK_DEC_V4L2_SRC (object)->uri_error);
  G_OBJECT_CLASS (gst_ak_dec_v4l2_src_parent_class)->finalize (object);
}

static void
gst_ak_dec_v4l2_src_class_init (GstAkDecV4l2SrcClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  object_class->set_property = gst_ak_dec_v4l2_src_set_property;
  object_class->get_property = gst_ak_dec_v4l2_src_get_property;
  object_class->finalize = gst_ak_dec_v4l2_src_finalize;
  g_object_class_install_property (object_class, PROP_URI,
      g_param_spec_string ("uri", "URI",
          "The video node and akdeccontrol's properties: "
          "akdec:///dev/video0?i2c-device=/dev/i2c-1",
          "akdec:///dev/video0", G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));

  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class,
      "AKM video decoder on a camera port", "Source/Video/Hardware",
      "Captures analog video from an AKM decoder through V4L2",
      "The akdec project");
  element_class->change_state = gst_ak_dec_v4l2_src_change_state;
}

static void
gst_ak_dec_v4l2_src_init (GstAkDecV4l2Src *self)
{
  GstElement *vbi = gst_element_factory_make ("vbiextract", "vbi");
  g_autoptr (GstPad) target = gst_element_get_static_pad (vbi, "src");
  GstPadTemplate *template =
      gst_element_get_pad_template (GST_ELEMENT (self), "src");

  self->chip = gst_element_factory_make ("akdeccontrol", "chip");
  gst_bin_add_many (GST_BIN (self), self->chip, vbi, NULL);
  gst_element_link (self->chip, vbi);
  self->port = gst_element_factory_make ("v4l2src", "port");
  if (self->port) {
    gst_bin_add (GST_BIN (self), self->port);
    gst_element_link (self->port, self->chip);
  }
  gst_element_add_pad (GST_ELEMENT (self),
      gst_ghost_pad_new_from_template ("src", target, template));
}
