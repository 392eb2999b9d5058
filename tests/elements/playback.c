/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a pipeline, fails on its errors, and accounts for what it leaves. */

#include "tests/elements/playback.h"

#include <glib/gstdio.h>

/* Tracers are chosen before main() initializes GStreamer. The filter leaves
 * out the registry, which lives on. */
__attribute__ ((constructor)) static void
choose_tracer (void)
{
  g_setenv ("GST_TRACERS",
      "leaks(filters=\"GstBuffer,GstBufferPool,GstCaps,GstElement,GstEvent,"
      "GstMemory,GstMessage,GstPad,GstQuery,GstTask\")",
      TRUE);
}

/* Files and devices only: umockdev opens its sockets when it gets round to it.
 */
static guint
count_descriptors (void)
{
  g_autoptr (GDir) dir = g_dir_open ("/proc/self/fd", 0, NULL);
  const gchar *name;
  guint n = 0;

  while ((name = g_dir_read_name (dir))) {
    g_autofree gchar *link = g_build_filename ("/proc/self/fd", name, NULL);
    g_autofree gchar *target = g_file_read_link (link, NULL);

    n += target && g_path_is_absolute (target);
  }
  return n;
}

static void
assert_no_live_objects (void)
{
  g_autolist (GstObject) tracers = gst_tracing_get_active_tracers ();
  g_autoptr (GstStructure) report = NULL;

  fail_unless (tracers, "GStreamer was built without its leaks tracer");
  /* A task's thread lets go of it a moment after it has been joined. */
  gst_task_cleanup_all ();
  g_signal_emit_by_name (tracers->data, "get-live-objects", &report);
  if (gst_value_list_get_size (
          gst_structure_get_value (report, "live-objects-list")))
    fail ("leaked: %.900s", gst_structure_to_string (report));
}

/* GStreamer turns an event that a stopping element refuses into a flow error
 * upstream, whatever the element. */
static void
fail_on_error (GstBus *bus, GstMessage *message, Playback *playback)
{
  g_autoptr (GError) error = NULL;
  g_autofree gchar *debug = NULL;

  gst_message_parse_error (message, &error, &debug);
  fail_unless (g_atomic_int_get (&playback->stopping) &&
          g_error_matches (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FAILED),
      "%s (%s)", error->message, debug);
}

static GstElement *
launch (Playback *playback, const gchar *description)
{
  g_autoptr (GError) error = NULL;
  GstElement *pipeline = gst_parse_launch (description, &error);

  fail_if (error, "%s", error ? error->message : "");
  gst_bus_enable_sync_message_emission (GST_ELEMENT_BUS (pipeline));
  g_signal_connect (GST_ELEMENT_BUS (pipeline), "sync-message::error",
      G_CALLBACK (fail_on_error), playback);
  return pipeline;
}

static void
count_frame (
    GstElement *sink, GstBuffer *buffer, GstPad *pad, Playback *playback)
{
  g_atomic_int_inc (&playback->frames);
}

Playback *
playback_new (const gchar *chain, Recorder record)
{
  g_autofree gchar *description = g_strconcat (chain,
      " ! queue max-size-buffers=2 ! fakesink name=sink signal-handoffs=true",
      NULL);
  Playback *playback = g_new0 (Playback, 1);

  playback->descriptors = count_descriptors ();
  playback->pipeline = launch (playback, description);
  playback->source =
      gst_bin_get_by_name (GST_BIN (playback->pipeline), "source");
  playback->tested =
      gst_bin_get_by_name (GST_BIN (playback->pipeline), "tested");
  playback->sink = gst_bin_get_by_name (GST_BIN (playback->pipeline), "sink");
  if (!playback->source)
    playback->source = gst_object_ref (playback->tested);
  g_signal_connect (
      playback->sink, "handoff", G_CALLBACK (count_frame), playback);
  if (record) {
    g_close (g_file_open_tmp ("akdec-XXXXXX", &playback->path, NULL), NULL);
    record (playback->path);
    g_object_set (playback->source, "location", playback->path, NULL);
  }
  return playback;
}

void
playback_free (Playback *playback)
{
  playback_set_state (playback, GST_STATE_NULL);
  gst_object_unref (playback->source);
  gst_object_unref (playback->tested);
  gst_object_unref (playback->sink);
  gst_object_unref (playback->pipeline);
  if (playback->path)
    g_unlink (playback->path);

  assert_no_live_objects ();
  assert_equals_int (count_descriptors (), playback->descriptors);
  g_free (playback->path);
  g_free (playback);
}

void
playback_set_state (Playback *playback, GstState state)
{
  g_atomic_int_set (&playback->stopping, state < GST_STATE_PAUSED);
  fail_if (gst_element_set_state (playback->pipeline, state) ==
      GST_STATE_CHANGE_FAILURE);
}

/* A failure shows here before its error does, which says more. */
void
playback_wait_for_state (Playback *playback)
{
  GstStateChangeReturn result = gst_element_get_state (
      playback->pipeline, NULL, NULL, GST_CLOCK_TIME_NONE);

  if (result == GST_STATE_CHANGE_FAILURE)
    g_usleep (G_USEC_PER_SEC);
  assert_equals_int (result, GST_STATE_CHANGE_SUCCESS);
}

static gboolean
has_ended (Playback *playback)
{
  g_autoptr (GstMessage) end = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (playback->pipeline), GST_MSECOND, GST_MESSAGE_EOS);

  playback->ended |= end != NULL;
  return playback->ended;
}

void
playback_watch (Playback *playback, gint n)
{
  gint target = g_atomic_int_get (&playback->frames) + n;

  while (g_atomic_int_get (&playback->frames) < target && !has_ended (playback))
    continue;
}

void
playback_play (Playback *playback, gint n)
{
  gint target = g_atomic_int_get (&playback->frames) + n;

  while (g_atomic_int_get (&playback->frames) < target) {
    if (playback->ended)
      playback_set_state (playback, GST_STATE_READY);
    playback->ended = FALSE;
    playback_set_state (playback, GST_STATE_PLAYING);
    playback_watch (playback, 1);
  }
}

GstClockTime
playback_get_paused_time (Playback *playback)
{
  g_autoptr (GstSample) sample = NULL;

  playback_wait_for_state (playback);
  g_object_get (playback->sink, "last-sample", &sample, NULL);
  fail_unless (sample);
  return GST_BUFFER_PTS (gst_sample_get_buffer (sample));
}
