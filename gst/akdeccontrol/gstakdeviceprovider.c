/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:provider-akdecdeviceprovider
 *
 * Lists the SoC camera ports that the kernel module akdec-port is bound to. It
 * reads sysfs and the media graph, and opens no I2C bus. A device's element
 * captures from the port and controls the chip, on the bus that the device tree
 * names.
 *
 * |[
 * gst-device-monitor-1.0 Video/Source
 * ]|
 */

#include "common/camera/port.h"

#include <gst/gst.h>

#define CLASSES "Video/Source"

G_DECLARE_FINAL_TYPE (
    GstAkDecDevice, gst_ak_dec_device, GST, AK_DEC_DEVICE, GstDevice)
G_DECLARE_FINAL_TYPE (GstAkDecDeviceProvider, gst_ak_dec_device_provider, GST,
    AK_DEC_DEVICE_PROVIDER, GstDeviceProvider)
GST_DEVICE_PROVIDER_REGISTER_DECLARE (akdecdeviceprovider);

struct _GstAkDecDevice
{
  GstDevice parent;
};

struct _GstAkDecDeviceProvider
{
  GstDeviceProvider parent;
};

G_DEFINE_TYPE (GstAkDecDevice, gst_ak_dec_device, GST_TYPE_DEVICE)
G_DEFINE_TYPE (GstAkDecDeviceProvider, gst_ak_dec_device_provider,
    GST_TYPE_DEVICE_PROVIDER)
GST_DEVICE_PROVIDER_REGISTER_DEFINE (akdecdeviceprovider, "akdecdeviceprovider",
    GST_RANK_PRIMARY, gst_ak_dec_device_provider_get_type ());

static gboolean
gst_ak_dec_device_reconfigure_element (GstDevice *device, GstElement *element)
{
  g_autoptr (GstStructure) properties = gst_device_get_properties (device);

  return GST_IS_URI_HANDLER (element) &&
      gst_uri_handler_set_uri (GST_URI_HANDLER (element),
          gst_structure_get_string (properties, "akdec.uri"), NULL);
}

static GstElement *
gst_ak_dec_device_create_element (GstDevice *device, const gchar *name)
{
  g_autoptr (GstStructure) properties = gst_device_get_properties (device);

  return gst_element_make_from_uri (GST_URI_SRC,
      gst_structure_get_string (properties, "akdec.uri"), name, NULL);
}

static void
gst_ak_dec_device_class_init (GstAkDecDeviceClass *klass)
{
  GstDeviceClass *device_class = GST_DEVICE_CLASS (klass);

  device_class->create_element = gst_ak_dec_device_create_element;
  device_class->reconfigure_element = gst_ak_dec_device_reconfigure_element;
}

static void
gst_ak_dec_device_init (GstAkDecDevice *self)
{
}

static gchar *
uri_of (const AkCameraPort *port)
{
  GString *uri = g_string_new (NULL);

  g_string_printf (
      uri, "akdec://%s?bus-width=%u", port->video, port->bus_width);
  if (port->i2c_device)
    g_string_append_printf (uri, "&i2c-device=%s", port->i2c_device);
  if (port->i2c_address)
    g_string_append_printf (uri, "&i2c-address=0x%02x", port->i2c_address);
  return g_string_free (uri, FALSE);
}

/* Which of the two norms it is cannot be known without asking the chip. */
static GstDevice *
new_device (const AkCameraPort *port)
{
  g_autofree gchar *uri = uri_of (port);
  g_autofree gchar *name = g_strdup_printf ("AKM decoder (%s)", port->name);
  g_autoptr (GstCaps) caps = gst_caps_from_string (
      "video/x-raw, width=720, height=480, framerate=30000/1001, "
      "interlace-mode=interleaved; video/x-raw, width=720, height=576, "
      "framerate=25/1, interlace-mode=interleaved");
  g_autoptr (GstStructure) properties = gst_structure_new ("akdec-proplist",
      "device.api", G_TYPE_STRING, "akdec", "device.path", G_TYPE_STRING,
      port->video, "akdec.uri", G_TYPE_STRING, uri, NULL);

  if (port->i2c_device)
    gst_structure_set (
        properties, "akdec.i2c-device", G_TYPE_STRING, port->i2c_device, NULL);
  return g_object_new (gst_ak_dec_device_get_type (), "display-name", name,
      "device-class", CLASSES, "caps", caps, "properties", properties, NULL);
}

static GList *
gst_ak_dec_device_provider_probe (GstDeviceProvider *provider)
{
  g_autoptr (GPtrArray) ports = ak_camera_list_ports ();
  GList *devices = NULL;

  for (guint i = 0; i < ports->len; i++)
    devices = g_list_append (devices, new_device (ports->pdata[i]));
  return devices;
}

static void
gst_ak_dec_device_provider_class_init (GstAkDecDeviceProviderClass *klass)
{
  GstDeviceProviderClass *provider_class = GST_DEVICE_PROVIDER_CLASS (klass);

  provider_class->probe = gst_ak_dec_device_provider_probe;
  gst_device_provider_class_set_static_metadata (provider_class,
      "AKM video decoder device provider", CLASSES,
      "Lists the camera ports that an AK8851, AK8856, AK8858 or AK8859 feeds",
      "The akdec project");
}

static void
gst_ak_dec_device_provider_init (GstAkDecDeviceProvider *self)
{
}
