/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse's source side: formats, pools and renegotiation. */

#include "tests/bt656/run.h"

static const struct
{
  const gchar *format;
  Spec spec;
} cases[] = {
  { "YUY2", { R_525I, .lead = 1 } },
  { "YUY2", { R_625I, F_16_YC } },
  { "Y42B", { R_625I, .lead = 2 } },
  { "Y42B", { R_525P, F_16_YC, .lead = 3 } },
  { "I420", { R_525I, .lead = 3 } },
  { "I420", { R_625P, F_16_YC } },
  { "I420", { R_QCIF, F_8_SWAP32, .jitter = 2 } },
  { "NV12", { R_625I, F_16_YC, .lead = 1 } },
  { "NV12", { R_525P, F_10_LE } },
  { "GRAY8", { R_625I, .lead = 1 } },
  { "GRAY8", { R_525I, F_16_YC } },
  { "BGRx", { R_525P, F_24 } },
  { "BGRx", { R_625I, F_24_PAD_00, .lead = 1 } },
  { "RGBx", { R_625P, F_24 } },
  { "RGBx", { R_525I, F_24_PAD_FF_FIRST } },
};

static guint
sample_at (const GstVideoFrame *frame, guint component, gsize x, gsize y)
{
  return GST_VIDEO_FRAME_COMP_DATA (
      frame, component)[y * GST_VIDEO_FRAME_COMP_STRIDE (frame, component) +
      x * GST_VIDEO_FRAME_COMP_PSTRIDE (frame, component)];
}

/* In 4:2:0, a chroma row is the mean of two adjacent rows of one field. */
static guint
count_wrong_samples (
    const GstVideoFrame *frame, const Spec *spec, guint index, guint row)
{
  guint n_fields = rasters[spec->raster].top[1] ? 2 : 1, wrong = 0;
  gboolean shared = GST_VIDEO_FORMAT_INFO_H_SUB (frame->info.finfo, 1);
  guint chroma_row =
      shared ? row / (2 * n_fields) * n_fields + row % n_fields : row;
  guint8 own[3 * 720], other[3 * 720];

  spec_get_line (spec, index, spec_line_of_row (spec, row), own);
  spec_get_line (spec, index,
      spec_line_of_row (spec, shared ? row ^ n_fields : row), other);
  for (gsize x = 0; x < (gsize) frame->info.width; x++) {
    for (guint c = 0; c < 3 && spec_is_rgb (spec); c++)
      wrong += sample_at (frame, c, x, row) != own[3 * x + c];
    if (!spec_is_rgb (spec))
      wrong += sample_at (frame, 0, x, row) != own[2 * x + 1];
    if (GST_VIDEO_INFO_IS_YUV (&frame->info))
      wrong += sample_at (frame, 1 + x % 2, x / 2, chroma_row) !=
          (own[2 * x] + other[2 * x] + 1u) / 2;
  }
  return wrong;
}

static void
check_frame (const Run *run, const Spec *spec, guint index, const gchar *format)
{
  GstBuffer *buffer = run_buffer (run, index);
  GstVideoFrame frame;
  GstVideoInfo info;

  fail_unless (gst_video_info_from_caps (
      &info, gst_sample_get_caps (run->samples->pdata[index])));
  assert_equals_string (GST_VIDEO_INFO_NAME (&info), format);
  fail_unless (gst_video_frame_map (&frame, &info, buffer, GST_MAP_READ));
  for (guint row = 0; row < rasters[spec->raster].height; row++)
    fail_if (count_wrong_samples (&frame, spec, index, row), "row %u", row);
  gst_video_frame_unmap (&frame);
}

