/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The typefinder, with which decodebin and the players open a capture. */

#include "common/bt656/acquire.h"
#include "gst/bt656parse/gstbt656caps.h"
#include "gst/bt656parse/gstbt656elements.h"

/* A block is some lines of any form. In push mode only the first 128 KiB are to
 * be had; a file is sampled further, past a header or power-on garbage. */
#define BLOCK_SIZE (32 << 10)
#define SMALLEST_BLOCK (4 << 10)
#define DENSELY_UNTIL (128 << 10)
#define GIVE_UP_AT (32 << 20)

static const guint8 *
peek_block (GstTypeFind *find, gint64 offset, guint *size)
{
  const guint8 *data = NULL;

  for (*size = BLOCK_SIZE; *size >= SMALLEST_BLOCK &&
       !(data = gst_type_find_peek (find, offset, *size));)
    *size /= 2;
  return data;
}

static void
find_bt656 (GstTypeFind *find, gpointer unused)
{
  const guint8 *data;
  AkMatch match;
  guint size;

  for (gint64 offset = 0;
       offset <= GIVE_UP_AT && (data = peek_block (find, offset, &size));
       offset += offset < DENSELY_UNTIL ? BLOCK_SIZE : offset / 2) {
    if (ak_search_probe (data, size, AK_LAYOUT_AUTO, &match)) {
      /* Short of certain, so that a container around the stream wins. */
      gst_type_find_suggest_simple (find, GST_TYPE_FIND_NEARLY_CERTAIN,
          GST_BT656_MEDIA_TYPE, "bus-width", G_TYPE_INT, match.form->bus_width,
          NULL);
      return;
    }
  }
}

static gboolean
register_typefind (GstPlugin *plugin)
{
  static GstStaticCaps type = GST_STATIC_CAPS (GST_BT656_MEDIA_TYPE);
  g_autoptr (GstCaps) caps = gst_static_caps_get (&type);

  return gst_type_find_register (plugin, GST_BT656_MEDIA_TYPE,
      GST_RANK_MARGINAL, find_bt656, "656,bt656", caps, NULL, NULL);
}

GST_TYPE_FIND_REGISTER_DEFINE_CUSTOM (bt656, register_typefind);
