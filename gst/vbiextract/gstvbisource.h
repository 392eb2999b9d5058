/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gives the extractor what a buffer holds: its lines or rows, and the words
 * that a chip decoded. */

#pragma once

#include "common/vbi/extractor.h"
#include "common/vbi/row.h"

#include <gst/video/video.h>

/* The system of @buffer, a frame of @info. */
AkScan gst_vbi_scan_of_buffer (GstBuffer *buffer, const GstVideoInfo *info);

/* 1 or 2 if @buffer is that field alone, and otherwise 0. */
guint gst_vbi_field_of_buffer (GstBuffer *buffer, const GstVideoInfo *info);

/* Reads one stream. Starts as all zero. */
typedef struct
{
  AkVbiExtractor extractor;
  AkVbiResult result; /* of the last buffer */
  GBytes *last_lines; /* of its lines meta, to tell a copy of it */
} GstVbiReader;

/* Sets @reader's result from @buffer. Returns FALSE if @buffer offered nothing
 * to read. */
gboolean gst_vbi_reader_read (
    GstVbiReader *reader, GstBuffer *buffer, const GstVideoInfo *info);

/* Forgets the last frame, and frees what @reader held of it. */
void gst_vbi_reader_forget_frame (GstVbiReader *reader);
