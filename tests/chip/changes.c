/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Properties, and the signal's norm, change while akdecsrc plays. */

#include "tests/chip/card.h"

#include <gst/controller/controller.h>

/* The source is a frame ahead, and the parser holds another. */
#define DELAY 3

static void
change (Rig *rig, const gchar *property, const gchar *value)
{
  rig_set (rig, property, value);
  rig_run (rig, DELAY);
}

/* Yellow is 162, 44, 142; the results follow the datasheets' formulas. */
GST_START_TEST (picture_controls_act_at_once)
{
  g_autoptr (Rig) rig = rig_new ("chip=%s brightness=0.125", chips[__i__]);

  rig_run (rig, 1);
  assert_bar (rig, YELLOW, 178, 44, 142);
  rig_set (rig, "brightness", "0");
  change (rig, "contrast", "0.5");
  assert_bar (rig, YELLOW, 145, 44, 142);
  assert_bar (rig, BLACK, 72, 128, 128);
  change (rig, "saturation", "0.5");
  assert_bar (rig, YELLOW, 145, 86, 135);
  change (rig, "hue", "-1");
  assert_bar (rig, YELLOW, 145, 103, 163);
  assert_log (rig, "[ntsc]");
}
GST_END_TEST

static void
count_change (GstColorBalance *balance, GstColorBalanceChannel *channel,
    gint value, gint *count)
{
  ++*count;
}

GST_START_TEST (color_balance_is_the_same_controls)
{
  g_autoptr (Rig) rig = rig_new ("contrast=1.5");
  GstColorBalance *balance = GST_COLOR_BALANCE (rig->element);
  GList *channels = (GList *) gst_color_balance_list_channels (balance);
  GstColorBalanceChannel *contrast = g_list_nth_data (channels, 1);
  GstColorBalanceChannel *saturation = g_list_nth_data (channels, 2);
  gint changes = 0;

  assert_equals_int (g_list_length (channels), 4);
  assert_equals_int (
      gst_color_balance_get_balance_type (balance), GST_COLOR_BALANCE_HARDWARE);
  assert_equals_string (contrast->label, "CONTRAST");
  assert_equals_int (
      gst_color_balance_get_value (balance, contrast), contrast->max_value / 2);

  g_signal_connect (
      balance, "value-changed", G_CALLBACK (count_change), &changes);
  gst_color_balance_set_value (balance, saturation, saturation->min_value);
  rig_run (rig, DELAY + 1);
  assert_bar (rig, YELLOW, 179, 128, 128);
  assert_equals_int (changes, 1);
}
GST_END_TEST

GST_START_TEST (control_source_follows_the_frames_times)
{
  g_autoptr (Rig) rig = rig_new ("norm=pal");
  g_autoptr (GstControlSource) source = gst_interpolation_control_source_new ();
  GstTimedValueControlSource *values = GST_TIMED_VALUE_CONTROL_SOURCE (source);

  gst_timed_value_control_source_set (values, 0, 1);
  gst_timed_value_control_source_set (values, 390 * GST_MSECOND, 0);
  gst_object_add_control_binding (GST_OBJECT (rig->element),
      gst_direct_control_binding_new_absolute (
          GST_OBJECT (rig->element), "saturation", source));
  rig_run (rig, 10);
  assert_bars (rig);
  rig_run (rig, 1);
  assert_bar (rig, YELLOW, 162, 128, 128);
}
GST_END_TEST

GST_START_TEST (input_changes)
{
  static const struct
  {
    const gchar *input;
    gint pin;
  } inputs[N_CHIPS][2] = {
    { { "ain4", 4 }, { "ain3+ain6", 3 } },
    { { "ain2", 2 }, { "ain1", 1 } },
    { { "ain6+ain8", 6 }, { "AIN3+AIN7+AIN10", 3 } },
    { { "ain2", 2 }, { "ain1+ain2", 1 } },
  };
  g_autoptr (Rig) rig = rig_new ("chip=%s simulate-norm=pal", chips[__i__]);

  rig_run (rig, 1);
  assert_equals_int (card_pin (rig), 1);
  for (guint i = 0; i < 2; i++) {
    change (rig, "input", inputs[__i__][i].input);
    assert_equals_int (card_pin (rig), inputs[__i__][i].pin);
    rig_run (rig, TIME_TO_LOCK);
    assert_bars (rig);
    assert_status (rig, "norm=pal");
  }
}
GST_END_TEST

static const gchar *const switches[] = {
  "switch-address=0x11",
  "switch-address=0x12 switch-spi-device=spi switch-output=2",
  "switch-select-gpios=A,B,C switch-powerdown-gpio=PDN",
};

GST_START_TEST (switch_input_changes)
{
  g_autoptr (Rig) rig = rig_new ("%s switch-input=5", switches[__i__]);

  rig_run (rig, 1);
  assert_equals_int (card_switch_input (rig), 5);
  change (rig, "switch-input", "7");
  assert_equals_int (card_switch_input (rig), 7);
  change (rig, "switch-input", "0");
  rig_run (rig, 2);
  fail_unless (rig_flag (rig, GAP));
  change (rig, "switch-input", "2");
  assert_equals_int (card_switch_input (rig), 2);
  assert_log (rig, "[ntsc][W Signal lost][none][I Signal recovered][ntsc]");
}
GST_END_TEST

