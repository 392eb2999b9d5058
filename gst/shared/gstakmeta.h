/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The metas that pass between this plugin's elements. They are not public:
 * applications read what vbiextract makes of them. */

#pragma once

#include "common/raster/raster.h"
#include "common/vbi/words.h"

#include <gst/gst.h>

/* The luma of a frame's VBI lines, which the picture leaves out. */
typedef struct
{
  GstMeta meta;
  const AkRaster *raster;
  GBytes *luma;
} GstAkLinesMeta;

/* Words that a chip decoded into its registers. On raw video they are that
 * frame's. On a byte stream they belong to the frame that holds byte @offset of
 * the buffer, and a buffer may carry several. */
typedef struct
{
  GstMeta meta;
  AkVbiWords words;
  gsize offset;
} GstAkWordsMeta;

GType gst_ak_lines_meta_api_get_type (void);
GType gst_ak_words_meta_api_get_type (void);
#define GST_AK_LINES_META_API_TYPE (gst_ak_lines_meta_api_get_type ())
#define GST_AK_WORDS_META_API_TYPE (gst_ak_words_meta_api_get_type ())

#define gst_buffer_get_ak_lines_meta(buffer) \
  ((GstAkLinesMeta *) gst_buffer_get_meta ( \
      (buffer), GST_AK_LINES_META_API_TYPE))
#define gst_buffer_get_ak_words_meta(buffer) \
  ((GstAkWordsMeta *) gst_buffer_get_meta ( \
      (buffer), GST_AK_WORDS_META_API_TYPE))

/* Takes @luma: AK_WIDTH bytes for each line in @raster's VBI ranges, in order.
 */
GstAkLinesMeta *gst_buffer_add_ak_lines_meta (
    GstBuffer *buffer, const AkRaster *raster, GBytes *luma);

/* AK_WIDTH samples, or NULL when @line is not a VBI line. */
const guint8 *gst_ak_lines_meta_get_line (
    const GstAkLinesMeta *meta, guint line);

GstAkWordsMeta *gst_buffer_add_ak_words_meta (
    GstBuffer *buffer, const AkVbiWords *words, gsize offset);
