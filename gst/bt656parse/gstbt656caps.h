/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Translates between caps and what the parser takes and gives: the hints in
 * video/x-bt656 caps, and the raw formats that a stream can become. */

#pragma once

#include "common/bt656/frame.h"

#include <gst/video/video.h>

#define GST_BT656_MEDIA_TYPE "video/x-bt656"

/* What bt656parse's sink pad takes. A camera port that does not decode the
 * timing codes delivers the bus as grey frames. */
#define GST_BT656_INPUT_CAPS GST_BT656_MEDIA_TYPE "; video/x-raw, format=GRAY8"

/* The formats on bt656parse's source pad. */
#define GST_BT656_RAW_FORMATS \
  "{ UYVY, YUY2, Y42B, I420, NV12, GRAY8, RGB, BGRx, RGBx, v210, I422_10LE }"

/* Whether @accepted, downstream's answer to a caps query, asks for more than
 * eight bits: its first choice in system memory holds only such formats. A
 * converter lists what comes after it first, so this sees through one. */
gboolean gst_bt656_caps_prefer_deep (const GstCaps *accepted);

/* Answers a caps @query on bt656parse's sink pad. The answer takes any stream,
 * and asks for ten bits (see gstakdepth.h) if the peer of @srcpad does. */
gboolean gst_bt656_caps_answer_sink_query (GstPad *srcpad, GstQuery *query);

/* Reads the hints in @caps into @hints, and clears the others. */
void gst_bt656_caps_read_hints (const GstCaps *caps, AkHints *hints);

/* Raw video caps for @region of a stream, in every format that suits it. Each
 * structure is a last resort to those before it. With @prefer_deep, a ten-bit
 * stream has its ten-bit formats first. */
GstCaps *gst_bt656_caps_new_raw (
    const AkStreamFormat *format, AkRegion region, gboolean prefer_deep);
