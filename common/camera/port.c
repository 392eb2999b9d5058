/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the ports from sysfs. A port is a platform device. Once the module has
 * accepted it, it has the link "driver"; once the receiver's driver has taken
 * it, it also has the link "receiver". */

#include "common/camera/port.h"

#include "common/camera/route.h"
#include "common/log/log.h"

#include <glob.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#define AK_LOG_CATEGORY "akdeccontrol"

#define COMPATIBLE "asahi-kasei,akdec-port"
#define DRIVER "/sys/bus/platform/drivers/akdec-port"

const AkNodeKind ak_video_node = { "video node",
  "If it is a camera port, apply the device tree overlay for the decoder and "
  "reboot. gst-device-monitor-1.0 Video/Source lists the nodes there are" };

/* The paths that match @pattern under @folder, in order. */
static GStrv
find (const gchar *folder, const gchar *pattern)
{
  g_autofree gchar *path = g_build_filename (folder, pattern, NULL);
  glob_t found = { 0 };
  gchar *none[] = { NULL };
  GStrv paths =
      g_strdupv (glob (path, 0, NULL, &found) == 0 ? found.gl_pathv : none);

  globfree (&found);
  return paths;
}

static gboolean
has (const gchar *folder, const gchar *name)
{
  g_autofree gchar *path = g_build_filename (folder, name, NULL);

  return g_file_test (path, G_FILE_TEST_EXISTS);
}

/* The node in /dev for a device's folder in sysfs, or NULL for NULL. */
static gchar *
node_of (const gchar *folder)
{
  return folder ? g_strconcat ("/dev", strrchr (folder, '/'), NULL) : NULL;
}

static gchar *
find_node (const gchar *folder, const gchar *pattern)
{
  g_auto (GStrv) paths = find (folder, pattern);

  return node_of (paths[0]);
}

static gchar *
read_property (const gchar *device, const gchar *name, gsize *size)
{
  g_autofree gchar *path = g_build_filename (device, "of_node", name, NULL);
  gchar *value = NULL;

  g_file_get_contents (path, &value, size, NULL);
  return value;
}

/* A 32-bit property from the device tree, or 0. */
static guint32
read_cell (const gchar *device, const gchar *name)
{
  gsize size = 0;
  g_autofree gchar *value = read_property (device, name, &size);
  guint32 cell = 0;

  if (value && size == sizeof cell)
    memcpy (&cell, value, sizeof cell);
  return GUINT32_FROM_BE (cell);
}

/* The sysfs folders of all ports, bound or not. */
static GPtrArray *
list_devices (void)
{
  g_auto (GStrv) all = find ("/sys/bus/platform/devices", "*");
  GPtrArray *devices = g_ptr_array_new_with_free_func (g_free);

  for (gchar **device = all; *device; device++) {
    g_autofree gchar *compatible = read_property (*device, "compatible", NULL);

    if (g_strcmp0 (compatible, COMPATIBLE) == 0)
      g_ptr_array_add (devices, g_strdup (*device));
  }
  return devices;
}

static gchar *
find_i2c_device (const gchar *device)
{
  guint32 phandle = read_cell (device, "asahi-kasei,i2c-bus");
  g_auto (GStrv) adapters = find ("/sys/bus/i2c/devices", "i2c-*");

  for (gchar **adapter = adapters; phandle && *adapter; adapter++)
    if (read_cell (*adapter, "phandle") == phandle)
      return node_of (*adapter);
  return NULL;
}

static AkCameraPort *
new_port (const gchar *device, const gchar *video)
{
  AkCameraPort *port = g_new0 (AkCameraPort, 1);

  port->name = g_path_get_basename (device);
  port->video = node_of (video);
  port->subdev = find_node (device, "video4linux/v4l-subdev*");
  port->media = find_node (device, "receiver/media[0-9]*");
  port->i2c_device = find_i2c_device (device);
  port->i2c_address = read_cell (device, "asahi-kasei,i2c-address");
  port->bus_width = MAX (read_cell (device, "port/endpoint/bus-width"), 8);
  return port;
}

void
ak_camera_port_free (AkCameraPort *port)
{
  g_free (port->name);
  g_free (port->video);
  g_free (port->subdev);
  g_free (port->media);
  g_free (port->i2c_device);
  g_free (port);
}

