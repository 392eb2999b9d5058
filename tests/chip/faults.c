/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What akdecsrc makes of a bad signal, a bad bus and a bad port. */

#include "tests/chip/card.h"

static void
count_notify (GObject *object, GParamSpec *spec, gint *count)
{
  g_atomic_int_inc (count);
}

GST_START_TEST (signal_is_lost_and_returns)
{
  g_autoptr (Rig) rig =
      rig_new ("chip=%s simulate-norm=pal no-signal=blue", chips[__i__]);
  gint notified = 0;
  gboolean signal;

  rig_run (rig, 2);
  g_signal_connect (
      rig->element, "notify::signal", G_CALLBACK (count_notify), &notified);
  rig_set (rig, "simulate-faults", "no-signal");
  rig_run (rig, 4);
  for (guint i = 0; i < TIME_TO_LOCK; i++) {
    rig_run (rig, 1);
    fail_unless (rig_flag (rig, GAP) && !rig_flag (rig, CORRUPTED));
    assert_bar (rig, YELLOW, 41, 240, 110);
    assert_equals_int (rig->info.height, 576);
    assert_equals_int (rig_word (rig, "wss"), NONE);
  }
  g_object_get (rig->element, "signal", &signal, NULL);
  fail_if (signal);
  assert_log (rig, "[pal][W Signal lost][none]");

  rig_set (rig, "simulate-faults", "0");
  rig_run (rig, 5);
  fail_if (rig_flag (rig, GAP));
  assert_bars (rig);
  assert_equals_uint64 (
      GST_BUFFER_PTS (rig->frame), (10 + TIME_TO_LOCK) * 40 * GST_MSECOND);
  assert_log (rig, "[I Signal recovered][pal]");
  assert_equals_int (notified, 2);
  g_signal_handlers_disconnect_by_data (rig->element, &notified);
}
GST_END_TEST

GST_START_TEST (signal_comes_after_the_start)
{
  g_autoptr (Rig) rig = rig_new (
      "chip=%s simulate-norm=pal-nc simulate-faults=no-signal", chips[__i__]);

  rig_run (rig, 2);
  assert_bar (rig, YELLOW, 16, 128, 128);
  assert_log (rig, "[W No signal at the input][none]");
  rig_set (rig, "simulate-faults", "0");
  rig_run (rig, TIME_TO_LOCK);
  assert_bars (rig);
  assert_log (rig, "[I Signal recovered]*[pal-nc]");
}
GST_END_TEST

GST_START_TEST (wrong_norm_is_explained)
{
  g_autoptr (Rig) rig =
      rig_new ("chip=%s norm=ntsc simulate-norm=pal", chips[__i__]);

  rig_run (rig, TIME_TO_LOCK);
  assert_status (rig, "signal=true,vertical-lock=false,norm=none");
  assert_log (rig, "*[W The * cannot lock to it as ntsc. Check norm,*");
}
GST_END_TEST

GST_START_TEST (flags_reach_the_status)
{
  gboolean ak8856 = __i__ == 1;
  g_autoptr (Rig) rig = rig_new ("chip=%s norm=ntsc", chips[__i__]);
  g_autoptr (GstStructure) before = NULL;
  g_autoptr (GstStructure) after = NULL;
  gdouble gains[2];

  rig_run (rig, 1);
  assert_status (rig,
      "monochrome=false,luma-overflow=false,macrovision-agc=false,"
      "color-stripe=(uint)0");
  assert_status (rig, ak8856 ? "clock-mode=fixed" : "clock-mode=line-locked");
  g_object_get (rig->element, "status", &before, NULL);

  rig_set (rig, "simulate-faults", "no-color+overload+macrovision+unstable");
  rig_run (rig, 4);
  assert_status (rig,
      "monochrome=true,luma-overflow=true,macrovision-agc=true,"
      "color-stripe=(uint)3");
  assert_status (rig,
      ak8856 ? "peak-agc=true"
             : "clock-mode=frame-locked,chroma-overflow=true");
  assert_log (rig, "[ntsc][ntsc]");
  g_object_get (rig->element, "status", &after, NULL);
  gst_structure_get_double (before, "gain", &gains[0]);
  gst_structure_get_double (after, "gain", &gains[1]);
  fail_unless (gains[1] < gains[0] - 1.5);
  assert_equals_int (gst_structure_has_field (after, "interlaced"), !ak8856);
}
GST_END_TEST

