/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What every element built on GstAkBaseDecoder must do, whether it pulls, is
 * pushed to, or follows a demuxer. $CONFORMANCE_ELEMENT names the element.
 * stress.c has the state changes under load. */

#include "tests/elements/numbered.h"
#include "tests/elements/observer.h"

#include <glib/gstdio.h>
#include <gst/base/gstbytewriter.h>

#define FLUSH_ACCURATE (GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE)
#define MIDDLE_OF_FRAME(n) (FRAME_TIME (n) + FRAME_TIME (1) / 2)

typedef struct
{
  const gchar *name;
  Recorder record;
  const gchar *properties; /* that it needs when there are no caps */
  const gchar *caps; /* that stand for those properties */
  const gchar *to_video; /* the elements after it */
  guint rate, channels, bits; /* of its input as a WAV file */
  gboolean autoplugs;
} Subject;

static const Subject subjects[] = {
  { "bt656parse", record_numbered_capture, "", "video/x-bt656,bus-width=8", "",
      27000000, 1, 8, TRUE },
  { "cvbsdec", record_numbered_composite, "",
      "audio/x-raw,format=S16LE,rate=13500000,channels=1,layout=interleaved",
      "! bt656parse", 13500000, 1, 16, FALSE },
  { "cvbsdec separation=3d n-threads=2", record_numbered_composite, "",
      "audio/x-raw,format=S16LE,rate=13500000,channels=1,layout=interleaved",
      "! bt656parse", 13500000, 1, 16, FALSE },
  { "tbcdec", record_numbered_tbc, "", "video/x-tbc", "! bt656parse", 14345455,
      1, 16, TRUE },
  { "rfdemod modulation=fm", record_numbered_carrier,
      "sample-format=cs16le sample-rate=13500000",
      "audio/x-raw,format=S16LE,rate=13500000,channels=2,layout=interleaved",
      "! cvbsdec ! bt656parse", 13500000, 2, 16, FALSE },
};

typedef enum
{
  PULLED,
  PUSHED, /* through a queue, in blocks that split samples */
  DEMUXED,
  PULLED_WITH_CAPS,
  N_INPUTS,
} Input;

static const Subject *subject;
static gchar *raw_path, *wav_path;

static gchar *
describe_input (Input input)
{
  switch (input) {
    case PUSHED:
      return g_strdup ("blocksize=100003 ! queue");
    case DEMUXED:
      return g_strdup_printf (
          "! wavparse ! capssetter join=false replace=true caps=\"%s\"",
          subject->caps);
    case PULLED_WITH_CAPS:
      return g_strconcat ("! ", subject->caps, NULL);
    default:
      return g_strdup ("");
  }
}

static Observer *
open_input (Input input, gboolean tee)
{
  g_autofree gchar *upstream = describe_input (input);
  g_autofree gchar *chain =
      g_strdup_printf ("%s ! %s name=tested %s %s", upstream, subject->name,
          input >= DEMUXED ? "" : subject->properties, subject->to_video);

  return observer_new (chain, input == DEMUXED ? wav_path : raw_path, tee);
}

static Observer *
open_paused (Input input)
{
  Observer *observer = open_input (input, FALSE);

  observer_pause (observer);
  return observer;
}

/* A seek for the frames from @from up to but without @end. */
static GstEvent *
new_seek (gdouble rate, GstSeekFlags flags, gint from, gint end)
{
  return gst_event_new_seek (rate, GST_FORMAT_TIME, flags, GST_SEEK_TYPE_SET,
      (gint64) MIDDLE_OF_FRAME (from), GST_SEEK_TYPE_SET,
      end < 0 ? -1 : (gint64) MIDDLE_OF_FRAME (end - 1));
}

static void
assert_plays (Observer *observer, gint from, gint end)
{
  assert_equals_int (observer_play (observer), GST_MESSAGE_EOS);
  assert_frames (observer, from, end);
}

