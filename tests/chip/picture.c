/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each chip's picture, in every norm, size and bus width, and from each input.
 */

#include "tests/chip/card.h"

static const struct
{
  const gchar *nick;
  gint height, fps_n;
} norms[] = {
  { "ntsc", 480, 30000 },
  { "ntsc-j", 480, 30000 },
  { "ntsc-443", 480, 30000 },
  { "pal-m", 480, 30000 },
  { "pal-60", 480, 30000 },
  { "pal", 576, 25 },
  { "pal-nc", 576, 25 },
  { "secam", 576, 25 },
  { "525p", 480, 60000 },
  { "625p", 576, 50 },
};

#define N_COMPOSITE_NORMS 8

/* From the card's very first frame on, @step frames apart. */
static void
assert_moving_card (Rig *rig, guint step)
{
  for (guint i = 0; i < 4; i++) {
    GstClockTimeDiff time;

    rig_run (rig, 1);
    time = gst_util_uint64_scale (
        i * GST_SECOND, rig->info.fps_d, rig->info.fps_n);
    assert_bars (rig);
    assert_equals_int (card_number (rig), i * step);
    fail_if (rig_flag (rig, CORRUPTED) || rig_flag (rig, GAP));
    fail_unless (
        ABS (time - (gint64) GST_BUFFER_PTS (rig->frame)) < GST_MSECOND);
  }
}

static void
assert_norm (Rig *rig, guint norm)
{
  g_autofree gchar *log = g_strdup_printf ("[%s]", norms[norm].nick);

  assert_moving_card (rig, 1);
  assert_equals_int (rig->info.width, 720);
  assert_equals_int (rig->info.height, norms[norm].height);
  assert_equals_int (rig->info.fps_n, norms[norm].fps_n);
  assert_equals_int (
      GST_VIDEO_INFO_IS_INTERLACED (&rig->info), norm < N_COMPOSITE_NORMS);
  assert_status (rig, "signal=true,vertical-lock=true,monochrome=false");
  assert_log (rig, log);
}

static gboolean
lacks (const gchar *chip, guint norm)
{
  return g_str_equal (chip, "ak8856") &&
      g_str_equal (norms[norm].nick, "secam");
}

GST_START_TEST (every_norm_can_be_set)
{
  for (guint norm = 0; norm < N_COMPOSITE_NORMS; norm++) {
    g_autoptr (Rig) rig = NULL;

    if (lacks (chips[__i__], norm))
      continue;
    rig = rig_new ("chip=%s norm=%s", chips[__i__], norms[norm].nick);
    assert_norm (rig, norm);
  }
}
GST_END_TEST

/* No chip sees setup, so NTSC-J needs NTSC ruled out. */
GST_START_TEST (every_chip_and_norm_is_detected)
{
  for (guint norm = 0; norm < N_COMPOSITE_NORMS; norm++) {
    g_autoptr (Rig) rig = NULL;
    g_autoptr (GstStructure) values = NULL;

    if (lacks (chips[__i__], norm))
      continue;
    rig = rig_new ("simulate-chip=%s simulate-norm=%s %s", chips[__i__],
        norms[norm].nick, norm == 1 ? "norm-candidates=ntsc-j+pal" : "");
    assert_norm (rig, norm);
    g_object_get (rig->element, "register-values", &values, NULL);
    fail_if (
        g_ascii_strcasecmp (gst_structure_get_name (values), chips[__i__]));
  }
}
GST_END_TEST

GST_START_TEST (detection_keeps_to_the_candidates)
{
  g_autoptr (Rig) rig = rig_new (
      "chip=%s simulate-norm=pal-60 norm-candidates=ntsc+pal", chips[__i__]);

  rig_run (rig, TIME_TO_LOCK);
  assert_status (rig, "norm=ntsc,monochrome=true");
  assert_equals_int (card_sample (rig, 1, 0.2, 0.3), 128);
}
GST_END_TEST

GST_START_TEST (component_comes_on_every_bus_width)
{
  static const guint component_norms[] = { 1, 5, 8, 9 };

  for (guint width = 8; width <= 24; width += 8) {
    g_autoptr (Rig) rig = rig_new (
        "chip=ak8858 input=ain2+ain8+ain10 bus-width=%u simulate-norm=%s",
        width, norms[component_norms[__i__]].nick);

    assert_norm (rig, component_norms[__i__]);
    assert_equals_int (GST_VIDEO_INFO_IS_RGB (&rig->info), width == 24);
  }
}
GST_END_TEST

