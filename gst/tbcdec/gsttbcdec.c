/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-tbcdec
 * @title: tbcdec
 *
 * Decodes the .tbc files of ld-decode and vhs-decode to the byte stream that a
 * decoder chip would give. It reads `NAME.tbc.json` and `NAME_chroma.tbc` if
 * they are beside the file, and works without them.
 *
 * |[
 * gst-launch-1.0 filesrc location=tape.tbc ! tbcdec ! bt656parse ! \
 *     vbiextract ! videoconvert ! autovideosink
 * ]|
 */

#include "gst/tbcdec/gsttbcdec.h"

#include "common/tbc/companions.h"
#include "common/tbc/decoder.h"
#include "common/tbc/reader.h"
#include "gst/shared/gstakanalogdecoder.h"

GST_DEBUG_CATEGORY_STATIC (gst_tbc_dec_debug);
#define GST_CAT_DEFAULT gst_tbc_dec_debug

/* A frame's last lines leave once the next frame is in, and pairing its fields
 * may take one field more. */
#define LATENCY (100 * GST_MSECOND)

/* The frame before a seek's target settles the colour lock. */
#define PREROLL (40 * GST_MSECOND)

/* Input is taken in parts of this size, to bound the reader's memory. */
#define PART_SIZE (1 << 20)

/* Each companion has a property, whose id is this plus its AkTbcCompanion. */
#define PROP_FIRST_LOCATION 1

static const struct
{
  const gchar *property, *nick, *blurb;
} companions[AK_TBC_N_COMPANIONS] = {
  [AK_TBC_METADATA_FILE] = { "metadata-location", "Metadata location",
      "The JSON file. Unset, it is NAME.tbc.json beside the input; empty, "
      "none is read" },
  [AK_TBC_CHROMA_FILE] = { "chroma-location", "Chroma location",
      "A tape's chroma file. Unset, it is NAME_chroma.tbc beside the input; "
      "empty, none is read" },
};

/* Frame n of the stream is the one that starts within the n-th stretch of a
 * frame's size. */
typedef struct
{
  const AkRaster *raster; /* NULL until the first frame */
  gint64 frame_size;
  gint64 phase; /* of the first frame within its stretch */
} Timebase;

#define GST_TYPE_TBC_DEC (gst_tbc_dec_get_type ())
G_DECLARE_FINAL_TYPE (GstTbcDec, gst_tbc_dec, GST, TBC_DEC, GstAkAnalogDecoder)

struct _GstTbcDec
{
  GstAkAnalogDecoder parent;

  /* Under the object lock. */
  gchar *locations[AK_TBC_N_COMPANIONS];
  Timebase timebase; /* the streaming thread reads it without the lock */

  /* Under the stream lock. */
  AkTbcReader *reader; /* made for the first buffer */
  AkTbcDecoder *decoder; /* made for the first frame after a reset */
  GstAkMark reference; /* in timed input, a byte whose time is known */
};

G_DEFINE_TYPE (GstTbcDec, gst_tbc_dec, GST_TYPE_AK_ANALOG_DECODER)
GST_ELEMENT_REGISTER_DEFINE_WITH_CODE (tbcdec, "tbcdec", GST_RANK_MARGINAL,
    GST_TYPE_TBC_DEC, GST_TYPE_FIND_REGISTER (tbc, plugin));

