/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the writer of the file downstream, and allows for its limits. */

#include "gst/vbidec/gstvbideccontainer.h"

/* Ends the search in a pipeline that has a loop. */
#define MOST_LINKS 32

static const struct
{
  const gchar *media_type;
  GstVbiDecContainer container;
} containers[] = {
  { "video/x-matroska", GST_VBI_DEC_MATROSKA },
  { "video/webm", GST_VBI_DEC_MATROSKA },
  { "video/quicktime", GST_VBI_DEC_QUICKTIME },
  { "application/x-subtitle-vtt", GST_VBI_DEC_WEBVTT },
};

static GstVbiDecContainer
produced_by (GstPad *srcpad)
{
  g_autoptr (GstCaps) caps = gst_pad_get_pad_template_caps (srcpad);

  for (guint i = 0; i < G_N_ELEMENTS (containers); i++) {
    if (gst_caps_get_size (caps) > 0 &&
        gst_structure_has_name (
            gst_caps_get_structure (caps, 0), containers[i].media_type))
      return containers[i].container;
  }
  return GST_VBI_DEC_OTHER;
}

static gboolean
enqueue (GstPad *srcpad, gpointer pads)
{
  g_queue_push_tail (pads, gst_object_ref (srcpad));
  return FALSE;
}

GstVbiDecContainer
gst_vbi_dec_container_find (GstPad *srcpad)
{
  GstVbiDecContainer container = GST_VBI_DEC_OTHER;
  GQueue pads = G_QUEUE_INIT;

  enqueue (srcpad, &pads);
  for (guint i = 0;
       i < MOST_LINKS && pads.length > 0 && container == GST_VBI_DEC_OTHER;
       i++) {
    g_autoptr (GstPad) pad = g_queue_pop_head (&pads);
    g_autoptr (GstPad) peer = gst_pad_get_peer (pad);

    container = produced_by (pad);
    if (peer)
      gst_pad_forward (peer, enqueue, &pads);
  }
  g_queue_clear_full (&pads, gst_object_unref);
  return container;
}

void
gst_vbi_dec_container_adapt (
    GstVbiDecContainer container, AkTextSettings *settings)
{
  settings->divide_cues =
      settings->interleave || container == GST_VBI_DEC_MATROSKA;
  settings->immediate |=
      container == GST_VBI_DEC_QUICKTIME && !settings->interleave;
}
