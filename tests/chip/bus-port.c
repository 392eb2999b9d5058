/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The port on real files, FIFOs and character devices. */

#include "common/bus/bus.h"
#include "tests/support/error.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/fsuid.h>
#include <sys/stat.h>

#define MIB (1 << 20)
/* Enough to wrap the ring more than once, and no multiple of anything. */
#define LONG_STREAM (20 * MIB + 4321)

static gchar *folder, *path;
static AkPort *port;
static GError *error;

static void
set_up (void)
{
  folder = g_dir_make_tmp ("akdec-XXXXXX", NULL);
  path = g_build_filename (folder, "port", NULL);
}

static void
tear_down (void)
{
  g_clear_pointer (&port, ak_port_free);
  g_unlink (path);
  g_rmdir (folder);
  g_free (path);
  g_free (folder);
}

static void
open_port (const gchar *device)
{
  port = ak_bus_kernel ()->open_port (ak_bus_kernel (), device, &error);
}

static gint
open_fifo (void)
{
  fail_if (mkfifo (path, 0600));
  open_port (path);
  return open (path, O_WRONLY);
}

static guint8 *
random_bytes (gsize size)
{
  guint8 *bytes = g_malloc (size);
  guint32 state = 1;

  for (gsize i = 0; i < size; i++)
    bytes[i] = (state = state * 1664525 + 1013904223) >> 24;
  return bytes;
}

/* A busy machine may hold the writer up for longer than the port's timeout. */
static AkPortResult
read_port (guint8 *data, gsize size, AkPortChunk *chunk)
{
  AkPortResult result;

  do
    result = ak_port_read (port, data, size, chunk, &error);
  while (result == AK_PORT_TIMEOUT);
  return result;
}

static void
assert_reads (const guint8 *expected, gsize size, gsize step)
{
  g_autofree guint8 *data = g_malloc (step);
  AkPortChunk chunk;

  for (gsize done = 0; done < size; done += chunk.size) {
    fail_unless_equals_int (read_port (data, step, &chunk), AK_PORT_OK);
    fail_if (chunk.overrun);
    fail_unless (chunk.size > 0 && done + chunk.size <= size);
    fail_if (memcmp (data, expected + done, chunk.size));
  }
}

static AkPortResult
read_byte (void)
{
  AkPortChunk chunk;
  guint8 byte;

  return read_port (&byte, 1, &chunk);
}

