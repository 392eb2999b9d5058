/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The typefinder, with which decodebin and the players open a capture. */

#include "common/bt656/acquire.h"
#include "common/bt656/blanking.h"
#include "gst/bt656parse/gstbt656caps.h"
#include "gst/bt656parse/gstbt656elements.h"

#include <gst/base/gsttypefindhelper.h>

/* A block holds three lines of any form. In push mode only the first 128 KiB
 * can be seen. A file is sampled further, past a header or power-on garbage,
 * and past blanking of any length. */
#define BLOCK_SIZE (64 << 10)
#define SMALLEST_BLOCK (4 << 10)
#define GIVE_UP_AT (32 << 20)

/* Never asks for bytes past the end of a file. GStreamer takes that for a read
 * error, and then discards what the other typefinders have found. */
static const guint8 *
peek_block (GstTypeFind *find, guint64 offset, guint *size)
{
  guint64 length = gst_type_find_get_length (find);

  if (length > 0 && offset >= length)
    return NULL;
  *size = length > 0 ? MIN (BLOCK_SIZE, length - offset) : BLOCK_SIZE;
  for (; *size >= SMALLEST_BLOCK; *size /= 2) {
    const guint8 *data = gst_type_find_peek (find, (gint64) offset, *size);

    if (data)
      return data;
  }
  return NULL;
}

/* Whether the @lead_in bytes before the first line are the header of another
 * format, such as an archive that holds a capture. The other typefinders are
 * shown those bytes alone, since pixels can resemble anything. A dark or green
 * part of a line passes for text, so text does not count. */
static gboolean
is_in_container (GstTypeFind *find, guint64 lead_in)
{
  guint size = MIN (lead_in, BLOCK_SIZE);
  const guint8 *data = size > 0 ? gst_type_find_peek (find, 0, size) : NULL;
  GstTypeFindProbability probability = GST_TYPE_FIND_NONE;
  g_autoptr (GstCaps) caps = data
      ? gst_type_find_helper_for_data (NULL, data, size, &probability)
      : NULL;

  return probability >= GST_TYPE_FIND_LIKELY &&
      !g_str_has_prefix (
          gst_structure_get_name (gst_caps_get_structure (caps, 0)), "text/");
}

/* The steps grow with the offset, but the last one is to the file's last block.
 */
static guint64
step (GstTypeFind *find, guint64 offset)
{
  guint64 length = gst_type_find_get_length (find);
  guint64 next = offset + MAX (BLOCK_SIZE / 2, offset / 2);

  return length > offset + BLOCK_SIZE ? MIN (next, length - BLOCK_SIZE) : next;
}

static void
find_bt656 (GstTypeFind *find, gpointer unused)
{
  const guint8 *data;
  AkMatch match;
  guint size;

  for (guint64 offset = 0; (data = peek_block (find, offset, &size));
       offset = step (find, offset)) {
    if (ak_acquire_probe (data, size, AK_LAYOUT_AUTO, &match)) {
      if (!is_in_container (find, offset + (match.sav - data)))
        gst_type_find_suggest_simple (find, GST_TYPE_FIND_NEARLY_CERTAIN,
            GST_BT656_MEDIA_TYPE, "bus-width", G_TYPE_INT,
            match.form->bus_width, NULL);
      return;
    }
    if (offset >= GIVE_UP_AT && !ak_blanking_fills (data, size))
      return;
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
