/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What applications see of the data. */

#include "gst/vbiextract/gstvbioutput.h"

#include "common/vbi/meaning.h"
#include "common/vbi/timecode.h"
#include "gst/shared/gstakvbimeta.h"

#include <math.h>

/* Bounds the signal-to-noise ratio of a line that fits exactly, at 60 dB. */
#define MIN_MISFIT 0.001f

/* The first byte of a triplet. In S334-1A it holds the caption line's offset
 * from line 9 or 272, or with 625 lines from line 5 or 318. */
static guint8
triplet_header (
    GstVideoCaptionType type, AkScan scan, AkVbiService field, gboolean valid)
{
  if (type == GST_VIDEO_CAPTION_TYPE_CEA708_RAW)
    return GST_AK_CC_DATA_MARKER | (valid ? GST_AK_CC_DATA_VALID : 0) | field;
  return (field == AK_VBI_CC1 ? GST_AK_S334_FIELD_1 : 0) |
      (scan == AK_SCAN_625I ? 22 - 5 : 21 - 9);
}

/* The fields take turns, the first leading, and padding fills any turn that has
 * no pair: ccconverter relies on both. A buffer of one field gets no padding,
 * which would double the other field's rate. */
void
gst_vbi_add_caption_meta (GstBuffer *buffer, GstVideoCaptionType type,
    AkScan scan, gboolean is_field, const AkVbiPairs captions[2])
{
  guint8 data[2 * 3 * G_N_ELEMENTS (captions->pair)], *end = data;
  gboolean bare = type == GST_VIDEO_CAPTION_TYPE_CEA608_RAW;
  guint n_fields = bare ? 1 : 2;
  guint turns = MAX (captions[0].n, captions[n_fields - 1].n);

  for (guint turn = 0; turn < turns; turn++) {
    for (AkVbiService field = 0; field < n_fields; field++) {
      gboolean valid = turn < captions[field].n;
      guint16 pair = valid ? captions[field].pair[turn] : AK_VBI_PADDING;

      if (!valid && is_field)
        continue;
      if (!bare)
        *end++ = triplet_header (type, scan, field, valid);
      *end++ = pair & 0xFF;
      *end++ = pair >> 8;
    }
  }
  if (turns)
    gst_buffer_add_video_caption_meta (buffer, type, data, end - data);
}

/* VITC counts the frames of the analog system, whatever the caps' rate. */
void
gst_vbi_add_time_code_meta (GstBuffer *buffer, const GstVideoInfo *info,
    AkScan scan, guint field, const AkVbiRecord *vitc)
{
  const AkRaster *raster = ak_raster_get (scan, AK_V_BITS_LONG);
  AkTimeCode time = ak_vitc_unpack (vitc->bytes, scan);
  GstVideoTimeCodeFlags flags =
      (time.drop_frame ? GST_VIDEO_TIME_CODE_FLAGS_DROP_FRAME : 0) |
      (GST_VIDEO_INFO_IS_INTERLACED (info)
              ? GST_VIDEO_TIME_CODE_FLAGS_INTERLACED
              : 0);
  GstVideoTimeCode code;

  gst_video_time_code_init (&code, raster->fps_n, raster->fps_d, NULL, flags,
      time.hours, time.minutes, time.seconds, time.frames,
      GST_VIDEO_INFO_IS_INTERLACED (info) ? MAX (field, 1) : 0);
  if (gst_video_time_code_is_valid (&code))
    gst_buffer_add_video_time_code_meta (buffer, &code);
  gst_video_time_code_clear (&code);
}

static gboolean
remove_if_of_api (GstBuffer *buffer, GstMeta **meta, gpointer api)
{
  if ((*meta)->info->api == *(GType *) api &&
      !GST_META_FLAG_IS_SET (*meta, GST_META_FLAG_LOCKED))
    *meta = NULL;
  return TRUE;
}

void
gst_vbi_remove_metas (GstBuffer *buffer, GType api)
{
  gst_buffer_foreach_meta (buffer, remove_if_of_api, &api);
}

void
gst_vbi_set_afd_meta (GstBuffer *buffer, const AkVbiWords *words)
{
  const AkVbiAspect *aspect = ak_vbi_aspect (words);

  if (!aspect)
    return;
  gst_vbi_remove_metas (buffer, GST_VIDEO_AFD_META_API_TYPE);
  gst_buffer_add_video_afd_meta (buffer, 0,
      ak_vbi_words_has (words, AK_VBI_WSS) ? GST_VIDEO_AFD_SPEC_DVB_ETSI
                                           : GST_VIDEO_AFD_SPEC_ATSC_A53,
      aspect->afd);
}

