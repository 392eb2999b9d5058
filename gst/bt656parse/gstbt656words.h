/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Carries the caption, WSS and VBID words that a chip decoded from the input
 * buffers over to the frames. Each word comes with the byte offset at which it
 * was read, and leaves on the frame that holds that byte. */

#pragma once

#include "common/bt656/frame.h"
#include "common/vbi/extractor.h"

#include <gst/gst.h>

/* Words beyond this many are dropped, oldest first, when no frame comes. */
#define GST_BT656_MAX_WORDS 16

typedef struct
{
  struct
  {
    gint64 offset;
    guint16 word;
  } entries[GST_BT656_MAX_WORDS];
  guint length;
} GstBt656WordQueue;

/* Starts as zeros. */
typedef struct
{
  GstBt656WordQueue queues[AK_VBI_N_SERVICES];
  gboolean started; /* a frame has taken its words */
} GstBt656Words;

/* Queues the words of @buffer, which starts at @offset. */
void gst_bt656_words_add (
    GstBt656Words *words, GstBuffer *buffer, gint64 offset);

/* Takes the words of @frame, and attaches them to @buffer unless that is NULL.
 */
void gst_bt656_words_take (
    GstBt656Words *words, const AkFrame *frame, GstBuffer *buffer);
