/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the SoC camera ports that the kernel module akdec-port is bound to.
 * What is known of a port comes from sysfs and the device tree; no I2C bus is
 * opened. */

#pragma once

#include "common/bus/node.h"

/* A decoder's output, and a video node of the receiver that it is wired to. */
typedef struct
{
  gchar *name; /* of the decoder's node in the device tree */
  gchar *video; /* /dev/videoN */
  gchar *subdev; /* /dev/v4l-subdevN, or NULL if the receiver makes none */
  gchar *media; /* /dev/mediaN, likewise */
  gchar *i2c_device; /* NULL unless the device tree names a bus that exists */
  guint i2c_address; /* 0 unless the device tree gives one */
  guint bus_width;
} AkCameraPort;

void ak_camera_port_free (AkCameraPort *port);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkCameraPort, ak_camera_port_free)

/* Every AkCameraPort whose video reaches its video node. */
GPtrArray *ak_camera_list_ports (void);

/* Sets @port to the one behind the node @video, or to NULL if @video is some
 * other V4L2 device. Fails if @video cannot be opened, or still waits for the
 * module. The error then says which step of the set-up is missing. */
gboolean ak_camera_find_port (
    const gchar *video, AkCameraPort **port, GError **error);

/* For ak_node_open(). */
extern const AkNodeKind ak_video_node;
