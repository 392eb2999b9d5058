/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The port as a character device, FIFO or file.
 *
 * From the moment that the node is open, a thread copies it into a ring, from
 * which ak_port_read() takes. The thread uses plain blocking reads, since those
 * are all that some drivers support, and is stopped by pthread_cancel(). The
 * caller never waits in the driver, so it can give up at any time.
 *
 * When the ring is full, a FIFO or file is left to wait. A device's own buffer
 * holds only milliseconds, and some devices stop for good when it overflows, so
 * a device is read on and its bytes are dropped. */

#include "common/bus/kernel.h"
#include "common/bus/portnode.h"
#include "common/log/log.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define AK_LOG_CATEGORY "akdecsrc"

#define RING_SIZE AK_PORT_RING_SIZE
/* Every read asks for this much. IIO refuses less than a sample, and USB
 * drivers fail on less than a packet. */
#define BLOCK_SIZE (128 << 10)
/* The ring is followed by a block for reads that run past its end, and by
 * another for bytes that are dropped. */
#define DROP_OFFSET (RING_SIZE + BLOCK_SIZE)

/* A partly filled read is handed over when no byte has come for this long. */
#define PAUSE_US (100 * G_TIME_SPAN_MILLISECOND)
#define RETRY_US 1000
/* How long closing waits for a read that cancellation does not end. */
#define CLOSE_TIMEOUT_US (500 * G_TIME_SPAN_MILLISECOND)

/* For stack frames that cancellation unwinds: ASan leaves those poisoned. */
#define CANCELLABLE __attribute__ ((no_sanitize_address))

typedef struct
{
  AkPort parent;
  gchar *path;
  gint fd;
  AkPortNodeType type;
  guint8 *ring;
  pthread_t thread;
  gboolean dropping; /* only the thread uses this */

  GMutex lock;
  GCond filled, drained;
  guint64 head, tail; /* bytes put into the ring, and taken out */
  GArray *overruns; /* of guint64: the head at each, oldest first */
  gboolean ended, cancelled, closing;
  gint failure; /* the errno that ended the stream */
} Stream;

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

static gsize
room (const Stream *self)
{
  return RING_SIZE - (self->head - self->tail);
}

/* Returns where the next block goes, or NULL when the port is closing. */
static guint8 *
next_block (Stream *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (self->type == AK_PORT_NODE_DEVICE && room (self) < BLOCK_SIZE)
    self->dropping = TRUE;
  while (!self->closing && !self->dropping && room (self) < BLOCK_SIZE)
    g_cond_wait (&self->drained, &self->lock);

  if (self->closing)
    return NULL;
  return self->ring + (self->dropping ? DROP_OFFSET : self->head % RING_SIZE);
}

/* Returns a size or a negative errno. Only here can the thread be cancelled. */
CANCELLABLE static gssize
read_block (Stream *self, guint8 *block)
{
  struct pollfd readable = { self->fd, POLLIN };
  gssize result = 0;

  pthread_setcancelstate (PTHREAD_CANCEL_ENABLE, NULL);
  /* Until its first writer comes, a FIFO would read as ended. Nothing else is
   * polled, since most Xillybus streams never poll as readable. */
  if (self->type == AK_PORT_NODE_FIFO)
    result = poll (&readable, 1, -1);
  if (result >= 0)
    result = read (self->fd, block, BLOCK_SIZE);
  if (result < 0)
    result = -errno;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, NULL);
  return result;
}

static void
advance_head (Stream *self, gsize size)
{
  gsize end = self->head % RING_SIZE + size;

  if (end > RING_SIZE)
    memcpy (self->ring, self->ring + RING_SIZE, end - RING_SIZE);
  self->head += size;
}

/* Dropping goes on until half the ring is free, so that a pipeline that is too
 * slow gets runs of whole frames and not fragments. The block of @size bytes
 * that has just been read is then kept after all. */
static void
stop_dropping_if_drained (Stream *self, gsize size)
{
  if (room (self) < RING_SIZE / 2)
    return;
  memcpy (self->ring + self->head % RING_SIZE, self->ring + DROP_OFFSET, size);
  self->dropping = FALSE;
}

/* Takes the @result of a read. Returns whether the stream goes on. */
static gboolean
publish (Stream *self, gssize result)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (result > 0 && self->dropping)
    stop_dropping_if_drained (self, result);
  if (result > 0 && !self->dropping) {
    advance_head (self, result);
  } else if (result > 0 || is_overrun (-result)) {
    mark_overrun (self);
  } else if (result != -EINTR && result != -EAGAIN && result != -ETIMEDOUT) {
    AK_DEBUG ("%s ended after %" G_GUINT64_FORMAT " bytes: %s", self->path,
        self->head, result ? g_strerror (-result) : "end of file");
    self->ended = TRUE;
    self->failure = -result;
  }
  g_cond_signal (&self->filled);
  return !self->ended;
}

