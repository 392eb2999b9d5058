/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parser's source side. */

#include "gst/bt656parse/gstbt656output.h"

#include "gst/bt656parse/gstbt656caps.h"
#include "gst/shared/gstakmeta.h"

GST_DEBUG_CATEGORY_EXTERN (gst_bt656_parse_debug);
#define GST_CAT_DEFAULT gst_bt656_parse_debug

static AkImageFormat
image_format (const GstVideoInfo *info)
{
  static const GstVideoFormat formats[AK_N_IMAGE_FORMATS] = {
    [AK_IMAGE_UYVY] = GST_VIDEO_FORMAT_UYVY,
    [AK_IMAGE_YUY2] = GST_VIDEO_FORMAT_YUY2,
    [AK_IMAGE_Y42B] = GST_VIDEO_FORMAT_Y42B,
    [AK_IMAGE_I420] = GST_VIDEO_FORMAT_I420,
    [AK_IMAGE_NV12] = GST_VIDEO_FORMAT_NV12,
    [AK_IMAGE_GRAY8] = GST_VIDEO_FORMAT_GRAY8,
    [AK_IMAGE_V210] = GST_VIDEO_FORMAT_v210,
    [AK_IMAGE_I422_10LE] = GST_VIDEO_FORMAT_I422_10LE,
    [AK_IMAGE_RGB] = GST_VIDEO_FORMAT_RGB,
    [AK_IMAGE_BGRX] = GST_VIDEO_FORMAT_BGRx,
    [AK_IMAGE_RGBX] = GST_VIDEO_FORMAT_RGBx,
  };
  AkImageFormat format = 0;

  while (format + 1 < AK_N_IMAGE_FORMATS &&
      formats[format] != GST_VIDEO_INFO_FORMAT (info))
    format++;
  return format;
}

static void
replace_pool (GstBt656Output *output, GstBufferPool *pool)
{
  GstBufferPool *old;

  GST_OBJECT_LOCK (output->pad);
  old = output->pool;
  output->pool = pool;
  GST_OBJECT_UNLOCK (output->pad);
  if (old) {
    gst_buffer_pool_set_active (old, FALSE);
    gst_object_unref (old);
  }
}

void
gst_bt656_output_reset (GstBt656Output *output)
{
  replace_pool (output, NULL);
  output->format.raster = NULL;
}

void
gst_bt656_output_set_flushing (GstBt656Output *output, gboolean flushing)
{
  g_autoptr (GstBufferPool) pool = NULL;

  GST_OBJECT_LOCK (output->pad);
  if (output->pool)
    pool = gst_object_ref (output->pool);
  GST_OBJECT_UNLOCK (output->pad);
  if (pool)
    gst_buffer_pool_set_flushing (pool, flushing);
}

/* Downstream's order decides, which spares it a conversion; among its equals,
 * ours does. A later structure of @offer is taken only if no earlier will do.
 */
static GstCaps *
choose_caps (const GstCaps *offer, const GstCaps *accepted)
{
  if (gst_caps_is_any (accepted))
    return gst_caps_fixate (gst_caps_copy (offer));
  for (guint ours = 0; ours < gst_caps_get_size (offer); ours++) {
    for (guint theirs = 0; theirs < gst_caps_get_size (accepted); theirs++) {
      g_autoptr (GstCaps) a = gst_caps_copy_nth (offer, ours);
      g_autoptr (GstCaps) b = gst_caps_copy_nth (accepted, theirs);

      if (gst_caps_can_intersect (a, b))
        return gst_caps_fixate (
            gst_caps_intersect_full (a, b, GST_CAPS_INTERSECT_FIRST));
    }
  }
  return NULL;
}

/* A pool may amend @config, and then wants it confirmed. One whose buffers are
 * still out keeps its old configuration instead, and would confirm that too. */
static gboolean
configure_pool (GstBufferPool *pool, GstStructure *config)
{
  g_autoptr (GstStructure) amended = NULL;
  g_autoptr (GstCaps) caps = NULL;
  guint size, min, max;

  gst_buffer_pool_config_get_params (config, &caps, &size, &min, &max);
  gst_caps_ref (caps);
  if (gst_buffer_pool_set_config (pool, config))
    return TRUE;
  amended = gst_buffer_pool_get_config (pool);
  return gst_buffer_pool_config_validate_params (
             amended, caps, size, min, max) &&
      gst_buffer_pool_set_config (pool, g_steal_pointer (&amended));
}