/* Offers a pool whose rows are padded. */
static GstPadProbeReturn
offer_pool (GstPad *pad, GstPadProbeInfo *probe, gpointer pool)
{
  GstVideoAlignment alignment = {
    .padding_top = 4, .padding_left = 16, .padding_right = 48
  };
  GstStructure *config;
  GstVideoInfo info;
  GstCaps *caps;

  if (GST_QUERY_TYPE (probe->data) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;
  gst_query_parse_allocation (probe->data, &caps, NULL);
  fail_unless (gst_video_info_from_caps (&info, caps));
  config = gst_buffer_pool_get_config (pool);
  gst_buffer_pool_config_set_params (config, caps, info.size, 0, 0);
  gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_buffer_pool_config_add_option (
      config, GST_BUFFER_POOL_OPTION_VIDEO_ALIGNMENT);
  gst_buffer_pool_config_set_video_alignment (config, &alignment);
  fail_unless (gst_buffer_pool_set_config (pool, config));
  gst_query_add_allocation_pool (probe->data, pool, info.size, 0, 0);
  gst_query_add_allocation_meta (probe->data, GST_VIDEO_META_API_TYPE, NULL);
  return GST_PAD_PROBE_HANDLED;
}

GST_START_TEST (test_formats_and_strides)
{
  const Spec *spec = &cases[__i__ / 2].spec;
  const gchar *format = cases[__i__ / 2].format;
  g_autofree gchar *caps = g_strconcat ("video/x-raw, format=", format, NULL);
  g_autoptr (GstBufferPool) pool =
      __i__ % 2 ? gst_video_buffer_pool_new () : NULL;
  g_autoptr (Stream) stream = stream_new (*spec, 3);
  g_autoptr (Run) run = run_new ("", NULL, caps);

  if (pool)
    gst_pad_add_probe (run->harness->sinkpad,
        GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, offer_pool, pool, NULL);
  run_push (run, stream->bytes, 65536);
  run_finish (run);
  for (guint i = 0; i < 3; i++)
    check_frame (run, spec, i, format);
  if (pool) {
    fail_unless (run_buffer (run, 0)->pool == pool);
    fail_unless (
        gst_buffer_get_video_meta (run_buffer (run, 0))->offset[0] > 0);
  }
}
GST_END_TEST;

/* No byte of a buffer is left as the allocator had it. */
GST_START_TEST (test_odd_heights_are_written_whole)
{
  const gchar *caps =
      __i__ % 2 ? "video/x-raw, format=I420" : "video/x-raw, format=NV12";
  g_autoptr (Stream) stream = stream_new ((Spec){ __i__ / 4 }, 2);
  g_autoptr (Run) run =
      run_new (__i__ & 2 ? "region=full" : "region=active", NULL, caps);
  GstMapInfo map;

  run_push (run, stream->bytes, 65536);
  run_finish (run);
  fail_unless (gst_buffer_map (run_buffer (run, 0), &map, GST_MAP_READ));
  fail_if (memchr (map.data, 0, map.size));
  gst_buffer_unmap (run_buffer (run, 0), &map);
}
GST_END_TEST;

GST_START_TEST (test_downstream_changes_its_mind)
{
  Spec spec = { R_625I, .still = TRUE };
  g_autoptr (Stream) stream = stream_new (spec, 3);
  g_autoptr (Run) run =
      run_new ("", NULL, "video/x-raw, format={ GRAY8, NV12, I420 }");

  run_push (run, stream->bytes, 65536);
  gst_harness_set_sink_caps_str (run->harness, "video/x-raw, format=YUY2");
  run_push (run, stream->bytes, 65536);
  check_frame (run, &spec, 0, "I420");
  check_frame (run, &spec, 4, "YUY2");
}
GST_END_TEST;

static GstPadProbeReturn
offer_pool_as_it_is (GstPad *pad, GstPadProbeInfo *probe, gpointer pool)
{
  if (GST_QUERY_TYPE (probe->data) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;
  gst_query_add_allocation_pool (probe->data, pool, 0, 0, 0);
  gst_query_add_allocation_meta (probe->data, GST_VIDEO_META_API_TYPE, NULL);
  return GST_PAD_PROBE_HANDLED;
}

/* The run keeps every frame, so the pool cannot take the second format. */
GST_START_TEST (test_pool_in_use_is_not_taken_for_another_format)
{
  Spec spec = { R_625I, .still = TRUE };
  g_autoptr (GstBufferPool) pool = gst_video_buffer_pool_new ();
  g_autoptr (Stream) stream = stream_new (spec, 3);
  g_autoptr (Run) run = run_new ("", NULL, "video/x-raw, format=I420");

  gst_pad_add_probe (run->harness->sinkpad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM,
      offer_pool_as_it_is, pool, NULL);
  run_push (run, stream->bytes, 65536);
  gst_harness_set_sink_caps_str (run->harness, "video/x-raw, format=YUY2");
  run_push (run, stream->bytes, 65536);
  fail_unless (run_buffer (run, 0)->pool == pool);
  check_frame (run, &spec, 4, "YUY2");
}
GST_END_TEST;

GST_START_TEST (test_wrong_format_is_an_error)
{
  g_autoptr (Stream) stream = stream_new ((Spec){ R_625I, F_24 }, 3);
  g_autoptr (Run) run = run_new ("", NULL, "video/x-raw, format=I420");
  g_autofree gchar *message = NULL;

  run_push (run, stream->bytes, 65536);
  assert_equals_int (run->flow, GST_FLOW_NOT_NEGOTIATED);
  message = run_message (run, GST_MESSAGE_ERROR);
  fail_unless (
      message && strstr (message, "RGB") && strstr (message, "videoconvert"));
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_formats_and_strides, 0, 2 * G_N_ELEMENTS (cases));
  tcase_add_loop_test (
      tcase, test_odd_heights_are_written_whole, 0, 4 * N_STANDARD_RASTERS);
  tcase_add_test (tcase, test_downstream_changes_its_mind);
  tcase_add_test (tcase, test_pool_in_use_is_not_taken_for_another_format);
  tcase_add_test (tcase, test_wrong_format_is_an_error);
}
