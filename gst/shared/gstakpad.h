/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pad work that the elements have in common. */

#pragma once

#include <gst/gst.h>

/* A sink pad's activate function: pull mode if upstream can seek, or else push.
 */
gboolean gst_ak_pad_activate (GstPad *sinkpad, GstObject *parent);
gboolean gst_ak_pad_is_pulling (GstPad *sinkpad);

/* Pushes a stream-start event, unless the pad has one. TRUE if it did. */
gboolean gst_ak_pad_start_stream (GstPad *srcpad);

/* Answers a latency query with upstream's, and @own on top. */
gboolean gst_ak_pad_query_latency (
    GstPad *sinkpad, GstQuery *query, GstClockTime own);

/* Makes a base class decide on a plain pool with buffers of @size. */
void gst_ak_query_use_own_pool (GstQuery *allocation, guint size);
