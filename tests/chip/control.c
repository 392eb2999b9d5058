/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* akdeccontrol, between a capture driver's frames and vbiextract. */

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

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, frames_gain_their_words, 0, N_CHIPS);
  tcase_add_test (tcase, frame_at_a_reduced_rate_brings_every_pair);
  tcase_add_test (tcase, pixels_are_not_copied);
  tcase_add_test (tcase, upstream_hears_what_downstream_can_take);
  tcase_add_test (tcase, controls_and_signal_are_as_on_the_source);
  tcase_add_test (tcase, port_of_the_other_norm_is_warned_of_once);
}
