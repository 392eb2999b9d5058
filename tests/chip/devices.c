/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* akdecsrc's path for hardware, on real files, FIFOs and character devices.
 * The board runs by the wall clock, so tests wait for what has to happen and
 * never count on when. */

#include "tests/chip/card.h"
#include "tests/chip/liveboard.h"

#include <fcntl.h>
#include <glib/gstdio.h>

#define PAL_FRAME (625 * 864 * 2)
/* More than the port's ring holds, and no multiple of a frame. */
#define STREAM_SIZE (12 * PAL_FRAME + 12345)

static guint8 *stream;

static gpointer
write_in_pieces (gpointer path)
{
  gint fd = open (path, O_WRONLY | O_CREAT, 0600);

  for (gsize done = 0, piece = 1; done < STREAM_SIZE;
       piece = piece * 3 % 99991) {
    gssize written = write (fd, stream + done, MIN (piece, STREAM_SIZE - done));

    fail_unless (written > 0);
    done += written;
  }
  close (fd);
  return NULL;
}

static void
make_stream (void)
{
  guint32 state = 1;

  stream = g_malloc (STREAM_SIZE);
  for (gsize i = 0; i < STREAM_SIZE; i++)
    stream[i] = (state = state * 1664525 + 1013904223) >> 24;
}

static void
assert_whole_stream (Rig *rig)
{
  GstClockTime last = 0;
  gsize done = 0;

  while (rig_next (rig)) {
    gsize size = gst_buffer_get_size (rig->frame);

    fail_unless (done + size <= STREAM_SIZE);
    fail_if (gst_buffer_memcmp (rig->frame, 0, stream + done, size));
    fail_unless (rig->frame->pool);
    fail_unless (GST_BUFFER_PTS (rig->frame) >= last);
    last = GST_BUFFER_PTS (rig->frame);
    done += size;
  }
  assert_equals_int (done, STREAM_SIZE);
  g_free (stream);
}

GST_START_TEST (file_is_read_whole)
{
  g_autoptr (LiveBoard) board =
      live_board_new (AK_CHIP_AK8859, AK_NORM_PAL, FALSE);
  g_autoptr (Rig) rig = NULL;

  make_stream ();
  g_unlink (board->fifo);
  write_in_pieces (board->fifo);
  rig = rig_new_live (board->fifo, "identity");
  assert_whole_stream (rig);
}
GST_END_TEST

GST_START_TEST (short_reads_lose_nothing)
{
  g_autoptr (LiveBoard) board =
      live_board_new (AK_CHIP_AK8859, AK_NORM_PAL, FALSE);
  g_autoptr (Rig) rig = rig_new_live (board->fifo, "identity");
  GThread *writer;

  make_stream ();
  writer = g_thread_new (NULL, write_in_pieces, board->fifo);
  assert_whole_stream (rig);
  g_thread_join (writer);
}
GST_END_TEST

static void
await_signal (Rig *rig)
{
  gboolean signal = FALSE;

  for (; !signal; g_usleep (1000))
    g_object_get (rig->element, "signal", &signal, NULL);
}

/* First with no writer, then with one that sends nothing. */
GST_START_TEST (silent_port_stalls_neither_status_nor_stopping)
{
  g_autoptr (LiveBoard) board =
      live_board_new (AK_CHIP_AK8858, AK_NORM_PAL, FALSE);
  g_autoptr (Rig) rig = rig_new_live (board->fifo, "identity");
  gint fd = __i__ ? open (board->fifo, O_WRONLY) : -1;

  await_signal (rig);
  rig_set (rig, "contrast", "0.5");
  while (rig_register (rig, "CONT") != 0x40)
    g_usleep (1000);
  assert_equals_int (
      gst_element_set_state (rig->harness->element, GST_STATE_NULL),
      GST_STATE_CHANGE_SUCCESS);
  gst_harness_play (rig->harness);
  await_signal (rig);
  if (fd >= 0) {
    g_clear_pointer (&rig, rig_free);
    close (fd);
  }
}
GST_END_TEST

GST_START_TEST (lost_chip_ends_a_silent_capture)
{
  g_autoptr (LiveBoard) board =
      live_board_new (AK_CHIP_AK8851, AK_NORM_PAL, FALSE);
  g_autoptr (Rig) rig = rig_new_live (board->fifo, "identity");

  await_signal (rig);
  ak_sim_board_set_conditions (board->board, AK_NORM_PAL, AK_SIM_NO_ANSWER);
  fail_if (rig_next (rig));
  assert_log (rig, "*[E Lost control of the AK8851: No answer*");
}
GST_END_TEST

GST_START_TEST (device_that_outruns_the_pipeline_is_reported)
{
  g_autoptr (LiveBoard) board =
      live_board_new (AK_CHIP_AK8859, AK_NORM_PAL, FALSE);
  g_autoptr (Rig) rig = rig_new_live ("/dev/zero", "identity");
  guint64 overruns;

  rig_run (rig, 1);
  do {
    g_usleep (5000);
    rig_run (rig, 1);
  } while (!rig_flag (rig, DISCONT));
  g_object_get (rig->element, "overruns", &overruns, NULL);
  fail_unless (overruns > 0);
  assert_log (rig, "*[W Overrun: *");
}
GST_END_TEST