GST_START_TEST (test_every_input_gives_the_same_frames)
{
  g_autoptr (Observer) pulled = open_paused (PULLED);
  g_autoptr (Observer) other = open_paused (__i__);
  g_autoptr (GstPad) pad = observer_get_pad (other, "tested", "sink");

  assert_equals_int (GST_PAD_MODE (pad),
      __i__ == PULLED_WITH_CAPS ? GST_PAD_MODE_PULL : GST_PAD_MODE_PUSH);
  assert_plays (pulled, 0, RECORDED_FRAMES);
  assert_plays (other, 0, RECORDED_FRAMES);
  /* Caps state a rate that would otherwise be measured. */
  for (guint i = 0; i < RECORDED_FRAMES && __i__ == PUSHED; i++)
    assert_equals_int (nth_frame (other, i)->hash, nth_frame (pulled, i)->hash);
}
GST_END_TEST;

GST_START_TEST (test_duration_and_position)
{
  g_autoptr (Observer) observer = open_paused (__i__);
  g_autoptr (GstQuery) query = gst_query_new_seeking (GST_FORMAT_TIME);
  gint64 duration = 0, position = 0;
  gboolean seekable = FALSE;

  gst_element_query_duration (observer->pipeline, GST_FORMAT_TIME, &duration);
  fail_unless (ABS (GST_CLOCK_DIFF (duration, FRAME_TIME (RECORDED_FRAMES))) <
      GST_MSECOND);
  fail_unless (gst_element_query (observer->pipeline, query));
  gst_query_parse_seeking (query, NULL, &seekable, NULL, NULL);
  fail_unless (seekable);

  fail_unless (observer_seek (observer, new_seek (1, FLUSH_ACCURATE, 5, -1)));
  observer_pause (observer);
  gst_element_query_position (observer->pipeline, GST_FORMAT_TIME, &position);
  assert_equals_uint64 (position, MIDDLE_OF_FRAME (5));
}
GST_END_TEST;

/* The second seek comes after EOS, and goes backwards. */
GST_START_TEST (test_accurate_seeks)
{
  g_autoptr (Observer) observer = open_paused (__i__);

  for (gint from = 7; from >= 0; from -= 7) {
    GstEvent *seek = new_seek (2, FLUSH_ACCURATE, from, from + 3);
    guint32 seqnum = gst_event_get_seqnum (seek);

    fail_unless (observer_seek (observer, seek));
    assert_plays (observer, from, from + 3);
    assert_equals_int (observer->n_flushes, 1);
    assert_equals_uint64 (observer->segment.start, MIDDLE_OF_FRAME (from));
    assert_equals_uint64 (observer->segment.time, MIDDLE_OF_FRAME (from));
    assert_equals_float (observer->segment.rate, 2);
    assert_equals_int (observer->segment_seqnum, seqnum);
    assert_equals_int (observer->end_seqnum, seqnum);
  }
}
GST_END_TEST;

GST_START_TEST (test_flushing_seek)
{
  g_autoptr (Observer) observer = open_paused (__i__);

  fail_unless (
      observer_seek (observer, new_seek (1, GST_SEEK_FLAG_FLUSH, 8, -1)));
  assert_plays (observer, 8, RECORDED_FRAMES);
  assert_equals_uint64 (nth_frame (observer, 0)->running_time, 0);
}
GST_END_TEST;

GST_START_TEST (test_seek_past_the_end_gives_eos)
{
  g_autoptr (Observer) observer = open_paused (__i__);

  fail_unless (observer_seek (
      observer, new_seek (1, FLUSH_ACCURATE, 3 * RECORDED_FRAMES, -1)));
  assert_plays (observer, 0, 0);
}
GST_END_TEST;

/* Each round lasts three frames' time, from the middle of one to the middle of
 * another. */
GST_START_TEST (test_segment_seeks_loop)
{
  g_autoptr (Observer) observer = open_paused (__i__);

  for (guint round = 0; round < 3; round++) {
    GstSeekFlags flags = GST_SEEK_FLAG_SEGMENT |
        (round == 0 ? FLUSH_ACCURATE : GST_SEEK_FLAG_ACCURATE);

    fail_unless (observer_seek (observer, new_seek (1, flags, 4, 8)));
    assert_equals_int (observer_play (observer), GST_MESSAGE_SEGMENT_DONE);
    assert_frames (observer, 4, 8);
    assert_equals_int (observer->n_flushes, round == 0);
    fail_unless (ABS (GST_CLOCK_DIFF (nth_frame (observer, 0)->running_time,
                     FRAME_TIME (3) * round)) < GST_MSECOND,
        "round %u starts at %" GST_TIME_FORMAT, round,
        GST_TIME_ARGS (nth_frame (observer, 0)->running_time));
  }
}
GST_END_TEST;

