/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the parallel port into akdecsrc's buffers. Each buffer gets about a
 * frame of bytes, a timestamp, the DISCONT and GAP flags, and the caption, WSS
 * and VBID words that the chip decoded meanwhile.
 *
 * Call gst_ak_port_reader_start(), then gst_ak_port_reader_fill() for each
 * buffer, then gst_ak_port_reader_stop(). The first fill opens the port. An
 * open port has to be read, so that is left until the chip has locked. */

#pragma once

#include "common/chip/timeline.h"
#include "gst/chip/gstakchip.h"

GST_DEBUG_CATEGORY_EXTERN (gst_ak_dec_src_debug);

/* Times of type gint64 are capture times: microseconds on the monotonic clock,
 * or on the simulated board's. */
typedef struct
{
  GstAkChip *chip;
  gchar *device;
  AkTimeline timeline;
  GstClockTimeDiff clock_offset; /* running time less capture time */
  gboolean started; /* a buffer has been filled */
  gboolean warned_of_silence;
  GstClockTime last_pts;
  gint64 next_overrun_warning;

  /* Guarded by the element's object lock. */
  AkPort *port;
  gboolean flushing;
  gint64 playing_since;
  guint64 overruns;
} GstAkPortReader;

/* Checks @device without opening it. The chip has been started. */
gboolean gst_ak_port_reader_start (
    GstAkPortReader *self, const gchar *device, GError **error);
void gst_ak_port_reader_stop (GstAkPortReader *self);

/* While this is set, a fill returns at once. Needs the element's object lock.
 */
void gst_ak_port_reader_set_flushing (GstAkPortReader *self, gboolean flushing);

/* @buffer has room for a frame of @format. Errors are posted. */
GstFlowReturn gst_ak_port_reader_fill (
    GstAkPortReader *self, const AkChipFormat *format, GstBuffer *buffer);
