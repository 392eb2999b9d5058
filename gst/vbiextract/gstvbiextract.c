/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-vbiextract
 *
 * Reads closed captions, teletext, time code (VITC), VPS, WSS and VBID from
 * analog video, and attaches them to the frames as metas. It reads the lines
 * that bt656parse passes along, or else finds the data in the top rows of the
 * picture. The pixels pass untouched.
 *
 * ## Example pipeline
 *
 * |[
 * gst-launch-1.0 filesrc location=tape.656 ! bt656parse ! vbiextract \
 *     ! timeoverlay time-mode=time-code ! videoconvert ! autovideosink
 * ]| Shows a tape with its time code.
 */

#include "gst/vbiextract/gstvbiextract.h"

#include "common/vbi/meaning.h"
#include "gst/shared/gstakvbimeta.h"
#include "gst/vbiextract/gstvbioutput.h"
#include "gst/vbiextract/gstvbisource.h"

#include <string.h>

GST_DEBUG_CATEGORY_STATIC (vbi_extract_debug);
#define GST_CAT_DEFAULT vbi_extract_debug

/* Rec. 601 video without its blanking at the sides. */
#define CROPPED_WIDTH 704
/* A chip needs a few frames to send its first words. */
#define FRAMES_BEFORE_WARNING 30

typedef enum
{
  MODE_ADD,
  MODE_DROP,
  MODE_REPLACE,
} Mode;

typedef struct
{
  GstVideoCaptionType caption_type;
  Mode mode;
  gboolean apply_aspect_ratio;
} Settings;

static const Settings defaults = { GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A,
  MODE_ADD, TRUE };

enum
{
  PROP_CAPTION_TYPE = 1,
  PROP_MODE,
  PROP_APPLY_ASPECT_RATIO,
  PROP_STATS,
};

/* Not a GstBaseTransform, whose output caps cannot depend on a buffer. */
struct _GstVbiExtract
{
  GstElement parent;
  GstPad *sinkpad, *srcpad;

  /* Under the object lock. */
  Settings settings;
  guint64 frames;
  AkVbiStats stats[AK_VBI_N_ALL_SERVICES];

  /* The streaming thread's. */
  GstVbiReader reader;
  GstCaps *caps; /* upstream's */
  GstVideoInfo info;
  gboolean anamorphic; /* what the output caps were chosen for */
  guint frames_to_warning; /* 0 once a frame could be read */
};

G_DEFINE_TYPE (GstVbiExtract, gst_vbi_extract, GST_TYPE_ELEMENT);
GST_ELEMENT_REGISTER_DEFINE (
    vbiextract, "vbiextract", GST_RANK_NONE, GST_TYPE_VBI_EXTRACT);