#define PARENT_CLASS GST_AK_BASE_DECODER_CLASS (gst_tbc_dec_parent_class)

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE (
    "sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS (GST_TBC_MEDIA_TYPE));

static void
configure (GstAkAnalogDecoder *parent, const AkSettings *settings,
    const AkCvbsControls *controls)
{
  ak_tbc_decoder_configure (GST_TBC_DEC (parent)->decoder, settings, controls);
}

static AkStatus
get_status (GstAkAnalogDecoder *parent, guint64 *dropouts)
{
  GstTbcDec *self = GST_TBC_DEC (parent);

  *dropouts = ak_tbc_decoder_get_dropouts (self->decoder);
  return ak_tbc_decoder_get_status (self->decoder);
}

static GstClockTime
time_of_frames (const Timebase *timebase, gint64 n_frames)
{
  return gst_util_uint64_scale (
      n_frames, GST_SECOND * timebase->raster->fps_d, timebase->raster->fps_n);
}

/* A frame that lost bytes have moved a little forward keeps its number. */
static gint64
number_of_frame (const Timebase *timebase, gint64 offset)
{
  gint64 size = timebase->frame_size;

  return (offset + MIN (size / 4, size - 1 - timebase->phase)) / size;
}

/* The time of the frame at @offset, by the timestamps of the input. */
static GstClockTime
find_input_time (GstTbcDec *self, gint64 offset)
{
  const GstAkMark *stamp = &self->parent.base.marks.stamp;
  gdouble frames;

  if (GST_CLOCK_TIME_IS_VALID (stamp->time))
    self->reference = *stamp;
  frames = (gdouble) (offset - self->reference.offset) /
      (gdouble) self->timebase.frame_size;
  return MAX ((gdouble) self->reference.time +
          frames * (gdouble) time_of_frames (&self->timebase, 1),
      0);
}

/* Frames keep an even step until they are half a frame from their place. */
static void
time_frame (
    GstAkAnalogDecoder *parent, const AkCvbsLine *line, GstBuffer *frame)
{
  GstTbcDec *self = GST_TBC_DEC (parent);
  const Timebase *timebase = &self->timebase;
  gint64 offset = (gint64) line->position;
  GstClockTime counted = GST_BUFFER_PTS (frame), actual;

  GST_BUFFER_FLAG_SET (frame,
      gst_ak_marks_take (&parent->base.marks, offset, offset + 1) &
          GST_BUFFER_FLAG_DISCONT);
  actual = parent->base.timed
      ? find_input_time (self, offset)
      : time_of_frames (timebase, number_of_frame (timebase, offset));
  if (!GST_CLOCK_TIME_IS_VALID (counted) ||
      actual > counted + time_of_frames (timebase, 1) / 2)
    GST_BUFFER_PTS (frame) = actual;
}

/* The file that upstream reads, or NULL. */
static gchar *
query_path (GstTbcDec *self)
{
  g_autoptr (GstQuery) query = gst_query_new_uri ();
  g_autofree gchar *uri = NULL;

  if (gst_pad_peer_query (self->parent.base.sinkpad, query))
    gst_query_parse_uri (query, &uri);
  return uri ? g_filename_from_uri (uri, NULL, NULL) : NULL;
}

/* Leaves @file NULL if there is none. It is an error only if a file that the
 * user has named cannot be opened. */
static gboolean
open_companion (
    GstTbcDec *self, const gchar *input, AkTbcCompanion companion, FILE **file)
{
  const gchar *property = companions[companion].property;
  g_autofree gchar *path = NULL;
  g_autoptr (GError) error = NULL;
  gboolean is_named;

  g_object_get (self, property, &path, NULL);
  is_named = path != NULL;
  if (!is_named && input)
    path = ak_tbc_companion_find (input, companion);
  GST_DEBUG_OBJECT (self, "%s is %s", property, path && *path ? path : "none");
  *file = path && *path ? ak_tbc_companion_open (path, &error) : NULL;
  if (error && is_named)
    GST_ELEMENT_ERROR (self, RESOURCE, OPEN_READ,
        ("Could not open %s \"%s\". %s.", property, path, error->message),
        (NULL));
  else if (error)
    GST_ELEMENT_WARNING (self, RESOURCE, OPEN_READ,
        ("Could not open \"%s\". %s. Decoding goes on without it.", path,
            error->message),
        (NULL));
  return !error || !is_named;
}

/* This waits for the streaming thread, as upstream knows its file by then, and
 * a long JSON file does not hold up the state change. */
static gboolean
ensure_reader (GstTbcDec *self)
{
  g_autofree gchar *input = NULL;
  FILE *metadata, *chroma;
  gint64 size;

  if (self->reader)
    return TRUE;
  input = query_path (self);
  if (!open_companion (self, input, AK_TBC_METADATA_FILE, &metadata))
    return FALSE;
  if (!open_companion (self, input, AK_TBC_CHROMA_FILE, &chroma)) {
    g_clear_pointer (&metadata, fclose);
    return FALSE;
  }
  self->reader = ak_tbc_reader_new (
      metadata ? ak_tbc_metadata_new (metadata) : NULL, chroma);
  if (gst_pad_peer_query_duration (
          self->parent.base.sinkpad, GST_FORMAT_BYTES, &size))
    ak_tbc_reader_set_file_size (self->reader, size);
  ak_tbc_reader_seek (self->reader, self->parent.base.offset);
  return TRUE;
}

static void
set_timebase (GstTbcDec *self, Timebase timebase)
{
  GST_OBJECT_LOCK (self);
  self->timebase = timebase;
  GST_OBJECT_UNLOCK (self);
}

static void
decode_frame (GstTbcDec *self, const AkTbcFrame *frame)
{
  const AkTbcSystem *system = frame->layout->system;
  gint64 size = 2 * ak_tbc_field_size (system);

  if (!self->timebase.raster)
    set_timebase (self,
        (Timebase){ ak_raster_get (system->scan, AK_V_BITS_LONG), size,
            frame->offset % size });
  if (!self->decoder)
    self->decoder =
        ak_tbc_decoder_new (frame, gst_ak_analog_decoder_take_line, self);
  gst_ak_analog_decoder_configure (&self->parent);
  ak_tbc_decoder_decode (self->decoder, frame);
}

static void
post_warnings (GstTbcDec *self)
{
  for (gchar *text; (text = ak_tbc_reader_take_warning (self->reader));
       g_free (text))
    GST_ELEMENT_WARNING (self, STREAM, FORMAT, ("%s", text), (NULL));
}

static void
decode_frames (GstTbcDec *self)
{
  while (self->parent.flow == GST_FLOW_OK) {
    const AkTbcFrame *frame = ak_tbc_reader_next (self->reader);

    post_warnings (self);
    if (!frame)
      return;
    decode_frame (self, frame);
  }
}

static GstFlowReturn
feed (GstAkBaseDecoder *base, GstBuffer *buffer)
{
  GstTbcDec *self = GST_TBC_DEC (base);
  GstMapInfo map;

  if (!ensure_reader (self) || !gst_ak_base_decoder_map (base, buffer, &map))
    return GST_FLOW_ERROR;
  for (gsize at = 0; at < map.size && self->parent.flow == GST_FLOW_OK;
       at += PART_SIZE) {
    ak_tbc_reader_push (
        self->reader, map.data + at, MIN (PART_SIZE, map.size - at));
    decode_frames (self);
  }
  gst_buffer_unmap (buffer, &map);
  return self->parent.flow;
}

/* Why the stream has given no picture, or NULL if that is no error. */
static gchar *
explain_no_video (GstTbcDec *self)
{
  if (!self->timebase.raster)
    return ak_tbc_reader_explain_no_frames (self->reader);
  if (self->parent.had_signal || !self->decoder ||
      ak_tbc_decoder_has_norm (self->decoder))
    return NULL;
  return g_strdup_printf (
      "It has %u lines, which norm and norm-candidates rule out",
      self->timebase.raster->lines);
}

static GstFlowReturn
drain (GstAkBaseDecoder *base, gboolean at_end)
{
  GstTbcDec *self = GST_TBC_DEC (base);
  g_autofree gchar *reason = NULL;
  GstFlowReturn flow;

  if (!ensure_reader (self))
    return GST_FLOW_ERROR;
  ak_tbc_reader_finish (self->reader, at_end && !base->timed);
  decode_frames (self);
  if (self->decoder)
    ak_tbc_decoder_drain (self->decoder);
  flow = PARENT_CLASS->drain (base, at_end);
  if (at_end && flow == GST_FLOW_OK)
    reason = explain_no_video (self);
  return reason ? gst_ak_analog_decoder_fail_no_video (&self->parent, reason)
                : flow;
}

static void
reset (GstAkBaseDecoder *base, gint64 offset)
{
  GstTbcDec *self = GST_TBC_DEC (base);

  PARENT_CLASS->reset (base, offset);
  g_clear_pointer (&self->decoder, ak_tbc_decoder_free);
  if (self->reader && base->timed)
    ak_tbc_reader_seek_blindly (self->reader, offset);
  else if (self->reader)
    ak_tbc_reader_seek (self->reader, offset);
  self->reference = (GstAkMark){ offset, base->segment.start };
}

static gint64
time_to_offset (
    GstAkBaseDecoder *base, GstClockTime time, gboolean may_estimate)
{
  const Timebase *timebase = &GST_TBC_DEC (base)->timebase;

  if (!timebase->raster)
    return -1;
  return timebase->phase +
      timebase->frame_size *
      (gint64) gst_util_uint64_scale (
          time, timebase->raster->fps_n, GST_SECOND * timebase->raster->fps_d);
}

static GstClockTime
offset_to_time (GstAkBaseDecoder *base, gint64 offset)
{
  const Timebase *timebase = &GST_TBC_DEC (base)->timebase;

  if (!timebase->raster)
    return GST_CLOCK_TIME_NONE;
  return time_of_frames (
      timebase, MAX (offset - timebase->phase, 0) / timebase->frame_size);
}

static void
stop (GstAkBaseDecoder *base)
{
  GstTbcDec *self = GST_TBC_DEC (base);

  PARENT_CLASS->stop (base);
  g_clear_pointer (&self->reader, ak_tbc_reader_free);
  set_timebase (self, (Timebase){ 0 });
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  gchar **location = &GST_TBC_DEC (object)->locations[id - PROP_FIRST_LOCATION];

  GST_OBJECT_LOCK (object);
  g_free (*location);
  *location = g_value_dup_string (value);
  GST_OBJECT_UNLOCK (object);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GST_OBJECT_LOCK (object);
  g_value_set_string (
      value, GST_TBC_DEC (object)->locations[id - PROP_FIRST_LOCATION]);
  GST_OBJECT_UNLOCK (object);
}

static void
finalize (GObject *object)
{
  for (guint i = 0; i < AK_TBC_N_COMPANIONS; i++)
    g_free (GST_TBC_DEC (object)->locations[i]);
  G_OBJECT_CLASS (PARENT_CLASS)->finalize (object);
}

static void
gst_tbc_dec_init (GstTbcDec *self)
{
}

static void
gst_tbc_dec_class_init (GstTbcDecClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstAkBaseDecoderClass *base_class = GST_AK_BASE_DECODER_CLASS (klass);
  GstAkAnalogDecoderClass *analog_class = GST_AK_ANALOG_DECODER_CLASS (klass);

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  for (guint i = 0; i < AK_TBC_N_COMPANIONS; i++)
    g_object_class_install_property (object_class, PROP_FIRST_LOCATION + i,
        g_param_spec_string (companions[i].property, companions[i].nick,
            companions[i].blurb, NULL, GST_AK_WHILE_STOPPED));

  base_class->stop = stop;
  base_class->feed = feed;
  base_class->drain = drain;
  base_class->reset = reset;
  base_class->time_to_offset = time_to_offset;
  base_class->offset_to_time = offset_to_time;
  analog_class->latency = LATENCY;
  analog_class->preroll = PREROLL;
  analog_class->configure = configure;
  analog_class->get_status = get_status;
  analog_class->time_frame = time_frame;

  gst_element_class_add_static_pad_template (element_class, &sink_template);
  /* decodebin3 expects raw video from a Decoder, and plugs nothing after it. */
  gst_element_class_set_static_metadata (element_class, "TBC file decoder",
      "Codec/Parser/Video",
      "Decodes the .tbc files of ld-decode and vhs-decode to BT.656",
      "The akdec project");
  GST_DEBUG_CATEGORY_INIT (gst_tbc_dec_debug, "tbcdec", 0, "TBC file decoder");
}
