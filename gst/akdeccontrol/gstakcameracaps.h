/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Between a chip's format and the caps of v4l2src. Most receivers claim to take
 * any size, rate and scan, and misreport the pixel aspect and the colorimetry,
 * so all of these have to come from the chip. */

#pragma once

#include "common/chip/format.h"

#include <gst/gst.h>

/* Narrows @caps, which a camera port offers, to the one way of capturing
 * @format that is best. The result is empty if there is none. Caps of the raw
 * bus suit every format, and stay as they are. */
GstCaps *gst_ak_camera_caps_require (GstCaps *caps, const AkChipFormat *format);

/* The same for any other V4L2 device, which may have a scaler or deliver the
 * raw bus. A wish that @caps cannot meet is passed over. */
GstCaps *gst_ak_camera_caps_prefer (GstCaps *caps, const AkChipFormat *format);

/* A copy of @caps without the fields that a receiver gets wrong. */
GstCaps *gst_ak_camera_caps_strip (const GstCaps *caps);

/* A copy of @caps with those fields as they are for @format. */
GstCaps *gst_ak_camera_caps_describe (
    const GstCaps *caps, const AkChipFormat *format);

/* Whether the fixed @caps have the size and the scan of @raster. */
gboolean gst_ak_camera_caps_fit (const GstCaps *caps, const AkRaster *raster);

/* Whether all of @caps is GRAY8 that is too wide for a picture. That is how a
 * receiver delivers the raw bus. */
gboolean gst_ak_camera_caps_are_bus (const GstCaps *caps);