#define FRAMES_OR_FIELDS \
  GST_VIDEO_CAPS_MAKE (GST_VIDEO_FORMATS_ALL) \
  "; " GST_VIDEO_CAPS_MAKE_WITH_FEATURES (GST_CAPS_FEATURE_FORMAT_INTERLACED, \
      GST_VIDEO_FORMATS_ALL) ", interlace-mode=alternate"

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE (
    "sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS (FRAMES_OR_FIELDS));
static GstStaticPadTemplate src_template = GST_STATIC_PAD_TEMPLATE (
    "src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS (FRAMES_OR_FIELDS));

static GstCaps *
anamorphic_caps (GstVbiExtract *self)
{
  const GstVideoInfo *info = &self->info;
  const AkRaster *raster =
      ak_raster_get (ak_vbi_scan_of_height (info->height), AK_V_BITS_LONG);
  GstCaps *caps = gst_caps_copy (self->caps);
  gint n = info->par_n, d = info->par_d;

  /* Rec. 601 pixels are never square: upstream did not know their shape. */
  if (n == d && (info->width == AK_WIDTH || info->width == CROPPED_WIDTH) &&
      (guint) info->height >= raster->height)
    ak_raster_pixel_aspect (raster, TRUE, &n, &d);
  else if (!gst_ak_video_info_is_wide (info))
    gst_util_fraction_multiply (n, d, 4, 3, &n, &d);
  gst_caps_set_simple (
      caps, "pixel-aspect-ratio", GST_TYPE_FRACTION, n, d, NULL);
  return caps;
}

static gboolean
push_caps (GstVbiExtract *self)
{
  g_autoptr (GstCaps) wide = self->anamorphic ? anamorphic_caps (self) : NULL;
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (self->srcpad);
  GstCaps *caps = self->caps;

  if (wide && gst_pad_peer_query_accept_caps (self->srcpad, wide))
    caps = wide;
  else if (wide)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("The video is anamorphic 16:9, but downstream refuses that pixel "
         "aspect ratio, so it keeps its shape. Add videoscale after "
         "vbiextract, or set apply-aspect-ratio=false."),
        ("refused %" GST_PTR_FORMAT, wide));
  return (current && gst_caps_is_equal (current, caps)) ||
      gst_pad_set_caps (self->srcpad, caps);
}

static void
update_caps (GstVbiExtract *self, const Settings *settings)
{
  gboolean anamorphic = settings->apply_aspect_ratio &&
      ak_vbi_extractor_is_anamorphic (&self->reader.extractor);

  if (anamorphic != self->anamorphic) {
    GST_DEBUG_OBJECT (self, "anamorphic: %s", anamorphic ? "yes" : "no");
    self->anamorphic = anamorphic;
    push_caps (self);
  }
}

static void
post_settled (GstVbiExtract *self, GstClockTime timestamp)
{
  GstStructure *fields =
      gst_structure_new ("vbi", "timestamp", G_TYPE_UINT64, timestamp, NULL);

  gst_vbi_describe (fields, &self->reader.extractor.settled);
  GST_INFO_OBJECT (self, "settled: %" GST_PTR_FORMAT, fields);
  gst_element_post_message (
      GST_ELEMENT (self), gst_message_new_element (GST_OBJECT (self), fields));
}

static void
extract (GstVbiExtract *self, GstBuffer *buffer)
{
  if (gst_vbi_reader_read (&self->reader, buffer, &self->info))
    self->frames_to_warning = 0;
  else if (self->frames_to_warning && --self->frames_to_warning == 0)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("No VBI data can be read from these %dx%d frames. Place "
         "vbiextract before anything that scales the video.",
            self->info.width, self->info.height),
        ("rows are searched in frames %d to %d wide and up to %d high",
            AK_VBI_MIN_WIDTH, AK_VBI_MAX_WIDTH, AK_VBI_MAX_HEIGHT));
}

static void
add_captions (GstVbiExtract *self, GstBuffer *buffer, const Settings *settings,
    const AkVbiPairs captions[2])
{
  gboolean any = captions[0].n ||
      (captions[1].n &&
          settings->caption_type != GST_VIDEO_CAPTION_TYPE_CEA608_RAW);

  if (!any ||
      (settings->mode == MODE_DROP &&
          gst_buffer_get_video_caption_meta (buffer)))
    return;
  if (settings->mode == MODE_REPLACE)
    gst_vbi_remove_metas (buffer, GST_VIDEO_CAPTION_META_API_TYPE);
  gst_vbi_add_caption_meta (buffer, settings->caption_type,
      gst_vbi_scan_of_buffer (buffer, &self->info),
      gst_vbi_field_of_buffer (buffer, &self->info) != 0, captions);
}

/* A frame has one time code, so upstream's stays unless it is to be replaced.
 */
static void
add_time_code (GstVbiExtract *self, GstBuffer *buffer, const Settings *settings,
    const AkVbiRecord *vitc)
{
  if (settings->mode == MODE_REPLACE)
    gst_vbi_remove_metas (buffer, GST_VIDEO_TIME_CODE_META_API_TYPE);
  if (!gst_buffer_get_video_time_code_meta (buffer))
    gst_vbi_add_time_code_meta (buffer, &self->info,
        gst_vbi_scan_of_buffer (buffer, &self->info),
        gst_vbi_field_of_buffer (buffer, &self->info), vitc);
}

static GstBuffer *
add_metas (GstVbiExtract *self, GstBuffer *buffer, const Settings *settings,
    const AkVbiResult *result)
{
  const AkVbiWords *settled = &self->reader.extractor.settled;
  const AkVbiRecord *vitc = ak_vbi_records_find (&result->records, AK_VBI_VITC);

  if (!result->words.present && !result->records.n && !settled->present)
    return buffer;
  /* If this makes a new buffer, the two share their pixels. */
  buffer = gst_buffer_make_writable (buffer);
  add_captions (self, buffer, settings, result->captions);
  if (vitc)
    add_time_code (self, buffer, settings, vitc);
  gst_vbi_set_vbi_meta (
      buffer, gst_vbi_scan_of_buffer (buffer, &self->info), result);
  /* The settled format bridges frames whose own word was lost. */
  gst_vbi_set_afd_meta (
      buffer, ak_vbi_aspect (&result->words) ? &result->words : settled);
  return buffer;
}