GST_START_TEST (test_refused_seeks_disturb_nothing)
{
  g_autoptr (Observer) observer = open_paused (__i__);
  GstEvent *after_the_stop =
      gst_event_new_seek (1, GST_FORMAT_TIME, FLUSH_ACCURATE, GST_SEEK_TYPE_SET,
          (gint64) FRAME_TIME (9), GST_SEEK_TYPE_NONE, -1);

  fail_unless (observer_seek (observer, new_seek (1, FLUSH_ACCURATE, 2, 6)));
  observer_pause (observer);
  fail_if (observer_seek (observer, new_seek (-1, FLUSH_ACCURATE, 2, 6)));
  assert_equals_int (observer->n_flushes, 0);
  fail_if (observer_seek (observer, after_the_stop));
  assert_equals_int (observer->n_flushes, 0);
  assert_plays (observer, 2, 6);
}
GST_END_TEST;

GST_START_TEST (test_seek_behind_a_tee_is_done_once)
{
  g_autoptr (Observer) observer = open_input (__i__, TRUE);

  observer_pause (observer);
  fail_unless (observer_seek (observer, new_seek (1, FLUSH_ACCURATE, 6, 9)));
  assert_plays (observer, 6, 9);
  assert_equals_int (observer->n_flushes, 1);
}
GST_END_TEST;

static GstPadProbeReturn
report_block (GstPad *pad, GstPadProbeInfo *info, gpointer queue)
{
  g_async_queue_push (queue, pad);
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (test_seek_while_upstream_is_blocked)
{
  g_autoptr (GAsyncQueue) blocks = g_async_queue_new ();
  g_autoptr (Observer) observer = open_paused (__i__);
  g_autoptr (GstPad) pad = observer_get_pad (observer, "tested", "sink");
  g_autoptr (GstPad) peer = gst_pad_get_peer (pad);
  gulong probe = gst_pad_add_probe (peer,
      GST_PAD_PROBE_TYPE_BLOCK | GST_PAD_PROBE_TYPE_BUFFER, report_block,
      blocks, NULL);

  fail_unless (observer_seek (observer, new_seek (1, FLUSH_ACCURATE, 1, -1)));
  g_async_queue_pop (blocks);
  fail_unless (observer_seek (observer, new_seek (1, FLUSH_ACCURATE, 6, 9)));
  gst_pad_remove_probe (peer, probe);
  assert_plays (observer, 6, 9);
}
GST_END_TEST;

static gboolean
refuse_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  gst_event_unref (event);
  return FALSE;
}

/* Upstream has accepted one seek, and refuses another before the first one's
 * segment has arrived. */
GST_START_TEST (test_refused_seek_leaves_a_pending_one)
{
  g_autoptr (GAsyncQueue) blocks = g_async_queue_new ();
  g_autoptr (Observer) observer = open_paused (PUSHED);
  g_autoptr (GstPad) pad = observer_get_pad (observer, "tested", "sink");
  g_autoptr (GstPad) peer = gst_pad_get_peer (pad);
  GstPadEventFunction handle_event = GST_PAD_EVENTFUNC (peer);
  gulong probe = gst_pad_add_probe (peer,
      GST_PAD_PROBE_TYPE_BLOCK | GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
      report_block, blocks, NULL);

  fail_unless (observer_seek (observer, new_seek (1, FLUSH_ACCURATE, 6, 9)));
  g_async_queue_pop (blocks);
  gst_pad_set_event_function (peer, refuse_event);
  fail_if (observer_seek (observer, new_seek (1, FLUSH_ACCURATE, 1, 4)));
  gst_pad_set_event_function (peer, handle_event);
  gst_pad_remove_probe (peer, probe);
  assert_plays (observer, 6, 9);
}
GST_END_TEST;

