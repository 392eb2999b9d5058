/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* akdec-report: runs a board for a few seconds, and prints what a maintainer
 * needs to know about it. It prints all that it can, whatever fails. */

#include "tools/report/assumptions.h"
#include "tools/report/codes.h"

#include <stdlib.h>
#include <sys/utsname.h>

#define MEASURING_TIME (2 * GST_SECOND)
#define LINE_WIDTH 78

static const gchar usage[] =
    "Usage: akdec-report URI\n"
    "Prints a bring-up report on the board that URI names:\n"
    "  akdec-report 'akdec:///dev/xillybus_video?i2c-device=/dev/i2c-1'\n"
    "  akdec-report 'akdec:///dev/video0?i2c-device=/dev/i2c-1'\n"
    "  akdec-report 'akdec://?simulate=true'\n";

static void
print_system (GstPlugin *plugin, const gchar *uri)
{
  g_autofree gchar *gstreamer = gst_version_string ();
  struct utsname system;

  g_print (
      "System\n  akdec %s, %s", gst_plugin_get_version (plugin), gstreamer);
  if (uname (&system) == 0)
    g_print (", %s %s on %s", system.sysname, system.release, system.machine);
  g_print ("\n  %s\n", uri);
}

/* Prints NAME=VALUE for each field, on as many lines as it takes. */
static void
print_fields (const GstStructure *structure)
{
  gsize column = 0;

  for (gint i = 0; i < gst_structure_n_fields (structure); i++) {
    const gchar *name = gst_structure_nth_field_name (structure, i);
    const GValue *value = gst_structure_get_value (structure, name);
    g_autofree gchar *text = G_VALUE_HOLDS_DOUBLE (value)
        ? g_strdup_printf ("%.2f", g_value_get_double (value))
        : gst_value_serialize (value);
    gsize width = strlen (name) + strlen (text) + 2;

    if (column && column + width > LINE_WIDTH) {
      g_print ("\n");
      column = 0;
    }
    g_print ("%s %s=%s", column ? "" : " ", name, text);
    column += width;
  }
  g_print ("\n");
}

static void
print_chip (Board *board)
{
  g_autoptr (GstStructure) registers = board_get_registers (board);
  g_autoptr (GstStructure) status = board_get_status (board);

  g_print ("\nChip\n  %s\n",
      registers ? gst_structure_get_name (registers) : "None is running");
  if (!registers)
    return;
  g_print ("\nRegisters\n");
  print_fields (registers);
  g_print ("\nStatus\n");
  print_fields (status);
}

/* How many of @amount came in a second, from the first buffer to the last. */
static gdouble
rate (const Traffic *traffic, gdouble amount)
{
  gint64 time = traffic->last_arrival - traffic->first_arrival;

  return time > 0 ? amount * G_USEC_PER_SEC / time : 0;
}

static void
print_byte_port (Board *board, const Counts *counts)
{
  g_autofree gchar *width = board_get (board, "bus-width");
  g_autofree gchar *overruns = board_get (board, "overruns");
  g_autoptr (GBytes) sample = board_get_sample (board);

  g_print ("  Rate:           %.2f MB/s on %s bits, with %s overruns\n",
      rate (&counts->port, counts->port.bytes) / 1e6, width, overruns);
  print_timing_codes (sample, g_ascii_strtoull (width, NULL, 10) / 8);
}

static void
print_port (Board *board, const Counts *counts)
{
  g_print ("\nPort\n");
  if (!counts->port.buffers)
    g_print ("  Nothing came\n");
  else if (board->parser)
    print_byte_port (board, counts);
  else
    g_print ("  %.2f buffers/s from V4L2, which keeps the timing codes to "
             "itself\n",
        rate (&counts->port, counts->port.buffers - 1));
}

static void
print_frames (Board *board, const Counts *counts)
{
  g_autoptr (GstCaps) caps = board_get_frame_caps (board);
  g_autoptr (GstStructure) stats = NULL;

  g_print ("\nFrames\n");
  if (!counts->frames.buffers || !caps) {
    g_print ("  None\n");
    return;
  }
  g_print ("  %u at %.2f/s; %u damaged, %u with captions, %u with WSS, %u with "
           "VBID\n",
      counts->frames.buffers,
      rate (&counts->frames, counts->frames.buffers - 1),
      counts->damaged_frames, counts->caption_frames, counts->wss_frames,
      counts->vbid_frames);
  print_fields (gst_caps_get_structure (caps, 0));
  if (board->parser)
    g_object_get (board->parser, "stats", &stats, NULL);
  if (stats)
    print_fields (stats);
}

/* Returns whether the board gave frames, and no error. */
static gboolean
print_report (Board *board)
{
  gboolean works;
  Counts counts;

  board_run (board, MEASURING_TIME);
  counts = board_get_counts (board);
  works = counts.frames.buffers && !board->failed;
  print_chip (board);
  print_port (board, &counts);
  print_frames (board, &counts);
  g_print ("\nMessages\n%s",
      board->messages->len ? board->messages->str : "  None\n");
  g_print ("\nUnconfirmed on silicon\n");
  print_assumptions (board);
  return works;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GstPlugin) plugin = NULL;
  g_autoptr (Board) board = NULL;

  gst_init (&argc, &argv);
  if (argc == 2 && g_str_equal (argv[1], "--help")) {
    g_print ("%s", usage);
    return EXIT_SUCCESS;
  }
  if (argc != 2 || !g_str_has_prefix (argv[1], "akdec:")) {
    g_printerr ("%s", usage);
    return 2;
  }
  plugin = gst_registry_find_plugin (gst_registry_get (), "akdec");
  if (!plugin) {
    g_printerr ("GStreamer does not find the akdec plugin. Install it, or add "
                "its folder to GST_PLUGIN_PATH\n");
    return EXIT_FAILURE;
  }
  board = board_new (argv[1], &error);
  if (!board) {
    g_printerr ("%s\n", error->message);
    return 2;
  }
  print_system (plugin, argv[1]);
  return print_report (board) ? EXIT_SUCCESS : EXIT_FAILURE;
}
