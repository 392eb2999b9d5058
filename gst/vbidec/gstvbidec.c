/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-vbidec
 *
 * Decodes the closed captions and teletext that vbiextract, or a video decoder,
 * has attached to frames. It gives what downstream asks for: timed subtitles,
 * a Scenarist caption file, bare teletext packets, or teletext as DVB carries
 * it. The programme's name, network and date become tags and "program" element
 * messages.
 *
 * A subtitle is sent when it leaves the screen, since only then is its duration
 * known. Meanwhile every frame becomes a gap event, so that a muxer never waits
 * for it. The muxer then stores it late in the file, which is too late for a
 * player unless #GstVbiDec:interleave is set. To draw subtitles on the video,
 * set #GstVbiDec:immediate.
 *
 * ## Example pipeline
 * |[
 * gst-launch-1.0 filesrc location=tape.mkv ! decodebin ! vbiextract \
 *     ! vbidec ! srtenc ! filesink location=tape.srt
 * ]|
 */

#include "gst/vbidec/gstvbidecframe.h"
#include "gst/vbidec/gstvbidecprivate.h"
#include "gst/vbidec/gstvbidecprogram.h"

#include <gst/video/video.h>

GST_DEBUG_CATEGORY_STATIC (vbi_dec_debug);
#define GST_CAT_DEFAULT vbi_dec_debug

/* For frames that have neither a duration nor a frame rate. */
#define DEFAULT_DURATION (GST_SECOND * 1001 / 30000)
/* Keeps the sums of times within their signed 64 bits. */
#define LATEST_TIME (G_MAXINT64 / 4)

G_DEFINE_TYPE (GstVbiDec, gst_vbi_dec, GST_TYPE_ELEMENT);
GST_ELEMENT_REGISTER_DEFINE (vbidec, "vbidec", GST_RANK_NONE, GST_TYPE_VBI_DEC);

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE (
    "sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS ("video/x-raw(ANY)"));

/* In the order of AkTextFormat, which is that of preference. */
static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS ("text/x-raw, format=utf8; "
                         "text/x-raw, format=pango-markup; "
                         "application/x-scc; application/x-t42; "
                         "application/x-teletext"));

static void
push_chunk (const AkTextChunk *chunk, gpointer user_data)
{
  GstVbiDec *self = user_data;
  GstBuffer *buffer;

  if (self->flow != GST_FLOW_OK)
    return;
  buffer = gst_buffer_new_allocate (NULL, chunk->size, NULL);
  gst_buffer_fill (buffer, 0, chunk->data, chunk->size);
  GST_BUFFER_PTS (buffer) = chunk->time;
  GST_BUFFER_DURATION (buffer) = chunk->duration;
  self->sent_until =
      MAX (self->sent_until, (GstClockTime) (chunk->time + chunk->duration));
  GST_LOG_OBJECT (self, "pushing %" GST_PTR_FORMAT, buffer);
  self->flow = gst_pad_push (self->srcpad, buffer);
}

static void
replace_decoder (GstVbiDec *self, AkTextSettings settings)
{
  g_clear_pointer (&self->decoder, ak_text_decoder_free);
  settings.format = self->format;
  gst_vbi_dec_container_adapt (self->container, &settings);
  self->interleaves = settings.interleave;
  self->decoder =
      ak_text_decoder_new (&settings, (AkTextSink){ push_chunk, self });
}

static void
drain (GstVbiDec *self)
{
  self->flow = GST_FLOW_OK;
  if (self->decoder)
    ak_text_decoder_drain (self->decoder);
}

/* The properties choose among subtitles. A file of another format goes on as it
 * began. */
static void
apply_settings (GstVbiDec *self)
{
  AkTextSettings settings;
  gboolean changed;

  GST_OBJECT_LOCK (self);
  settings = self->settings;
  changed = self->settings_changed;
  self->settings_changed = FALSE;
  GST_OBJECT_UNLOCK (self);

  if (!self->decoder || (changed && self->format <= AK_TEXT_MARKUP)) {
    drain (self);
    replace_decoder (self, settings);
  }
}

