/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* akdeccontrol, between a capture driver's frames and vbiextract. */

#include "gst/akdeccontrol/gstakcameracaps.h"
#include "gst/shared/gstakmeta.h"
#include "tests/chip/card.h"

GST_START_TEST (frames_gain_their_words)
{
  g_autoptr (Rig) rig = rig_new_control (480, "chip=%s", chips[__i__]);

  for (guint number = 0; number < CARD_PERIOD; number++) {
    rig_run (rig, 1);
    assert_equals_int_hex (rig_word (rig, "cc1"), card_pair (0, number));
    assert_equals_int_hex (rig_word (rig, "cc2"), card_pair (1, number));
    assert_equals_int_hex (rig_word (rig, "vbid"), CARD_VBID);
  }
  assert_status (rig, "signal=true,norm=ntsc");
}
GST_END_TEST

GST_START_TEST (frame_at_a_reduced_rate_brings_every_pair)
{
  g_autoptr (Rig) rig =
      rig_new_control (240, "chip=ak8856 size=qvga registers=r,FRMRT=2");

  for (guint number = 0; number < CARD_PERIOD; number += 4) {
    GstVideoCaptionMeta *meta;

    rig_run (rig, 1);
    meta = gst_buffer_get_video_caption_meta (rig->frame);
    assert_equals_int (meta->size, 8 * 3);
    for (guint i = 0; i < 8; i++)
      assert_equals_int_hex (pair_of_triplet (meta->data + 3 * i),
          card_pair (i % 2, number + i / 2));
  }
}
GST_END_TEST

GST_START_TEST (pixels_are_not_copied)
{
  g_autoptr (Rig) rig = rig_new_control (576, "norm=pal");
  g_autoptr (GstBuffer) in = gst_buffer_new_and_alloc (rig->info.size);
  g_autoptr (GstBuffer) out = NULL;

  gst_buffer_memset (in, 0, 16, rig->info.size);
  out = gst_harness_push_and_pull (rig->harness, gst_buffer_ref (in));
  fail_unless (
      gst_buffer_peek_memory (out, 0) == gst_buffer_peek_memory (in, 0));
  fail_unless (gst_buffer_get_video_afd_meta (out));
}
GST_END_TEST

GST_START_TEST (upstream_hears_what_downstream_can_take)
{
  g_autoptr (Rig) rig = rig_new_control (576, "norm=pal");
  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&rig->info);
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, TRUE);

  gst_harness_add_propose_allocation_meta (
      rig->harness, GST_VIDEO_META_API_TYPE, NULL);
  fail_unless (gst_pad_peer_query (rig->harness->srcpad, query));
  fail_unless (
      gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL));
}
GST_END_TEST

GST_START_TEST (controls_and_signal_are_as_on_the_source)
{
  g_autoptr (Rig) rig = rig_new_control (576, "norm=pal");

  rig_run (rig, 1);
  assert_log (rig, "*");
  rig_set (rig, "contrast", "0.5");
  rig_set (rig, "simulate-faults", "no-signal");
  rig_run (rig, 2);
  assert_equals_int (rig_register (rig, "CONT"), 0x20);
  fail_unless (rig_flag (rig, GAP));
  rig_set (rig, "simulate-faults", "0");
  rig_run (rig, 2);
  fail_if (rig_flag (rig, GAP));
  assert_log (rig, "[W Signal lost][none][I Signal recovered][pal]");

  rig_set (rig, "simulate-faults", "no-answer");
  for (guint i = 0; rig_next (rig); i++)
    fail_unless (i < TIME_TO_LOCK);
  assert_log (rig, "[E Lost control of the AK8859*");
}
GST_END_TEST

GST_START_TEST (port_of_the_other_norm_is_warned_of_once)
{
  g_autoptr (Rig) rig = rig_new_control (480, "simulate-norm=pal");

  rig_run (rig, 1);
  assert_log (rig, "*[W The chip sends 625i, but the frames have 480 rows*");
  rig_run (rig, 5);
  assert_log (rig, "");
}
GST_END_TEST

#define ALTERNATE "video/x-raw(format:Interlaced), interlace-mode=alternate, "
#define NTSC_UYVY "format=UYVY, width=720, height=480, framerate=30000/1001"
#define BUS_FRAME_SIZE (1716 * 525)

/* The pair of @service among the words on @buffer, or NONE. */
static gint
pair_on (GstBuffer *buffer, AkVbiService service)
{
  gpointer state = NULL;
  GstAkWordsMeta *meta;

  while ((meta = (GstAkWordsMeta *) gst_buffer_iterate_meta_filtered (
              buffer, &state, GST_AK_WORDS_META_API_TYPE)))
    if (ak_vbi_words_has (&meta->words, service))
      return meta->words.word[service];
  return NONE;
}

