/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads data words from the metas that applications see. */

#include "gst/shared/gstakvbimeta.h"

#include "common/vbi/meaning.h"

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
add_pair (Captions *captions, AkVbiService field, const guint8 *bytes)
{
  guint16 pair = bytes[0] | bytes[1] << 8;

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
read_cc_data (Captions *captions, const guint8 *data, gsize size)
{
  for (gsize i = 0; i + 3 <= size; i += 3) {
    guint type = data[i] & 3;

    if (data[i] & GST_AK_CC_DATA_VALID && type < 2)
      add_pair (captions, type ? AK_VBI_CC2 : AK_VBI_CC1, data + i + 1);
  }
}

static void
read_cdp (Captions *captions, const guint8 *data, gsize size)
{
  gsize at = CDP_HEADER_SIZE;

  if (size <= at || GST_READ_UINT16_BE (data) != CDP_MAGIC)
    return;
  if (data[at] == CDP_TIME_CODE)
    at += CDP_TIME_CODE_SIZE;
  if (at + 2 <= size && data[at] == CDP_CC_DATA)
    read_cc_data (captions, data + at + 2,
        MIN (size - at - 2, (gsize) 3 * (data[at + 1] & 0x1F)));
}

static void
read_caption_meta (Captions *captions, const GstVideoCaptionMeta *meta)
{
  const guint8 *data = meta->data;

  switch (meta->caption_type) {
    case GST_VIDEO_CAPTION_TYPE_CEA608_RAW:
      for (gsize i = 0; i + 2 <= meta->size; i += 2)
        add_pair (captions, AK_VBI_CC1, data + i);
      break;
    case GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A:
      for (gsize i = 0; i + 3 <= meta->size; i += 3)
        add_pair (captions,
            data[i] & GST_AK_S334_FIELD_1 ? AK_VBI_CC1 : AK_VBI_CC2,
            data + i + 1);
      break;
    case GST_VIDEO_CAPTION_TYPE_CEA708_RAW:
      read_cc_data (captions, data, meta->size);
      break;
    case GST_VIDEO_CAPTION_TYPE_CEA708_CDP:
      read_cdp (captions, data, meta->size);
      break;
    default:
      break;
  }
}

static void
read_vbi_meta (GstBuffer *buffer, AkVbiWords *words)
{
  GstMeta *meta =
      gst_buffer_get_meta (buffer, gst_ak_vbi_meta_get_info ()->api);
  guint word;

  for (AkVbiService s = 0; meta && s < AK_VBI_N_SERVICES; s++)
    if (gst_structure_get_uint (
            gst_custom_meta_get_structure ((GstCustomMeta *) meta),
            ak_vbi_service_name (s), &word))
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
    read_caption_meta (&captions, (GstVideoCaptionMeta *) meta);
  for (AkVbiService field = AK_VBI_CC1; field <= AK_VBI_CC2; field++)
    if (ak_vbi_words_has (&captions.words, field))
      ak_vbi_words_set (words, field, captions.words.word[field]);
  return captions.left_out;
}