/* Time neither runs back nor leaps. */
static void
run_through_change (Rig *rig)
{
  for (guint i = 0; i < TIME_TO_LOCK; i++) {
    GstClockTime before = GST_BUFFER_PTS (rig->frame);

    rig_run (rig, 1);
    fail_unless (GST_BUFFER_PTS (rig->frame) > before);
    fail_unless (GST_BUFFER_PTS (rig->frame) < before + 130 * GST_MSECOND);
  }
  assert_bars (rig);
  fail_if (rig_flag (rig, CORRUPTED));
}

/* By the property, or by the signal under detection. */
GST_START_TEST (norm_changes)
{
  const gchar *property = __i__ % 2 ? "norm" : "simulate-norm";
  g_autoptr (Rig) rig = rig_new ("chip=%s %s=ntsc", chips[__i__ / 2], property);

  rig_run (rig, 2);
  rig_set (rig, property, "pal");
  run_through_change (rig);
  assert_equals_int (rig->info.height, 576);
  assert_equals_int (rig_word (rig, "wss"), CARD_WSS);
  assert_equals_int (rig_word (rig, "cc1"), NONE);
  assert_log (rig, "[ntsc][none]*[pal]");

  rig_set (rig, property, "pal-m");
  run_through_change (rig);
  assert_equals_int (rig->info.height, 480);
  assert_equals_int (rig_word (rig, "cc1"), card_pair (0, card_number (rig)));
  assert_log (rig, "[none]*[pal-m]");
}
GST_END_TEST

GST_START_TEST (component_turns_progressive)
{
  g_autoptr (Rig) rig = rig_new (
      "chip=ak8858 input=ain1+ain7+ain9 bus-width=24 simulate-norm=pal");

  rig_run (rig, 2);
  rig_set (rig, "simulate-norm", "525p");
  run_through_change (rig);
  assert_equals_int (rig->info.fps_n, 60000);
  assert_status (rig, "norm=(string)525p,interlaced=false");
}
GST_END_TEST

GST_START_TEST (scaled_rate_follows_the_norm)
{
  g_autoptr (Rig) rig = rig_new ("chip=ak8856 size=qvga simulate-norm=ntsc");

  rig_run (rig, 2);
  rig_set (rig, "simulate-norm", "pal");
  run_through_change (rig);
  assert_equals_int (rig->info.fps_n, 25);
  rig_set (rig, "registers", "r,FRMRT=1");
  run_through_change (rig);
  assert_equals_int (rig->info.fps_d, 2);
}
GST_END_TEST

GST_START_TEST (fields_are_applied_last_and_read_back)
{
  g_autoptr (Rig) rig = rig_new (
      "chip=ak8858 contrast=0.5 registers=r,CONT=0x80,sharp=2,ycdelay=-3");

  rig_run (rig, 1);
  assert_bars (rig);
  assert_equals_int (rig_register (rig, "SHARP"), 2);
  assert_equals_int (rig_register (rig, "YCDELAY"), -3);
  assert_equals_int (rig_register (rig, "DEVID"), 0x3A);

  change (rig, "registers", "r,B/W=true");
  assert_bar (rig, YELLOW, 145, 128, 128);
  assert_equals_int (rig_register (rig, "SHARP"), 0);
}
GST_END_TEST

/* The AGC's gain stands in the same register until the AGC is off. */
GST_START_TEST (gain_is_manual_without_agc)
{
  g_autoptr (Rig) rig = rig_new ("norm=pal registers=r,PGA1=0");

  rig_run (rig, 1);
  assert_bars (rig);
  assert_status (rig, "gain=0.0");
  change (rig, "agc", "false");
  assert_bar (rig, WHITE, 16 + 219 * 251.5 / 401.5, 128, 128);
}
GST_END_TEST

GST_START_TEST (refused_change_warns_once_and_capture_goes_on)
{
  g_autoptr (Rig) rig = rig_new ("chip=ak8856 norm=pal simulate-norm=pal");

  rig_run (rig, 1);
  change (rig, "norm", "secam");
  assert_bars (rig);
  change (rig, "saturation", "0");
  assert_bar (rig, YELLOW, 162, 128, 128);
  assert_log (rig, "[pal][W The AK8856 cannot decode secam. It has * pal-60]");

  change (rig, "switch-input", "3");
  assert_log (rig, "[W There is no switch to route*with input]");
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, picture_controls_act_at_once, 0, N_CHIPS);
  tcase_add_test (tcase, color_balance_is_the_same_controls);
  tcase_add_test (tcase, control_source_follows_the_frames_times);
  tcase_add_loop_test (tcase, input_changes, 0, N_CHIPS);
  tcase_add_loop_test (tcase, switch_input_changes, 0, G_N_ELEMENTS (switches));
  tcase_add_loop_test (tcase, norm_changes, 0, 2 * N_CHIPS);
  tcase_add_test (tcase, component_turns_progressive);
  tcase_add_test (tcase, scaled_rate_follows_the_norm);
  tcase_add_test (tcase, fields_are_applied_last_and_read_back);
  tcase_add_test (tcase, gain_is_manual_without_agc);
  tcase_add_test (tcase, refused_change_warns_once_and_capture_goes_on);
}
