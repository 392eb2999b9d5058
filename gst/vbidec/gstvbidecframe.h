/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads a video frame's metas for the text decoder. */

#pragma once

#include "common/text/frame.h"

#include <gst/gst.h>

/* Adds the captions, teletext and VPS of @buffer to @frame, which then points
 * into @buffer's metas. */
void gst_vbi_dec_read_frame (GstBuffer *buffer, AkTextFrame *frame);
