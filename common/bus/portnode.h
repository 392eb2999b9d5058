/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks and opens the node that delivers a parallel port's bytes, in the way
 * that its kind of driver needs. */

#pragma once

#include "common/bus/error.h"

typedef enum
{
  AK_PORT_NODE_FILE,
  AK_PORT_NODE_FIFO, /* its writer waits when it is not read */
  AK_PORT_NODE_DEVICE, /* its hardware does not wait */
} AkPortNodeType;

/* Fails if @path cannot serve as a port. This does not start a stream, whereas
 * opening an FPGA's node does. */
gboolean ak_port_node_check (const gchar *path, GError **error);

/* Returns a blocking descriptor, or -1. */
gint ak_port_node_open (
    const gchar *path, AkPortNodeType *type, GError **error);

/* Whether @path is a V4L2 node, or is missing and has the name of one. */
gboolean ak_port_node_is_v4l2 (const gchar *path);

/* Fails on a V4L2 node that does not support read(). Sets @warning for one that
 * reads as frames, which may or may not hold the whole bus. Both messages name
 * the pipeline to use. */
gboolean ak_port_node_check_v4l2 (
    const gchar *path, GError **warning, GError **error);
