/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656enc, against the bytes of the tests' own generator. */

#include "tests/bt656/run.h"

#define RAW_625 \
  "video/x-raw, format=UYVY, width=720, height=576, framerate=25/1"

static const struct
{
  Spec spec;
  const gchar *properties;
} cases[] = {
  { { R_525I }, "" },
  { { R_525I_656_3 }, "v-bits=bt656-3" },
  { { R_625I }, "" },
  { { R_525P }, "" },
  { { R_525P_SMPTE, F_16_CY }, "v-bits=bt656-3 bus-width=16" },
  { { R_625P, F_16_CY }, "bus-width=16" },
  { { R_525I, F_24 }, "" },
  { { R_625P, F_24 }, "" },
  { { R_288P }, "" },
};

static GstHarness *
start (const gchar *description, GstCaps *caps)
{
  GstHarness *harness = gst_harness_new_parse (description);

  gst_harness_set_src_caps (harness, gst_caps_ref (caps));
  return harness;
}

/* With every line passed along, the parser and the encoder undo each other. */
GST_START_TEST (test_stream_is_reproduced)
{
  g_autoptr (Stream) stream = stream_new (cases[__i__].spec, 3);
  g_autoptr (Run) run = run_new ("region=full", NULL, NULL);
  g_autofree gchar *description =
      g_strconcat ("bt656enc ", cases[__i__].properties, NULL);
  gsize size = stream->bytes->len / 3;
  GstHarness *harness;

  run_push (run, stream->bytes, 65536);
  run_finish (run);
  harness = start (description, gst_sample_get_caps (run->samples->pdata[0]));
  for (guint frame = 0; frame < 3; frame++) {
    g_autoptr (GstBuffer) out = gst_harness_push_and_pull (
        harness, gst_buffer_ref (run_buffer (run, frame)));

    assert_equals_uint64 (gst_buffer_get_size (out), size);
    fail_if (
        gst_buffer_memcmp (out, 0, stream->bytes->data + frame * size, size));
  }
  gst_harness_teardown (harness);
}
GST_END_TEST;

static GstBuffer *
encode_flat (const gchar *description, const gchar *format, const guint8 *pixel,
    guint pixel_size)
{
  g_autofree gchar *text = g_strdup_printf (
      "video/x-raw, format=%s, width=720, height=576, framerate=25/1", format);
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  GstHarness *harness = start (description, caps);
  gsize size = 720 * 576 * (pixel_size == 3 ? 3 : 2);
  guint8 *data = g_malloc (size);
  GstBuffer *out;

  for (gsize i = 0; i < size; i++)
    data[i] = pixel[i % pixel_size];
  out =
      gst_harness_push_and_pull (harness, gst_buffer_new_wrapped (data, size));
  gst_harness_teardown (harness);
  return out;
}

/* The last samples of line 100. */
static void
check_line_end (GstBuffer *taken, const guint8 *expected, guint size)
{
  g_autoptr (GstBuffer) buffer = taken;
  guint8 found[4];

  gst_buffer_extract (
      buffer, gst_buffer_get_size (buffer) / 625 * 100 - size, found, size);
  for (guint i = 0; i < size; i++)
    fail_unless (ABS (found[i] - expected[i]) <= (size == 3), "byte %u is %u",
        i, found[i]);
}

GST_START_TEST (test_levels)
{
  static const guint8 extremes[] = { 0, 255, 255, 0 },
                      limited[] = { 1, 254, 254, 1 };
  /* BT.601's red, and the same on the 24-bit bus. */
  static const guint8 ycbcr[] = { 90, 81, 240, 81 }, rgb[] = { 255, 0, 0 },
                      gbr[] = { 16, 16, 235 };

  check_line_end (encode_flat ("bt656enc", "UYVY", extremes, 4), limited, 4);
  check_line_end (
      encode_flat ("bt656enc bus-width=24", "UYVY", ycbcr, 4), gbr, 3);
  check_line_end (encode_flat ("bt656enc", "RGB", rgb, 3), gbr, 3);
}
GST_END_TEST;

