/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The same NTSC video as input for each decoding element. Every frame has a
 * grey patch whose level is its number, so a test can tell which frame it got,
 * whatever the timestamp says. Nothing here uses the plugin. */

#pragma once

#include "tests/elements/recordings.h"

#include <gst/gst.h>

#define FRAME_TIME(n) gst_util_uint64_scale (n, 1001 * GST_SECOND, 30000)

/* An 8-bit BT.656 stream. */
void record_numbered_capture (const gchar *path);

/* Composite video as s16le at 13.5 MS/s. */
void record_numbered_composite (const gchar *path);

/* That signal on an FM carrier, as cs16le at 13.5 MS/s. */
void record_numbered_carrier (const gchar *path);

/* Fields of 910x263 samples as ld-decode writes them, without their JSON. */
void record_numbered_tbc (const gchar *path);

/* The number of a 720x480 UYVY @frame, or -1 if it has none. */
gint read_frame_number (GstBuffer *frame);
