/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads a video frame's metas for the text decoder. */

#include "gst/vbidec/gstvbidecframe.h"

#include "gst/shared/gstakvbimeta.h"

static void
add_pair (AkVbiService field, guint16 pair, gpointer user_data)
{
  AkTextFrame *frame = user_data;

  if (frame->n_pairs[field] < AK_TEXT_MAX_PAIRS)
    frame->pairs[field][frame->n_pairs[field]++] = pair;
}

static gboolean
get_pair (const GstStructure *fields, AkVbiService field, guint *pair)
{
  return fields &&
      gst_structure_get_uint (fields, ak_vbi_service_name (field), pair);
}

/* A caption meta can hold several pairs of a field, so it goes first. If
 * vbiextract has read captions, its meta is the last, and any before it hold
 * the same captions as an encoder stored them. */
static void
read_captions (
    GstBuffer *buffer, const GstStructure *fields, AkTextFrame *frame)
{
  guint pair;
  gboolean was_extracted = get_pair (fields, AK_VBI_CC1, &pair) ||
      get_pair (fields, AK_VBI_CC2, &pair);
  gpointer state = NULL;
  GstMeta *meta;

  while ((meta = gst_buffer_iterate_meta_filtered (
              buffer, &state, GST_VIDEO_CAPTION_META_API_TYPE))) {
    if (was_extracted)
      frame->n_pairs[0] = frame->n_pairs[1] = 0;
    gst_ak_caption_meta_foreach_pair (
        (GstVideoCaptionMeta *) meta, add_pair, frame);
  }
  for (AkVbiService field = AK_VBI_CC1; field <= AK_VBI_CC2; field++) {
    if (frame->n_pairs[field] == 0 && get_pair (fields, field, &pair))
      add_pair (field, pair, frame);
  }
}

static const guint8 *
get_bytes (const GstStructure *fields, AkVbiService service, gsize *size)
{
  const GValue *value = fields
      ? gst_structure_get_value (fields, ak_vbi_service_name (service))
      : NULL;

  *size = 0;
  if (!value || !G_VALUE_HOLDS (value, G_TYPE_BYTES) ||
      !g_value_get_boxed (value))
    return NULL;
  return g_bytes_get_data (g_value_get_boxed (value), size);
}

void
gst_vbi_dec_read_frame (GstBuffer *buffer, AkTextFrame *frame)
{
  GstMeta *meta =
      gst_buffer_get_meta (buffer, gst_ak_vbi_meta_get_info ()->api);
  const GstStructure *fields =
      meta ? gst_custom_meta_get_structure ((GstCustomMeta *) meta) : NULL;
  gsize size;

  read_captions (buffer, fields, frame);
  frame->packets = get_bytes (fields, AK_VBI_TELETEXT, &size);
  frame->n_packets = size / AK_TELETEXT_SIZE;
  frame->vps = get_bytes (fields, AK_VBI_VPS, &size);
  if (size != AK_VPS_SIZE)
    frame->vps = NULL;
}