GST_START_TEST (search_rests_on_a_monochrome_signal)
{
  g_autoptr (Rig) rig =
      rig_new ("chip=ak8856 simulate-norm=pal simulate-faults=no-color");

  rig_run (rig, 2 * TIME_TO_LOCK);
  assert_status (rig, "monochrome=true");
  assert_log (rig, "[pal]");
}
GST_END_TEST

GST_START_TEST (reset_chip_is_set_up_again)
{
  g_autoptr (Rig) rig =
      rig_new ("chip=%s simulate-norm=pal input=ain2", chips[__i__]);

  rig_run (rig, 2);
  rig_set (rig, "simulate-faults", "reset");
  rig_set (rig, "simulate-faults", "0");
  for (guint i = 0; i < TIME_TO_LOCK; i++) {
    rig_run (rig, 1);
    /* A reset raises the flags of words that never came. */
    fail_unless (
        rig_word (rig, "wss") == CARD_WSS || rig_word (rig, "wss") == NONE);
    assert_equals_int (rig_word (rig, "cc1"), NONE);
  }
  assert_bars (rig);
  assert_equals_int (card_pin (rig), 2);
  assert_equals_int (rig_word (rig, "wss"), CARD_WSS);
  assert_status (rig, "norm=pal");
  assert_log (rig, "[pal][W The AK885? was reset, and is being set up again*");
}
GST_END_TEST

GST_START_TEST (short_silence_on_the_bus_is_outlived)
{
  g_autoptr (Rig) rig = rig_new ("chip=%s", chips[__i__]);

  rig_run (rig, 2);
  rig_set (rig, "simulate-faults", "no-answer");
  rig_set (rig, "input", "ain2");
  rig_run (rig, 10);
  assert_equals_int (card_pin (rig), 1);
  rig_set (rig, "simulate-faults", "0");
  rig_run (rig, TIME_TO_LOCK);
  assert_equals_int (card_pin (rig), 2);
  assert_log (rig, "[ntsc][none][ntsc]");
}
GST_END_TEST

GST_START_TEST (lost_chip_is_an_error)
{
  g_autoptr (Rig) rig = rig_new ("chip=ak8858");
  guint n_frames = 0;

  rig_run (rig, 2);
  rig_set (rig, "simulate-faults", "no-answer");
  while (rig_next (rig))
    fail_unless (++n_frames < TIME_TO_LOCK);
  assert_log (
      rig, "[ntsc][E Lost control of the AK8858: No answer at address 0x44*");
}
GST_END_TEST

GST_START_TEST (overruns_are_counted_and_cost_no_frame)
{
  g_autoptr (Rig) rig =
      rig_new ("norm=%s simulate-faults=overrun", __i__ ? "ntsc" : "pal");
  guint discontinuities = 0;
  guint64 overruns;

  for (gint i = 0; i < 20; i++) {
    rig_run (rig, 1);
    assert_equals_int (card_number (rig), i);
    discontinuities += i > 0 && rig_flag (rig, DISCONT);
    /* The board loses the top of every eighth frame, and nothing before it. */
    assert_equals_int (rig_flag (rig, CORRUPTED), i % 8 == 7);
  }
  g_object_get (rig->element, "overruns", &overruns, NULL);
  assert_equals_int (overruns, 2);
  assert_equals_int (discontinuities, 2);
  assert_log (rig, "[*][W Overrun: * lighten the pipeline]");
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, signal_is_lost_and_returns, 0, N_CHIPS);
  tcase_add_loop_test (tcase, signal_comes_after_the_start, 0, N_CHIPS);
  tcase_add_loop_test (tcase, wrong_norm_is_explained, 0, N_CHIPS);
  tcase_add_loop_test (tcase, flags_reach_the_status, 0, N_CHIPS);
  tcase_add_test (tcase, search_rests_on_a_monochrome_signal);
  tcase_add_loop_test (tcase, reset_chip_is_set_up_again, 0, N_CHIPS);
  tcase_add_loop_test (tcase, short_silence_on_the_bus_is_outlived, 0, N_CHIPS);
  tcase_add_test (tcase, lost_chip_is_an_error);
  tcase_add_loop_test (tcase, overruns_are_counted_and_cost_no_frame, 0, 2);
}
