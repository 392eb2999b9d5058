/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows the enabled links of a media controller's graph from one device node
 * to another, to find the subdevices that the video passes on its way. */

#pragma once

#include <glib.h>
#include <sys/types.h>

typedef struct
{
  gchar *subdev; /* /dev/v4l-subdevN, or NULL if the entity has no node */
  guint sink_pad, source_pad;
} AkRouteStage;

/* Returns the AkRouteStages between @from and @to, in order. There are none if
 * @media or @from is NULL. When no links lead there, the error's code is
 * AK_BUS_ERROR_SETTINGS. */
GArray *ak_route_find (
    const gchar *media, const gchar *from, const gchar *to, GError **error);

/* The major and minor number of the character device at @path, or 0. */
dev_t ak_device_number (const gchar *path);
