/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of every element that turns a stream of bytes into timed
 * buffers. It pulls or is pushed to, seeks, keeps the segment, and answers
 * queries. A subclass takes bytes, drains, resets and converts positions.
 *
 * The input is one of three kinds:
 *   bytes    a file or a pipe. The subclass works out the times, and a seek
 *            becomes a byte offset.
 *   nominal  audio whose stated rate is not the true one, as in a FLAC file. It
 *            counts as bytes, and upstream's times only stand for offsets.
 *   timed    a live source or a demuxer. Its timestamps are followed, and it
 *            carries out the seeks.
 *
 * GstBaseParse is not used because it copies each frame into an adapter when it
 * is pushed to, wants to be told where frames end, and has no notion of nominal
 * times or of decoding from before a seek's target.
 *
 * The subclass adds pad templates named "sink" and "src". From feed() and
 * drain() it sets its source caps, and hands over each buffer with
 * gst_ak_base_decoder_finish(). */

#pragma once

#include "gst/shared/gstakmarks.h"

#define GST_TYPE_AK_BASE_DECODER (gst_ak_base_decoder_get_type ())
#define GST_AK_BASE_DECODER(object) \
  G_TYPE_CHECK_INSTANCE_CAST ( \
      object, GST_TYPE_AK_BASE_DECODER, GstAkBaseDecoder)
#define GST_AK_BASE_DECODER_CLASS(klass) \
  G_TYPE_CHECK_CLASS_CAST ( \
      klass, GST_TYPE_AK_BASE_DECODER, GstAkBaseDecoderClass)
#define GST_AK_BASE_DECODER_GET_CLASS(object) \
  G_TYPE_INSTANCE_GET_CLASS ( \
      object, GST_TYPE_AK_BASE_DECODER, GstAkBaseDecoderClass)

/* The buffer is not wanted: it is before the segment, or too late. */
#define GST_AK_FLOW_SKIP GST_FLOW_CUSTOM_SUCCESS
/* Reading goes on elsewhere in the file. Return this as any other failure. */
#define GST_AK_FLOW_JUMP GST_FLOW_CUSTOM_SUCCESS_1

/* The fields of a seek event in time. */
typedef struct
{
  gdouble rate;
  GstSeekFlags flags;
  GstSeekType start_type, stop_type;
  gint64 start, stop;
  guint32 seqnum;
  GstClockTime duration; /* of the stream, for a seek from its end */
  gboolean is_pending; /* upstream has yet to answer it with a segment */
} GstAkSeek;

/* What a seek in pull mode has yet to do, once it has seen a buffer. */
typedef enum
{
  GST_AK_SEEK_DONE,
  GST_AK_SEEK_LOCATE, /* the byte rate was unknown, so find the target now */
  GST_AK_SEEK_VERIFY, /* read up to the target unless the estimate was exact */
} GstAkSeekStep;

typedef struct
{
  GstElement parent;
  GstPad *sinkpad, *srcpad;

  /*< protected >*/
  /* The streaming thread may read these. It changes the first two under the
   * object lock, for other threads to read. */
  GstSegment segment; /* of the output */
  gboolean timed; /* the input is of the timed kind */
  gboolean sought; /* the last reset() was for a seek */
  gint64 offset; /* of the next input byte, or of the buffer being fed */
  GstAkMarks marks; /* of the input buffers, for the subclass to take */
  GstClockTime next_time; /* at which the last buffer ended */
  guint64 n_pushed;

  /*< private >*/
  /* Under the object lock. */
  gboolean qos, posted_error;
  GstClockTime latency, preroll;
  GstClockTime earliest_time; /* the running time that QoS asks for */
  gdouble nominal_byte_rate; /* 0 unless the input is of the nominal kind */
  GstFormat upstream_format;
  GstAkSeek seek; /* the last one that was accepted */
  GstAkSeek earlier_seek; /* restored if a seek is refused */

  /* Under the stream lock. */
  GstSegment upstream_segment;
  GstAkMark last_input; /* the last place in timed input whose time is known */
  GstClockTime first_time; /* buffers that end by then are skipped */
  GstAkSeekStep seek_step;
  gint64 upstream_size, jump_offset;
  guint32 seqnum; /* of the segment */
  guint64 n_dropped;
  gboolean accurate, segment_pending, discont, past_stop, knows_duration;
  gboolean stream_started; /* in pull mode */
  gboolean translated_seek; /* upstream was asked for this segment's input */
  gboolean holds_bytes; /* some were fed since the last reset */
  gboolean at_boundary; /* nothing was fed since the start, a flush or EOS */
} GstAkBaseDecoder;

