/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds v4l2src, and interrupts it. */

#include "gst/akdeccontrol/gstakv4l2src.h"

static gboolean
is_v4l2src (GstElement *element)
{
  return g_signal_lookup ("prepare-format", G_OBJECT_TYPE (element)) != 0;
}

/* Such as queue, tee and capsfilter, and the edges of bins. */
static gboolean
leaves_video_alone (GstElement *element)
{
  return GST_IS_BIN (element) ||
      g_strcmp0 (gst_element_get_metadata (element, GST_ELEMENT_METADATA_KLASS),
          "Generic") == 0;
}

GstElement *
gst_ak_v4l2src_find (GstPad *sinkpad)
{
  g_autoptr (GstPad) pad = gst_object_ref (sinkpad);

  while (pad) {
    g_autoptr (GstPad) peer = gst_pad_get_peer (pad);
    g_autoptr (GstElement) element =
        peer ? gst_pad_get_parent_element (peer) : NULL;

    if (element && is_v4l2src (element))
      return g_steal_pointer (&element);
    if (!peer || (element && !leaves_video_alone (element)))
      break;
    gst_object_unref (pad);
    pad = gst_pad_get_single_internal_link (peer);
  }
  return NULL;
}

static GstPadProbeReturn
drop_flush (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstEvent *event = GST_PAD_PROBE_INFO_EVENT (info);

  return gst_event_get_seqnum (event) == GPOINTER_TO_UINT (data)
      ? GST_PAD_PROBE_DROP
      : GST_PAD_PROBE_OK;
}

static void
send_numbered (GstElement *source, GstEvent *event, guint32 seqnum)
{
  gst_event_set_seqnum (event, seqnum);
  gst_element_send_event (source, event);
}

/* A flush is the only way to end a source's wait. It goes no further than
 * @sinkpad, so a buffer that is past that pad would not be released, and the
 * flush might never end. Holding the pad's stream lock rules that out. */
gboolean
gst_ak_v4l2src_interrupt (GstElement *source, GstPad *sinkpad, GstPad *srcpad)
{
  guint32 seqnum = gst_util_seqnum_next ();
  gulong probe;

  if (!GST_PAD_STREAM_TRYLOCK (sinkpad))
    return FALSE;
  probe = gst_pad_add_probe (srcpad, GST_PAD_PROBE_TYPE_EVENT_FLUSH, drop_flush,
      GUINT_TO_POINTER (seqnum), NULL);
  send_numbered (source, gst_event_new_flush_start (), seqnum);
  GST_PAD_STREAM_UNLOCK (sinkpad);
  send_numbered (source, gst_event_new_flush_stop (FALSE), seqnum);
  gst_pad_remove_probe (srcpad, probe);
  return TRUE;
}
