/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Attaches the caption, WSS and VBID words from a chip's registers to the
 * buffers that another element has captured. The words and the buffers come by
 * different ways, and are matched by the monotonic clock. On the simulated
 * board there is no clock: the buffers themselves move the board on. */

#pragma once

#include "gst/chip/gstakchip.h"

typedef enum
{
  GST_AK_BUFFER_FRAME,
  GST_AK_BUFFER_FIELD, /* the bottom field gets the words of the frame */
  GST_AK_BUFFER_BYTES, /* any part of the bus's byte stream */
} GstAkBufferKind;

typedef struct
{
  GstAkChip *chip;
  GstAkBufferKind kind;
  gint64 last_end; /* of the last buffer, in microseconds */
  gsize frame_offset; /* bytes since the simulated board's last frame */
} GstAkWordTagger;

void gst_ak_word_tagger_start (GstAkWordTagger *tagger, GstAkChip *chip);

/* @running_time is that of @buffer, or GST_CLOCK_TIME_NONE. This fails only if
 * the simulated board does. */
gboolean gst_ak_word_tagger_tag (GstAkWordTagger *tagger, GstBuffer *buffer,
    GstClockTime running_time, GError **error);
