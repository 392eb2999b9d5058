/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The port, and akdecsrc, on Xillybus, IIO and V4L2 nodes. */

#include "common/bus/bus.h"
#include "tests/chip/mock-port.h"
#include "tests/chip/umockdev-rig.h"

#include <errno.h>
#include <linux/videodev2.h>

#define MOCK_VIDEO "/dev/video0"
/* A whole number of IIO samples. Three of them do not fit into the ring. */
#define STEP 3000000

static const gchar *const nodes[] = { MOCK_XILLYBUS, MOCK_IIO };

static void
set_up (void)
{
  mock_set_up ();
  mock_port_add ();
  rig_fit (AK8859);
}

static AkPort *
open_port (const gchar *node)
{
  AkPort *port;

  mock_add_file (MOCK_IIO_ENABLE, "1\n");
  port = ak_bus_kernel ()->open_port (ak_bus_kernel (), node, NULL);
  fail_unless (port);
  return port;
}

static void
await_read (gint size)
{
  gint64 deadline = 0;

  while (mock_port_count_read () < size)
    fail_unless (rig_wait (&deadline), "the port is not being read");
}

static void
await_closed (void)
{
  gint64 deadline = 0;

  while (mock_port_is_open ())
    fail_unless (rig_wait (&deadline), "the port stays open");
}

/* Reads up to a STEP, which must be the stream from @position on. */
static AkPortChunk
read_step (AkPort *port, gsize position)
{
  g_autofree guint8 *data = g_malloc (STEP);
  AkPortChunk chunk;
  AkPortResult result;
  gsize n_right = 0;

  do
    result = ak_port_read (port, data, STEP, &chunk, NULL);
  while (result == AK_PORT_TIMEOUT);
  assert_equals_int (result, AK_PORT_OK);
  while (n_right < chunk.size &&
      data[n_right] == (position + n_right) % MOCK_STREAM_PERIOD)
    n_right++;
  assert_equals_int (n_right, chunk.size);
  return chunk;
}

/* The port is closed while its thread sleeps in the driver. */
GST_START_TEST (stream_is_read_whole_across_the_rings_end)
{
  AkPort *port = open_port (nodes[__i__]);
  gsize position = 0;

  for (gsize end = STEP; end < 3 * AK_PORT_RING_SIZE; end += STEP) {
    mock_port_supply (STEP);
    while (position < end) {
      AkPortChunk chunk = read_step (port, position);

      fail_if (chunk.overrun);
      position += chunk.size;
    }
  }
  ak_port_free (port);
  await_closed ();
}
GST_END_TEST

GST_START_TEST (uninterruptible_read_does_not_hold_up_the_stop)
{
  gint64 deadline = 0;
  AkPort *port;

  mock_port_ignore_signals ();
  port = open_port (MOCK_XILLYBUS);
  while (!mock_port_has_waited ())
    fail_unless (rig_wait (&deadline));
  ak_port_free (port);
  fail_unless (mock_port_is_open ());

  mock_port_supply (1);
  await_closed ();
}
GST_END_TEST

/* What the ring holds stays whole, and the overrun is flagged at the gap. */
GST_START_TEST (device_is_drained_while_nobody_reads)
{
  g_autoptr (AkPort) port = open_port (nodes[__i__]);
  gsize position = 0;
  AkPortChunk chunk;

  mock_port_supply (5 * STEP);
  await_read (5 * STEP);
  do {
    chunk = read_step (port, position);
    fail_if (chunk.overrun);
    position += chunk.size;
  } while (chunk.size == STEP);
  fail_unless (position > AK_PORT_RING_SIZE * 0.98);

  mock_port_supply (STEP);
  fail_unless (read_step (port, 5 * STEP).overrun);
}
GST_END_TEST

static void
play (void)
{
  GstElement *sink = gst_element_factory_make ("fakesink", NULL);

  g_object_set (sink, "async", FALSE, NULL);
  gst_bin_add (GST_BIN (pipeline), sink);
  fail_unless (gst_element_link (element, sink));
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
}

