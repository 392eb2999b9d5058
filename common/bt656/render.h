/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes a frame's lines into an image, in one pass from the stream. */

#pragma once

#include "common/bt656/frame.h"

typedef enum
{
  /* From YCbCr. */
  AK_IMAGE_UYVY,
  AK_IMAGE_YUY2,
  AK_IMAGE_Y42B,
  AK_IMAGE_I420,
  AK_IMAGE_NV12,
  AK_IMAGE_GRAY8,
  AK_IMAGE_V210,
  AK_IMAGE_I422_10LE,
  /* From RGB. */
  AK_IMAGE_RGB,
  AK_IMAGE_BGRX,
  AK_IMAGE_RGBX,
  AK_N_IMAGE_FORMATS
} AkImageFormat;

/* 4:2:0 chroma is averaged within a field, so an interlaced image has an even
 * number of chroma rows, rounded up. */
typedef struct
{
  AkImageFormat format;
  guint8 *planes[3];
  gint strides[3];
} AkImage;

/* Between depths, it keeps the top eight bits or adds two zero bits. */
void ak_render_frame (
    const AkFrame *frame, AkRegion region, const AkImage *image);

/* The luma, or green, of the raster's VBI lines in order, each as AK_WIDTH
 * bytes at BT.601's sampling; NULL if it has none. */
GBytes *ak_render_vbi_lines (const AkFrame *frame);
