/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kinds of node that a port can be, and what each one needs. */

#include "common/bus/portnode.h"

#include "common/bus/node.h"

#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>

#define V4L2_MAJOR 81
#define PIPE_SIZE (1 << 20)

static const AkNodeKind kind = { "video port",
  "Name the character device, FIFO or file that carries the chip's bytes" };

static gchar *
sysfs_path (const struct stat *status, const gchar *attribute)
{
  return g_strdup_printf ("/sys/dev/char/%u:%u/%s", major (status->st_rdev),
      minor (status->st_rdev), attribute);
}

static gboolean
is_of_subsystem (const struct stat *status, const gchar *name)
{
  g_autofree gchar *link = sysfs_path (status, "subsystem");
  g_autofree gchar *target = g_file_read_link (link, NULL);
  g_autofree gchar *found = target ? g_path_get_basename (target) : NULL;

  return S_ISCHR (status->st_mode) && g_strcmp0 (found, name) == 0;
}

/* What read() gives on a V4L2 node. */
typedef enum
{
  READS_NOTHING,
  READS_FRAMES,
  READS_BUS,
} V4l2Reading;

/* A driver that passes the bus on undecoded offers it as GREY, or as a radio's
 * samples. */
static V4l2Reading
query_v4l2 (const gchar *path)
{
  struct v4l2_capability capability = { 0 };
  struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
  gint fd = ak_node_open (&kind, path, O_RDONLY, NULL);

  if (fd < 0)
    return READS_NOTHING;
  /* An ioctl that fails leaves its zeros. */
  ioctl (fd, VIDIOC_QUERYCAP, &capability);
  ioctl (fd, VIDIOC_G_FMT, &format);
  close (fd);
  if (!(capability.device_caps & V4L2_CAP_READWRITE))
    return READS_NOTHING;
  return capability.device_caps & V4L2_CAP_SDR_CAPTURE ||
          format.fmt.pix.pixelformat == V4L2_PIX_FMT_GREY
      ? READS_BUS
      : READS_FRAMES;
}

gboolean
ak_port_node_is_v4l2 (const gchar *path)
{
  struct stat status;

  if (stat (path, &status) < 0)
    return g_str_has_prefix (path, "/dev/video") ||
        g_str_has_prefix (path, "/dev/v4l/");
  return S_ISCHR (status.st_mode) && major (status.st_rdev) == V4L2_MAJOR;
}

gboolean
ak_port_node_check_v4l2 (const gchar *path, GError **warning, GError **error)
{
  V4l2Reading reading =
      ak_port_node_is_v4l2 (path) ? query_v4l2 (path) : READS_BUS;

  if (reading == READS_BUS)
    return TRUE;
  g_set_error (reading == READS_FRAMES ? warning : error, AK_BUS_ERROR,
      AK_BUS_ERROR_UNSUPPORTED,
      "%s names a V4L2 device, which gives frames and not bytes. Use "
      "'v4l2src device=%s ! akdeccontrol i2c-device=/dev/i2c-N', or play "
      "'akdec://%s?i2c-device=/dev/i2c-N'.",
      path, path, path);
  return reading == READS_FRAMES;
}

/* Reading an IIO buffer that is off would end at once, or wait for ever. */
static gboolean
check_iio_buffer (const gchar *path, const struct stat *status, GError **error)
{
  g_autofree gchar *folder = sysfs_path (status, "");
  g_autofree gchar *attribute = sysfs_path (status, "buffer/enable");
  g_autofree gchar *enabled = NULL;

  if (!is_of_subsystem (status, "iio") ||
      (g_file_get_contents (attribute, &enabled, NULL, NULL) &&
          *enabled == '1'))
    return TRUE;
  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS,
      "The IIO buffer of %s is not enabled. In %s, write 1 to the data "
      "channel's scan_elements/*_en, a size to buffer/length, and 1 to "
      "buffer/enable.",
      path, folder);
  return FALSE;
}

static gboolean
check (const gchar *path, struct stat *status, GError **error)
{
  if (!ak_node_check_name (&kind, path, error))
    return FALSE;
  if (stat (path, status) < 0 ||
      (faccessat (AT_FDCWD, path, R_OK, AT_EACCESS) < 0 && errno == EACCES)) {
    ak_node_set_error (error, &kind, path, errno);
    return FALSE;
  }
  if (S_ISDIR (status->st_mode)) {
    ak_node_set_error (error, &kind, path, EISDIR);
    return FALSE;
  }
  return check_iio_buffer (path, status, error);
}

gboolean
ak_port_node_check (const gchar *path, GError **error)
{
  struct stat status;

  return check (path, &status, error);
}

/* A USB FIFO may appear as a terminal, which would edit the bytes. */
static void
make_raw_if_terminal (gint fd)
{
  struct termios terminal;

  if (tcgetattr (fd, &terminal) == 0) {
    cfmakeraw (&terminal);
    tcsetattr (fd, TCSANOW, &terminal);
  }
}

/* Without O_NONBLOCK, opening a FIFO waits for a writer and opening a serial
 * port waits for a carrier. With it, most Xillybus streams refuse to open. */
static gint
open_flags (const struct stat *status)
{
  gboolean waits =
      S_ISFIFO (status->st_mode) || is_of_subsystem (status, "tty");

  return O_RDONLY | O_CLOEXEC | O_NOCTTY | (waits ? O_NONBLOCK : 0);
}

gint
ak_port_node_open (const gchar *path, AkPortNodeType *type, GError **error)
{
  struct stat status;
  gint fd;

  if (!check (path, &status, error))
    return -1;
  fd = open (path, open_flags (&status));
  if (fd < 0) {
    ak_node_set_error (error, &kind, path, errno);
    return -1;
  }
  fcntl (fd, F_SETFL, fcntl (fd, F_GETFL) & ~O_NONBLOCK);

  *type = AK_PORT_NODE_FILE;
  if (S_ISFIFO (status.st_mode)) {
    *type = AK_PORT_NODE_FIFO;
    fcntl (fd, F_SETPIPE_SZ, PIPE_SIZE);
  } else if (S_ISCHR (status.st_mode)) {
    *type = AK_PORT_NODE_DEVICE;
    make_raw_if_terminal (fd);
  }
  return fd;
}