/* The input from the middle of frame 5 to the middle of frame 7 is lost. */
typedef struct
{
  gboolean sends_gap, losing;
} Loss;

static GstPadProbeReturn
lose_input (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstClockTime time = GST_BUFFER_PTS (info->data);
  Loss *loss = data;
  gboolean was_losing = loss->losing;

  loss->losing = time >= MIDDLE_OF_FRAME (5) && time < MIDDLE_OF_FRAME (7);
  if (loss->losing && !was_losing && loss->sends_gap)
    gst_pad_send_event (pad, gst_event_new_gap (time, FRAME_TIME (2)));
  if (was_losing && !loss->losing) {
    info->data = gst_buffer_make_writable (info->data);
    GST_BUFFER_FLAG_SET (info->data, GST_BUFFER_FLAG_DISCONT);
  }
  return loss->losing ? GST_PAD_PROBE_DROP : GST_PAD_PROBE_OK;
}

/* The frames around a loss keep their times, and the next one is flagged. */
GST_START_TEST (test_discont_and_gap)
{
  Loss loss = { .sends_gap = __i__ };
  g_autoptr (Observer) observer = open_input (DEMUXED, FALSE);
  g_autoptr (GstPad) pad = observer_get_pad (observer, "tested", "sink");
  guint whole = 0, n_disconts = 0;

  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, lose_input, &loss, NULL);
  assert_equals_int (observer_play (observer), GST_MESSAGE_EOS);
  for (guint i = 0; i < observer->frames->len; i++) {
    const Frame *frame = nth_frame (observer, i);

    fail_if (i > 0 && frame->time <= nth_frame (observer, i - 1)->time);
    n_disconts += i > 0 && (frame->flags & GST_BUFFER_FLAG_DISCONT);
    if (frame->time > MIDDLE_OF_FRAME (4) && frame->time < MIDDLE_OF_FRAME (8))
      continue;
    assert_on_time (frame);
    whole |= 1 << frame->number;
  }
  assert_equals_int_hex (whole, 0xe1f);
  fail_unless (n_disconts > 0);
  fail_unless (observer->n_gaps > 0 || !loss.sends_gap);
}
GST_END_TEST;

/* While frame 0 waits in the sink, downstream says that it is 6 frames late. */
GST_START_TEST (test_qos_drops_only_when_asked_to)
{
  g_autoptr (Observer) observer = open_paused (PULLED);
  g_autoptr (GstPad) pad = observer_get_pad (observer, "tested", "src");
  guint seen = 0;

  g_object_set (observer->tested, "qos", __i__, NULL);
  gst_pad_send_event (pad,
      gst_event_new_qos (GST_QOS_TYPE_UNDERFLOW, 2,
          (GstClockTimeDiff) MIDDLE_OF_FRAME (7), 0));
  assert_equals_int (observer_play (observer), GST_MESSAGE_EOS);
  for (guint i = 0; i < observer->frames->len; i++)
    if (nth_frame (observer, i)->number >= 0)
      seen |= 1 << nth_frame (observer, i)->number;
  assert_equals_int_hex (seen & 0xe61, __i__ ? 0xe01 : 0xe61);
  assert_equals_int (observer->n_qos > 0, __i__);
}
GST_END_TEST;

/* Holds up the thread that has just started an element, as a busy machine
 * would, while that element's own task runs on. */
static void
delay_autoplugger (GstBus *bus, GstMessage *message, gpointer unused)
{
  GstState old, new;

  gst_message_parse_state_changed (message, &old, &new, NULL);
  if (old == GST_STATE_READY && new == GST_STATE_PAUSED &&
      g_str_has_prefix (GST_MESSAGE_SRC_NAME (message), subject->name))
    g_usleep (G_USEC_PER_SEC / 2);
}

GST_START_TEST (test_decodebin_opens_on_a_busy_machine)
{
  static const gchar *const bins[] = { "decodebin", "decodebin3", "parsebin" };
  g_autofree gchar *chain = g_strdup_printf ("! %s name=tested", bins[__i__]);
  g_autoptr (Observer) observer = observer_new (chain, raw_path, FALSE);
  GstBus *bus = GST_ELEMENT_BUS (observer->pipeline);

  gst_bus_enable_sync_message_emission (bus);
  g_signal_connect (
      bus, "sync-message::state-changed", G_CALLBACK (delay_autoplugger), NULL);
  assert_plays (observer, 0, RECORDED_FRAMES);
}
GST_END_TEST;

