/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opens device nodes, and explains why one would not open. */

#pragma once

#include "common/bus/error.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

typedef struct
{
  const gchar *name; /* for messages, such as "I2C bus" */
  const gchar *if_missing; /* the remedy */
} AkNodeKind;

/* Fails if @path is NULL or empty. */
gboolean ak_node_check_name (
    const AkNodeKind *kind, const gchar *path, GError **error);

/* Returns a non-blocking descriptor, or -1. */
gint ak_node_open (
    const AkNodeKind *kind, const gchar *path, gint flags, GError **error);

/* @code is an errno; ENOTTY stands for a node of another kind. */
void ak_node_set_error (
    GError **error, const AkNodeKind *kind, const gchar *path, gint code);