static gboolean
start_pool (GstBufferPool *pool, GstQuery *query, const GstVideoInfo *info)
{
  GstStructure *config = gst_buffer_pool_get_config (pool);
  g_autoptr (GstAllocator) allocator = NULL;
  GstAllocationParams params = { 0 };
  guint size = 0, min = 0, max = 0;
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, NULL);
  if (gst_query_get_n_allocation_pools (query))
    gst_query_parse_nth_allocation_pool (query, 0, NULL, &size, &min, &max);
  if (gst_query_get_n_allocation_params (query))
    gst_query_parse_nth_allocation_param (query, 0, &allocator, &params);
  /* Wide stores should not straddle cache lines. */
  params.align |= 63;
  gst_buffer_pool_config_set_params (
      config, caps, MAX (size, info->size), min, max);
  gst_buffer_pool_config_set_allocator (config, allocator, &params);
  if (gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL))
    gst_buffer_pool_config_add_option (
        config, GST_BUFFER_POOL_OPTION_VIDEO_META);

  return configure_pool (pool, config) &&
      gst_buffer_pool_set_active (pool, TRUE);
}

/* Such an allocator, as for GL or DRM memory, serves only its own pool. */
static void
drop_custom_allocator (GstQuery *query)
{
  g_autoptr (GstAllocator) allocator = NULL;
  GstAllocationParams params;

  if (gst_query_get_n_allocation_params (query))
    gst_query_parse_nth_allocation_param (query, 0, &allocator, &params);
  if (allocator &&
      GST_OBJECT_FLAG_IS_SET (allocator, GST_ALLOCATOR_FLAG_CUSTOM_ALLOC))
    gst_query_set_nth_allocation_param (query, 0, NULL, &params);
}

static gboolean
choose_pool (GstBt656Output *output, GstCaps *caps)
{
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, TRUE);
  GstBufferPool *pool = NULL;
  /* Only GStreamer's own layout is sure to have the rounded-up chroma rows. */
  gboolean any_layout = output->info.height % 4 == 0 ||
      GST_VIDEO_INFO_N_PLANES (&output->info) == 1;

  replace_pool (output, NULL);
  gst_pad_peer_query (output->pad, query);
  if (any_layout && gst_query_get_n_allocation_pools (query))
    gst_query_parse_nth_allocation_pool (query, 0, &pool, NULL, NULL, NULL);
  if (pool && !start_pool (pool, query, &output->info))
    gst_clear_object (&pool);
  if (!pool) {
    drop_custom_allocator (query);
    pool = gst_video_buffer_pool_new ();
    if (!start_pool (pool, query, &output->info))
      gst_clear_object (&pool);
  }
  replace_pool (output, pool);
  return pool != NULL;
}

static gboolean
is_negotiated_for (
    const GstBt656Output *output, const AkStreamFormat *format, AkRegion region)
{
  const AkStreamFormat *old = &output->format;

  return old->raster && ak_raster_equal (old->raster, format->raster) &&
      old->bit_depth == format->bit_depth &&
      old->bus_width == format->bus_width && old->fps_n == format->fps_n &&
      old->fps_d == format->fps_d && output->region == region;
}

static gboolean
apply_caps (GstBt656Output *output, GstCaps *caps)
{
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (output->pad);

  return gst_video_info_from_caps (&output->info, caps) &&
      ((current && gst_caps_is_equal (current, caps)) ||
          gst_pad_set_caps (output->pad, caps)) &&
      choose_pool (output, caps);
}

static gboolean
is_flushing (GstPad *pad)
{
  gboolean flushing;

  GST_OBJECT_LOCK (pad);
  flushing = GST_PAD_IS_FLUSHING (pad);
  GST_OBJECT_UNLOCK (pad);
  return flushing;
}

/* A known raster's rate is a fair guess. For a measured one it is none. */
static void
report_assumed_rate (const GstBt656Output *output, const AkStreamFormat *format)
{
  const AkRaster *raster = format->raster;
  GstElement *element = GST_PAD_PARENT (output->pad);
  g_autofree gchar *text = NULL;

  if (!format->rate_assumed ||
      (output->format.raster && ak_raster_equal (&output->raster, raster)))
    return;
  text = g_strdup_printf (
      "The timing codes do not give the frame rate of this %ux%u video, so "
      "%d/%d is assumed. Set the framerate property if it is another.",
      raster->width, raster->height, format->fps_n, format->fps_d);
  if (raster->measured)
    GST_ELEMENT_WARNING (element, STREAM, FORMAT, ("%s", text), (NULL));
  else
    GST_ELEMENT_INFO (element, STREAM, FORMAT, ("%s", text), (NULL));
}

