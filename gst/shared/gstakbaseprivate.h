/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files of GstAkBaseDecoder share. Each calls only those that are
 * listed before it, and gstakbasedecoder.c ties them to the pads. */

#pragma once

#include "gst/shared/gstakbasedecoder.h"

/* Logging goes to the subclass's category, which is named after its element. */
GstDebugCategory *gst_ak_base_category (GstAkBaseDecoder *self);
#define GST_CAT_DEFAULT gst_ak_base_category (self)

/* gstakbaseoutput.c: the segment, and what leaves through the source pad. */

/* Buffers that end by @first_time will be skipped. */
void gst_ak_base_start_segment (GstAkBaseDecoder *self,
    const GstSegment *segment, GstClockTime first_time, guint32 seqnum);
/* Sends the segment if it is due and there are caps to go before it. */
void gst_ak_base_send_segment (GstAkBaseDecoder *self);
/* Sends EOS, or segment-done after a segment seek, for the current segment.
 * Gives the time at which it ended. */
GstClockTime gst_ak_base_end_segment (GstAkBaseDecoder *self);
void gst_ak_base_reset (GstAkBaseDecoder *self, gint64 offset);
GstFlowReturn gst_ak_base_feed (GstAkBaseDecoder *self, GstBuffer *buffer);
void gst_ak_base_set_flushing (GstAkBaseDecoder *self, gboolean flushing);
/* Posts an error for a @flow that is one, unless the element has posted any. */
void gst_ak_base_report_flow (GstAkBaseDecoder *self, GstFlowReturn flow);
/* Where to read from for @time, with the preroll; -1 if that is not known. */
gint64 gst_ak_base_locate (
    GstAkBaseDecoder *self, GstClockTime time, gboolean may_estimate);

/* gstakbasepull.c: the task that reads a file. */

gboolean gst_ak_base_activate (GstPad *pad, GstObject *parent);
gboolean gst_ak_base_activate_mode (
    GstPad *pad, GstObject *parent, GstPadMode mode, gboolean active);
gboolean gst_ak_base_is_pulling (GstAkBaseDecoder *self);
gboolean gst_ak_base_start_task (GstAkBaseDecoder *self);

/* gstakbaseseek.c: seeks, and the queries that go with them. */

gboolean gst_ak_base_seek (GstAkBaseDecoder *self, GstEvent *event);
/* Starts the segment that @seek asks for. */
void gst_ak_base_apply_seek (GstAkBaseDecoder *self, const GstAkSeek *seek);
gboolean gst_ak_base_src_query (
    GstPad *pad, GstObject *parent, GstQuery *query);

/* gstakbasepush.c: the sink pad when upstream pushes. */

GstFlowReturn gst_ak_base_chain (
    GstPad *pad, GstObject *parent, GstBuffer *buffer);
gboolean gst_ak_base_sink_event (
    GstPad *pad, GstObject *parent, GstEvent *event);
