/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Scheduling, stream start, latency and pools. */

#include "gst/shared/gstakpad.h"

gboolean
gst_ak_pad_activate (GstPad *sinkpad, GstObject *parent)
{
  g_autoptr (GstQuery) query = gst_query_new_scheduling ();
  gboolean can_pull = gst_pad_peer_query (sinkpad, query) &&
      gst_query_has_scheduling_mode_with_flags (
          query, GST_PAD_MODE_PULL, GST_SCHEDULING_FLAG_SEEKABLE);

  return (can_pull &&
             gst_pad_activate_mode (sinkpad, GST_PAD_MODE_PULL, TRUE)) ||
      gst_pad_activate_mode (sinkpad, GST_PAD_MODE_PUSH, TRUE);
}

gboolean
gst_ak_pad_is_pulling (GstPad *sinkpad)
{
  gboolean pulling;

  GST_OBJECT_LOCK (sinkpad);
  pulling = GST_PAD_MODE (sinkpad) == GST_PAD_MODE_PULL;
  GST_OBJECT_UNLOCK (sinkpad);
  return pulling;
}

gboolean
gst_ak_pad_start_stream (GstPad *srcpad)
{
  g_autoptr (GstEvent) sent =
      gst_pad_get_sticky_event (srcpad, GST_EVENT_STREAM_START, 0);
  g_autofree gchar *id = NULL;
  GstEvent *event;

  if (sent)
    return FALSE;
  id = gst_pad_create_stream_id (srcpad, GST_PAD_PARENT (srcpad), NULL);
  event = gst_event_new_stream_start (id);
  gst_event_set_group_id (event, gst_util_group_id_next ());
  gst_pad_push_event (srcpad, event);
  return TRUE;
}

gboolean
gst_ak_pad_query_latency (GstPad *sinkpad, GstQuery *query, GstClockTime own)
{
  GstClockTime min, max;
  gboolean live;

  if (!gst_pad_peer_query (sinkpad, query))
    return FALSE;
  gst_query_parse_latency (query, &live, &min, &max);
  gst_query_set_latency (
      query, live, min + own, GST_CLOCK_TIME_IS_VALID (max) ? max + own : max);
  return TRUE;
}

void
gst_ak_query_use_own_pool (GstQuery *allocation, guint size)
{
  while (gst_query_get_n_allocation_pools (allocation) > 0)
    gst_query_remove_nth_allocation_pool (allocation, 0);
  gst_query_add_allocation_pool (allocation, NULL, size, 0, 0);
}
