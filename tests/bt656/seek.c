/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse on files: type finding, duration and seeking. */

#include "tests/bt656/run.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define N_FRAMES 60

typedef struct
{
  gchar *path;
  GstElement *pipeline, *sink;
} Player;

static Player *
player_new (const GByteArray *bytes, const gchar *middle)
{
  Player *player = g_new0 (Player, 1);
  g_autofree gchar *description = NULL;

  close (g_file_open_tmp ("akdec-XXXXXX", &player->path, NULL));
  fail_unless (
      g_file_set_contents_full (player->path, (const gchar *) bytes->data,
          bytes->len, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  description = g_strdup_printf ("filesrc location=%s blocksize=100000 ! %s ! "
                                 "appsink name=sink sync=false max-buffers=1",
      player->path, middle);
  player->pipeline = gst_object_ref_sink (gst_parse_launch (description, NULL));
  player->sink = gst_bin_get_by_name (GST_BIN (player->pipeline), "sink");
  return player;
}

static void
player_free (Player *player)
{
  gst_element_set_state (player->pipeline, GST_STATE_NULL);
  gst_object_unref (player->sink);
  gst_object_unref (player->pipeline);
  g_unlink (player->path);
  g_free (player->path);
  g_free (player);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Player, player_free)

static void
player_start (const Player *player, GstState state)
{
  gst_element_set_state (player->pipeline, state);
  assert_equals_int (
      gst_element_get_state (player->pipeline, NULL, NULL, GST_CLOCK_TIME_NONE),
      GST_STATE_CHANGE_SUCCESS);
}

/* Waits for a message of one of @types, or an error. */
static GstMessageType
await (const Player *player, GstMessageType types)
{
  g_autoptr (GstMessage) message =
      gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (player->pipeline),
          GST_CLOCK_TIME_NONE, types | GST_MESSAGE_ERROR);

  return GST_MESSAGE_TYPE (message);
}

static GstSample *
pull (const Player *player, const gchar *signal)
{
  GstSample *sample = NULL;

  g_signal_emit_by_name (player->sink, signal, &sample);
  return sample;
}

static void
check_sample (
    GstSample *taken, const Spec *spec, guint frame, GstClockTime time)
{
  g_autoptr (GstSample) sample = taken;

  fail_unless (sample != NULL);
  assert_equals_uint64 (GST_BUFFER_PTS (gst_sample_get_buffer (sample)), time);
  assert_equals_int (count_wrong_rows (sample, spec, frame), 0);
}

/* Seeks to within the frame at @time, and expects picture @frame there. */
static void
check_seek (const Player *player, const Spec *spec, GstSeekFlags flags,
    guint frame, GstClockTime time)
{
  fail_unless (gst_element_seek_simple (player->pipeline, GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH | flags, time + frame % 3 * 5 * GST_MSECOND));
  player_start (player, GST_STATE_PAUSED);
  check_sample (pull (player, "pull-preroll"), spec, frame, time);
}

static GstClockTime
duration_of (const Player *player)
{
  gint64 duration = -1;

  fail_unless (gst_element_query_duration (
      player->pipeline, GST_FORMAT_TIME, &duration));
  return duration;
}

static const gchar *const chains[] = { "bt656parse", "queue ! bt656parse",
  "decodebin", "queue ! decodebin", "video/x-bt656 ! bt656parse",
  "identity ! decodebin" };
static const guint targets[] = { 50, 3, N_FRAMES - 1, 0, 31, 30 };

GST_START_TEST (test_duration_and_seeks)
{
  Spec spec = { __i__ % 2 ? R_525I : R_625I, __i__ == 2 ? F_16_YC : F_8 };
  g_autoptr (Stream) stream = stream_new (spec, N_FRAMES);
  g_autoptr (Player) player = NULL;

  replace_bytes (stream->bytes, 0, 0, NULL, 12345);
  player = player_new (stream->bytes, chains[__i__]);
  player_start (player, GST_STATE_PAUSED);
  assert_equals_uint64 (duration_of (player), frame_time (&spec, N_FRAMES));
  for (guint i = 0; i < G_N_ELEMENTS (targets); i++)
    check_seek (player, &spec, i % 2 ? GST_SEEK_FLAG_ACCURATE : 0, targets[i],
        frame_time (&spec, targets[i]));
}
GST_END_TEST;

/* Every frame has lost some blanking, so that bytes no longer count frames. */
GST_START_TEST (test_accurate_seek_in_irregular_file)
{
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, N_FRAMES);
  g_autoptr (Player) player = NULL;

  for (guint frame = 45; frame > 4; frame--)
    replace_bytes (
        stream->bytes, stream_eav (stream, frame, 2), 17 * 1728, NULL, 0);
  player = player_new (stream->bytes, chains[__i__]);
  player_start (player, GST_STATE_PAUSED);
  for (guint i = 0; i < G_N_ELEMENTS (targets); i++)
    check_seek (player, &spec, GST_SEEK_FLAG_ACCURATE, targets[i],
        frame_time (&spec, targets[i]));
}
GST_END_TEST;