static void
announce_program (GstVbiDec *self, const AkProgramInfo *info, gint64 time)
{
  GstStructure *fields = gst_vbi_dec_program_to_structure (info, time);
  g_autoptr (GstTagList) tags = gst_vbi_dec_program_to_tags (info);

  GST_DEBUG_OBJECT (self, "%" GST_PTR_FORMAT, fields);
  gst_element_post_message (
      GST_ELEMENT (self), gst_message_new_element (GST_OBJECT (self), fields));
  if (!gst_tag_list_is_empty (tags))
    gst_pad_push_event (
        self->srcpad, gst_event_new_tag (g_steal_pointer (&tags)));
}

/* The output's timestamps are stream times, because srtenc and its like write
 * them to their files as they are. */
static void
set_times (GstVbiDec *self, AkTextFrame *frame, GstClockTime pts,
    GstClockTime duration)
{
  guint64 time = self->position;

  if (GST_CLOCK_TIME_IS_VALID (pts)) {
    time = MIN (pts, LATEST_TIME) + MIN (self->segment.time, LATEST_TIME);
    time -= MIN (time, self->segment.start);
  }
  if (!GST_CLOCK_TIME_IS_VALID (duration))
    duration = self->frame_duration;
  frame->time = MIN (time, LATEST_TIME);
  frame->duration = MIN (duration, LATEST_TIME);
  self->position = frame->time + frame->duration;
}

/* The time up to which downstream need not wait for text. */
static gint64
gap_end (GstVbiDec *self, const AkTextFrame *frame)
{
  if (self->interleaves)
    return ak_text_decoder_get_sent_time (self->decoder);
  /* matroskamux closes its file when the video ends, unless it is waiting for
   * text then. A gap over the last frame would cost the last subtitle. */
  if (self->container == GST_VBI_DEC_MATROSKA)
    return frame->time;
  return frame->time + frame->duration;
}

static void
send_gap (GstVbiDec *self, gint64 end)
{
  gint64 start = (gint64) self->sent_until;

  if (end <= start || self->flow != GST_FLOW_OK)
    return;
  if (self->container == GST_VBI_DEC_QUICKTIME) {
    push_chunk (&(AkTextChunk){ "", 0, start, end - start }, self);
  } else {
    gst_pad_push_event (self->srcpad, gst_event_new_gap (start, end - start));
    self->sent_until = end;
  }
}

static GstFlowReturn
decode (GstVbiDec *self, const AkTextFrame *frame)
{
  const AkProgramInfo *info = ak_program_reader_push (self->program, frame);
  GstClockTime gap_start;

  GST_LOG_OBJECT (self,
      "frame at %" GST_TIME_FORMAT ": %u and %u pairs, %" G_GSIZE_FORMAT
      " packets",
      GST_TIME_ARGS (frame->time), frame->n_pairs[0], frame->n_pairs[1],
      frame->n_packets);
  if (info)
    announce_program (self, info, frame->time);
  self->flow = GST_FLOW_OK;
  self->sent_until = gap_start = MIN (self->sent_until, (guint64) frame->time);
  apply_settings (self);
  ak_text_decoder_push (self->decoder, frame);
  /* A late subtitle takes matroskamux back to its start, where the muxer would
   * hold up the video. So the frame's gap follows it all the same. */
  if (self->container == GST_VBI_DEC_MATROSKA && !self->interleaves)
    self->sent_until = gap_start;
  send_gap (self, gap_end (self, frame));
  return self->flow;
}

static GstFlowReturn
gst_vbi_dec_chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstVbiDec *self = GST_VBI_DEC (parent);
  GstFlowReturn flow = GST_FLOW_NOT_NEGOTIATED;
  AkTextFrame frame = { 0 };

  if (self->decoder) {
    set_times (
        self, &frame, GST_BUFFER_PTS (buffer), GST_BUFFER_DURATION (buffer));
    /* A gap frame has no signal, or repeats one whose data has been read. */
    if (!GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP))
      gst_vbi_dec_read_frame (buffer, &frame);
    flow = decode (self, &frame);
  }
  gst_buffer_unref (buffer);
  return flow;
}

