/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The port as a character device, FIFO or file.
 *
 * A thread pumps the device into a ring. That keeps a small hardware FIFO
 * drained while the pipeline is busy, and leaves the reader free to give up at
 * once, even when a driver has no poll() and blocks in spite of O_NONBLOCK. */

#include "common/bus/kernel.h"
#include "common/bus/node.h"

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>

/* A tenth of a second of progressive RGB, in blocks aligned for DMA. */
#define RING_SIZE (8 << 20)
#define BLOCK_SIZE (128 << 10)
#define PIPE_SIZE (1 << 20)
#define SILENCE_US (100 * G_TIME_SPAN_MILLISECOND)
#define RETRY_US 1000

/* For frames that cancellation unwinds, which ASan would leave poisoned. */
#define CANCELLABLE __attribute__ ((no_sanitize_address))

typedef struct
{
  AkPort parent;
  gchar *path;
  gint fd;
  gboolean is_device; /* its data do not wait for us */
  guint8 *ring;
  pthread_t pump;
  gboolean pumping;

  GMutex lock;
  GCond filled, drained;
  guint64 head, tail; /* bytes put into the ring, and taken out */
  GArray *overruns; /* of guint64: the head at each, oldest first */
  gboolean ended, cancelled, closing;
  gint failure; /* the errno that ended the stream */
} Stream;

static const AkNodeKind kind = { "video port",
  "Name the character device, FIFO or file that carries the chip's bytes" };

/* How drivers say that their own buffer overflowed. */
static gboolean
is_overrun (gint code)
{
  return code == EOVERFLOW || code == EPIPE || code == ENOBUFS;
}

/* Overruns less than a block apart count as one, which bounds the list. */
static void
mark_overrun (Stream *self)
{
  guint n = self->overruns->len;

  if (n == 0 ||
      self->head - g_array_index (self->overruns, guint64, n - 1) >= BLOCK_SIZE)
    g_array_append_val (self->overruns, self->head);
}

/* Returns how much to read at the head, or 0 when the port is closing. */
static gsize
wait_for_room (Stream *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  gsize size = MIN (BLOCK_SIZE, RING_SIZE - self->head % RING_SIZE);

  while (!self->closing && self->head + size > self->tail + RING_SIZE) {
    if (self->is_device)
      mark_overrun (self);
    g_cond_wait (&self->drained, &self->lock);
  }
  return self->closing ? 0 : size;
}

/* Returns a size or a negative errno. Only here can the pump be cancelled. */
CANCELLABLE static gssize
read_device (Stream *self, gsize size)
{
  /* Until its first writer comes, a FIFO reads as ended but does not poll. */
  struct pollfd readable = { self->fd, POLLIN };
  gssize result;

  pthread_setcancelstate (PTHREAD_CANCEL_ENABLE, NULL);
  result = poll (&readable, 1, -1);
  if (result > 0)
    result = read (self->fd, self->ring + self->head % RING_SIZE, size);
  if (result < 0)
    result = -errno;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, NULL);
  return result;
}

/* Returns whether the stream goes on. */
static gboolean
publish (Stream *self, gssize result)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (result > 0) {
    self->head += result;
  } else if (is_overrun (-result)) {
    mark_overrun (self);
  } else if (result != -EINTR && result != -EAGAIN && result != -ETIMEDOUT) {
    self->ended = TRUE;
    self->failure = -result;
  }
  g_cond_signal (&self->filled);
  return !self->ended;
}

CANCELLABLE static void *
pump (void *data)
{
  Stream *self = data;
  gsize size;

  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, NULL);
  while ((size = wait_for_room (self))) {
    gssize result = read_device (self, size);

    if (!publish (self, result))
      break;
    if (result < 0)
      g_usleep (RETRY_US);
  }
  return NULL;
}

/* Capture starts with the first read, so that its bytes are fresh. */
static void
start_pump (Stream *self)
{
  if (self->pumping || self->ended)
    return;
  self->failure = pthread_create (&self->pump, NULL, pump, self);
  self->ended = self->failure != 0;
  self->pumping = !self->ended;
}

/* Where the bytes in the ring stop being continuous. */
static guint64
next_overrun (Stream *self)
{
  return self->overruns->len ? g_array_index (self->overruns, guint64, 0)
                             : G_MAXUINT64;
}