/* The file is sparse: four frames, a hole, and four frames more. */
GST_START_TEST (test_beyond_4_gib)
{
  const guint resume = 5000;
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 4);
  g_autoptr (Player) player = player_new (stream->bytes, chains[__i__]);
  FILE *file = fopen (player->path, "r+b");

  fail_if (fseeko (file, (off_t) resume * 1080000, SEEK_SET));
  assert_equals_int (
      fwrite (stream->bytes->data, stream->bytes->len, 1, file), 1);
  fail_if (fclose (file));
  player_start (player, GST_STATE_PAUSED);
  assert_equals_uint64 (duration_of (player), frame_time (&spec, resume + 4));
  check_seek (player, &spec, 0, 2, frame_time (&spec, resume + 2));
}
GST_END_TEST;

GST_START_TEST (test_stop_position_and_segment_seek)
{
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 10);
  g_autoptr (Player) player = player_new (stream->bytes, chains[__i__ % 2]);
  gboolean looping = __i__ == 2;

  player_start (player, GST_STATE_PAUSED);
  fail_unless (gst_element_seek (player->pipeline, 1, GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH | (looping ? GST_SEEK_FLAG_SEGMENT : 0),
      GST_SEEK_TYPE_SET, frame_time (&spec, 4), GST_SEEK_TYPE_SET,
      frame_time (&spec, 7)));
  player_start (player, GST_STATE_PLAYING);
  for (guint frame = 4; frame < 7; frame++)
    check_sample (
        pull (player, "pull-sample"), &spec, frame, frame_time (&spec, frame));
  assert_equals_int (await (player, GST_MESSAGE_EOS | GST_MESSAGE_SEGMENT_DONE),
      looping ? GST_MESSAGE_SEGMENT_DONE : GST_MESSAGE_EOS);
}
GST_END_TEST;

GST_START_TEST (test_rate_change_keeps_the_position)
{
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 10);
  g_autoptr (Player) player = player_new (stream->bytes, chains[0]);

  player_start (player, GST_STATE_PAUSED);
  fail_unless (gst_element_send_event (player->sink,
      gst_event_new_step (GST_FORMAT_BUFFERS, 6, 1, TRUE, FALSE)));
  await (player, GST_MESSAGE_STEP_DONE);
  player_start (player, GST_STATE_PAUSED);
  fail_unless (gst_element_seek (player->pipeline, 2, GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_NONE, 0, GST_SEEK_TYPE_NONE, 0));
  player_start (player, GST_STATE_PAUSED);
  check_sample (pull (player, "pull-preroll"), &spec, 6, frame_time (&spec, 6));
}
GST_END_TEST;

static GstClockTime
pull_running_time (const Player *player)
{
  g_autoptr (GstSample) sample = pull (player, "pull-sample");

  return sample
      ? gst_segment_to_running_time (gst_sample_get_segment (sample),
            GST_FORMAT_TIME, GST_BUFFER_PTS (gst_sample_get_buffer (sample)))
      : GST_CLOCK_TIME_NONE;
}

GST_START_TEST (test_seek_without_flush_runs_on)
{
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 3);
  g_autoptr (Player) player = player_new (stream->bytes, "bt656parse ! queue");

  player_start (player, GST_STATE_PAUSED);
  fail_unless (gst_element_seek_simple (player->pipeline, GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_SEGMENT, 0));
  await (player, GST_MESSAGE_SEGMENT_DONE);
  fail_unless (gst_element_seek_simple (
      player->pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_NONE, 0));
  player_start (player, GST_STATE_PLAYING);
  for (guint frame = 0; frame < 6; frame++)
    assert_equals_uint64 (
        pull_running_time (player), frame_time (&spec, frame));
  assert_equals_uint64 (pull_running_time (player), GST_CLOCK_TIME_NONE);
}
GST_END_TEST;

