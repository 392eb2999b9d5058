/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The system calls of the mock byte ports. */

#include "tests/chip/mock-port.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

/* A 24-bit bus. Neither size divides the port's ring. */
#define IIO_SAMPLE 3
#define IIO_BLOCK (IIO_SAMPLE * 10007)

/* For stack frames that cancellation unwinds: ASan leaves those poisoned. */
#define CANCELLABLE __attribute__ ((no_sanitize_address))

/* The linker chooses these names. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
gint __real_open64 (const gchar *path, gint flags, ...);
gint __wrap_open64 (const gchar *path, gint flags, gint mode);
gssize __real_read (gint fd, void *data, gsize size);
gssize __wrap_read (gint fd, void *data, gsize size);
gint __real_poll (struct pollfd *fds, nfds_t n_fds, gint timeout);
gint __wrap_poll (struct pollfd *fds, nfds_t n_fds, gint timeout);
gint __real_close (gint fd);
gint __wrap_close (gint fd);
/* NOLINTEND(bugprone-reserved-identifier) */

/* All are atomic. */
static gint port_fd = -1, is_iio, is_uninterruptible, n_waits, n_supplied,
            n_read;

void
mock_port_add (void)
{
  mock_add_node (MOCK_XILLYBUS + strlen ("/dev/"), 241, 0, NULL, NULL);
  mock_add_link ("/sys/dev/char/241:0/subsystem", "../../../class/xillybus");
  mock_add_node (MOCK_IIO + strlen ("/dev/"), 240, 0, NULL, NULL);
  mock_add_link ("/sys/dev/char/240:0/subsystem", "../../../bus/iio");
  mock_add_file (MOCK_IIO_ENABLE, "0\n");
  g_atomic_int_set (&n_supplied, 0);
  g_atomic_int_set (&n_waits, 0);
  g_atomic_int_set (&is_uninterruptible, FALSE);
}

void
mock_port_ignore_signals (void)
{
  g_atomic_int_set (&is_uninterruptible, TRUE);
}

gboolean
mock_port_has_waited (void)
{
  return g_atomic_int_get (&n_waits) > 0;
}

void
mock_port_supply (gint size)
{
  g_atomic_int_add (&n_supplied, size);
}

gint
mock_port_count_read (void)
{
  return g_atomic_int_get (&n_read);
}

gboolean
mock_port_is_open (void)
{
  return g_atomic_int_get (&port_fd) >= 0;
}

static gint
fail_with (gint code)
{
  errno = code;
  return -1;
}

gint
__wrap_open64 (const gchar *path, gint flags, gint mode)
{
  gboolean iio = g_str_equal (path, MOCK_IIO);

  if (!iio && !g_str_equal (path, MOCK_XILLYBUS))
    return __real_open64 (path, flags, mode);
  if (!iio && flags & O_NONBLOCK)
    return fail_with (ENODEV);
  if (mock_port_is_open ())
    return fail_with (EBUSY);
  g_atomic_int_set (&is_iio, iio);
  g_atomic_int_set (&n_read, 0);
  g_atomic_int_set (&port_fd, __real_open64 ("/dev/null", flags));
  return g_atomic_int_get (&port_fd);
}

gint
__wrap_close (gint fd)
{
  g_atomic_int_compare_and_exchange (&port_fd, fd, -1);
  return __real_close (fd);
}

CANCELLABLE gint
__wrap_poll (struct pollfd *fds, nfds_t n_fds, gint timeout)
{
  gboolean is_port = n_fds && fds->fd == g_atomic_int_get (&port_fd);

  return __real_poll (fds, is_port ? 0 : n_fds, timeout);
}

CANCELLABLE gssize
__wrap_read (gint fd, void *data, gsize size)
{
  gint done = g_atomic_int_get (&n_read);

  if (fd != g_atomic_int_get (&port_fd))
    return __real_read (fd, data, size);
  if (g_atomic_int_get (&is_iio)) {
    if (size < IIO_SAMPLE)
      return fail_with (EINVAL);
    size = MIN (size - size % IIO_SAMPLE, IIO_BLOCK - done % (gsize) IIO_BLOCK);
  }
  if (g_atomic_int_get (&is_uninterruptible))
    pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, NULL);
  while (g_atomic_int_get (&n_supplied) == done) {
    g_atomic_int_inc (&n_waits);
    usleep (1000);
  }

  size = MIN (size, (gsize) (g_atomic_int_get (&n_supplied) - done));
  for (gsize i = 0; i < size; i++)
    ((guint8 *) data)[i] = (done + i) % MOCK_STREAM_PERIOD;
  g_atomic_int_add (&n_read, size);
  return size;
}