/* Moves what is ready, up to @size bytes. The pump may run meanwhile. */
static gsize
take (Stream *self, guint8 *data, gsize size)
{
  gsize offset = self->tail % RING_SIZE;

  size = MIN (size, MIN (self->head, next_overrun (self)) - self->tail);
  size = MIN (size, RING_SIZE - offset);
  g_mutex_unlock (&self->lock);
  memcpy (data, self->ring + offset, size);
  g_mutex_lock (&self->lock);
  self->tail += size;
  g_cond_signal (&self->drained);
  return size;
}

static void
fill (Stream *self, guint8 *data, gsize size, AkPortChunk *chunk)
{
  gint64 silent_at = 0;

  while (chunk->size < size && !self->cancelled) {
    if (self->tail == next_overrun (self)) {
      if (chunk->size)
        return;
      chunk->overrun = TRUE;
      g_array_remove_index (self->overruns, 0);
    } else if (self->tail < self->head) {
      chunk->size += take (self, data + chunk->size, size - chunk->size);
      silent_at = g_get_monotonic_time () + SILENCE_US;
    } else if (self->ended) {
      return;
    } else if (!chunk->size) {
      g_cond_wait (&self->filled, &self->lock);
    } else if (!g_cond_wait_until (&self->filled, &self->lock, silent_at)) {
      break;
    }
  }
}

static AkPortResult
stream_read (
    AkPort *port, guint8 *data, gsize size, AkPortChunk *chunk, GError **error)
{
  Stream *self = (Stream *) port;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  *chunk = (AkPortChunk){ 0 };
  start_pump (self);
  fill (self, data, size, chunk);
  if (chunk->size)
    return AK_PORT_OK;
  if (self->cancelled) {
    if (chunk->overrun)
      g_array_prepend_val (self->overruns, self->tail);
    return AK_PORT_CANCELLED;
  }
  if (!self->failure)
    return AK_PORT_END;

  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
      "Cannot read from %s: %s. Check that it is still connected, and that it "
      "is a plain byte stream; a V4L2 device needs v4l2src ! akdeccontrol.",
      self->path, g_strerror (self->failure));
  return AK_PORT_ERROR;
}

static void
stream_set_cancelled (AkPort *port, gboolean cancelled)
{
  Stream *self = (Stream *) port;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  self->cancelled = cancelled;
  g_cond_signal (&self->filled);
}

static void
stream_free (AkPort *port)
{
  Stream *self = (Stream *) port;

  if (self->pumping) {
    g_mutex_lock (&self->lock);
    self->closing = TRUE;
    g_cond_signal (&self->drained);
    g_mutex_unlock (&self->lock);
    pthread_cancel (self->pump);
    pthread_join (self->pump, NULL);
  }
  close (self->fd);
  free (self->ring);
  g_array_unref (self->overruns);
  g_cond_clear (&self->filled);
  g_cond_clear (&self->drained);
  g_mutex_clear (&self->lock);
  g_free (self->path);
  g_free (self);
}

/* Each step applies to one kind of node, and fails harmlessly on the others. */
static void
tune (gint fd)
{
  struct termios terminal;

  fcntl (fd, F_SETFL, fcntl (fd, F_GETFL) & ~O_NONBLOCK);
  fcntl (fd, F_SETPIPE_SZ, PIPE_SIZE);
  /* A USB FIFO may appear as a terminal, which would edit the bytes. */
  if (tcgetattr (fd, &terminal) == 0) {
    cfmakeraw (&terminal);
    tcsetattr (fd, TCSANOW, &terminal);
  }
}

AkPort *
ak_stream_open (AkBus *bus, const gchar *device, GError **error)
{
  static const AkPortOps ops = { stream_read, stream_set_cancelled,
    stream_free };
  gint fd = ak_node_open (&kind, device, O_RDONLY, error);
  struct stat status = { 0 };
  Stream *self;

  if (fd < 0)
    return NULL;

  fstat (fd, &status);
  self = g_new (Stream, 1);
  *self = (Stream){ { &ops }, g_strdup (device), fd, S_ISCHR (status.st_mode),
    aligned_alloc (BLOCK_SIZE, RING_SIZE) };
  self->overruns = g_array_new (FALSE, FALSE, sizeof (guint64));
  g_mutex_init (&self->lock);
  g_cond_init (&self->filled);
  g_cond_init (&self->drained);
  if (S_ISDIR (status.st_mode) || !self->ring) {
    ak_node_set_error (error, &kind, device, self->ring ? EISDIR : ENOMEM);
    stream_free (&self->parent);
    return NULL;
  }
  tune (fd);
  return &self->parent;
}