static GstPadProbeReturn
count_flushes (GstPad *pad, GstPadProbeInfo *info, gpointer count)
{
  *(guint *) count += GST_EVENT_TYPE (info->data) == GST_EVENT_FLUSH_START;
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (test_seek_from_two_sinks_is_done_once)
{
  guint flushes = 0;
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 3);
  g_autoptr (Player) player = player_new (
      stream->bytes, "bt656parse ! tee name=t ! queue ! fakesink t. ! queue");

  player_start (player, GST_STATE_PAUSED);
  gst_pad_add_probe (player->sink->sinkpads->data,
      GST_PAD_PROBE_TYPE_EVENT_FLUSH, count_flushes, &flushes, NULL);
  check_seek (player, &spec, 0, 1, frame_time (&spec, 1));
  assert_equals_int (flushes, 1);
}
GST_END_TEST;

static GstPadProbeReturn
ask_for_i420 (GstPad *pad, GstPadProbeInfo *info, gpointer filter)
{
  if (GST_EVENT_TYPE (info->data) != GST_EVENT_CAPS)
    return GST_PAD_PROBE_OK;
  gst_util_set_object_arg (filter, "caps", "video/x-raw, format=I420");
  return GST_PAD_PROBE_REMOVE;
}

GST_START_TEST (test_caps_change_under_a_frame_is_no_error)
{
  g_autoptr (Stream) stream = stream_new ((Spec){ R_625I }, 3);
  g_autoptr (Player) player = player_new (stream->bytes,
      "bt656parse ! capsfilter name=filter caps=video/x-raw,format=UYVY");
  g_autoptr (GstElement) filter =
      gst_bin_get_by_name (GST_BIN (player->pipeline), "filter");

  gst_pad_add_probe (filter->sinkpads->data,
      GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, ask_for_i420, filter, NULL);
  gst_element_set_state (player->pipeline, GST_STATE_PAUSED);
  assert_equals_int (
      await (player, GST_MESSAGE_ASYNC_DONE), GST_MESSAGE_ASYNC_DONE);
}
GST_END_TEST;

GST_START_TEST (test_decodebin_opens_every_form)
{
  Spec spec = { __i__ % N_STANDARD_RASTERS, __i__ };
  g_autoptr (Stream) stream = stream_new (spec, 2);
  g_autoptr (Player) player = NULL;

  replace_bytes (stream->bytes, 0, 0, NULL, __i__ % 2 ? 40000 : 600000);
  player =
      player_new (stream->bytes, __i__ % 2 ? "queue ! decodebin" : "decodebin");
  player_start (player, GST_STATE_PAUSED);
  check_sample (pull (player, "pull-preroll"), &spec, 0, 0);
}
GST_END_TEST;

GST_START_TEST (test_noise_is_not_claimed)
{
  g_autoptr (GByteArray) noise = g_byte_array_new ();
  g_autoptr (Player) player = NULL;

  replace_bytes (noise, 0, 0, NULL, 3000000);
  player = player_new (noise, "typefind");
  gst_element_set_state (player->pipeline, GST_STATE_PAUSED);
  assert_equals_int (await (player, GST_MESSAGE_ASYNC_DONE), GST_MESSAGE_ERROR);
}
GST_END_TEST;

static GstPadProbeReturn
fail_silently (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  gst_buffer_unref (info->data);
  GST_PAD_PROBE_INFO_FLOW_RETURN (info) = GST_FLOW_ERROR;
  return GST_PAD_PROBE_HANDLED;
}

/* In push mode, a file's only frame leaves with the EOS event. */
GST_START_TEST (test_silent_failure_is_an_error)
{
  g_autoptr (Stream) stream = stream_new ((Spec){ R_625I }, 1);
  g_autoptr (Player) player = player_new (stream->bytes, chains[__i__]);
  g_autoptr (GstPad) pad = gst_element_get_static_pad (player->sink, "sink");

  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, fail_silently, NULL, NULL);
  gst_element_set_state (player->pipeline, GST_STATE_PLAYING);
  assert_equals_int (await (player, GST_MESSAGE_EOS), GST_MESSAGE_ERROR);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_duration_and_seeks, 0, G_N_ELEMENTS (chains));
  tcase_add_loop_test (tcase, test_accurate_seek_in_irregular_file, 0, 2);
  tcase_add_loop_test (tcase, test_beyond_4_gib, 0, 2);
  tcase_add_loop_test (tcase, test_stop_position_and_segment_seek, 0, 3);
  tcase_add_test (tcase, test_rate_change_keeps_the_position);
  tcase_add_test (tcase, test_seek_without_flush_runs_on);
  tcase_add_test (tcase, test_seek_from_two_sinks_is_done_once);
  tcase_add_test (tcase, test_caps_change_under_a_frame_is_no_error);
  tcase_add_loop_test (tcase, test_decodebin_opens_every_form, 0, N_FORMS);
  tcase_add_test (tcase, test_noise_is_not_claimed);
  tcase_add_loop_test (tcase, test_silent_failure_is_an_error, 0, 2);
}
