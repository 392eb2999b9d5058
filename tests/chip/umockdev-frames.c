/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whole pipelines, with data registers filled as the datasheets say. */

#include "tests/chip/umockdev-rig.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define CAMERA \
  "videotestsrc is-live=true pattern=red ! " \
  "video/x-raw,format=UYVY,width=720,colorimetry=bt601,%s"
#define RED_UYVY "\x5A\x51\xF0\x51"

/* Captions 94 2C and 15 AD. VBID1, VBID7 and VBID14 are set. WSS is 16:9, with
 * bits 8 and 13 set. */
#define WORDS_525 "cc1=(uint)0x2C94,cc2=(uint)0xAD15,vbid=(uint)0x2041"
#define WORDS_625 "wss=(uint)0x2107"

static const struct
{
  Chip chip;
  const gchar *norm, *registers, *words;
} data[] = {
  { AK8851, "ntsc", "17=07 1A=94 1B=2C 1E=15 1F=AD 20=20 21=81", WORDS_525 },
  { AK8856, "ntsc", "10=E0 12=94 13=2C 14=15 15=AD 16=20 17=81", WORDS_525 },
  { AK8858, "ntsc", "23=07 26=94 27=2C 2A=15 2B=AD 2C=20 2D=81", WORDS_525 },
  { AK8859, "ntsc", "16=07 19=94 1A=2C 1D=15 1E=AD 1F=20 20=81", WORDS_525 },
  { AK8851, "pal", "17=08 1C=07 1D=21", WORDS_625 },
  { AK8856, "pal", "10=80 16=21 17=07", WORDS_625 },
  { AK8858, "pal", "23=08 28=07 29=21", WORDS_625 },
  { AK8859, "pal", "16=08 1B=07 1C=21", WORDS_625 },
};

static const gchar *
geometry_of (guint index)
{
  return g_str_equal (data[index].norm, "pal")
      ? "height=576,framerate=25/1"
      : "height=480,framerate=30000/1001";
}

/* The picture must be whole too, which a frame after a stall need not be. */
static gboolean
frame_has (GstBuffer *frame, const GstStructure *words)
{
  GstCustomMeta *meta = gst_buffer_get_custom_meta (frame, "AkVbiMeta");

  return meta && rig_has_fields (gst_custom_meta_get_structure (meta), words) &&
      !gst_buffer_memcmp (frame, gst_buffer_get_size (frame) / 2, RED_UYVY, 4);
}

static void
await_words (const gchar *chain, const gchar *fields)
{
  g_autofree gchar *text = g_strconcat ("words,", fields, NULL);
  g_autofree gchar *description = g_strconcat (chain,
      " ! vbiextract ! video/x-raw,format=UYVY ! "
      "appsink name=sink max-buffers=1 sync=false",
      NULL);
  g_autoptr (GstStructure) words = gst_structure_new_from_string (text);
  g_autoptr (GstElement) capture = gst_parse_launch (description, NULL);
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (capture), "sink");
  gboolean found = FALSE;
  gint64 deadline = 0;

  fail_unless (gst_element_set_state (capture, GST_STATE_PLAYING));
  while (!found && rig_wait (&deadline)) {
    g_autoptr (GstSample) sample = NULL;

    g_signal_emit_by_name (sink, "try-pull-sample", GST_SECOND, &sample);
    found = sample && frame_has (gst_sample_get_buffer (sample), words);
  }
  gst_element_set_state (capture, GST_STATE_NULL);
  fail_unless (found, "no red frame had %s", fields);
}

GST_START_TEST (akdeccontrol_adds_the_words_to_the_frames)
{
  g_autofree gchar *chain =
      g_strdup_printf (CAMERA " ! akdeccontrol i2c-device=" MOCK_I2C " norm=%s",
          geometry_of (__i__), data[__i__].norm);

  rig_fit (data[__i__].chip);
  rig_poke (data[__i__].registers);
  await_words (chain, data[__i__].words);
}
GST_END_TEST

/* The port is a FIFO, whose VBI is blank. Holding both its ends lets akdecsrc
 * and the writer open and close it in any order. */
GST_START_TEST (akdecsrc_carries_the_words_through_the_parser)
{
  g_autofree gchar *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree gchar *port = g_build_filename (folder, "port", NULL);
  g_autofree gchar *chain = NULL;
  gint fd;

  fail_if (mkfifo (port, 0600));
  fd = open (port, O_RDWR | O_NONBLOCK);
  chain = g_strdup_printf (CAMERA " ! bt656enc ! fdsink fd=%d async=false "
                                  "akdecsrc device=%s i2c-device=" MOCK_I2C
                                  " norm=%s ! bt656parse",
      geometry_of (__i__), fd, port, data[__i__].norm);
  rig_fit (data[__i__].chip);
  rig_poke (data[__i__].registers);
  await_words (chain, data[__i__].words);
  fail_if (close (fd) || unlink (port) || rmdir (folder));
}
GST_END_TEST

GST_START_TEST (missing_port_is_named_and_the_chip_left_off)
{
  rig_fit (AK8859);
  fail_if (rig_start ("norm=ntsc-j device=/dev/no-port"));
  rig_await_message (GST_MESSAGE_ERROR, "*/dev/no-port does not exist*");
  rig_stop ();
  rig_await_registers ("00=03");
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, mock_set_up, mock_tear_down);
  tcase_add_loop_test (
      tcase, akdeccontrol_adds_the_words_to_the_frames, 0, G_N_ELEMENTS (data));
  tcase_add_loop_test (tcase, akdecsrc_carries_the_words_through_the_parser, 0,
      G_N_ELEMENTS (data));
  tcase_add_test (tcase, missing_port_is_named_and_the_chip_left_off);
}