static void
log_frame (GstVbiExtract *self, GstBuffer *buffer)
{
  GstCustomMeta *meta =
      gst_buffer_get_custom_meta (buffer, GST_AK_VBI_META_NAME);

  GST_LOG_OBJECT (self, "frame at %" GST_TIME_FORMAT ": %" GST_PTR_FORMAT,
      GST_TIME_ARGS (GST_BUFFER_PTS (buffer)),
      meta ? gst_custom_meta_get_structure (meta) : NULL);
}

static GstFlowReturn
gst_vbi_extract_chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstVbiExtract *self = GST_VBI_EXTRACT (parent);
  static const AkVbiResult nothing;
  /* A gap frame has no signal, or repeats one whose data has been sent. */
  gboolean is_gap = GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP);
  const AkVbiResult *result = is_gap ? &nothing : &self->reader.result;
  Settings settings;

  if (!self->caps) {
    gst_buffer_unref (buffer);
    return GST_FLOW_NOT_NEGOTIATED;
  }
  if (!is_gap)
    extract (self, buffer);

  GST_OBJECT_LOCK (self);
  settings = self->settings;
  self->frames++;
  memcpy (self->stats, self->reader.extractor.stats, sizeof self->stats);
  GST_OBJECT_UNLOCK (self);

  if (result->settled_changed)
    post_settled (self, GST_BUFFER_PTS (buffer));
  update_caps (self, &settings);
  buffer = add_metas (self, buffer, &settings, result);
  if (gst_debug_category_get_threshold (GST_CAT_DEFAULT) >= GST_LEVEL_LOG)
    log_frame (self, buffer);
  return gst_pad_push (self->srcpad, buffer);
}

static gboolean
set_caps (GstVbiExtract *self, GstCaps *caps)
{
  GstVideoInfo info;

  if (!gst_video_info_from_caps (&info, caps))
    return FALSE;
  if (info.height != self->info.height) {
    gboolean had_settled = self->reader.extractor.settled.present != 0;

    ak_vbi_extractor_restart (&self->reader.extractor);
    self->anamorphic = FALSE;
    if (had_settled)
      post_settled (self, GST_CLOCK_TIME_NONE);
  }
  GST_DEBUG_OBJECT (self, "reading %" GST_PTR_FORMAT, caps);
  gst_vbi_reader_forget_frame (&self->reader);
  self->info = info;
  self->frames_to_warning = FRAMES_BEFORE_WARNING;
  gst_caps_replace (&self->caps, caps);
  return push_caps (self);
}

static gboolean
gst_vbi_extract_sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstVbiExtract *self = GST_VBI_EXTRACT (parent);

  if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS) {
    GstCaps *caps;
    gboolean ok;

    gst_event_parse_caps (event, &caps);
    ok = set_caps (self, caps);
    gst_event_unref (event);
    return ok;
  }
  if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP ||
      GST_EVENT_TYPE (event) == GST_EVENT_STREAM_START) {
    ak_vbi_extractor_break (&self->reader.extractor);
    gst_vbi_reader_forget_frame (&self->reader);
  }
  return gst_pad_event_default (pad, parent, event);
}

static GstStateChangeReturn
gst_vbi_extract_change_state (GstElement *element, GstStateChange transition)
{
  GstVbiExtract *self = GST_VBI_EXTRACT (element);

  /* On starting, so that the statistics can be read after a run. */
  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED) {
    gst_vbi_reader_forget_frame (&self->reader);
    memset (&self->reader, 0, sizeof self->reader);
    self->anamorphic = FALSE;
    gst_clear_caps (&self->caps);
    GST_OBJECT_LOCK (self);
    self->frames = 0;
    memset (self->stats, 0, sizeof self->stats);
    GST_OBJECT_UNLOCK (self);
  }
  return GST_ELEMENT_CLASS (gst_vbi_extract_parent_class)
      ->change_state (element, transition);
}

