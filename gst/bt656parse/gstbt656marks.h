/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Carries what upstream says about its buffers over to the frames made of them:
 * timestamps, flags, and the words that a chip decoded. */

#pragma once

#include "common/bt656/frame.h"
#include "common/vbi/extractor.h"

#include <gst/base/base.h>

/* Where a buffer starts. */
typedef struct
{
  gint64 position;
  GstClockTime time;
  GstBufferFlags flags;
} GstBt656Mark;

typedef struct
{
  GstQueueArray *buffers;
  GstQueueArray *words[AK_VBI_N_SERVICES];
  gboolean gap; /* the flag in force before the first of @buffers */
  GstBt656Mark stamp; /* the last timestamp within the last frame */
  gboolean started; /* a frame was taken */
} GstBt656Marks;

typedef struct
{
  GstClockTime time; /* not valid unless upstream gave a new one */
  GstBufferFlags flags;
  /* A frame at a reduced rate brings the words of those left out too. */
  AkVbiWords words[AK_VBI_MAX_CHIP_WORDS];
} GstBt656FrameMarks;

void gst_bt656_marks_init (GstBt656Marks *marks);
void gst_bt656_marks_clear (GstBt656Marks *marks);
void gst_bt656_marks_reset (GstBt656Marks *marks);

/* @buffer starts at @position. Its timestamp counts only if @timed. */
void gst_bt656_marks_add (
    GstBt656Marks *marks, GstBuffer *buffer, gint64 position, gboolean timed);

GstBt656FrameMarks gst_bt656_marks_take (
    GstBt656Marks *marks, const AkFrame *frame);
