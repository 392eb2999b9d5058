/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The simulated chips decode signals from hacktv, an independent encoder. */

#include "tests/chip/card.h"

#include <glib/gstdio.h>

/* 16:9 anamorphic, in WSS's lowest four bits. */
#define WIDE 0x7

static gchar *path;

/* @n_frames of 625 lines' worth, at 13.5 MS/s. */
static void
record (const gchar *options, guint n_frames)
{
  g_autofree gchar *script = NULL;
  gint status;

  close (g_file_open_tmp ("akdec-XXXXXX", &path, NULL));
  script = g_strdup_printf ("sh -c 'hacktv %s -s 13500000 -t int16 -o - "
                            "test:colourbars 2>&- | head -c %u >\"$0\"' '%s'",
      options, n_frames * 540000 * 2, path);
  fail_unless (g_spawn_command_line_sync (script, NULL, NULL, &status, NULL));
  assert_equals_int (status, 0);
}

static void
tear_down (void)
{
  g_unlink (path);
  g_free (path);
}

/* hacktv's yellow is at 75 %. One sample of SECAM may be a few codes off. */
static void
assert_yellow (Rig *rig, gint y, gint cb, gint cr)
{
  const gint wanted[] = { y, cb, cr };

  for (guint i = 0; i < 3; i++) {
    gint found = card_sample (rig, i, 1.5 / N_BARS, 0.3);

    fail_unless (ABS (found - wanted[i]) <= 8, "%d, not %d", found, wanted[i]);
  }
}

static const struct
{
  const gchar *chip, *mode, *status;
} signals[] = {
  { "ak8851", "-m secam", "norm=secam" },
  { "ak8856", "-m pal", "norm=pal" },
  { "ak8856", "-m ntsc", "norm=ntsc" },
  { "ak8858", "-m ntsc --acp", "norm=ntsc,macrovision-agc=true" },
  { "ak8859", "-m pal", "norm=pal,macrovision-agc=false,interlaced=true" },
};

GST_START_TEST (norm_is_found_and_the_file_played_once)
{
  g_autoptr (Rig) rig = NULL;
  guint n_frames = 0;

  record (signals[__i__].mode, 10);
  rig = rig_new ("chip=%s simulate-signal=\"%s\"", signals[__i__].chip, path);
  for (; rig_next (rig); n_frames++) {
    fail_if (rig_flag (rig, CORRUPTED) || rig_flag (rig, GAP));
    assert_yellow (rig, 162, 44, 142);
  }
  assert_status (rig, signals[__i__].status);
  assert_status (rig, "signal=true,monochrome=false");
  fail_unless (n_frames >= 9 && n_frames <= 12);
}
GST_END_TEST

GST_START_TEST (wss_comes_through_the_registers)
{
  g_autoptr (Rig) rig = NULL;

  record ("-m pal --wss 16:9", 6);
  rig = rig_new ("%s simulate-signal=\"%s\"",
      __i__ ? "chip=ak8856" : "chip=ak8859 registers=r,VBIDEC=0", path);
  rig_run (rig, 4);
  fail_if (rig_word (rig, "wss") == NONE);
  assert_equals_int (rig_word (rig, "wss") & 0xF, WIDE);
  assert_equals_int (rig->info.par_n, 16);
}
GST_END_TEST

/* The most that a sample differs from the next at the edge of two bars. */
static gint
steepest_edge (Rig *rig)
{
  gint steepest = 0;

  for (guint x = 70; x < 120; x++)
    steepest = MAX (steepest,
        card_sample (rig, 0, (x + 0.5) / 720, 0.3) -
            card_sample (rig, 0, (x + 1.5) / 720, 0.3));
  return steepest;
}

GST_START_TEST (registers_steer_the_decoding)
{
  g_autoptr (Rig) rig = NULL;
  gint edge;

  record ("-m pal", 20);
  rig = rig_new ("chip=ak8858 simulate-signal=\"%s\"", path);
  rig_run (rig, 2);
  edge = steepest_edge (rig);
  rig_set (rig, "registers", "r,LUMFIL=1");
  rig_set (rig, "saturation", "0.5");
  rig_run (rig, 6);
  assert_yellow (rig, 162, 86, 135);
  fail_unless (steepest_edge (rig) < edge * 0.9);

  rig_set (rig, "norm", "pal-nc");
  rig_run (rig, 9);
  assert_status (rig, "monochrome=true");
}
GST_END_TEST

GST_START_TEST (wrong_number_of_lines_gives_no_lock)
{
  g_autoptr (Rig) rig = NULL;

  record ("-m pal", 6);
  rig = rig_new ("norm=ntsc simulate-signal=\"%s\"", path);
  rig_run (rig, 2);
  assert_log (rig, "*[W The AK8859 has a signal, but cannot lock*");
}
GST_END_TEST

GST_START_TEST (file_without_video_is_an_error)
{
  g_autoptr (Rig) rig = NULL;

  record ("-m pal", 0);
  rig = rig_new ("simulate-signal=\"%s\"", path);
  fail_if (rig_next (rig));
  assert_log (rig, "*[E No video in *simulate-sample-format*");
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, NULL, tear_down);
  tcase_add_loop_test (
      tcase, norm_is_found_and_the_file_played_once, 0, G_N_ELEMENTS (signals));
  tcase_add_loop_test (tcase, wss_comes_through_the_registers, 0, 2);
  tcase_add_test (tcase, registers_steer_the_decoding);
  tcase_add_test (tcase, wrong_number_of_lines_gives_no_lock);
  tcase_add_test (tcase, file_without_video_is_an_error);
}
