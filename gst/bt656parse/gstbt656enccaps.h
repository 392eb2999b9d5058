/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which raw video bt656enc can write on which bus, and as which raster. */

#pragma once

#include "common/bt656/encoder.h"

#include <gst/video/video.h>

/* The element's properties that bear on negotiation. */
typedef struct
{
  guint bus_width; /* 0 for any */
  AkVBits v_bits;
  gboolean timing_codes;
  gboolean square_pixel;
} GstBt656EncSettings;

/* The raw video that can become one of the @stream caps, and the reverse. */
GstCaps *gst_bt656_enc_raw_caps (
    const GstBt656EncSettings *settings, const GstCaps *stream);
GstCaps *gst_bt656_enc_stream_caps (
    const GstBt656EncSettings *settings, const GstCaps *raw);

/* Sets up @encoder for a pair of fixed caps. */
gboolean gst_bt656_enc_configure (const GstBt656EncSettings *settings,
    const GstCaps *raw, const GstCaps *stream, AkEncoder *encoder);
