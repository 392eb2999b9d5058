/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gives the extractor what a buffer holds: its lines or rows, and the words
 * that a chip decoded. */

#pragma once

#include "common/vbi/extractor.h"
#include "common/vbi/row.h"

#include <gst/video/video.h>

/* The system of @buffer, a frame of @info. */
AkScan gst_vbi_scan_of_buffer (GstBuffer *buffer, const GstVideoInfo *info);

/* Runs @extractor on @buffer. Returns FALSE if it offered nothing to read. */
gboolean gst_vbi_extract_buffer (AkVbiExtractor *extractor, GstBuffer *buffer,
    const GstVideoInfo *info, AkVbiResult *result);