static const gchar *const round_trips[] = { "", "bus-width=16", "bus-width=24",
  "timing-codes=false" };

GST_START_TEST (test_captions_make_the_round_trip)
{
  g_autofree gchar *description = g_strdup_printf (
      "bt656enc %s ! bt656parse ! vbiextract", round_trips[__i__]);
  g_autoptr (GstCaps) caps = gst_caps_from_string (
      "video/x-raw, format=UYVY, width=720, height=480, framerate=30000/1001, "
      "interlace-mode=interleaved, field-order=top-field-first");
  static const guint8 captions[] = { 0x8c, 0xc8, 0x49, 0x0c, 0x15, 0x2c };
  GstHarness *harness = start (description, caps);

  for (guint frame = 0; frame < 6; frame++) {
    GstBuffer *buffer = gst_buffer_new_allocate (NULL, 720 * 480 * 2, NULL);

    gst_buffer_memset (buffer, 0, 0x60, 720 * 480 * 2);
    gst_buffer_add_video_caption_meta (buffer,
        GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A, captions, sizeof captions);
    assert_equals_int (gst_harness_push (harness, buffer), GST_FLOW_OK);
  }
  gst_harness_push_event (harness, gst_event_new_eos ());
  assert_equals_int (gst_harness_buffers_received (harness), 6);
  for (guint frame = 0; frame < 6; frame++) {
    g_autoptr (GstBuffer) buffer = gst_harness_pull (harness);
    const GstVideoCaptionMeta *meta =
        gst_buffer_get_video_caption_meta (buffer);

    fail_unless (meta && meta->size == sizeof captions &&
            !memcmp (meta->data, captions, sizeof captions),
        "frame %u", frame);
  }
  gst_harness_teardown (harness);
}
GST_END_TEST;

static GstPadProbeReturn
offer_small_pool (GstPad *pad, GstPadProbeInfo *probe, gpointer unused)
{
  if (GST_QUERY_TYPE (probe->data) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;
  gst_query_add_allocation_pool (probe->data, NULL, 4096, 0, 0);
  return GST_PAD_PROBE_HANDLED;
}

GST_START_TEST (test_small_pool_is_not_taken)
{
  GstHarness *harness = gst_harness_new ("bt656enc");
  g_autoptr (GstBuffer) in =
      gst_buffer_new_allocate (NULL, 720 * 576 * 2, NULL);
  g_autoptr (GstBuffer) out = NULL;

  gst_pad_add_probe (harness->sinkpad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM,
      offer_small_pool, NULL, NULL);
  gst_harness_set_src_caps_str (harness, RAW_625);
  gst_buffer_memset (in, 0, 0x60, 720 * 576 * 2);
  out = gst_harness_push_and_pull (harness, g_steal_pointer (&in));
  assert_equals_uint64 (gst_buffer_get_size (out), 625 * 1728);
  gst_harness_teardown (harness);
}
GST_END_TEST;

GST_START_TEST (test_parser_does_not_pull_through_it)
{
  GstHarness *harness = gst_harness_new_parse (
      "appsrc stream-type=random-access ! " RAW_625 " ! bt656enc");
  g_autoptr (GstQuery) query = gst_query_new_scheduling ();

  fail_unless (gst_pad_peer_query (harness->sinkpad, query));
  fail_if (gst_query_has_scheduling_mode (query, GST_PAD_MODE_PULL));
  gst_harness_teardown (harness);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_stream_is_reproduced, 0, G_N_ELEMENTS (cases));
  tcase_add_test (tcase, test_levels);
  tcase_add_test (tcase, test_small_pool_is_not_taken);
  tcase_add_test (tcase, test_parser_does_not_pull_through_it);
  tcase_add_loop_test (
      tcase, test_captions_make_the_round_trip, 0, G_N_ELEMENTS (round_trips));
}
