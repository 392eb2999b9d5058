/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parser's source side: negotiates a format and a pool, and fills buffers.
 */

#pragma once

#include "common/bt656/render.h"

#include <gst/video/video.h>

typedef struct
{
  GstPad *pad;
  AkStreamFormat format; /* without a raster until it is negotiated */
  AkRaster raster; /* what format.raster points to: the parser's may not last */
  AkRegion region;
  GstVideoInfo info;
  GstBufferPool *pool; /* changes under the pad's lock */
} GstBt656Output;

void gst_bt656_output_reset (GstBt656Output *output);

/* Wakes a thread that waits for a buffer, and refuses it more until undone. */
void gst_bt656_output_set_flushing (GstBt656Output *output, gboolean flushing);

/* Sets new caps if the stream, @region or downstream has changed. */
GstFlowReturn gst_bt656_output_negotiate (
    GstBt656Output *output, const AkStreamFormat *format, AkRegion region);

GstFlowReturn gst_bt656_output_render (
    GstBt656Output *output, const AkFrame *frame, GstBuffer **buffer);
