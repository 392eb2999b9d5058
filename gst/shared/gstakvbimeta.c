/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads data words from the metas that applications see. */

#include "gst/shared/gstakvbimeta.h"

#include "common/vbi/interval.h"
#include "common/vbi/meaning.h"
#include "gst/shared/gstakmeta.h"

/* SMPTE 334-2. */
#define CDP_MAGIC 0x9669
#define CDP_HEADER_SIZE 7
#define CDP_TIME_CODE 0x71
#define CDP_TIME_CODE_SIZE 5
#define CDP_CC_DATA 0x72

/* Between the shapes of a 4:3 and a 16:9 frame, with or without VBI rows. */
#define WIDE_RATIO 1.55

typedef struct
{
  AkVbiWords words;
  guint left_out;
} Captions;

const GstMetaInfo *
gst_ak_vbi_meta_get_info (void)
{
  /* With no tags, filters keep the meta. */
  static const gchar *no_tags[] = { NULL };
  static const GstMetaInfo *info;

  if (g_once_init_enter (&info)) {
    /* An application that attaches the meta may have come first. */
    const GstMetaInfo *known = gst_meta_get_info (GST_AK_VBI_META_NAME);

    if (!known)
      known = gst_meta_register_custom (
          GST_AK_VBI_META_NAME, no_tags, NULL, NULL, NULL);
    g_once_init_leave (&info, known);
  }
  return info;
}

gboolean
gst_ak_video_info_is_wide (const GstVideoInfo *info)
{
  return (gdouble) info->width * info->par_n >
      WIDE_RATIO * info->height * info->par_d;
}

static void
add_pair (AkVbiService field, guint16 pair, gpointer user_data)
{
  Captions *captions = user_data;

  /* Some writers pad without the parity bits. */
  if (pair == 0)
    pair = AK_VBI_PADDING;
  if (!ak_vbi_words_has (&captions->words, field) ||
      captions->words.word[field] == AK_VBI_PADDING)
    ak_vbi_words_set (&captions->words, field, pair);
  else if (pair != AK_VBI_PADDING)
    captions->left_out++;
}

static void
read_cc_data (
    const guint8 *data, gsize size, GstAkPairFunc func, gpointer user_data)
{
  for (gsize i = 0; i + 3 <= size; i += 3) {
    guint type = data[i] & 3;

    if (data[i] & GST_AK_CC_DATA_VALID && type < 2)
      func (type ? AK_VBI_CC2 : AK_VBI_CC1, ak_vbi_word_of_bytes (data + i + 1),
          user_data);
  }
}

static void
read_cdp (
    const guint8 *data, gsize size, GstAkPairFunc func, gpointer user_data)
{
  gsize at = CDP_HEADER_SIZE;

  if (size <= at || (data[0] << 8 | data[1]) != CDP_MAGIC)
    return;
  if (data[at] == CDP_TIME_CODE)
    at += CDP_TIME_CODE_SIZE;
  if (at + 2 <= size && data[at] == CDP_CC_DATA)
    read_cc_data (data + at + 2,
        MIN (size - at - 2, (gsize) 3 * (data[at + 1] & 0x1F)), func,
        user_data);
}

void
gst_ak_caption_meta_foreach_pair (
    const GstVideoCaptionMeta *meta, GstAkPairFunc func, gpointer user_data)
{
  const guint8 *data = meta->data;

  switch (meta->caption_type) {
    case GST_VIDEO_CAPTION_TYPE_CEA608_RAW:
      for (gsize i = 0; i + 2 <= meta->size; i += 2)
        func (AK_VBI_CC1, ak_vbi_word_of_bytes (data + i), user_data);
      break;
    case GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A:
      for (gsize i = 0; i + 3 <= meta->size; i += 3)
        func (data[i] & GST_AK_S334_FIELD_1 ? AK_VBI_CC1 : AK_VBI_CC2,
            ak_vbi_word_of_bytes (data + i + 1), user_data);
      break;
    case GST_VIDEO_CAPTION_TYPE_CEA708_RAW:
      read_cc_data (data, meta->size, func, user_data);
      break;
    case GST_VIDEO_CAPTION_TYPE_CEA708_CDP:
      read_cdp (data, meta->size, func, user_data);
      break;
    default:
      break;
  }
}

/* NULL when @buffer has no AkVbiMeta. */
static const GstStructure *
get_fields (GstBuffer *buffer)
{
  GstMeta *meta =
      gst_buffer_get_meta (buffer, gst_ak_vbi_meta_get_info ()->api);

  return meta ? gst_custom_meta_get_structure ((GstCustomMeta *) meta) : NULL;
}

static void
read_vbi_meta (GstBuffer *buffer, AkVbiWords *words)
{
  const GstStructure *fields = get_fields (buffer);
  guint word;

  for (AkVbiService s = 0; fields && s < AK_VBI_N_SERVICES; s++)
    if (gst_structure_get_uint (fields, ak_vbi_service_name (s), &word))
      ak_vbi_words_set (words, s, word);
}