/* Pairs each bound port with each video node of its receiver. */
static GPtrArray *
list_pairs (void)
{
  g_autoptr (GPtrArray) devices = list_devices ();
  GPtrArray *ports =
      g_ptr_array_new_with_free_func ((GDestroyNotify) ak_camera_port_free);

  for (guint i = 0; i < devices->len; i++) {
    const gchar *device = devices->pdata[i];
    g_auto (GStrv) videos = find (device, "receiver/video4linux/video*");

    for (gchar **video = videos; *video; video++)
      g_ptr_array_add (ports, new_port (device, *video));
  }
  return ports;
}

/* A graph that cannot be read counts as linked, so that the port is found and
 * using it gives the error. */
static gboolean
is_linked (const AkCameraPort *port)
{
  g_autoptr (GError) error = NULL;
  G_GNUC_UNUSED g_autoptr (GArray) route =
      ak_route_find (port->media, port->subdev, port->video, &error);

  return !g_error_matches (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS);
}

GPtrArray *
ak_camera_list_ports (void)
{
  GPtrArray *ports = list_pairs ();

  for (guint i = ports->len; i-- > 0;)
    if (!is_linked (ports->pdata[i]))
      g_ptr_array_remove_index (ports, i);
  return ports;
}

/* Why the port at @device has no receiver, or NULL if it has one. */
static const gchar *
diagnose (const gchar *device)
{
  if (!g_file_test (DRIVER, G_FILE_TEST_EXISTS))
    return "has no driver. Install the package akdec-dkms, and run 'modprobe "
           "akdec-port'";
  if (!has (device, "driver"))
    return "was refused by the kernel. 'dmesg | grep akdec-port' says what to "
           "change in its endpoint";
  if (!has (device, "receiver"))
    return "waits for its receiver. Load the receiver's driver, or build it "
           "into the kernel";
  return NULL;
}

/* Fails if there is a port that should have been feeding @video by now. */
static gboolean
check_all_bound (const gchar *video, GError **error)
{
  g_autoptr (GPtrArray) devices = list_devices ();
  g_autoptr (GString) reasons = g_string_new (NULL);

  for (guint i = 0; i < devices->len; i++) {
    const gchar *device = devices->pdata[i];
    const gchar *diagnosis = diagnose (device);

    if (diagnosis)
      g_string_append_printf (reasons, " The device tree's %s %s.",
          strrchr (device, '/') + 1, diagnosis);
  }
  if (reasons->len)
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_NOT_FOUND,
        "No decoder feeds %s.%s", video, reasons->str);
  return reasons->len == 0;
}

static gboolean
is_in_device_tree (dev_t number)
{
  g_autofree gchar *folder =
      g_strdup_printf ("/sys/dev/char/%u:%u", major (number), minor (number));

  return has (folder, "device/of_node");
}

/* Several ports may share a receiver. The one that is linked goes first. */
static AkCameraPort *
find_by_number (dev_t number)
{
  g_autoptr (GPtrArray) ports = list_pairs ();
  gint best = -1;

  for (guint i = 0; i < ports->len; i++) {
    const AkCameraPort *port = ports->pdata[i];

    if (ak_device_number (port->video) == number &&
        (best < 0 || is_linked (port)))
      best = i;
  }
  return best < 0 ? NULL : g_ptr_array_steal_index (ports, best);
}

gboolean
ak_camera_find_port (const gchar *video, AkCameraPort **port, GError **error)
{
  dev_t number = ak_device_number (video);
  gint fd;

  *port = number ? find_by_number (number) : NULL;
  AK_DEBUG ("%s is fed by %s", video, *port ? (*port)->name : "no known port");

  /* Without a subdevice, some receivers make no node and others a dead one. */
  if (!*port && (!number || is_in_device_tree (number)) &&
      !check_all_bound (video, error))
    return FALSE;

  fd = ak_node_open (&ak_video_node, video, O_RDWR, error);
  if (fd < 0) {
    g_clear_pointer (port, ak_camera_port_free);
    return FALSE;
  }
  close (fd);
  return TRUE;
}