GST_START_TEST (file_is_read_whole_and_ends)
{
  g_autofree guint8 *bytes = random_bytes (LONG_STREAM);

  fail_unless (g_file_set_contents_full (path, (gchar *) bytes, LONG_STREAM,
      G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  open_port (path);
  assert_reads (bytes, LONG_STREAM, 900900);
  fail_unless_equals_int (read_byte (), AK_PORT_END);
  fail_unless_equals_int (read_byte (), AK_PORT_END);
}
GST_END_TEST

static gpointer
write_in_scraps (gpointer bytes)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (656);
  gssize written;
  gint fd;

  /* Most often the reader is waiting by now, on a FIFO without a writer. */
  g_usleep (50000);
  fd = open (path, O_WRONLY);
  for (gsize done = 0; done < LONG_STREAM; done += written) {
    gsize size = g_rand_int_range (rand, 1, done < 9999 ? 4 : 40000);

    written =
        write (fd, (guint8 *) bytes + done, MIN (size, LONG_STREAM - done));
    fail_unless (written > 0);
  }
  close (fd);
  return NULL;
}

GST_START_TEST (fifo_waits_for_its_writer_and_joins_short_reads)
{
  g_autofree guint8 *bytes = random_bytes (LONG_STREAM);
  GThread *writer;

  fail_if (mkfifo (path, 0600));
  open_port (path);
  writer = g_thread_new ("writer", write_in_scraps, bytes);
  assert_reads (bytes, LONG_STREAM, 1080000);
  fail_unless_equals_int (read_byte (), AK_PORT_END);
  g_thread_join (writer);
}
GST_END_TEST

GST_START_TEST (bytes_before_a_silence_are_handed_over)
{
  gint fd = open_fifo ();

  fail_unless_equals_int (write (fd, "abc", 3), 3);
  assert_reads ((const guint8 *) "abc", 3, MIB);
  close (fd);
}
GST_END_TEST

static gpointer
cancel_soon (gpointer unused)
{
  g_usleep (20000);
  ak_port_set_cancelled (port, TRUE);
  return NULL;
}

static void
assert_read_is_cancelled (void)
{
  GThread *canceller = g_thread_new ("canceller", cancel_soon, NULL);

  fail_unless_equals_int (read_byte (), AK_PORT_CANCELLED);
  g_thread_join (canceller);
}

GST_START_TEST (silent_device_is_cancelled_and_resumed)
{
  gint fd = open_fifo ();

  assert_read_is_cancelled ();
  fail_unless_equals_int (write (fd, "abc", 3), 3);
  fail_unless_equals_int (read_byte (), AK_PORT_CANCELLED);

  ak_port_set_cancelled (port, FALSE);
  assert_reads ((const guint8 *) "abc", 3, 3);
  g_clear_pointer (&port, ak_port_free);
  close (fd);
}
GST_END_TEST

/* Returns the other end. */
static gint
open_terminal (void)
{
  gint master = posix_openpt (O_RDWR | O_NOCTTY);

  fail_if (master < 0 || unlockpt (master));
  open_port (ptsname (master));
  return master;
}

GST_START_TEST (terminal_passes_every_byte_unchanged)
{
  g_autofree guint8 *bytes = random_bytes (2048);
  gint master = open_terminal ();

  fail_unless_equals_int (write (master, bytes, 2048), 2048);
  assert_reads (bytes, 2048, 512);
  g_clear_pointer (&port, ak_port_free);
  close (master);
}
GST_END_TEST

/* A device is read without poll(), so a silent terminal blocks in read(). */
GST_START_TEST (device_that_blocks_in_read_is_closed_at_once)
{
  gint master = open_terminal ();
  gint64 start = g_get_monotonic_time ();

  assert_read_is_cancelled ();
  g_clear_pointer (&port, ak_port_free);
  fail_unless (g_get_monotonic_time () - start < 20 * G_TIME_SPAN_SECOND);
  close (master);
}
GST_END_TEST

GST_START_TEST (device_that_outruns_the_reader_overruns)
{
  g_autofree guint8 *data = g_malloc (MIB);
  AkPortChunk chunk = { 0 };
  gsize intact = 0;

  open_port ("/dev/zero");
  while (!chunk.overrun) {
    intact += chunk.size;
    fail_unless_equals_int (read_port (data, MIB, &chunk), AK_PORT_OK);
    g_usleep (20000);
  }
  /* The report comes with the first byte after the gap, not ahead of it. */
  fail_unless (intact >= 8 * MIB);
}
GST_END_TEST

GST_START_TEST (closing_leaves_no_descriptor)
{
  gint fd = open_fifo (), next_fd;

  g_clear_pointer (&port, ak_port_free);
  close (next_fd = dup (fd));
  for (guint i = 0; i < 100; i++) {
    open_port (i % 2 ? path : "/dev/zero");
    ak_port_set_cancelled (port, TRUE);
    fail_unless_equals_int (read_byte (), AK_PORT_CANCELLED);
    g_clear_pointer (&port, ak_port_free);
  }
  fail_unless_equals_int (fcntl (next_fd, F_GETFD), -1);
  close (fd);
}
GST_END_TEST

GST_START_TEST (wrong_paths_are_explained)
{
  open_port (path);
  assert_error (&error, AK_BUS_ERROR, AK_BUS_ERROR_NOT_FOUND,
      "The video port */port does not exist. Name the character device*");
  open_port (folder);
  assert_error (
      &error, AK_BUS_ERROR, AK_BUS_ERROR_UNSUPPORTED, "* is no video port.*");
  open_port (NULL);
  assert_error (
      &error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS, "No video port is set.*");
  fail_if (port);
}
GST_END_TEST

GST_START_TEST (forbidden_path_is_explained)
{
  fail_if (mkfifo (path, 0));
  /* Root would be let in. */
  setfsuid (65534);
  open_port (path);
  setfsuid (geteuid ());
  assert_error (&error, AK_BUS_ERROR, AK_BUS_ERROR_FORBIDDEN,
      "No permission to open the video port */port. *udev rule.");
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, set_up, tear_down);
  tcase_add_test (tcase, file_is_read_whole_and_ends);
  tcase_add_test (tcase, fifo_waits_for_its_writer_and_joins_short_reads);
  tcase_add_test (tcase, bytes_before_a_silence_are_handed_over);
  tcase_add_test (tcase, silent_device_is_cancelled_and_resumed);
  tcase_add_test (tcase, terminal_passes_every_byte_unchanged);
  tcase_add_test (tcase, device_that_blocks_in_read_is_closed_at_once);
  tcase_add_test (tcase, device_that_outruns_the_reader_overruns);
  tcase_add_test (tcase, closing_leaves_no_descriptor);
  tcase_add_test (tcase, wrong_paths_are_explained);
  tcase_add_test (tcase, forbidden_path_is_explained);
}
