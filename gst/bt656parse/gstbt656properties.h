/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse's properties. The element embeds their values, and holds its
 * object lock while it calls these functions. */

#pragma once

#include "common/bt656/parser.h"

#include <gst/gst.h>

typedef struct
{
  AkRegion region;
  AkLayout layout;
  gint raster; /* 0, or 1 more than an index for ak_raster_nth() */
  gint fps_n, fps_d; /* 0 frames a second is automatic */
  AkOrder order;
  AkChannelChoice channel;
  AkParserStats stats;
} GstBt656Properties;

void gst_bt656_properties_install (GObjectClass *klass);
void gst_bt656_properties_set (
    GstBt656Properties *properties, guint id, const GValue *value);
void gst_bt656_properties_get (
    const GstBt656Properties *properties, guint id, GValue *value);

/* Overrules the @hints from the caps with what the user has set. */
void gst_bt656_properties_apply (
    const GstBt656Properties *properties, AkHints *hints);
