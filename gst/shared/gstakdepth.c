/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sources' side of negotiating ten bits. */

#include "gst/shared/gstakdepth.h"

gboolean
gst_ak_caps_ask_for_10_bits (const GstCaps *caps)
{
  gint bit_depth;

  return gst_caps_get_size (caps) > 0 &&
      gst_structure_get_int (
          gst_caps_get_structure (caps, 0), "bit-depth", &bit_depth) &&
      bit_depth == 10;
}

guint
gst_ak_pad_choose_bit_depth (GstPad *srcpad, guint bus_width)
{
  g_autoptr (GstCaps) wanted = gst_pad_peer_query_caps (srcpad, NULL);

  return bus_width != 24 && gst_ak_caps_ask_for_10_bits (wanted) ? 10 : 8;
}

void
gst_ak_caps_set_bit_depth (GstCaps *caps, guint bit_depth)
{
  if (bit_depth == 10)
    gst_caps_set_simple (caps, "bit-depth", G_TYPE_INT, 10, NULL);
}
