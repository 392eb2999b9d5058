/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes the input files. */

#include "tests/elements/recordings.h"

#include "tests/support/check.h"

static void
record_board (const gchar *chain, const gchar *path)
{
  g_autofree gchar *description =
      g_strdup_printf ("akdecsrc simulate=true norm=ntsc num-buffers=%d "
                       "! %s ! filesink location=\"%s\"",
          RECORDED_FRAMES, chain, path);
  g_autoptr (GstElement) pipeline = gst_parse_launch (description, NULL);
  g_autoptr (GstMessage) end = NULL;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  end = gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
      GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  assert_equals_int (GST_MESSAGE_TYPE (end), GST_MESSAGE_EOS);
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

void
record_capture (const gchar *path)
{
  record_board ("video/x-bt656", path);
}

void
record_tape (const gchar *path)
{
  record_board ("bt656parse region=active ! video/x-raw,format=UYVY", path);
}

/* hacktv never ends, so head cuts it short. */
void
record_hacktv (const gchar *path, gsize width)
{
  g_autofree gchar *script = g_strdup_printf (
      "hacktv -m ntsc -s %.0f -t int16 -o - test:colourbars 2>/dev/null "
      "| head -c %zu >\"$0\" && test -s \"$0\"",
      (gdouble) width * 4.5e6 / 286,
      sizeof (gint16) * width * 525 * RECORDED_FRAMES);
  const gchar *argv[] = { "/bin/sh", "-c", script, path, NULL };
  gint status = -1;

  g_spawn_sync (
      NULL, (gchar **) argv, NULL, 0, NULL, NULL, NULL, NULL, &status, NULL);
  fail_if (status, "hacktv gave no signal; is it installed?");
}
