/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Slices clean teletext lines at a threshold. */

#include "common/vbi/teletext.h"

static gfloat
sample (const guint8 *luma, gfloat x)
{
  gint i = CLAMP ((gint) x, 0, AK_WIDTH - 2);

  return luma[i] + (x - i) * (luma[i + 1] - luma[i]);
}

/* The middle of the first bit, or -1. */
static gfloat
find_start (const AkVbiSlot *slot, const guint8 *luma, gfloat *threshold)
{
  gfloat best = 0, start = -1;

  for (guint quarter = 0; quarter < 80; quarter++) {
    gfloat x = quarter / 4.f, low = 0, high = 255;

    for (guint i = 0; i < 24 && high > low; i++) {
      gfloat value = sample (luma, x + i * slot->element);

      if (slot->coding->preamble >> (23 - i) & 1)
        high = MIN (high, value);
      else
        low = MAX (low, value);
    }
    if (high - low > MAX (best, 20)) {
      best = high - low;
      start = x;
      *threshold = (high + low) / 2;
    }
  }
  return start;
}

gboolean
ak_teletext_has_preamble (const guint8 luma[AK_WIDTH])
{
  gfloat threshold;

  return find_start (ak_vbi_slot_of_service (AK_SCAN_625I, AK_VBI_TELETEXT),
             luma, &threshold) >= 0;
}

AkVbiReading
ak_teletext_read (AkTeletextReader *reader, const guint8 luma[AK_WIDTH])
{
  const AkVbiSlot *slot =
      ak_vbi_slot_of_service (AK_SCAN_625I, AK_VBI_TELETEXT);
  gfloat threshold = 0, start = find_start (slot, luma, &threshold);
  AkVbiReading reading = { AK_VBI_CLEAR, .valid = TRUE };

  if (start < 0)
    return (AkVbiReading){ AK_VBI_ABSENT };
  for (guint i = 0; i < slot->coding->n_bits; i++)
    if (sample (luma, start + (24 + i) * slot->element) > threshold)
      reading.bytes[i / 8] |= 1 << i % 8;
  reader->packets++;
  return reading;
}
