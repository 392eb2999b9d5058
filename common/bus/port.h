/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The byte stream of a decoder's parallel port. */

#pragma once

#include <glib.h>

typedef struct AkPort AkPort;

typedef enum
{
  AK_PORT_OK,
  AK_PORT_END,
  AK_PORT_CANCELLED,
  AK_PORT_ERROR,
} AkPortResult;

typedef struct
{
  gsize size;
  gboolean overrun; /* the device was not read in time, before these bytes */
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
