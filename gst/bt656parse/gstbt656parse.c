/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bt656parse
 * @title: bt656parse
 *
 * Turns the byte stream of a video decoder's parallel port into raw video. It
 * finds the bus width, the byte order and the raster from the timing codes, and
 * conceals lines that are missing. The VBI lines ride along on each frame, for
 * vbiextract.
 *
 * |[
 * gst-launch-1.0 filesrc location=capture.656 ! bt656parse ! videoconvert ! \
 *     autovideosink
 * ]|
 */

#include "gst/bt656parse/gstbt656caps.h"
#include "gst/bt656parse/gstbt656elements.h"
#include "gst/bt656parse/gstbt656output.h"
#include "gst/bt656parse/gstbt656properties.h"
#include "gst/bt656parse/gstbt656timeline.h"
#include "gst/bt656parse/gstbt656words.h"
#include "gst/shared/gstakbasedecoder.h"

GST_DEBUG_CATEGORY (gst_bt656_parse_debug);
#define GST_CAT_DEFAULT gst_bt656_parse_debug

/* The longest that any raster's frame takes to arrive. */
#define INITIAL_LATENCY (GST_SECOND / 24)

/* Lines are counted across a loss that is shorter than a frame. After a longer
 * one, they would be joined to those of another frame. */
#define SHORTEST_BREAK (GST_SECOND / 25)

#define GST_TYPE_BT656_PARSE (gst_bt656_parse_get_type ())
G_DECLARE_FINAL_TYPE (
    GstBt656Parse, gst_bt656_parse, GST, BT656_PARSE, GstAkBaseDecoder)

struct _GstBt656Parse
{
  GstAkBaseDecoder base;

  /* Under the object lock. The streaming thread, which alone changes the
   * timeline, reads that without it. */
  GstBt656Properties properties;
  GstBt656Timeline timeline;

  /* Under the stream lock. */
  AkParser *parser;
  const guint8 *reserved; /* the room in the parser that upstream may fill */
  AkHints caps_hints;
  GstVideoInfo grey; /* of input that comes as frames of GRAY8; or zeros */
  gsize largest_input; /* of the buffers since the reset */
  GstBt656Words words;
  GstBt656Output output;
  gboolean warned; /* of the bytes since the last frame */
  guint channels; /* a bit for each channel number that frames have had */
};

G_DEFINE_TYPE (GstBt656Parse, gst_bt656_parse, GST_TYPE_AK_BASE_DECODER)
GST_ELEMENT_REGISTER_DEFINE (
    bt656parse, "bt656parse", GST_RANK_PRIMARY, GST_TYPE_BT656_PARSE);

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE ("sink",
    GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS (GST_BT656_INPUT_CAPS));

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (GST_VIDEO_CAPS_MAKE (GST_BT656_RAW_FORMATS)));

/* The frame's time by upstream's nearest timestamp, if there is a new one. One
 * in the frame's first lines counts too, since its start is only estimated. */
static GstClockTime
find_upstream_time (GstBt656Parse *self, const AkFrame *frame)
{
  GstAkMark mark = gst_ak_marks_find_time (
      &self->base.marks, frame->position + frame->format.frame_size / 64);
  GstClockTimeDiff distance;

  if (!GST_CLOCK_TIME_IS_VALID (mark.time))
    return GST_CLOCK_TIME_NONE;
  distance =
      gst_bt656_bytes_to_time (&frame->format, frame->position - mark.offset);
  return MAX ((GstClockTimeDiff) mark.time + distance, 0);
}

/* A frame leaves once its last line and a few more have arrived. A demuxer
 * whose buffers are not whole frames cuts a frame where it seeks, so it is
 * asked for that much more at each end. */
static void
update_latency (GstBt656Parse *self, const AkStreamFormat *format)
{
  GstClockTime latency = gst_util_uint64_scale_int (
      GST_SECOND * 25 / 24, format->raster->fps_d, format->raster->fps_n);
  gboolean is_framed =
      !self->grey.width && self->largest_input == (gsize) format->frame_size;

  gst_ak_base_decoder_set_latency (
      &self->base, latency, self->base.timed && !is_framed ? latency : 0);
}

