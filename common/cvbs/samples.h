/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of sample formats, and their conversion to the two types that the
 * filters read: signed 16-bit words for formats of up to 16 bits, and floats
 * for the wider ones. */

#pragma once

#include "common/line/settings.h"

typedef struct
{
  const gchar *nick; /* GStreamer's name for the audio format, in lower case */
  const gchar *description;
  gsize size; /* in bytes */
  gdouble half_range; /* after conversion; 1 for floating-point formats */
  /* Converts @count samples. It centres them on 0 and keeps their scale. @in is
   * aligned to the size of a sample, if that is a power of two. */
  void (*convert) (void *out, const void *in, gint count);
} AkSampleInfo;

/* AK_SAMPLE_AUTO has a row too, which reads as s16le. */
const AkSampleInfo *ak_sample_info (AkSampleFormat format);

/* The size of a converted sample: that of a gint16 or of a gfloat. */
gsize ak_sample_item_size (AkSampleFormat format);

/* Bytes from one sample of a channel to the next. */
gsize ak_sampling_stride (const AkSampling *sampling);
