/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Short NTSC input files. */

#pragma once

#include <glib.h>

#define RECORDED_FRAMES 12

typedef void (*Recorder) (const gchar *path);

/* An 8-bit BT.656 stream with captions. */
void record_capture (const gchar *path);

/* UYVY frames of 720x486, with captions in their top rows. */
void record_tape (const gchar *path);

/* Composite video from hacktv, as s16le with @width samples to a line. */
void record_hacktv (const gchar *path, gsize width);
