/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Prints a decoder's signal, captions and WSS, and switches its input.
 *
 * The arguments are properties of akdecsrc:
 *
 *     monitor i2c-device=/dev/i2c-1 device=/dev/port0
 *     monitor simulate=true switch-address=0x10
 *
 * Type the decoder's pins (ain2), or the number of an AK4254 input (0 is off).
 * Ctrl-D quits. */

#include <gst/gst.h>

static GMainLoop *loop;
static gboolean failed;

/* CEA-608 at its simplest: a control code ends a run of text. */
static void
show_captions (guint pair)
{
  static gchar text[33];
  const gchar more[] = { (gchar) (pair & 0x7F), (gchar) (pair >> 8 & 0x7F), 0 };

  if (more[0] >= ' ') {
    g_strlcat (text, more, sizeof text);
  } else if (more[0] && text[0]) {
    g_print ("caption: %s\n", text);
    text[0] = '\0';
  }
}

static void
show_wss (guint word, const gchar *aspect_ratio)
{
  static guint shown;

  if (word != shown)
    g_print ("wss: 0x%04x, %s\n", word, aspect_ratio);
  shown = word;
}

/* Runs in the streaming thread. */
static GstFlowReturn
on_frame (GstElement *sink)
{
  g_autoptr (GstSample) sample = NULL;
  GstCustomMeta *meta = NULL;
  const GstStructure *words;
  guint word;

  g_signal_emit_by_name (sink, "pull-sample", &sample);
  if (sample)
    meta = gst_buffer_get_custom_meta (
        gst_sample_get_buffer (sample), "AkVbiMeta");
  if (!meta)
    return GST_FLOW_OK;

  words = gst_custom_meta_get_structure (meta);
  if (gst_structure_get_uint (words, "cc1", &word))
    show_captions (word);
  if (gst_structure_get_uint (words, "wss", &word))
    show_wss (word, gst_structure_get_string (words, "aspect-ratio"));
  return GST_FLOW_OK;
}

static gboolean
on_message (GstBus *bus, GstMessage *message, gpointer data)
{
  g_autoptr (GError) error = NULL;

  if (gst_message_has_name (message, "status")) {
    const GstStructure *status = gst_message_get_structure (message);
    gboolean signal = FALSE;

    gst_structure_get_boolean (status, "signal", &signal);
    g_print ("signal: %s\n",
        signal ? gst_structure_get_string (status, "norm") : "none");
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
    gst_message_parse_warning (message, &error, NULL);
    g_printerr ("warning: %s\n", error->message);
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
    gst_message_parse_error (message, &error, NULL);
    g_printerr ("error: %s\n", error->message);
    failed = TRUE;
  }
  if (failed || GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS)
    g_main_loop_quit (loop);
  return G_SOURCE_CONTINUE;
}

static gboolean
on_typing (GIOChannel *keyboard, GIOCondition condition, gpointer decoder)
{
  g_autofree gchar *line = NULL;
  guint64 number;

  if (g_io_channel_read_line (keyboard, &line, NULL, NULL, NULL) !=
      G_IO_STATUS_NORMAL)
    g_main_loop_quit (loop);
  else if (g_ascii_string_to_unsigned (
               g_strstrip (line), 10, 0, 7, &number, NULL))
    g_object_set (decoder, "switch-input", (guint) number, NULL);
  else
    g_object_set (decoder, "input", line, NULL);
  return G_SOURCE_CONTINUE;
}

static void
run (GstElement *pipeline)
{
  g_autoptr (GstElement) decoder =
      gst_bin_get_by_name (GST_BIN (pipeline), "decoder");
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  g_autoptr (GIOChannel) keyboard = g_io_channel_unix_new (0);

  g_signal_connect (sink, "new-sample", G_CALLBACK (on_frame), NULL);
  gst_bus_add_watch (bus, on_message, NULL);
  /* At a low priority, so that an error is reported before quitting. */
  g_io_add_watch_full (
      keyboard, G_PRIORITY_LOW, G_IO_IN | G_IO_HUP, on_typing, decoder, NULL);

  loop = g_main_loop_new (NULL, FALSE);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  g_main_loop_run (loop);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  g_main_loop_unref (loop);
}

int
main (int argc, char **argv)
{
  g_autofree gchar *properties = NULL, *description = NULL;
  g_autoptr (GstElement) pipeline = NULL;
  g_autoptr (GError) error = NULL;

  gst_init (&argc, &argv);
  properties = g_strjoinv (" ", argv + 1);
  description =
      g_strdup_printf ("akdecsrc name=decoder %s ! bt656parse "
                       "! vbiextract ! appsink name=sink emit-signals=true",
          properties);
  pipeline = gst_parse_launch_full (
      description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &error);
  if (error) {
    g_printerr ("error: %s\n", error->message);
    return 1;
  }
  run (pipeline);
  return failed;
}
