/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of the elements that decode analog video in software. It has
 * their common properties, and gathers the decoded lines into a timed
 * video/x-bt656 buffer for each frame.
 *
 * The subclass gives its decoder gst_ak_analog_decoder_take_line() as the sink,
 * with the element as user data, and adds a sink pad template. It chains up in
 * start(), stop(), drain() and reset(). */

#pragma once

#include "common/line/settings.h"
#include "common/line/sink.h"
#include "gst/shared/gstakbasedecoder.h"
#include "gst/shared/gstakdecoder.h"

#define GST_TYPE_AK_ANALOG_DECODER (gst_ak_analog_decoder_get_type ())
#define GST_AK_ANALOG_DECODER(object) \
  G_TYPE_CHECK_INSTANCE_CAST ( \
      object, GST_TYPE_AK_ANALOG_DECODER, GstAkAnalogDecoder)
#define GST_AK_ANALOG_DECODER_CLASS(klass) \
  G_TYPE_CHECK_CLASS_CAST ( \
      klass, GST_TYPE_AK_ANALOG_DECODER, GstAkAnalogDecoderClass)
#define GST_AK_ANALOG_DECODER_GET_CLASS(object) \
  G_TYPE_INSTANCE_GET_CLASS ( \
      object, GST_TYPE_AK_ANALOG_DECODER, GstAkAnalogDecoderClass)

/* Times lines by counting them. */
typedef struct
{
  GstClockTime start; /* of the line from which it counts */
  guint first_line; /* the number of that line */
  guint64 lines;
  guint frame_lines; /* 0 before the first line */
  gint fps_n, fps_d;
} GstAkLineClock;

typedef struct
{
  GstAkBaseDecoder base;

  /*< protected >*/
  GstAkDecoder shared; /* the settings and status that chips have too */
  /* The first failure since the reset, after which lines are dropped. */
  GstFlowReturn flow;
  gboolean had_signal; /* since the start */

  /*< private >*/
  /* Under the object lock. */
  AkCvbsControls controls;
  guint64 dropouts;

  /* Under the stream lock. */
  guint64 counted_dropouts; /* of those that the current decoder has found */
  GstAkLineClock clock;
  GstAkLineClock grid; /* the clock as it stood at the stream's first line */
  AkWriter writer;
  GstBuffer *frame; /* being written */
  GstMapInfo map;
  gsize filled;
  gboolean frame_has_signal;
} GstAkAnalogDecoder;

typedef struct
{
  GstAkBaseDecoderClass parent_class;

  /* The time that a frame takes to come out, and the input needed before one,
   * when no frames are combed. */
  GstClockTime latency, preroll;

  /* Passes the properties on to the decoder. Called for each frame. */
  void (*configure) (GstAkAnalogDecoder *decoder, const AkSettings *settings,
      const AkCvbsControls *controls);

  /* The decoder's status, and the dropouts that it has found since the reset.
   */
  AkStatus (*get_status) (GstAkAnalogDecoder *decoder, guint64 *dropouts);

  /* Times the @frame that begins with @line. It comes with the timestamp that
   * the line count gives, or none if it is the first since the reset. */
  void (*time_frame) (
      GstAkAnalogDecoder *decoder, const AkCvbsLine *line, GstBuffer *frame);
} GstAkAnalogDecoderClass;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstAkAnalogDecoder, gst_object_unref)

GType gst_ak_analog_decoder_get_type (void);

/* An AkCvbsSink. */
void gst_ak_analog_decoder_take_line (
    const AkCvbsLine *line, gpointer user_data);

/* Calls configure(), unless a frame is under way. For use before feeding. */
void gst_ak_analog_decoder_configure (GstAkAnalogDecoder *self);

/* Posts what has changed in the status. Each frame does that by itself. */
void gst_ak_analog_decoder_report_status (GstAkAnalogDecoder *self);

/* Posts the error for input that gave no video, and returns GST_FLOW_ERROR. */
GstFlowReturn gst_ak_analog_decoder_fail_no_video (
    GstAkAnalogDecoder *self, const gchar *reason);
