/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* cvbsdec. Its files share the instance structure. */

#pragma once

#include "common/cvbs/decoder.h"
#include "gst/shared/gstakdecoder.h"
#include "gst/shared/gstakpad.h"

#define GST_TYPE_CVBS_DEC (gst_cvbs_dec_get_type ())
G_DECLARE_FINAL_TYPE (GstCvbsDec, gst_cvbs_dec, GST, CVBS_DEC, GstElement)

/* Decoding starts this much before a seek's target, so that the frame which
 * holds the target is whole. */
#define GST_CVBS_PREROLL (45 * GST_MSECOND)

/* What lasts from one flush to the next. */
typedef struct
{
  AkCvbsDecoder *decoder; /* made for the first buffer */
  AkSampling sampling;
  guint64 first_byte, next_byte;
  GstFlowReturn flow;
  gboolean gave_up; /* on finding video, with an error */

  /* The last input buffer with a timestamp to go by. */
  GstClockTime upstream_time;
  guint64 upstream_byte;

  /* The frame being written. */
  GstBuffer *frame;
  GstMapInfo map;
  gsize filled;
  gboolean frame_has_signal;
  AkWriter writer;
  GstClockTime line_time; /* of the line from which @lines counts */
  guint64 lines;
  GstClockTime end_time; /* of the last line written */
} GstCvbsRun;

struct _GstCvbsDec
{
  GstElement parent;
  GstPad *sinkpad, *srcpad;

  /* Guarded by the object lock. */
  GstAkDecoder shared;
  AkCvbsControls controls;
  AkSampling properties;
  gdouble byte_rate; /* 0 until it is known */
  gdouble nominal_byte_rate; /* of audio caps, if it cannot be true; or 0 */
  GstSegment sought; /* by the last seek on such audio */
  guint32 sought_seqnum;

  /* Guarded by the stream lock. */
  AkSampling sampling; /* the properties, or what audio caps say */
  gboolean follows_upstream; /* also read atomically */
  GstSegment segment;
  guint32 seqnum;
  gboolean needs_caps, needs_segment;
  gboolean had_signal;
  GstCvbsRun run;
};

GST_ELEMENT_REGISTER_DECLARE (cvbsdec);

/* gstcvbsproperties.c */
void gst_cvbs_dec_install_properties (GObjectClass *klass);

/* gstcvbsframes.c */
GstFlowReturn gst_cvbs_dec_decode (GstCvbsDec *self, GstBuffer *buffer);
/* Sends what is held. Posts an error if there has never been a signal. */
GstFlowReturn gst_cvbs_dec_drain (GstCvbsDec *self);
/* Drops what is held. The next buffer is at @byte of the input. */
void gst_cvbs_dec_restart (GstCvbsDec *self, guint64 byte);
/* Sends what is held, and goes on in time from there with a new decoder. */
void gst_cvbs_dec_change_sampling (GstCvbsDec *self);
void gst_cvbs_dec_send_pending_events (GstCvbsDec *self);

/* gstcvbsnominal.c. Without a nominal rate there is no duration or seeking. */
GstClockTime gst_cvbs_dec_get_nominal_duration (GstCvbsDec *self);
gboolean gst_cvbs_dec_can_seek_nominal (GstCvbsDec *self);
gboolean gst_cvbs_dec_seek_nominal (GstCvbsDec *self, GstEvent *event);
/* Goes on from upstream's @segment, if it answers such a seek. */
void gst_cvbs_dec_take_nominal_segment (
    GstCvbsDec *self, const GstSegment *segment);

/* gstcvbspull.c */
gboolean gst_cvbs_dec_activate_mode (
    GstPad *pad, GstObject *parent, GstPadMode mode, gboolean active);
gboolean gst_cvbs_dec_seek (GstCvbsDec *self, GstEvent *event);
/* GST_CLOCK_TIME_NONE unless upstream has a size and the rate is known. */
GstClockTime gst_cvbs_dec_get_duration (GstCvbsDec *self);
