/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The typefinder, with which decodebin and the players open a .tbc file. */

#include "common/tbc/probe.h"
#include "gst/tbcdec/gsttbcdec.h"

/* Enough to see field sync at the start of any field. */
#define FIELD_START_SIZE (32 << 10)

/* Gives NULL where the file is too short. A peek past its end would make
 * typefinding fail for the other typefinders too. */
static const guint8 *
peek (GstTypeFind *find, gint64 offset, gsize size)
{
  guint64 length = gst_type_find_get_length (find);

  return length > 0 && offset + size > length
      ? NULL
      : gst_type_find_peek (find, offset, size);
}

/* A plain capture at the same rate lacks the spare row after each frame, so the
 * same field of its next frame comes a row early. */
static gboolean
is_plain_capture (GstTypeFind *find, const AkTbcProbe *probe)
{
  const AkTbcSystem *system = probe->system;
  gint64 early =
      probe->start + 2 * ak_tbc_field_size (system) - ak_tbc_row_size (system);
  const guint8 *data = peek (find, early, FIELD_START_SIZE);

  return data &&
      ak_tbc_probe_parity (system, data, FIELD_START_SIZE,
          (probe->sync_tip + probe->blanking) / 2) == probe->parity;
}

/* Only a file that starts with a field is claimed. One that was cut inside a
 * field could be any capture, and is left to its extension. */
static void
find_tbc (GstTypeFind *find, gpointer unused)
{
  const guint8 *data = peek (find, 0, AK_TBC_SHORT_PROBE_SIZE);
  AkTbcProbe probe;

  if (data && ak_tbc_probe (data, AK_TBC_SHORT_PROBE_SIZE, &probe) &&
      probe.start == 0 && !is_plain_capture (find, &probe))
    gst_type_find_suggest_empty_simple (
        find, GST_TYPE_FIND_MAXIMUM, GST_TBC_MEDIA_TYPE);
}

static gboolean
register_typefind (GstPlugin *plugin)
{
  static GstStaticCaps type = GST_STATIC_CAPS (GST_TBC_MEDIA_TYPE);
  g_autoptr (GstCaps) caps = gst_static_caps_get (&type);

  return gst_type_find_register (plugin, GST_TBC_MEDIA_TYPE, GST_RANK_MARGINAL,
      find_tbc, "tbc", caps, NULL, NULL);
}

GST_TYPE_FIND_REGISTER_DEFINE_CUSTOM (tbc, register_typefind);