GST_START_TEST (bottom_field_gets_the_words_of_its_frame)
{
  GstHarness *harness = gst_harness_new_parse ("akdeccontrol simulate=true");

  gst_harness_set_src_caps_str (harness, ALTERNATE NTSC_UYVY);
  for (guint field = 0; field < 2 * CARD_PERIOD; field++) {
    GstBuffer *in = gst_buffer_new_and_alloc (1440 * 240);
    g_autoptr (GstBuffer) out = NULL;
    gboolean bottom = field % 2;

    GST_BUFFER_FLAG_SET (in,
        bottom ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD
               : GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
    out = gst_harness_push_and_pull (harness, in);
    assert_equals_int (
        pair_on (out, AK_VBI_CC1), bottom ? card_pair (0, field / 2) : NONE);
    assert_equals_int (
        pair_on (out, AK_VBI_CC2), bottom ? card_pair (1, field / 2) : NONE);
  }
  gst_harness_teardown (harness);
}
GST_END_TEST

/* The caps of the bus's bytes, and the size of their buffers. */
static const struct
{
  const gchar *caps;
  gsize size;
} buses[] = {
  { "video/x-bt656", BUS_FRAME_SIZE },
  { "video/x-bt656", 4096 },
  { "video/x-bt656", 2500000 },
  { "video/x-raw, format=GRAY8, width=1716, height=525, framerate=30000/1001",
      BUS_FRAME_SIZE },
  { "video/x-raw, format=GRAY8, width=2048, height=100, framerate=0/1",
      204800 },
};

static GstBuffer *
record_bus (guint n_frames)
{
  GstHarness *harness = gst_harness_new_parse (
      "videotestsrc pattern=black ! video/x-raw, " NTSC_UYVY " ! bt656enc");
  GstBuffer *bytes = gst_buffer_new ();

  gst_harness_set_blocking_push_mode (harness);
  gst_harness_play (harness);
  while (n_frames--)
    bytes = gst_buffer_append (bytes, gst_harness_pull (harness));
  gst_harness_teardown (harness);
  return bytes;
}

/* The bytes have no captions of their own, so these are from the registers. */
GST_START_TEST (bytes_bring_the_words_through_bt656parse)
{
  g_autoptr (GstBuffer) bytes = record_bus (15);
  GstHarness *harness = gst_harness_new_parse (
      "akdeccontrol simulate=true ! bt656parse ! vbiextract");
  gsize size = buses[__i__].size;

  gst_harness_set_src_caps_str (harness, buses[__i__].caps);
  for (gsize at = 0; at + size <= gst_buffer_get_size (bytes); at += size)
    assert_equals_int (
        gst_harness_push (harness,
            gst_buffer_copy_region (bytes, GST_BUFFER_COPY_MEMORY, at, size)),
        GST_FLOW_OK);

  fail_unless (gst_harness_buffers_in_queue (harness) >= 10);
  for (guint number = 0; number < 10; number++) {
    g_autoptr (GstBuffer) frame = gst_harness_pull (harness);
    GstVideoCaptionMeta *meta = gst_buffer_get_video_caption_meta (frame);

    fail_unless (meta, "frame %u has no captions", number);
    assert_equals_int_hex (pair_of_triplet (meta->data), card_pair (0, number));
  }
  gst_harness_teardown (harness);
}
GST_END_TEST

#define ANY_SIZE "width=[2, 2048], height=[2, 2048], framerate=[0/1, 120/1]"
#define ANY_SCAN "video/x-raw, interlace-mode={progressive, interleaved}, "
#define RAW_BUS "video/x-raw, format=GRAY8, width=1728, height=625"
#define PAL_SIZE "width=720, height=576, framerate=25/1"

/* What a device offers, and what is asked of it for 625i: on a camera port, and
 * on any other device. */
static const gchar *const offers[][3] = {
  { ANY_SCAN "format={YUY2, UYVY}, " ANY_SIZE,
      "video/x-raw, format=UYVY, interlace-mode=interleaved, "
      "field-order=top-field-first, " PAL_SIZE,
      "video/x-raw, format={YUY2, UYVY}, "
      "interlace-mode=interleaved, " PAL_SIZE },
  { ALTERNATE "format=NV12, " ANY_SIZE,
      ALTERNATE "format=NV12, field-order=top-field-first, " PAL_SIZE,
      ALTERNATE "format=NV12, " PAL_SIZE },
  { "video/x-raw, format=UYVY, interlace-mode=progressive, " ANY_SIZE, "EMPTY",
      "video/x-raw, format=UYVY, interlace-mode=progressive, " PAL_SIZE },
  { ANY_SCAN "format=UYVY, width=360, height=288", "EMPTY",
      ANY_SCAN "format=UYVY, width=360, height=288" },
  { ANY_SCAN "format=GRAY8, " ANY_SIZE,
      "video/x-raw, format=GRAY8, interlace-mode=interleaved, "
      "field-order=top-field-first, " PAL_SIZE,
      ANY_SCAN "format=GRAY8, " ANY_SIZE },
  { RAW_BUS, RAW_BUS, RAW_BUS },
};

GST_START_TEST (device_is_asked_for_the_format_of_the_chip)
{
  const AkChipFormat format = {
    .writer = { .raster = ak_raster_get (AK_SCAN_625I, 0), .bus_width = 8 },
    .rate_divisor = 1,
  };
  g_autoptr (GstCaps) offer = gst_caps_from_string (offers[__i__][0]);

  for (guint i = 1; i <= 2; i++) {
    g_autoptr (GstCaps) expected = gst_caps_from_string (offers[__i__][i]);
    g_autoptr (GstCaps) asked = i == 1
        ? gst_ak_camera_caps_require (offer, &format)
        : gst_ak_camera_caps_prefer (offer, &format);

    gst_check_caps_equal (asked, expected);
  }
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, frames_gain_their_words, 0, N_CHIPS);
  tcase_add_test (tcase, frame_at_a_reduced_rate_brings_every_pair);
  tcase_add_test (tcase, pixels_are_not_copied);
  tcase_add_test (tcase, upstream_hears_what_downstream_can_take);
  tcase_add_test (tcase, controls_and_signal_are_as_on_the_source);
  tcase_add_test (tcase, port_of_the_other_norm_is_warned_of_once);
  tcase_add_test (tcase, bottom_field_gets_the_words_of_its_frame);
  tcase_add_loop_test (
      tcase, bytes_bring_the_words_through_bt656parse, 0, G_N_ELEMENTS (buses));
  tcase_add_loop_test (tcase, device_is_asked_for_the_format_of_the_chip, 0,
      G_N_ELEMENTS (offers));
}