GstFlowReturn
gst_bt656_output_negotiate (
    GstBt656Output *output, const AkStreamFormat *format, AkRegion region)
{
  g_autoptr (GstCaps) accepted = NULL;
  g_autoptr (GstCaps) offer = NULL;
  g_autoptr (GstCaps) caps = NULL;
  g_autofree gchar *text = NULL;

  if (!gst_pad_check_reconfigure (output->pad) &&
      is_negotiated_for (output, format, region))
    return GST_FLOW_OK;
  accepted = gst_pad_peer_query_caps (output->pad, NULL);
  offer = gst_bt656_caps_new_raw (
      format, region, gst_bt656_caps_prefer_deep (accepted));
  caps = choose_caps (offer, accepted);
  if (caps && apply_caps (output, caps)) {
    GST_DEBUG_OBJECT (output->pad, "negotiated %" GST_PTR_FORMAT, caps);
    report_assumed_rate (output, format);
    output->raster = *format->raster;
    output->format = *format;
    output->format.raster = &output->raster;
    output->region = region;
    return GST_FLOW_OK;
  }

  gst_pad_mark_reconfigure (output->pad);
  if (is_flushing (output->pad))
    return GST_FLOW_FLUSHING;
  text = gst_caps_to_string (offer);
  GST_ELEMENT_ERROR (GST_PAD_PARENT (output->pad), CORE, NEGOTIATION,
      ("The next element does not take this %ux%u %s stream as it is. Put "
       "videoconvert, and videoscale or deinterlace if needed, in between.",
          format->raster->width, ak_region_height (format->raster, region),
          format->bus_width == 24 ? "RGB" : "YCbCr"),
      ("offered %s", text));
  return GST_FLOW_NOT_NEGOTIATED;
}

static gboolean
fill_buffer (GstBt656Output *output, const AkFrame *frame, GstBuffer *buffer)
{
  AkImage image = { image_format (&output->info) };
  GstVideoFrame video;

  /* Planes of an odd height are padded with a row. */
  if (output->info.height % 2 && GST_VIDEO_INFO_N_PLANES (&output->info) > 1)
    gst_buffer_memset (buffer, 0, AK_BLACK, gst_buffer_get_size (buffer));
  if (!gst_video_frame_map (&video, &output->info, buffer,
          GST_MAP_WRITE | GST_VIDEO_FRAME_MAP_FLAG_NO_REF))
    return FALSE;
  for (guint plane = 0; plane < GST_VIDEO_FRAME_N_PLANES (&video); plane++) {
    image.planes[plane] = GST_VIDEO_FRAME_PLANE_DATA (&video, plane);
    image.strides[plane] = GST_VIDEO_FRAME_PLANE_STRIDE (&video, plane);
  }
  ak_render_frame (frame, output->region, &image);
  gst_video_frame_unmap (&video);
  return TRUE;
}

/* The lines of the meta are at BT.601's sampling, and outlive the parser. */
static const AkRaster *
raster_of_vbi_lines (const AkRaster *raster)
{
  if (ak_raster_is_native (raster))
    return raster;
  return ak_raster_is_non_interlaced (raster)
      ? ak_raster_get_non_interlaced (raster->scan)
      : ak_raster_get (raster->scan, AK_V_BITS_LONG);
}

GstFlowReturn
gst_bt656_output_render (
    GstBt656Output *output, const AkFrame *frame, GstBuffer **buffer)
{
  const AkRaster *raster = frame->format.raster;
  GstFlowReturn flow =
      gst_buffer_pool_acquire_buffer (output->pool, buffer, NULL);
  GBytes *vbi;

  if (flow != GST_FLOW_OK)
    return flow;
  if (!fill_buffer (output, frame, *buffer)) {
    gst_clear_buffer (buffer);
    GST_ELEMENT_ERROR (GST_PAD_PARENT (output->pad), RESOURCE, WRITE,
        ("A buffer of the next element's pool cannot be written to."), (NULL));
    return GST_FLOW_ERROR;
  }
  if ((vbi = ak_render_vbi_lines (frame)))
    gst_buffer_add_ak_lines_meta (*buffer, raster_of_vbi_lines (raster), vbi);
  if (raster->n_fields == 2)
    GST_BUFFER_FLAG_SET (*buffer,
        GST_VIDEO_BUFFER_FLAG_INTERLACED |
            (ak_region_is_bottom_first (raster, output->region)
                    ? 0
                    : GST_VIDEO_BUFFER_FLAG_TFF));
  if (frame->damaged ||
      (frame->damaged_outside && output->info.height != (gint) raster->height))
    GST_BUFFER_FLAG_SET (*buffer, GST_BUFFER_FLAG_CORRUPTED);
  return GST_FLOW_OK;
}
