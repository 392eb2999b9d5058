/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells a camera port what the chip sends. Unless a call says otherwise, make
 * it while the port is not streaming, and before the video node's format is
 * set. */

#pragma once

#include "common/camera/port.h"
#include "common/raster/raster.h"

/* Sets the standard and the format of @port's subdevice, and of each stage
 * between it and the video node. @loses_fields is set if @raster is interlaced
 * and a stage insists on taking it for progressive. */
gboolean ak_camera_port_set_raster (const AkCameraPort *port,
    const AkRaster *raster, gboolean *loses_fields, GError **error);

/* Call this after the video node's format is set. It keeps a receiver that has
 * padded its rows from stretching the picture into the padding, and
 * returns whether it did that. */
gboolean ak_camera_port_undo_scaling (
    const AkCameraPort *port, const AkRaster *raster);

/* For any other V4L2 device: selects a standard with @raster's number of lines,
 * if the device has standards and its current one has the other number. */
void ak_video_node_match_standard (const gchar *video, const AkRaster *raster);
