/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fills akdecsrc's buffers from the port: bytes, times, flags and words. */

#pragma once

#include "common/chip/timeline.h"
#include "gst/chip/gstakchip.h"

/* Times are in microseconds, monotonic or the simulated board's. */
typedef struct
{
  GstAkChip *chip;
  AkPort *port;
  AkTimeline timeline;
  GstClockTimeDiff clock_offset;
  gboolean started; /* a buffer has been filled */
  GstClockTime last_pts;
  gint64 next_warning;

  /* Guarded by the element's object lock. */
  gint64 playing_since;
  guint64 overruns;
} GstAkCapture;

/* Prepares for a stream from @port, which was opened on @device. */
void gst_ak_capture_start (
    GstAkCapture *capture, AkPort *port, const gchar *device);

/* @buffer has room for a frame of @format. Errors are posted. */
GstFlowReturn gst_ak_capture_fill (
    GstAkCapture *capture, const AkChipFormat *format, GstBuffer *buffer);