static void
gst_vbi_extract_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstVbiExtract *self = GST_VBI_EXTRACT (object);

  GST_OBJECT_LOCK (self);
  switch (id) {
    case PROP_CAPTION_TYPE:
      self->settings.caption_type = g_value_get_enum (value);
      break;
    case PROP_MODE:
      self->settings.mode = g_value_get_enum (value);
      break;
    case PROP_APPLY_ASPECT_RATIO:
      self->settings.apply_aspect_ratio = g_value_get_boolean (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (self);
}

static void
gst_vbi_extract_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstVbiExtract *self = GST_VBI_EXTRACT (object);

  GST_OBJECT_LOCK (self);
  switch (id) {
    case PROP_CAPTION_TYPE:
      g_value_set_enum (value, self->settings.caption_type);
      break;
    case PROP_MODE:
      g_value_set_enum (value, self->settings.mode);
      break;
    case PROP_APPLY_ASPECT_RATIO:
      g_value_set_boolean (value, self->settings.apply_aspect_ratio);
      break;
    case PROP_STATS:
      g_value_take_boxed (value, gst_vbi_stats_new (self->frames, self->stats));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (self);
}

static void
gst_vbi_extract_finalize (GObject *object)
{
  gst_vbi_reader_forget_frame (&GST_VBI_EXTRACT (object)->reader);
  gst_clear_caps (&GST_VBI_EXTRACT (object)->caps);
  G_OBJECT_CLASS (gst_vbi_extract_parent_class)->finalize (object);
}

static void
install_properties (GObjectClass *klass)
{
  static const GEnumValue caption_types[] = {
    { GST_VIDEO_CAPTION_TYPE_CEA608_RAW,
        "CEA-608 byte pairs, of the first field only", "cea608-raw" },
    { GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A,
        "CEA-608 as SMPTE S334-1 Annex A triplets", "cea608-s334-1a" },
    { GST_VIDEO_CAPTION_TYPE_CEA708_RAW,
        "CEA-608 inside CEA-708 cc_data, which video encoders take",
        "cea708-raw" },
    { 0 },
  };
  static const GEnumValue modes[] = {
    { MODE_ADD, "Add the new captions beside any that a frame has", "add" },
    { MODE_DROP, "Drop the new captions if a frame has some", "drop" },
    { MODE_REPLACE, "Replace a frame's captions with the new ones", "replace" },
    { 0 },
  };
  const GParamFlags flags =
      G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING;

  g_object_class_install_property (klass, PROP_CAPTION_TYPE,
      g_param_spec_enum ("caption-type", "Caption type",
          "The form of the caption metas; x264enc needs cea708-raw",
          g_enum_register_static ("GstVbiExtractCaptionType", caption_types),
          defaults.caption_type, flags));
  g_object_class_install_property (klass, PROP_MODE,
      g_param_spec_enum ("mode", "Mode",
          "What to do with captions read from a frame that already has a "
          "caption meta; replace applies to its time code too",
          g_enum_register_static ("GstVbiExtractMode", modes), defaults.mode,
          flags));
  g_object_class_install_property (klass, PROP_APPLY_ASPECT_RATIO,
      g_param_spec_boolean ("apply-aspect-ratio", "Apply aspect ratio",
          "Widen the pixel aspect ratio in the caps while WSS or VBID has "
          "settled on anamorphic 16:9",
          defaults.apply_aspect_ratio, flags));
  g_object_class_install_property (klass, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics",
          "The count of frames, and for each of cc1, cc2, wss, vbid, teletext, "
          "vps and vitc: the counts NAME-received, -from-chip, -errors, "
          "-corrected and -missed; "
          "once sliced, NAME-position (line or row), -level (% of white) and "
          "-snr (dB)",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}

static void
gst_vbi_extract_class_init (GstVbiExtractClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (
      vbi_extract_debug, "vbiextract", 0, "VBI data extractor");
  /* Applications may ask a buffer for the meta before any has one. */
  gst_ak_vbi_meta_get_info ();

  object_class->set_property = gst_vbi_extract_set_property;
  object_class->get_property = gst_vbi_extract_get_property;
  object_class->finalize = gst_vbi_extract_finalize;
  install_properties (object_class);

  element_class->change_state = gst_vbi_extract_change_state;
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "VBI data extractor",
      "Filter/Analyzer/Video/ClosedCaption",
      "Reads closed captions, teletext, time code, VPS, WSS and VBID from "
      "analog video into metas",
      "The akdec project");
}

static GstPad *
add_pad (GstVbiExtract *self, GstStaticPadTemplate *template)
{
  GstPad *pad =
      gst_pad_new_from_static_template (template, template->name_template);

  GST_PAD_SET_PROXY_CAPS (pad);
  GST_PAD_SET_PROXY_ALLOCATION (pad);
  gst_element_add_pad (GST_ELEMENT (self), pad);
  return pad;
}

static void
gst_vbi_extract_init (GstVbiExtract *self)
{
  self->settings = defaults;
  self->sinkpad = add_pad (self, &sink_template);
  self->srcpad = add_pad (self, &src_template);
  gst_pad_set_chain_function (self->sinkpad, gst_vbi_extract_chain);
  gst_pad_set_event_function (self->sinkpad, gst_vbi_extract_sink_event);
}