static void
wrap_as_wav (void)
{
  guint stride = subject->channels * subject->bits / 8;
  g_autofree gchar *samples = NULL;
  GstByteWriter wav;
  gsize size;

  g_assert_true (g_file_get_contents (raw_path, &samples, &size, NULL));
  gst_byte_writer_init (&wav);
  gst_byte_writer_put_data (&wav, (const guint8 *) "RIFF", 4);
  gst_byte_writer_put_uint32_le (&wav, size + 36);
  gst_byte_writer_put_data (
      &wav, (const guint8 *) "WAVEfmt \x10\0\0\0\1\0", 14);
  gst_byte_writer_put_uint16_le (&wav, subject->channels);
  gst_byte_writer_put_uint32_le (&wav, subject->rate);
  gst_byte_writer_put_uint32_le (&wav, subject->rate * stride);
  gst_byte_writer_put_uint16_le (&wav, stride);
  gst_byte_writer_put_uint16_le (&wav, subject->bits);
  gst_byte_writer_put_data (&wav, (const guint8 *) "data", 4);
  gst_byte_writer_put_uint32_le (&wav, size);
  gst_byte_writer_put_data (&wav, (const guint8 *) samples, size);
  g_assert_true (g_file_set_contents_full (wav_path,
      (const gchar *) wav.parent.data, gst_byte_writer_get_size (&wav),
      G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  gst_byte_writer_reset (&wav);
}

static void
record_files (void)
{
  g_close (g_file_open_tmp ("akdec-XXXXXX", &raw_path, NULL), NULL);
  g_close (g_file_open_tmp ("akdec-XXXXXX", &wav_path, NULL), NULL);
  subject->record (raw_path);
  wrap_as_wav ();
}

static void
remove_files (void)
{
  g_unlink (raw_path);
  g_unlink (wav_path);
  g_free (raw_path);
  g_free (wav_path);
}

void
add_tests (TCase *tcase)
{
  const gchar *element = g_getenv ("CONFORMANCE_ELEMENT");

  for (guint i = 0; i < G_N_ELEMENTS (subjects) && element && !subject; i++)
    if (g_str_has_prefix (subjects[i].name, element))
      subject = &subjects[i];
  if (!subject)
    g_error ("Set CONFORMANCE_ELEMENT to the element to test.");

  tcase_add_unchecked_fixture (tcase, record_files, remove_files);
  tcase_add_loop_test (
      tcase, test_every_input_gives_the_same_frames, PUSHED, N_INPUTS);
  tcase_add_loop_test (tcase, test_duration_and_position, 0, N_INPUTS);
  tcase_add_loop_test (tcase, test_accurate_seeks, 0, N_INPUTS);
  tcase_add_loop_test (tcase, test_flushing_seek, 0, N_INPUTS);
  tcase_add_loop_test (tcase, test_seek_past_the_end_gives_eos, 0, N_INPUTS);
  tcase_add_loop_test (tcase, test_segment_seeks_loop, 0, N_INPUTS);
  tcase_add_loop_test (tcase, test_refused_seeks_disturb_nothing, 0, N_INPUTS);
  tcase_add_loop_test (tcase, test_seek_behind_a_tee_is_done_once, 0, N_INPUTS);
  tcase_add_loop_test (tcase, test_seek_while_upstream_is_blocked, 0, N_INPUTS);
  tcase_add_test (tcase, test_refused_seek_leaves_a_pending_one);
  tcase_add_loop_test (tcase, test_discont_and_gap, FALSE, TRUE + 1);
  tcase_add_loop_test (
      tcase, test_qos_drops_only_when_asked_to, FALSE, TRUE + 1);
  if (subject->autoplugs)
    tcase_add_loop_test (tcase, test_decodebin_opens_on_a_busy_machine, 0, 3);
}
