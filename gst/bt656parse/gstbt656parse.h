/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bt656parse element, as its own files see it. */

#pragma once

#include "common/bt656/parser.h"
#include "gst/bt656parse/gstbt656marks.h"
#include "gst/bt656parse/gstbt656output.h"
#include "gst/bt656parse/gstbt656timeline.h"
#include "gst/shared/gstakpad.h"

#define GST_TYPE_BT656_PARSE (gst_bt656_parse_get_type ())
G_DECLARE_FINAL_TYPE (
    GstBt656Parse, gst_bt656_parse, GST, BT656_PARSE, GstElement)

GST_DEBUG_CATEGORY_EXTERN (gst_bt656_parse_debug);

/* The parser was moved elsewhere in the stream, so read from there. */
#define GST_BT656_FLOW_MOVED GST_FLOW_CUSTOM_SUCCESS

/* What a seek in pull mode has yet to do, once it has seen a frame. */
typedef enum
{
  GST_BT656_SEEK_DONE,
  GST_BT656_SEEK_LEAP, /* the stream's pace was unknown */
  GST_BT656_SEEK_VERIFY, /* if the leap is not provably right, read it all */
} GstBt656SeekStep;

struct _GstBt656Parse
{
  GstElement parent;
  GstPad *sinkpad, *srcpad;

  /* Under the object lock. The streaming thread, which alone changes the
   * timeline and the segment, reads those without it. */
  AkRegion region;
  AkLayout layout;
  gint raster; /* 0, or 1 more than an index for ak_raster_nth() */
  AkParserStats stats;
  GstBt656Timeline timeline;
  GstSegment segment;
  gboolean upstream_timed; /* its segment is in time, not bytes */
  GstClockTime latency;
  GstSegment seek_segment; /* of a seek that upstream has yet to carry out */
  guint32 seek_seqnum; /* of that seek, or of the last in pull mode */

  /* Under the stream lock. */
  AkParser *parser;
  AkHints caps_hints;
  GstBt656Marks marks;
  GstBt656Output output;
  GstBt656SeekStep seek_step;
  gboolean accurate;
  gint64 upstream_size; /* in pull mode, as last seen */
  guint32 seqnum;
  gboolean segment_pending, discont, warned;
  gboolean gave_up; /* on finding video, with an error */
  gboolean holds_bytes, refused; /* in push mode */
  GstClockTime next_time; /* at which the last frame ended */
  guint64 frames_pushed, frames_lost;
};

/* A seek that leaves the segment's start alone goes on from its offset. */
static inline GstClockTime
gst_bt656_parse_first_time (const GstBt656Parse *self)
{
  return self->segment.start +
      (self->upstream_timed ? 0 : self->segment.offset);
}

/* gstbt656frames.c: from the parser to the source pad. */
void gst_bt656_parse_move_to (GstBt656Parse *self, gint64 position);
void gst_bt656_parse_start_segment (
    GstBt656Parse *self, const GstSegment *segment, guint32 seqnum);
GstFlowReturn gst_bt656_parse_push_frames (
    GstBt656Parse *self, gboolean at_end);
void gst_bt656_parse_report_flow (GstBt656Parse *self, GstFlowReturn flow);
gboolean gst_bt656_parse_push_event (GstBt656Parse *self, GstEvent *event);
void gst_bt656_parse_send_segment (GstBt656Parse *self);

/* gstbt656push.c and gstbt656pull.c: the sink pad in each mode. */
GstFlowReturn gst_bt656_parse_chain (
    GstPad *pad, GstObject *parent, GstBuffer *buffer);
gboolean gst_bt656_parse_sink_event (
    GstPad *pad, GstObject *parent, GstEvent *event);
gboolean gst_bt656_parse_activate_mode (
    GstPad *pad, GstObject *parent, GstPadMode mode, gboolean active);
gboolean gst_bt656_parse_start_task (GstBt656Parse *self);

/* gstbt656seek.c: what downstream asks of the source pad. */
gboolean gst_bt656_parse_src_event (
    GstPad *pad, GstObject *parent, GstEvent *event);
gboolean gst_bt656_parse_src_query (
    GstPad *pad, GstObject *parent, GstQuery *query);
gboolean gst_bt656_parse_continue_seek (GstBt656Parse *self);