static const gchar *const variants[] = {
  "chip=ak8851 bus-width=16",
  "chip=ak8851 bus-width=16 norm=pal input=ain3+ain6",
  "chip=ak8858 bus-width=24 norm=secam",
  "chip=ak8858 registers=r,SELSRC=2 norm=pal",
  "chip=ak8858 norm=525p",
  "chip=ak8858 norm=525p registers=r,TRSVSEL=0",
  "chip=ak8858 bus-width=24 registers=r,EAVSAV=1",
  "chip=ak8859 registers=r,TRSVSEL=0",
  "chip=ak8859 registers=r,CLKMODE=3",
  "chip=ak8859 registers=r,EAVSAVN=1 norm=pal",
  "chip=ak8856 registers=r,OIF=0 size=qvga",
  "chip=ak8859 i2c-address=0x45 powerdown-gpio=PDN",
  "chip=ak8851 i2c-address=0x8a reset-gpio=RESET powerdown-gpio=PDN",
  "simulate-chip=ak8856 reset-gpio=RESET powerdown-gpio=PDN",
  "chip=ak8858 agc=false acc=false color-killer=false",
};

GST_START_TEST (other_settings_give_the_same_picture)
{
  g_autoptr (Rig) rig = rig_new ("%s", variants[__i__]);

  assert_moving_card (rig, 1);
}
GST_END_TEST

/* The card's bars reach its top row, and its first square the bottom one. The
 * AK8856 sends 525i a line earlier than the others. */
GST_START_TEST (picture_fills_its_first_and_last_rows)
{
  g_autoptr (Rig) rig = rig_new ("chip=%s norm=%s %s", chips[__i__ % N_CHIPS],
      __i__ / N_CHIPS == 1 ? "pal" : "ntsc",
      __i__ / N_CHIPS == 2 ? "registers=r,TRSVSEL=0" : "");

  rig_run (rig, 1);
  for (gint row = 0; row < 2; row++) {
    gdouble y = (row + 0.5) / rig->info.height;

    /* On 625i, WSS takes the first half of the top row. */
    fail_unless (ABS (card_sample (rig, 0, 0.7, y) - 65) <= 2);
    fail_unless (card_sample (rig, 0, 0.05, 1 - y) > 230);
  }
}
GST_END_TEST

static const struct
{
  const gchar *nick;
  gint width, height;
} sizes[] = {
  { "601", 720 },
  { "vga", 640, 480 },
  { "qvga", 320, 240 },
  { "cif", 352, 288 },
  { "qcif", 176, 144 },
  { "rotated-qvga", 240, 180 },
  { "rotated-cif", 288, 216 },
};

GST_START_TEST (scaler_gives_every_size_at_every_rate)
{
  for (guint mode = 0; mode < 6; mode++) {
    guint pal = mode % 2, halvings = mode / 2;
    g_autoptr (Rig) rig =
        rig_new ("chip=ak8856 size=%s norm=%s registers=r,FRMRT=%u",
            sizes[__i__].nick, pal ? "pal" : "ntsc", halvings);

    assert_moving_card (rig, 1 << halvings);
    assert_equals_int (rig->info.width, sizes[__i__].width);
    assert_equals_int (
        rig->info.height, __i__ ? sizes[__i__].height : (pal ? 576 : 480));
    fail_if (gst_util_fraction_compare (rig->info.fps_n, rig->info.fps_d,
        pal ? 25 : 30000, (pal ? 1 : 1001) << halvings));
  }
}
GST_END_TEST

/* The source times its bytes by their number, so that has to be the clock's. */
GST_START_TEST (scaler_sends_a_byte_for_each_clock)
{
  static const gdouble megahertz[][2] = { { 27, 27 }, { 24.5454, 24.5454 },
    { 12.2727, 12.2727 }, { 27, 13.5 }, { 13.5, 13.5 }, { 12.2727, 12.2727 },
    { 12.2727, 12.2727 } };

  for (guint pal = 0; pal < 2; pal++) {
    g_autofree gchar *source =
        g_strdup_printf ("akdecsrc simulate=true chip=ak8856 size=%s norm=%s",
            sizes[__i__].nick, pal ? "pal" : "ntsc");
    GstHarness *harness = gst_harness_new_parse (source);
    GstBuffer *buffer;

    gst_harness_play (harness);
    gst_harness_crank_single_clock_wait (harness);
    buffer = gst_harness_pull (harness);
    fail_unless (ABS (1e3 * gst_buffer_get_size (buffer) / buffer->duration -
                     megahertz[__i__][pal]) < 0.02);
    gst_buffer_unref (buffer);
    gst_harness_teardown (harness);
  }
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, every_norm_can_be_set, 0, N_CHIPS);
  tcase_add_loop_test (tcase, every_chip_and_norm_is_detected, 0, N_CHIPS);
  tcase_add_loop_test (tcase, detection_keeps_to_the_candidates, 0, N_CHIPS);
  tcase_add_loop_test (tcase, component_comes_on_every_bus_width, 0, 4);
  tcase_add_loop_test (
      tcase, other_settings_give_the_same_picture, 0, G_N_ELEMENTS (variants));
  tcase_add_loop_test (
      tcase, picture_fills_its_first_and_last_rows, 0, 3 * N_CHIPS);
  tcase_add_loop_test (
      tcase, scaler_gives_every_size_at_every_rate, 0, G_N_ELEMENTS (sizes));
  tcase_add_loop_test (
      tcase, scaler_sends_a_byte_for_each_clock, 0, G_N_ELEMENTS (sizes));
}