static gboolean
negotiate (GstVbiDec *self)
{
  g_autoptr (GstCaps) all = gst_pad_get_pad_template_caps (self->srcpad);
  g_autoptr (GstCaps) wanted = gst_pad_peer_query_caps (self->srcpad, all);
  AkTextFormat preferred;

  self->container = gst_vbi_dec_container_find (self->srcpad);
  preferred =
      self->container == GST_VBI_DEC_WEBVTT ? AK_TEXT_MARKUP : AK_TEXT_UTF8;
  for (guint i = 0; i < AK_N_TEXT_FORMATS; i++) {
    AkTextFormat format = (preferred + i) % AK_N_TEXT_FORMATS;
    g_autoptr (GstCaps) caps = gst_caps_copy_nth (all, format);

    if (!gst_caps_can_intersect (caps, wanted))
      continue;
    GST_DEBUG_OBJECT (self, "giving %" GST_PTR_FORMAT, caps);
    self->format = format;
    apply_settings (self);
    return gst_pad_set_caps (self->srcpad, caps);
  }
  GST_WARNING_OBJECT (self, "downstream takes none of %" GST_PTR_FORMAT, all);
  return FALSE;
}

static gboolean
set_caps (GstVbiDec *self, GstEvent *event)
{
  gint fps_n = 0, fps_d = 1;
  GstCaps *caps;

  gst_event_parse_caps (event, &caps);
  gst_structure_get_fraction (
      gst_caps_get_structure (caps, 0), "framerate", &fps_n, &fps_d);
  self->frame_duration = fps_n > 0
      ? gst_util_uint64_scale_int (GST_SECOND, fps_d, fps_n)
      : DEFAULT_DURATION;
  return self->decoder || negotiate (self);
}

/* Sends the same segment, moved so that its timestamps are stream times. */
static gboolean
set_segment (GstVbiDec *self, GstEvent *event)
{
  GstSegment segment;
  GstEvent *moved;

  gst_event_copy_segment (event, &segment);
  if (segment.format != GST_FORMAT_TIME)
    gst_segment_init (&segment, GST_FORMAT_TIME);
  if (segment.time - segment.start !=
          self->segment.time - self->segment.start ||
      segment.base != self->segment.base)
    drain (self);
  self->segment = segment;

  if (GST_CLOCK_TIME_IS_VALID (segment.stop))
    segment.stop += segment.time - segment.start;
  segment.position = segment.start = segment.time;
  self->position = self->sent_until = MIN (segment.time, LATEST_TIME);
  moved = gst_event_new_segment (&segment);
  gst_event_set_seqnum (moved, gst_event_get_seqnum (event));
  return gst_pad_push_event (self->srcpad, moved);
}

static gboolean
start_stream (GstVbiDec *self, GstEvent *event)
{
  g_autofree gchar *id = NULL;
  const gchar *upstream_id;
  GstEvent *start;
  guint group;

  gst_event_parse_stream_start (event, &upstream_id);
  id = g_strconcat (upstream_id, "/", GST_OBJECT_NAME (self), NULL);
  start = gst_event_new_stream_start (id);
  gst_event_set_stream_flags (start, GST_STREAM_FLAG_SPARSE);
  if (gst_event_parse_group_id (event, &group))
    gst_event_set_group_id (start, group);
  return gst_pad_push_event (self->srcpad, start);
}

static gboolean
pass_gap (GstVbiDec *self, GstEvent *event)
{
  GstClockTime pts, duration;
  AkTextFrame frame = { 0 };

  gst_event_parse_gap (event, &pts, &duration);
  set_times (self, &frame, pts, duration);
  return !self->decoder || decode (self, &frame) == GST_FLOW_OK;
}

static gchar *
explain_absence (GstVbiDec *self)
{
  if (self->has_found_text || !self->decoder)
    return NULL;
  return ak_text_decoder_explain_absence (self->decoder);
}

static void
finish (GstVbiDec *self)
{
  g_autofree gchar *warning = NULL;

  drain (self);
  if (self->decoder)
    warning = ak_text_decoder_explain_loss (self->decoder);
  if (!warning)
    warning = explain_absence (self);
  if (warning)
    GST_ELEMENT_WARNING (self, STREAM, DECODE, ("%s", warning), (NULL));
}