CANCELLABLE static void *
keep_reading (void *data)
{
  Stream *self = data;
  guint8 *block;

  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, NULL);
  while ((block = next_block (self))) {
    gssize result = read_block (self, block);

    if (!publish (self, result))
      break;
    if (result < 0)
      g_usleep (RETRY_US);
  }
  return NULL;
}

/* Where the bytes in the ring stop being continuous. */
static guint64
next_overrun (Stream *self)
{
  return self->overruns->len ? g_array_index (self->overruns, guint64, 0)
                             : G_MAXUINT64;
}

/* Copies what is ready, up to @size bytes. The thread may run meanwhile. */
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

/* A chunk never spans an overrun, so that the gap lies at a buffer's start. */
static void
fill (Stream *self, guint8 *data, gsize size, AkPortChunk *chunk)
{
  gint64 deadline = g_get_monotonic_time () + AK_PORT_TIMEOUT_US;

  while (chunk->size < size && !self->cancelled) {
    if (self->tail == next_overrun (self)) {
      if (chunk->size)
        return;
      chunk->overrun = TRUE;
      g_array_remove_index (self->overruns, 0);
    } else if (self->tail < self->head) {
      chunk->size += take (self, data + chunk->size, size - chunk->size);
      deadline = g_get_monotonic_time () + PAUSE_US;
    } else if (self->ended ||
        !g_cond_wait_until (&self->filled, &self->lock, deadline)) {
      return;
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
  fill (self, data, size, chunk);
  if (chunk->size)
    return AK_PORT_OK;
  /* An overrun is reported with the bytes after it, so keep it for them. */
  if (chunk->overrun)
    g_array_prepend_val (self->overruns, self->tail);
  if (self->cancelled)
    return AK_PORT_CANCELLED;
  if (!self->ended || self->tail < self->head)
    return AK_PORT_TIMEOUT;
  if (!self->failure)
    return AK_PORT_END;

  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
      "Cannot read from %s: %s. Check that it is still connected, and that it "
      "is a plain byte stream; the kernel's log may say more.",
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
destroy (Stream *self)
{
  close (self->fd);
  free (self->ring);
  g_array_unref (self->overruns);
  g_cond_clear (&self->filled);
  g_cond_clear (&self->drained);
  g_mutex_clear (&self->lock);
  g_free (self->path);
  g_free (self);
}

static gpointer
destroy_after_read (gpointer data)
{
  Stream *self = data;

  pthread_join (self->thread, NULL);
  destroy (self);
  return NULL;
}

/* A driver that sleeps uninterruptibly keeps the thread until its next bytes or
 * its own timeout. The node is then closed in the background. */
static void
stream_free (AkPort *port)
{
  Stream *self = (Stream *) port;
  struct timespec deadline;
  gint64 limit;

  g_mutex_lock (&self->lock);
  self->closing = TRUE;
  g_cond_signal (&self->drained);
  g_mutex_unlock (&self->lock);
  pthread_cancel (self->thread);

  limit = g_get_real_time () + CLOSE_TIMEOUT_US;
  deadline.tv_sec = limit / G_USEC_PER_SEC;
  deadline.tv_nsec = limit % G_USEC_PER_SEC * 1000;
  if (pthread_timedjoin_np (self->thread, NULL, &deadline) == 0) {
    destroy (self);
    return;
  }
  AK_WARNING ("%s stays open until its driver ends a read", self->path);
  g_thread_unref (g_thread_new ("akdec-close", destroy_after_read, self));
}

gboolean
ak_stream_check (AkBus *bus, const gchar *device, GError **error)
{
  return ak_port_node_check (device, error);
}

AkPort *
ak_stream_open (AkBus *bus, const gchar *device, GError **error)
{
  static const AkPortOps ops = { stream_read, stream_set_cancelled,
    stream_free };
  AkPortNodeType type;
  gint fd = ak_port_node_open (device, &type, error);
  Stream *self;

  if (fd < 0)
    return NULL;

  self = g_new (Stream, 1);
  *self = (Stream){ { &ops }, g_strdup (device), fd, type,
    aligned_alloc (BLOCK_SIZE, DROP_OFFSET + BLOCK_SIZE) };
  self->overruns = g_array_new (FALSE, FALSE, sizeof (guint64));
  g_mutex_init (&self->lock);
  g_cond_init (&self->filled);
  g_cond_init (&self->drained);
  if (self->ring &&
      pthread_create (&self->thread, NULL, keep_reading, self) == 0)
    return &self->parent;

  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
      "Cannot start reading %s: there is not enough memory.", device);
  destroy (self);
  return NULL;
}
