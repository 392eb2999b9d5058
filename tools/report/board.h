/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the board that a URI names, and counts what comes from it.
 *
 * Make a board with board_new(), let it play with board_run(), and read the
 * counts with board_get_counts(). It keeps playing between the calls. */

#pragma once

#include <gst/gst.h>

/* The buffers that have passed one pad. */
typedef struct
{
  guint buffers;
  guint64 bytes; /* of all but the first buffer */
  gint64 first_arrival, last_arrival; /* on the monotonic clock */
  GstClockTime last_pts;
} Traffic;

typedef struct
{
  Traffic port, frames;
  guint damaged_frames;
  guint register_words; /* caption, WSS and VBID words; on a byte port only */
  guint caption_frames, wss_frames, vbid_frames;
  gdouble mean_cb; /* of the last frame; below 0 for RGB */
} Counts;

typedef struct
{
  GstElement *pipeline;
  GstElement *chip; /* akdecsrc or akdeccontrol */
  GstElement *parser; /* NULL on a camera port */
  GstElement *sink;
  GString *messages; /* the warnings and errors, a line each */
  gboolean stopped; /* by an error, or by the end of the stream */
  gboolean failed; /* there was an error */

  GMutex lock; /* guards the rest */
  Counts counts;
  GByteArray *sample; /* a few frames of the port's bytes, without a gap */
} Board;

Board *board_new (const gchar *uri, GError **error);
void board_free (Board *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Board, board_free)

/* Returns after @duration of video, or when no more is coming. */
void board_run (Board *self, GstClockTime duration);

Counts board_get_counts (Board *self);
GBytes *board_get_sample (Board *self);

/* The caps of the frames, or NULL. */
GstCaps *board_get_frame_caps (Board *self);

/* A property of the chip's element, as gst-launch-1.0 would write it. */
gchar *board_get (Board *self, const gchar *property);
void board_set (Board *self, const gchar *property, const gchar *value);

/* The chip's status and its registers as they are now; the latter may be NULL.
 */
GstStructure *board_get_status (Board *self);
GstStructure *board_get_registers (Board *self);