/* After a seek the same subtitles go on, from an empty screen. */
static void
flush (GstVbiDec *self)
{
  g_autofree gchar *absence = explain_absence (self);

  if (!self->decoder)
    return;
  self->has_found_text = !absence;
  replace_decoder (self, ak_text_decoder_get_choice (self->decoder));
}

static gboolean
describes_video (GstEvent *event)
{
  GstTagList *tags;

  gst_event_parse_tag (event, &tags);
  return gst_tag_list_get_scope (tags) == GST_TAG_SCOPE_STREAM;
}

static gboolean
gst_vbi_dec_sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstVbiDec *self = GST_VBI_DEC (parent);
  g_autoptr (GstEvent) owned = event;

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_STREAM_START:
      return start_stream (self, event);
    case GST_EVENT_CAPS:
      return set_caps (self, event);
    case GST_EVENT_SEGMENT:
      return set_segment (self, event);
    case GST_EVENT_GAP:
      return pass_gap (self, event);
    case GST_EVENT_TAG:
      if (describes_video (event))
        return TRUE;
      break;
    case GST_EVENT_SEGMENT_DONE:
      drain (self);
      break;
    case GST_EVENT_EOS:
      finish (self);
      break;
    case GST_EVENT_FLUSH_STOP:
      flush (self);
      break;
    default:
      break;
  }
  return gst_pad_event_default (pad, parent, g_steal_pointer (&owned));
}

/* The pixels are never read, so any layout will do. */
static gboolean
gst_vbi_dec_sink_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION)
    return gst_pad_query_default (pad, parent, query);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return TRUE;
}

/* Cues are late by design, which must not make upstream drop frames. */
static gboolean
gst_vbi_dec_src_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) != GST_EVENT_QOS)
    return gst_pad_event_default (pad, parent, event);
  gst_event_unref (event);
  return TRUE;
}

static GstStateChangeReturn
gst_vbi_dec_change_state (GstElement *element, GstStateChange transition)
{
  GstVbiDec *self = GST_VBI_DEC (element);
  GstStateChangeReturn result;

  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED) {
    g_clear_pointer (&self->program, ak_program_reader_free);
    self->program = ak_program_reader_new ();
    gst_segment_init (&self->segment, GST_FORMAT_TIME);
    self->position = self->sent_until = 0;
    self->has_found_text = FALSE;
  }
  result = GST_ELEMENT_CLASS (gst_vbi_dec_parent_class)
               ->change_state (element, transition);
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY)
    g_clear_pointer (&self->decoder, ak_text_decoder_free);
  return result;
}

static void
gst_vbi_dec_finalize (GObject *object)
{
  g_clear_pointer (&GST_VBI_DEC (object)->program, ak_program_reader_free);
  G_OBJECT_CLASS (gst_vbi_dec_parent_class)->finalize (object);
}

static void
gst_vbi_dec_class_init (GstVbiDecClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (vbi_dec_debug, "vbidec", 0, "VBI text decoder");
  object_class->finalize = gst_vbi_dec_finalize;
  gst_vbi_dec_install_properties (object_class);

  element_class->change_state = gst_vbi_dec_change_state;
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "VBI text decoder",
      "Codec/Decoder/Subtitle",
      "Turns closed captions and teletext into subtitles, SCC and T42",
      "The akdec project");
}

static void
gst_vbi_dec_init (GstVbiDec *self)
{
  self->sinkpad = gst_pad_new_from_static_template (&sink_template, "sink");
  gst_pad_set_chain_function (self->sinkpad, gst_vbi_dec_chain);
  gst_pad_set_event_function (self->sinkpad, gst_vbi_dec_sink_event);
  gst_pad_set_query_function (self->sinkpad, gst_vbi_dec_sink_query);
  gst_element_add_pad (GST_ELEMENT (self), self->sinkpad);

  self->srcpad = gst_pad_new_from_static_template (&src_template, "src");
  gst_pad_set_event_function (self->srcpad, gst_vbi_dec_src_event);
  gst_pad_use_fixed_caps (self->srcpad);
  gst_element_add_pad (GST_ELEMENT (self), self->srcpad);
}
