/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The V4L2 ioctls that media-ctl and v4l2-ctl would otherwise be needed for. */

#include "common/camera/format.h"

#include "common/camera/route.h"
#include "common/log/log.h"

#include <linux/v4l2-subdev.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>

#define AK_LOG_CATEGORY "akdeccontrol"

typedef struct v4l2_mbus_framefmt BusFormat;

static const AkNodeKind subdev_node = { "V4L2 subdevice",
  "Check that the modules for the port and its receiver are loaded" };

static gboolean
has_625_lines (const AkRaster *raster)
{
  return raster->scan == AK_SCAN_625I || raster->scan == AK_SCAN_625P;
}

/* Only the number of lines matters to a receiver, not the colour system. */
static v4l2_std_id
standard_of (const AkRaster *raster)
{
  return has_625_lines (raster) ? V4L2_STD_PAL : V4L2_STD_NTSC_M;
}

/* Makes one request of the node at @path. One that the driver lacks succeeds,
 * since each receiver has only some of them. */
static gboolean
request (const AkNodeKind *kind, const gchar *path, gulong code,
    gpointer argument, GError **error)
{
  gint fd = ak_node_open (kind, path, O_RDWR, error);
  gint result;

  if (fd < 0)
    return FALSE;
  result = ioctl (fd, code, argument) < 0 ? errno : 0;
  close (fd);

  if (result == 0 || result == ENOTTY || result == ENODATA)
    return TRUE;
  if (result == EBUSY)
    ak_node_set_error (error, kind, path, result);
  else
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
        "The %s %s refuses the chip's format: %s. See dmesg for the reason.",
        kind->name, path, g_strerror (result));
  return FALSE;
}

/* @format becomes what the pad has accepted. */
static gboolean
set_pad (const gchar *subdev, guint pad, BusFormat *format, GError **error)
{
  struct v4l2_subdev_format argument = {
    .which = V4L2_SUBDEV_FORMAT_ACTIVE,
    .pad = pad,
    .format = *format,
  };

  if (!request (&subdev_node, subdev, VIDIOC_SUBDEV_S_FMT, &argument, error))
    return FALSE;
  *format = argument.format;
  AK_DEBUG ("Pad %u of %s has %ux%u, bus code 0x%04x, V4L2 field %u", pad,
      subdev, format->width, format->height, format->code, format->field);
  return TRUE;
}

/* The decoder's subdevice fills in the bus code, and describes interlaced video
 * as fields or as frames to suit its receiver. Each stage then gets what the
 * one before it sends. */
static gboolean
set_subdevices (const AkCameraPort *port, v4l2_std_id standard,
    BusFormat *format, GError **error)
{
  g_autoptr (GArray) route =
      ak_route_find (port->media, port->subdev, port->video, error);

  if (!route ||
      !request (
          &subdev_node, port->subdev, VIDIOC_SUBDEV_S_STD, &standard, error) ||
      !set_pad (port->subdev, 0, format, error))
    return FALSE;

  for (guint i = 0; i < route->len; i++) {
    const AkRouteStage *stage = &g_array_index (route, AkRouteStage, i);

    if (stage->subdev &&
        (!set_pad (stage->subdev, stage->sink_pad, format, error) ||
            !set_pad (stage->subdev, stage->source_pad, format, error)))
      return FALSE;
  }
  return TRUE;
}

/* v4l2src resets the crop to its default before it sets the format. In Linux
 * 6.12, rcar-vin gives that default in lines of a frame if the last format was
 * of whole frames, yet takes it for lines of a field, and so halves the
 * picture. With a format of single fields, the default is right. */
static void
keep_crop_in_field_lines (const gchar *video)
{
  struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };

  if (request (&ak_video_node, video, VIDIOC_G_FMT, &format, NULL) &&
      V4L2_FIELD_HAS_BOTH (format.fmt.pix.field)) {
    format.fmt.pix.field = V4L2_FIELD_TOP;
    request (&ak_video_node, video, VIDIOC_S_FMT, &format, NULL);
  }
}

gboolean
ak_camera_port_set_raster (const AkCameraPort *port, const AkRaster *raster,
    gboolean *loses_fields, GError **error)
{
  v4l2_std_id standard = standard_of (raster);
  gboolean interlaced = raster->n_fields == 2;
  BusFormat format = {
    .width = raster->width,
    .height = raster->height,
    .field = interlaced ? V4L2_FIELD_INTERLACED_TB : V4L2_FIELD_NONE,
  };

  AK_DEBUG ("Setting %s up for %s", port->video, raster->name);
  if (port->subdev && !set_subdevices (port, standard, &format, error))
    return FALSE;
  *loses_fields = interlaced && format.field == V4L2_FIELD_NONE;

  /* This makes a receiver without a media graph read the subdevice's format. */
  if (!request (&ak_video_node, port->video, VIDIOC_S_STD, &standard, error))
    return FALSE;
  if (format.field == V4L2_FIELD_ALTERNATE)
    keep_crop_in_field_lines (port->video);
  return TRUE;
}

/* rcar-vin pads a row of NV12 or NV16 to a multiple of 32 pixels. v4l2src then
 * has the picture fill the padded frame, though it passes on only the rest. */
gboolean
ak_camera_port_undo_scaling (const AkCameraPort *port, const AkRaster *raster)
{
  struct v4l2_selection compose = {
    .type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
    .target = V4L2_SEL_TGT_COMPOSE,
  };

  request (&ak_video_node, port->video, VIDIOC_G_SELECTION, &compose, NULL);
  if (compose.r.width <= raster->width)
    return FALSE;
  AK_DEBUG ("%s stretches the picture to %u pixels; setting that back to %u",
      port->video, compose.r.width, raster->width);
  compose.r.width = raster->width;
  return request (
      &ak_video_node, port->video, VIDIOC_S_SELECTION, &compose, NULL);
}

void
ak_video_node_match_standard (const gchar *video, const AkRaster *raster)
{
  g_autoptr (GError) error = NULL;
  v4l2_std_id current = 0, standard = standard_of (raster);

  request (&ak_video_node, video, VIDIOC_G_STD, &current, NULL);
  if (!current ||
      current & (has_625_lines (raster) ? V4L2_STD_625_50 : V4L2_STD_525_60))
    return;
  if (request (&ak_video_node, video, VIDIOC_S_STD, &standard, &error))
    AK_DEBUG ("Changed the standard of %s for %s", video, raster->name);
  else
    AK_WARNING ("%s", error->message);
}