static GstFlowReturn
render (GstBt656Parse *self, const AkFrame *frame, GstClockTime time,
    GstClockTime duration, GstBuffer **buffer)
{
  GstAkBaseDecoder *base = &self->base;
  GstFlowReturn flow;
  AkRegion region;

  GST_OBJECT_LOCK (self);
  region = self->properties.region;
  GST_OBJECT_UNLOCK (self);
  flow = gst_bt656_output_negotiate (&self->output, &frame->format, region);
  if (flow != GST_FLOW_OK)
    return flow;

  update_latency (self, &frame->format);
  if (GST_CLOCK_TIME_IS_VALID (base->next_time) &&
      time > base->next_time + duration * 3 / 4)
    gst_ak_base_decoder_report_loss (
        base, time, (time - base->next_time + duration / 2) / duration);
  return gst_bt656_output_render (&self->output, frame, buffer);
}

/* Channels that take turns by whole frames each make a good stream, so it shows
 * only when the second one comes. */
static void
check_channel (GstBt656Parse *self, gint channel)
{
  if (channel < 0 || self->channels >> channel & 1)
    return;
  if (self->channels)
    GST_ELEMENT_WARNING (self, STREAM, DEMUX,
        ("Frames of channel %d are interleaved with those of channel %d. Set "
         "the channel property to read only one.",
            channel, g_bit_nth_lsf (self->channels, -1)),
        (NULL));
  self->channels |= 1u << channel;
}

static GstFlowReturn
handle_frame (GstBt656Parse *self, const AkFrame *frame)
{
  const GstBt656Entry *now = &self->timeline.now;
  GstClockTime time = find_upstream_time (self, frame), duration;
  GstBufferFlags flags =
      gst_ak_marks_take (&self->base.marks, frame->position, frame->end);
  GstBuffer *buffer = NULL;
  GstFlowReturn flow;

  GST_OBJECT_LOCK (self);
  gst_bt656_timeline_advance (&self->timeline, frame, time);
  self->properties.stats = *ak_parser_get_stats (self->parser);
  GST_OBJECT_UNLOCK (self);
  time = gst_bt656_entry_time (now, 0);
  duration = gst_bt656_entry_time (now, 1) - time;
  self->warned = FALSE;
  check_channel (self, frame->channel);
  GST_LOG_OBJECT (self, "%s frame at byte %" G_GINT64_FORMAT,
      frame->format.raster->name, frame->position);

  flow = gst_ak_base_decoder_place (&self->base, time, duration, now->exact);
  if (flow == GST_FLOW_OK)
    flow = render (self, frame, time, duration, &buffer);
  gst_bt656_words_take (&self->words, frame, buffer);
  if (!buffer)
    return flow == GST_AK_FLOW_SKIP ? GST_FLOW_OK : flow;
  GST_BUFFER_PTS (buffer) = time;
  GST_BUFFER_DURATION (buffer) = duration;
  GST_BUFFER_FLAG_SET (buffer, flags);
  return gst_ak_base_decoder_push (&self->base, buffer);
}

/* A file that never gave a frame fails; anything else goes on, with a warning.
 */
static GstFlowReturn
check_for_video (GstBt656Parse *self, gboolean at_end)
{
  guint64 unused = ak_parser_get_unframed_bytes (self->parser);
  gboolean never = ak_parser_get_stats (self->parser)->frames == 0;
  gboolean give_up =
      never && (at_end || ak_parser_should_give_up (self->parser));
  gboolean live;
  g_autofree gchar *diagnosis = NULL;

  if (!give_up && (self->warned || !ak_parser_is_overdue (self->parser)))
    return GST_FLOW_OK;
  live = gst_ak_base_decoder_is_live (&self->base);
  if (give_up && !live) {
    diagnosis = ak_parser_diagnose (self->parser);
    GST_ELEMENT_ERROR (
        self, STREAM, WRONG_TYPE, ("No BT.656 video. %s", diagnosis), (NULL));
    return GST_FLOW_ERROR;
  }
  if (!self->warned && unused && (live || !never)) {
    diagnosis = ak_parser_diagnose (self->parser);
    GST_ELEMENT_WARNING (self, STREAM, DECODE,
        ("Waiting for BT.656 video. %s", diagnosis), (NULL));
  }
  self->warned = TRUE;
  return GST_FLOW_OK;
}

/* Hands out every frame that the bytes so far make. With @draining, that takes
 * in an incomplete last one. */
