/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The internal metas. They have no tags, so that filters keep them. */

#include "gst/shared/gstakmeta.h"

static GType
register_api (gsize *type, const gchar *name)
{
  static const gchar *no_tags[] = { NULL };

  if (g_once_init_enter (type))
    g_once_init_leave (type, gst_meta_api_type_register (name, no_tags));
  return *type;
}

GType
gst_ak_lines_meta_api_get_type (void)
{
  static gsize type;

  return register_api (&type, "GstAkLinesMetaAPI");
}

GType
gst_ak_words_meta_api_get_type (void)
{
  static gsize type;

  return register_api (&type, "GstAkWordsMetaAPI");
}

/* The functions that add a meta set every member. */
static gboolean
meta_init (GstMeta *meta, gpointer params, GstBuffer *buffer)
{
  return TRUE;
}

static void
lines_meta_free (GstMeta *meta, GstBuffer *buffer)
{
  g_bytes_unref (((GstAkLinesMeta *) meta)->luma);
}

static gboolean
lines_meta_transform (GstBuffer *dest, GstMeta *meta, GstBuffer *source,
    GQuark type, gpointer data)
{
  GstAkLinesMeta *lines = (GstAkLinesMeta *) meta;

  if (!GST_META_TRANSFORM_IS_COPY (type))
    return FALSE;
  gst_buffer_add_ak_lines_meta (dest, lines->raster, g_bytes_ref (lines->luma));
  return TRUE;
}

GstAkLinesMeta *
gst_buffer_add_ak_lines_meta (
    GstBuffer *buffer, const AkRaster *raster, GBytes *luma)
{
  static const GstMetaInfo *info;
  GstAkLinesMeta *meta;

  if (g_once_init_enter (&info))
    g_once_init_leave (&info,
        gst_meta_register (GST_AK_LINES_META_API_TYPE, "GstAkLinesMeta",
            sizeof (GstAkLinesMeta), meta_init, lines_meta_free,
            lines_meta_transform));
  meta = (GstAkLinesMeta *) gst_buffer_add_meta (buffer, info, NULL);
  meta->raster = raster;
  meta->luma = luma;
  return meta;
}

const guint8 *
gst_ak_lines_meta_get_line (const GstAkLinesMeta *meta, guint line)
{
  const guint8 *luma = g_bytes_get_data (meta->luma, NULL);

  for (guint field = 0; field < meta->raster->n_fields; field++) {
    AkLineRange range = meta->raster->vbi[field];

    if (ak_line_range_has (range, line))
      return luma + (line - range.first) * AK_WIDTH;
    luma += (range.last - range.first + 1) * AK_WIDTH;
  }
  return NULL;
}

/* When a buffer is split, only the part that holds the offset gets the words.
 */
static gboolean
words_meta_transform (GstBuffer *dest, GstMeta *meta, GstBuffer *source,
    GQuark type, gpointer data)
{
  GstAkWordsMeta *words = (GstAkWordsMeta *) meta;
  const GstMetaTransformCopy *copy = data;

  if (!GST_META_TRANSFORM_IS_COPY (type))
    return FALSE;
  if (!copy->region)
    gst_buffer_add_ak_words_meta (dest, &words->words, words->offset);
  else if (words->offset >= copy->offset &&
      words->offset - copy->offset < copy->size)
    gst_buffer_add_ak_words_meta (
        dest, &words->words, words->offset - copy->offset);
  return TRUE;
}

GstAkWordsMeta *
gst_buffer_add_ak_words_meta (
    GstBuffer *buffer, const AkVbiWords *words, gsize offset)
{
  static const GstMetaInfo *info;
  GstAkWordsMeta *meta;

  if (g_once_init_enter (&info))
    g_once_init_leave (&info,
        gst_meta_register (GST_AK_WORDS_META_API_TYPE, "GstAkWordsMeta",
            sizeof (GstAkWordsMeta), meta_init, NULL, words_meta_transform));
  meta = (GstAkWordsMeta *) gst_buffer_add_meta (buffer, info, NULL);
  meta->words = *words;
  meta->offset = offset;
  return meta;
}
