/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Between caps and rasters. */

#pragma once

#include "common/bt656/frame.h"

#include <gst/video/video.h>

#define GST_BT656_MEDIA_TYPE "video/x-bt656"

/* Reads the hints in @caps into @hints, leaving its layout alone. */
void gst_bt656_caps_read_hints (const GstCaps *caps, AkHints *hints);

/* Raw video caps for @region of a stream, in every format that suits it. */
GstCaps *gst_bt656_caps_new_raw (const AkStreamFormat *format, AkRegion region);