static GstFlowReturn
parse (GstBt656Parse *self, gboolean draining)
{
  AkHints hints = self->caps_hints;
  GstFlowReturn flow = GST_FLOW_OK;
  const AkFrame *frame;

  GST_OBJECT_LOCK (self);
  gst_bt656_properties_apply (&self->properties, &hints);
  GST_OBJECT_UNLOCK (self);
  ak_parser_set_hints (self->parser, &hints);
  while (
      flow == GST_FLOW_OK && (frame = ak_parser_next (self->parser, draining)))
    flow = handle_frame (self, frame);
  GST_OBJECT_LOCK (self);
  self->properties.stats = *ak_parser_get_stats (self->parser);
  GST_OBJECT_UNLOCK (self);
  return flow;
}

static GstFlowReturn
feed_bytes (GstBt656Parse *self, const guint8 *data, gsize size)
{
  GstFlowReturn flow = GST_FLOW_OK;

  if (data == g_steal_pointer (&self->reserved)) {
    ak_parser_commit (self->parser, size);
    return parse (self, FALSE);
  }
  for (gsize done = 0, step; done < size && flow == GST_FLOW_OK; done += step) {
    step = MIN (size - done, AK_PARSER_CHUNK);
    memcpy (ak_parser_reserve (self->parser, step), data + done, step);
    ak_parser_commit (self->parser, step);
    flow = parse (self, FALSE);
  }
  return flow;
}

/* The padding at the end of a grey frame's rows is not part of the stream. */
static GstFlowReturn
feed_rows (GstBt656Parse *self, GstBuffer *buffer, const GstMapInfo *map)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);
  gsize width = self->grey.width, fed = 0;
  gsize stride = meta ? meta->stride[0] : self->grey.stride[0];
  GstFlowReturn flow = GST_FLOW_OK;

  for (gsize at = meta ? meta->offset[0] : 0; flow == GST_FLOW_OK &&
       fed < width * self->grey.height && at + width <= map->size;
       at += stride, fed += width)
    flow = feed_bytes (self, map->data + at, width);
  /* The base class counts the whole buffer. */
  self->base.offset -= (gint64) (map->size - fed);
  return flow;
}

static GstFlowReturn
feed (GstAkBaseDecoder *base, GstBuffer *buffer)
{
  GstBt656Parse *self = GST_BT656_PARSE (base);
  GstFlowReturn flow;
  GstMapInfo map;

  if (!gst_ak_base_decoder_map (base, buffer, &map))
    return GST_FLOW_ERROR;
  if (GST_BUFFER_IS_DISCONT (buffer) && base->marks.pending->len > 0)
    ak_parser_mark_discont (self->parser);
  self->largest_input = MAX (self->largest_input, map.size);
  gst_bt656_words_add (&self->words, buffer, base->offset);
  flow = self->grey.width ? feed_rows (self, buffer, &map)
                          : feed_bytes (self, map.data, map.size);
  gst_buffer_unmap (buffer, &map);
  return flow == GST_FLOW_OK ? check_for_video (self, FALSE) : flow;
}

static GstFlowReturn
drain (GstAkBaseDecoder *base, gboolean at_end)
{
  GstBt656Parse *self = GST_BT656_PARSE (base);
  GstFlowReturn flow = parse (self, TRUE);

  return flow == GST_FLOW_OK ? check_for_video (self, at_end) : flow;
}

static void
reset (GstAkBaseDecoder *base, gint64 offset)
{
  GstBt656Parse *self = GST_BT656_PARSE (base);

  ak_parser_seek (self->parser, offset);
  self->reserved = NULL;
  self->largest_input = 0;
  self->words = (GstBt656Words){ 0 };
  self->warned = FALSE;

  GST_OBJECT_LOCK (self);
  if (base->timed)
    gst_bt656_timeline_restart (&self->timeline, base->segment.start);
  else
    gst_bt656_timeline_resume (&self->timeline, offset);
  GST_OBJECT_UNLOCK (self);
}

static gint64
time_to_offset (
    GstAkBaseDecoder *base, GstClockTime time, gboolean may_estimate)
{
  return gst_bt656_timeline_locate (
      &GST_BT656_PARSE (base)->timeline, time, may_estimate);
}

static GstClockTime
offset_to_time (GstAkBaseDecoder *base, gint64 offset)
{
  return gst_bt656_timeline_time_at (&GST_BT656_PARSE (base)->timeline, offset);
}

static gsize
get_read_size (GstAkBaseDecoder *base)
{
  return ak_parser_get_read_size (GST_BT656_PARSE (base)->parser);
}