static gboolean
has_caption (Rig *rig)
{
  return rig_word (rig, "cc1") != NONE && rig_word (rig, "cc1") != PADDING;
}

/* On the AK8856 the norm comes from a search, and words from the registers. */
GST_START_TEST (picture_and_words_follow_the_signal)
{
  g_autoptr (LiveBoard) board =
      live_board_new (AK_CHIP_AK8856, AK_NORM_PAL, TRUE);
  g_autoptr (Rig) rig = rig_new_live (board->fifo, "bt656parse ! vbiextract");

  do
    rig_run (rig, 1);
  while (rig_word (rig, "wss") != CARD_WSS);
  ak_sim_board_set_conditions (board->board, AK_NORM_NTSC, 0);
  do
    rig_run (rig, 1);
  while (!has_caption (rig) || rig_flag (rig, CORRUPTED) ||
      card_sample (rig, 1, 0.2, 0.3) == 128);
  assert_equals_int (rig->info.height, 480);
  assert_bars (rig);
}
GST_END_TEST

GST_START_TEST (bytes_from_a_pause_are_dropped)
{
  g_autoptr (LiveBoard) board =
      live_board_new (AK_CHIP_AK8859, AK_NORM_PAL, TRUE);
  g_autoptr (Rig) rig = rig_new_live (board->fifo, "identity");
  GstClockTime before;

  rig_run (rig, 5);
  before = GST_BUFFER_PTS (rig->frame);
  while (!gst_harness_buffers_in_queue (rig->harness))
    g_usleep (1000);
  gst_element_set_state (rig->harness->element, GST_STATE_PAUSED);
  g_usleep (G_USEC_PER_SEC);
  gst_element_set_state (rig->harness->element, GST_STATE_PLAYING);
  rig_run (rig, 2);
  fail_unless (rig_flag (rig, DISCONT));
  fail_unless (GST_BUFFER_PTS (rig->frame) > before + GST_SECOND / 2);
}
GST_END_TEST

/* The source is waiting for the port when the pause begins. The base time moves
 * as in a pipeline, so that the running time leaves the pause out. */
GST_START_TEST (read_that_ends_in_a_pause_is_not_stamped_ahead)
{
  g_autoptr (LiveBoard) board =
      live_board_new (AK_CHIP_AK8859, AK_NORM_PAL, FALSE);
  g_autoptr (Rig) rig = rig_new_live (board->fifo, "identity");
  static guint8 frame[PAL_FRAME];
  GstElement *bin = rig->harness->element;
  gint fd = open (board->fifo, O_WRONLY);

  assert_equals_int (write (fd, frame, PAL_FRAME), PAL_FRAME);
  rig_run (rig, 1);
  g_usleep (G_USEC_PER_SEC / 10);
  gst_element_set_state (bin, GST_STATE_PAUSED);
  g_usleep (G_USEC_PER_SEC);
  assert_equals_int (write (fd, frame, PAL_FRAME), PAL_FRAME);
  g_usleep (G_USEC_PER_SEC / 10);
  gst_element_set_base_time (bin, gst_element_get_base_time (bin) + GST_SECOND);
  gst_element_set_state (bin, GST_STATE_PLAYING);
  for (; !gst_harness_buffers_in_queue (rig->harness); g_usleep (40000))
    assert_equals_int (write (fd, frame, PAL_FRAME), PAL_FRAME);
  rig_run (rig, 1);
  fail_unless (GST_BUFFER_PTS (rig->frame) <=
      gst_element_get_current_running_time (bin));
  close (fd);
}
GST_END_TEST

GST_START_TEST (latency_is_from_a_frame_to_the_ring)
{
  g_autoptr (Rig) rig = rig_new ("norm=pal");
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  GstClockTime latency, max_latency;
  gboolean live;

  fail_unless (gst_element_query (rig->element, query));
  gst_query_parse_latency (query, &live, &latency, &max_latency);
  fail_unless (live);
  assert_equals_uint64 (latency, 40 * GST_MSECOND);
  /* 8 MiB at 27 MB/s. */
  assert_equals_uint64 (max_latency / GST_MSECOND, 310);
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_test (tcase, file_is_read_whole);
  tcase_add_test (tcase, short_reads_lose_nothing);
  tcase_add_loop_test (
      tcase, silent_port_stalls_neither_status_nor_stopping, 0, 2);
  tcase_add_test (tcase, lost_chip_ends_a_silent_capture);
  tcase_add_test (tcase, device_that_outruns_the_pipeline_is_reported);
  tcase_add_test (tcase, picture_and_words_follow_the_signal);
  tcase_add_test (tcase, bytes_from_a_pause_are_dropped);
  tcase_add_test (tcase, read_that_ends_in_a_pause_is_not_stamped_ahead);
  tcase_add_test (tcase, latency_is_from_a_frame_to_the_ring);
}