/* Sets the field of @service to the bytes of its records, if it has any. */
static void
describe_bytes (
    GstStructure *fields, const AkVbiRecords *records, AkVbiService service)
{
  guint8 data[AK_VBI_MAX_RECORDS * AK_VBI_MAX_BYTES];
  gsize size = 0, each = ak_vbi_service_size (service);
  g_autoptr (GBytes) bytes = NULL;

  for (guint i = 0; i < records->n; i++) {
    if (records->record[i].service == service) {
      memcpy (data + size, records->record[i].bytes, each);
      size += each;
    }
  }
  if (!size)
    return;
  bytes = g_bytes_new (data, size);
  gst_structure_set (
      fields, ak_vbi_service_name (service), G_TYPE_BYTES, bytes, NULL);
}

static void
describe_time_code (
    GstStructure *fields, const AkVbiRecords *records, AkScan scan)
{
  const AkVbiRecord *record = ak_vbi_records_find (records, AK_VBI_VITC);
  gchar text[AK_TIME_CODE_TEXT_SIZE];
  AkTimeCode time;

  if (!record)
    return;
  time = ak_vitc_unpack (record->bytes, scan);
  ak_time_code_print (&time, text);
  gst_structure_set (fields, ak_vbi_service_name (AK_VBI_VITC), G_TYPE_STRING,
      text, GST_AK_VBI_USER_BITS, G_TYPE_UINT, time.user_bits, NULL);
}

void
gst_vbi_set_vbi_meta (GstBuffer *buffer, AkScan scan, const AkVbiResult *result)
{
  GstStructure *fields;

  if (!result->words.present && !result->records.n)
    return;
  gst_vbi_remove_metas (buffer, gst_ak_vbi_meta_get_info ()->api);
  fields = gst_custom_meta_get_structure (
      gst_buffer_add_custom_meta (buffer, GST_AK_VBI_META_NAME));
  gst_vbi_describe (fields, &result->words);
  describe_bytes (fields, &result->records, AK_VBI_TELETEXT);
  describe_bytes (fields, &result->records, AK_VBI_VPS);
  describe_time_code (fields, &result->records, scan);
}

void
gst_vbi_describe (GstStructure *fields, const AkVbiWords *words)
{
  const AkVbiAspect *aspect = ak_vbi_aspect (words);
  AkVbiItem items[AK_VBI_MAX_ITEMS];
  guint n_items = ak_vbi_items (words, items);

  for (AkVbiService service = 0; service < AK_VBI_N_SERVICES; service++)
    if (ak_vbi_words_has (words, service))
      gst_structure_set (fields, ak_vbi_service_name (service), G_TYPE_UINT,
          (guint) words->word[service], NULL);
  if (aspect)
    gst_structure_set (fields, "aspect-ratio", G_TYPE_STRING, aspect->name,
        "anamorphic", G_TYPE_BOOLEAN, aspect->anamorphic, "afd", G_TYPE_UINT,
        aspect->afd, NULL);
  for (const AkVbiItem *item = items; item < items + n_items; item++) {
    if (item->choice)
      gst_structure_set (fields, item->name, G_TYPE_STRING, item->choice, NULL);
    else
      gst_structure_set (fields, item->name, G_TYPE_BOOLEAN, item->flag, NULL);
  }
}

/* Takes a type and a value of it. */
static void
set_stat (GstStructure *all, AkVbiService service, const gchar *name, ...)
{
  g_autofree gchar *field =
      g_strconcat (ak_vbi_service_name (service), "-", name, NULL);
  va_list value;

  va_start (value, name);
  gst_structure_set_valist (all, field, value);
  va_end (value);
}

GstStructure *
gst_vbi_stats_new (
    guint64 frames, const AkVbiStats stats[AK_VBI_N_ALL_SERVICES])
{
  GstStructure *all = gst_structure_new (
      "application/x-vbiextract-stats", "frames", G_TYPE_UINT64, frames, NULL);

  for (AkVbiService s = 0; s < AK_VBI_N_ALL_SERVICES; s++) {
    set_stat (all, s, "received", G_TYPE_UINT64, stats[s].received, NULL);
    set_stat (all, s, "from-chip", G_TYPE_UINT64, stats[s].from_chip, NULL);
    set_stat (all, s, "errors", G_TYPE_UINT64, stats[s].errors, NULL);
    set_stat (all, s, "corrected", G_TYPE_UINT64, stats[s].corrected, NULL);
    set_stat (all, s, "missed", G_TYPE_UINT64, stats[s].missed, NULL);
    if (stats[s].level == 0)
      continue;
    set_stat (all, s, "position", G_TYPE_INT, stats[s].place, NULL);
    set_stat (all, s, "level", G_TYPE_DOUBLE,
        100.0 * stats[s].level / AK_VBI_LUMA_RANGE, NULL);
    set_stat (all, s, "snr", G_TYPE_DOUBLE,
        -20.0 * log10f (MAX (stats[s].misfit, MIN_MISFIT)), NULL);
  }
  return all;
}