/* A file is read straight into the parser's window. */
static guint8 *
reserve (GstAkBaseDecoder *base, gsize size)
{
  GstBt656Parse *self = GST_BT656_PARSE (base);
  guint8 *room = ak_parser_reserve (self->parser, size);

  self->reserved = room;
  return room;
}

static void
set_flushing (GstAkBaseDecoder *base, gboolean flushing)
{
  gst_bt656_output_set_flushing (&GST_BT656_PARSE (base)->output, flushing);
}

static gboolean
set_caps (GstAkBaseDecoder *base, const GstCaps *caps)
{
  GstBt656Parse *self = GST_BT656_PARSE (base);

  self->caps_hints = (AkHints){ 0 };
  self->grey.width = 0;
  /* The size and rate of grey frames are the port's, and say nothing of the
   * video. */
  if (!gst_structure_has_name (gst_caps_get_structure (caps, 0), "video/x-raw"))
    gst_bt656_caps_read_hints (caps, &self->caps_hints);
  else if (GST_PAD_MODE (base->sinkpad) == GST_PAD_MODE_PUSH)
    return gst_video_info_from_caps (&self->grey, caps);
  return TRUE;
}

static gboolean
start (GstAkBaseDecoder *base)
{
  GstBt656Parse *self = GST_BT656_PARSE (base);

  self->parser = ak_parser_new ();
  self->channels = 0;
  self->caps_hints = (AkHints){ 0 };
  self->grey.width = 0;
  GST_OBJECT_LOCK (self);
  self->properties.stats = (AkParserStats){ 0 };
  gst_bt656_timeline_restart (&self->timeline, 0);
  GST_OBJECT_UNLOCK (self);
  gst_ak_base_decoder_set_latency (base, INITIAL_LATENCY, 0);
  return TRUE;
}

static void
stop (GstAkBaseDecoder *base)
{
  GstBt656Parse *self = GST_BT656_PARSE (base);

  gst_bt656_output_reset (&self->output);
  g_clear_pointer (&self->parser, ak_parser_free);
}

static gboolean
sink_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) == GST_QUERY_CAPS)
    return gst_bt656_caps_answer_sink_query (
        GST_AK_BASE_DECODER (parent)->srcpad, query);
  return gst_pad_query_default (pad, parent, query);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GST_OBJECT_LOCK (object);
  gst_bt656_properties_set (&GST_BT656_PARSE (object)->properties, id, value);
  GST_OBJECT_UNLOCK (object);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GST_OBJECT_LOCK (object);
  gst_bt656_properties_get (&GST_BT656_PARSE (object)->properties, id, value);
  GST_OBJECT_UNLOCK (object);
}

static void
constructed (GObject *object)
{
  GstBt656Parse *self = GST_BT656_PARSE (object);

  G_OBJECT_CLASS (gst_bt656_parse_parent_class)->constructed (object);
  self->output.pad = self->base.srcpad;
  gst_pad_set_query_function (self->base.sinkpad, sink_query);
}

static void
finalize (GObject *object)
{
  gst_bt656_timeline_clear (&GST_BT656_PARSE (object)->timeline);
  G_OBJECT_CLASS (gst_bt656_parse_parent_class)->finalize (object);
}

static void
gst_bt656_parse_init (GstBt656Parse *self)
{
  gst_bt656_timeline_init (&self->timeline);
}

static void
gst_bt656_parse_class_init (GstBt656ParseClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstAkBaseDecoderClass *base_class = GST_AK_BASE_DECODER_CLASS (klass);

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->constructed = constructed;
  object_class->finalize = finalize;
  gst_bt656_properties_install (object_class);

  base_class->shortest_break = SHORTEST_BREAK;
  base_class->start = start;
  base_class->stop = stop;
  base_class->set_caps = set_caps;
  base_class->feed = feed;
  base_class->drain = drain;
  base_class->reset = reset;
  base_class->time_to_offset = time_to_offset;
  base_class->offset_to_time = offset_to_time;
  base_class->get_read_size = get_read_size;
  base_class->reserve = reserve;
  base_class->set_flushing = set_flushing;

  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "BT.656 parser",
      "Codec/Parser/Video",
      "Turns the 8-, 16- or 24-bit stream of a video decoder's parallel port "
      "into raw video",
      "The akdec project");
  GST_DEBUG_CATEGORY_INIT (
      gst_bt656_parse_debug, "bt656parse", 0, "BT.656 parser");
}
