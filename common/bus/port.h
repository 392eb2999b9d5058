/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The byte stream of a decoder's parallel port. Open one through an AkBus, and
 * call ak_port_read() from one thread. */

#pragma once

#include <glib.h>

/* So many bytes can wait to be read: a tenth of a second of progressive RGB. */
#define AK_PORT_RING_SIZE (8 << 20)

#define AK_PORT_TIMEOUT_US (2 * G_TIME_SPAN_SECOND)

typedef struct AkPort AkPort;

typedef enum
{
  AK_PORT_OK,
  AK_PORT_END,
  AK_PORT_CANCELLED,
  AK_PORT_TIMEOUT, /* no byte came for AK_PORT_TIMEOUT_US; some may yet */
  AK_PORT_ERROR,
} AkPortResult;

typedef struct
{
  gsize size;
  gboolean overrun; /* bytes were lost just before these */
} AkPortChunk;

typedef struct
{
  AkPortResult (*read) (AkPort *port, guint8 *data, gsize size,
      AkPortChunk *chunk, GError **error);
  void (*set_cancelled) (AkPort *port, gboolean cancelled);
  void (*free) (AkPort *port);
} AkPortOps;

struct AkPort
{
  const AkPortOps *ops;
};

/* Waits for @size bytes. AK_PORT_OK brings at least one: fewer than @size only
 * before an overrun, an error or the end, or when the device falls silent or
 * the wait is cancelled. */
static inline AkPortResult
ak_port_read (
    AkPort *port, guint8 *data, gsize size, AkPortChunk *chunk, GError **error)
{
  return port->ops->read (port, data, size, chunk, error);
}

/* While this is set, from any thread, reads return at once. */
static inline void
ak_port_set_cancelled (AkPort *port, gboolean cancelled)
{
  port->ops->set_cancelled (port, cancelled);
}

static inline void
ak_port_free (AkPort *port)
{
  port->ops->free (port);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkPort, ak_port_free)