/* Unless a comment says otherwise, these run under the stream lock. */
typedef struct
{
  GstElementClass parent_class;

  /* Where timed input has lost this much or more, as its DISCONT flag and its
   * timestamp show, the subclass is drained and reset. For a shorter loss, it
   * finds the flag among the marks. The default is a millisecond. */
  GstClockTime shortest_break;

  /* Optional. Called before and after streaming. reset() follows start(), which
   * posts an error if it fails. */
  gboolean (*start) (GstAkBaseDecoder *decoder);
  void (*stop) (GstAkBaseDecoder *decoder);

  /* Optional. Not called for a bare file. In pull mode @caps are upstream's
   * answer to a query, and need not be fixed. */
  gboolean (*set_caps) (GstAkBaseDecoder *decoder, const GstCaps *caps);

  /* Takes the bytes at @offset. After any result but GST_FLOW_OK, reset()
   * comes before more bytes do. */
  GstFlowReturn (*feed) (GstAkBaseDecoder *decoder, GstBuffer *buffer);

  /* Sends what is held; reset() follows. If the input is @at_end and has given
   * nothing, this is the place for an error that says why. */
  GstFlowReturn (*drain) (GstAkBaseDecoder *decoder, gboolean at_end);

  /* Drops what is held. The next bytes are those at @offset. */
  void (*reset) (GstAkBaseDecoder *decoder, gint64 offset);

  /* These two run in any thread, with the object lock held, and give -1 or
   * GST_CLOCK_TIME_NONE while the byte rate is unknown. The first says where to
   * read from for the buffer at @time. Unless it @may_estimate, that must be a
   * place whose time is certain. The second also gives the duration. */
  gint64 (*time_to_offset) (
      GstAkBaseDecoder *decoder, GstClockTime time, gboolean may_estimate);
  GstClockTime (*offset_to_time) (GstAkBaseDecoder *decoder, gint64 offset);

  /* Optional, for pull mode: how many bytes to read next, and where to put
   * them. If upstream can, it fills that memory, and feed() gets a buffer that
   * wraps it. */
  gsize (*get_read_size) (GstAkBaseDecoder *decoder);
  guint8 *(*reserve) (GstAkBaseDecoder *decoder, gsize size);

  /* Optional, in any thread. Ends a wait in feed(), such as for a pool. */
  void (*set_flushing) (GstAkBaseDecoder *decoder, gboolean flushing);
} GstAkBaseDecoderClass;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstAkBaseDecoder, gst_object_unref)

GType gst_ak_base_decoder_get_type (void);

/* Says what becomes of a buffer at @time, before the work of making it:
 * GST_FLOW_OK to push it, GST_AK_FLOW_SKIP to go on without it, or a result for
 * feed() to return. @exact says that playing from the start would give the
 * buffer the same time. */
GstFlowReturn gst_ak_base_decoder_place (GstAkBaseDecoder *self,
    GstClockTime time, GstClockTime duration, gboolean exact);

/* Sends a buffer that was placed, after the segment if that is due. */
GstFlowReturn gst_ak_base_decoder_push (
    GstAkBaseDecoder *self, GstBuffer *buffer);

/* Places and pushes @buffer, which has a timestamp and a duration. A skipped
 * one gives GST_FLOW_OK. */
GstFlowReturn gst_ak_base_decoder_finish (
    GstAkBaseDecoder *self, GstBuffer *buffer);

/* Reports the @n_frames between the last buffer and @time as lost, with a QoS
 * message and a GAP event. */
void gst_ak_base_decoder_report_loss (
    GstAkBaseDecoder *self, GstClockTime time, guint64 n_frames);

/* @latency is how long input is held. @preroll is how much input before a
 * seek's start, and after its stop, is needed to decode what lies between. */
void gst_ak_base_decoder_set_latency (
    GstAkBaseDecoder *self, GstClockTime latency, GstClockTime preroll);

/* For set_caps(): upstream's times count @byte_rate bytes a second, and are
 * not the signal's. 0 says that they are true. */
void gst_ak_base_decoder_set_nominal_rate (
    GstAkBaseDecoder *self, gdouble byte_rate);

/* Maps an input buffer for reading, or posts an error. */
gboolean gst_ak_base_decoder_map (
    GstAkBaseDecoder *self, GstBuffer *buffer, GstMapInfo *map);

gboolean gst_ak_base_decoder_is_live (GstAkBaseDecoder *self);