/* The port stays closed until the element plays, and is read during a pause. */
GST_START_TEST (port_is_open_only_while_it_is_read)
{
  gint64 deadline = 0;

  fail_unless (rig_start ("device=" MOCK_XILLYBUS));
  fail_if (mock_port_is_open ());
  play ();
  while (!mock_port_is_open ())
    fail_unless (rig_wait (&deadline));

  gst_element_set_state (pipeline, GST_STATE_PAUSED);
  mock_port_supply (5 * STEP);
  await_read (5 * STEP);
  rig_stop ();
  await_closed ();
}
GST_END_TEST

GST_START_TEST (silent_port_is_reported)
{
  fail_unless (rig_start ("norm=pal device=" MOCK_XILLYBUS));
  play ();
  rig_await_message (GST_MESSAGE_WARNING,
      "No bytes are coming from " MOCK_XILLYBUS ". Check * data clock*");
  rig_stop ();
}
GST_END_TEST

GST_START_TEST (port_in_use_is_reported)
{
  g_autoptr (AkPort) other = open_port (nodes[__i__]);

  fail_unless (rig_start ("norm=pal device=%s", nodes[__i__]));
  play ();
  rig_await_message (GST_MESSAGE_ERROR, "*is in use. Stop the program*");
  rig_stop ();
}
GST_END_TEST

static void
assert_refused (const gchar *node, const gchar *pattern)
{
  fail_if (rig_start ("device=%s", node));
  rig_await_message (GST_MESSAGE_ERROR, pattern);
  rig_stop ();
}

GST_START_TEST (iio_buffer_that_is_off_is_explained)
{
  assert_refused (MOCK_IIO,
      "The IIO buffer of " MOCK_IIO " is not enabled. In /sys/dev/char/240:0/, "
      "*scan_elements*buffer/enable.");
}
GST_END_TEST

static const struct
{
  guint32 capabilities, format;
  GstMessageType complaint;
} cameras[] = {
  { V4L2_CAP_STREAMING, V4L2_PIX_FMT_GREY, GST_MESSAGE_ERROR },
  { V4L2_CAP_READWRITE, V4L2_PIX_FMT_UYVY, GST_MESSAGE_WARNING },
  { V4L2_CAP_READWRITE, V4L2_PIX_FMT_GREY },
};

static gint
answer_as_camera (
    UMockdevIoctlClient *client, UMockdevIoctlData *arg, gpointer index)
{
  guint32 request = umockdev_ioctl_client_get_request (client);

  if (request == VIDIOC_QUERYCAP)
    MOCK_ARG (arg, struct v4l2_capability)->device_caps =
        V4L2_CAP_VIDEO_CAPTURE | cameras[GPOINTER_TO_INT (index)].capabilities;
  else if (request == VIDIOC_G_FMT)
    MOCK_ARG (arg, struct v4l2_format)->fmt.pix.pixelformat =
        cameras[GPOINTER_TO_INT (index)].format;
  else
    return -ENOTTY;
  return 0;
}

GST_START_TEST (video_node_works_or_names_the_pipeline)
{
  mock_add_node ("video0", 81, 0, answer_as_camera, GINT_TO_POINTER (__i__));
  assert_equals_int (rig_start ("device=" MOCK_VIDEO),
      cameras[__i__].complaint != GST_MESSAGE_ERROR);
  if (cameras[__i__].complaint)
    rig_await_message (cameras[__i__].complaint,
        "*Use 'v4l2src device=" MOCK_VIDEO " ! akdeccontrol i2c-device=*");
  else
    fail_if (
        gst_bus_pop_filtered (GST_ELEMENT_BUS (pipeline), GST_MESSAGE_WARNING));
  rig_stop ();
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, set_up, mock_tear_down);
  tcase_add_loop_test (tcase, stream_is_read_whole_across_the_rings_end, 0, 2);
  tcase_add_loop_test (tcase, device_is_drained_while_nobody_reads, 0, 2);
  tcase_add_test (tcase, uninterruptible_read_does_not_hold_up_the_stop);
  tcase_add_test (tcase, port_is_open_only_while_it_is_read);
  tcase_add_test (tcase, silent_port_is_reported);
  tcase_add_loop_test (tcase, port_in_use_is_reported, 0, 2);
  tcase_add_test (tcase, iio_buffer_that_is_off_is_explained);
  tcase_add_loop_test (
      tcase, video_node_works_or_names_the_pipeline, 0, G_N_ELEMENTS (cameras));
}