static void
read_afd_meta (
    GstBuffer *buffer, const GstVideoInfo *info, AkScan scan, AkVbiWords *words)
{
  const GstVideoAFDMeta *meta = gst_buffer_get_video_afd_meta (buffer);
  const AkVbiAspect *aspect;

  if (!meta || meta->afd == GST_VIDEO_AFD_UNAVAILABLE)
    return;
  aspect = ak_vbi_aspect_of_afd (meta->afd, gst_ak_video_info_is_wide (info));
  if (ak_vbi_slot_of_service (scan, AK_VBI_WSS))
    ak_vbi_words_set (words, AK_VBI_WSS, aspect->wss);
  else
    ak_vbi_words_set (words, AK_VBI_VBID, aspect->vbid);
}

guint
gst_ak_vbi_read_metas (
    GstBuffer *buffer, const GstVideoInfo *info, AkScan scan, AkVbiWords *words)
{
  Captions captions = { 0 };
  gpointer state = NULL;
  GstMeta *meta;

  *words = (AkVbiWords){ 0 };
  read_vbi_meta (buffer, words);
  if (!ak_vbi_words_has (words, AK_VBI_WSS) &&
      !ak_vbi_words_has (words, AK_VBI_VBID))
    read_afd_meta (buffer, info, scan, words);

  while ((meta = gst_buffer_iterate_meta_filtered (
              buffer, &state, GST_VIDEO_CAPTION_META_API_TYPE)))
    gst_ak_caption_meta_foreach_pair (
        (GstVideoCaptionMeta *) meta, add_pair, &captions);
  for (AkVbiService field = AK_VBI_CC1; field <= AK_VBI_CC2; field++)
    if (ak_vbi_words_has (&captions.words, field))
      ak_vbi_words_set (words, field, captions.words.word[field]);
  return captions.left_out;
}

/* The bytes of @service, and in @count the whole records that they make. */
static const guint8 *
get_bytes (const GstStructure *fields, AkVbiService service, guint *count)
{
  const GValue *value = fields
      ? gst_structure_get_value (fields, ak_vbi_service_name (service))
      : NULL;
  GBytes *bytes = value && G_VALUE_HOLDS (value, G_TYPE_BYTES)
      ? g_value_get_boxed (value)
      : NULL;

  *count = bytes ? g_bytes_get_size (bytes) / ak_vbi_service_size (service) : 0;
  return *count ? g_bytes_get_data (bytes, NULL) : NULL;
}

static gboolean
read_vitc_field (const GstStructure *fields, AkTimeCode *time)
{
  const gchar *text = fields
      ? gst_structure_get_string (fields, ak_vbi_service_name (AK_VBI_VITC))
      : NULL;

  if (!text)
    return FALSE;
  gst_structure_get_uint (fields, GST_AK_VBI_USER_BITS, &time->user_bits);
  return ak_time_code_parse (text, time);
}

static gboolean
read_time_code_meta (GstBuffer *buffer, AkTimeCode *time)
{
  const GstVideoTimeCodeMeta *meta =
      gst_buffer_get_video_time_code_meta (buffer);

  if (!meta)
    return FALSE;
  *time = (AkTimeCode){ meta->tc.hours, meta->tc.minutes, meta->tc.seconds,
    meta->tc.frames,
    (meta->tc.config.flags & GST_VIDEO_TIME_CODE_FLAGS_DROP_FRAME) != 0,
    time->user_bits };
  return TRUE;
}

static gboolean
is_on_own_lines (GstBuffer *buffer, AkScan scan, AkVbiService service)
{
  const GstAkLinesMeta *lines = gst_buffer_get_ak_lines_meta (buffer);

  if (!lines || lines->raster->scan != scan)
    return FALSE;
  for (guint line = 1; line <= lines->raster->lines; line++) {
    const guint8 *luma = gst_ak_lines_meta_get_line (lines, line);

    if (luma && ak_vbi_line_carries (scan, service, luma))
      return TRUE;
  }
  return FALSE;
}

guint
gst_ak_vbi_read_records (GstBuffer *buffer, AkScan scan,
    const AkVbiWords *words, gboolean use_time_code_meta, AkVbiRecords *records)
{
  const GstStructure *fields = get_fields (buffer);
  AkVbiPayload payload = { 0 };
  AkTimeCode time = { 0 };
  guint n_vps;

  payload.teletext = get_bytes (fields, AK_VBI_TELETEXT, &payload.n_packets);
  if (payload.teletext && is_on_own_lines (buffer, scan, AK_VBI_TELETEXT))
    payload.teletext = NULL;
  payload.vps = get_bytes (fields, AK_VBI_VPS, &n_vps);
  if (payload.vps && is_on_own_lines (buffer, scan, AK_VBI_VPS))
    payload.vps = NULL;
  if (read_vitc_field (fields, &time) &&
      !is_on_own_lines (buffer, scan, AK_VBI_VITC))
    payload.time = &time;
  if (use_time_code_meta && read_time_code_meta (buffer, &time))
    payload.time = &time;
  return ak_vbi_place (scan, &payload, words, records);
}
