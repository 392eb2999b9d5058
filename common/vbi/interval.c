/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "common/vbi/interval.h"

static void
read_place (AkVbiInterval *self, const AkVbiSource *source, guint place,
    AkVbiRecords *records)
{
  const guint8 *luma = source->get (source->data, place, AK_WIDTH);

  for (AkVbiService s = AK_VBI_TELETEXT; luma && s <= AK_VBI_VITC; s++) {
    const AkVbiSlot *slot = ak_vbi_slot_of_service (source->scan, s);
    AkVbiReading reading;

    if (!slot || (s != AK_VBI_TELETEXT && ak_vbi_records_find (records, s)))
      continue;
    reading = s == AK_VBI_TELETEXT ? ak_teletext_read (&self->teletext, luma)
                                   : ak_vbi_slice (slot, luma);
    if (reading.verdict == AK_VBI_CLEAR && reading.valid) {
      ak_vbi_records_add (
          records, s, place, reading.bytes, sizeof reading.bytes);
      return;
    }
  }
}

void
ak_vbi_read_interval (
    AkVbiInterval *interval, const AkVbiSource *source, AkVbiRecords *records)
{
  const AkRaster *raster = ak_raster_get (source->scan, AK_V_BITS_LONG);

  records->n = 0;
  for (guint field = 0; field < 2; field++) {
    guint first = source->height ? field : raster->vbi[field].first;
    guint end = source->height ? ak_vbi_rows_above_picture (source)
                               : raster->vbi[field].last + 1;

    for (guint place = first; place < end; place += source->height ? 2 : 1)
      read_place (interval, source, place, records);
  }
}

gboolean
ak_vbi_line_carries (
    AkScan scan, AkVbiService service, const guint8 luma[AK_WIDTH])
{
  const AkVbiSlot *slot = ak_vbi_slot_of_service (scan, service);

  if (!slot)
    return FALSE;
  return service == AK_VBI_TELETEXT
      ? ak_teletext_has_preamble (luma)
      : ak_vbi_slice (slot, luma).verdict == AK_VBI_CLEAR;
}
