/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws data as the waveforms that video lines carry. */

#include "common/vbi/draw.h"

#include <math.h>

/* Picture may start 42.5 µs into a line that it shares with data. */
#define HALF_LINE_SAMPLES 441

/* Adds a raised-cosine step of @height, centred on sample @at, to the slopes of
 * a line. */
static void
add_edge (gdouble slopes[AK_WIDTH], gdouble at, gdouble width, gdouble height)
{
  gdouble before = 0;

  for (gint x = MAX ((gint) ceil (at - width / 2), 0);
       x < AK_WIDTH && before < 1; x++) {
    gdouble level = (1 + sin (G_PI * MIN ((x - at) / width, 0.5))) / 2;

    slopes[x] += height * (level - before);
    before = level;
  }
}

static guint
elements_of_bytes (const AkVbiSlot *slot, const guint8 *bytes, guint8 *elements)
{
  guint8 bits[AK_VBI_MAX_BYTES] = { 0 };

  memcpy (bits, bytes, ak_vbi_service_size (slot->service));
  ak_vbi_append_check (slot->service, bits);
  return ak_vbi_elements_of_bits (slot->coding, bits, elements);
}

static void
draw_slot (
    const AkVbiSlot *slot, const guint8 *bytes, guint8 *luma, guint width)
{
  const AkVbiCoding *coding = slot->coding;
  guint8 elements[AK_VBI_MAX_ELEMENTS + 1] = { 0 };
  guint n = elements_of_bytes (slot, bytes, elements);
  gdouble slopes[AK_WIDTH] = { 0 };
  gdouble level = AK_BLACK;

  for (guint i = 0; i <= n; i++) {
    gint step = elements[i] - (i ? elements[i - 1] : 0);
    gboolean sine = coding->sine_length && i <= coding->sine_length;

    if (step)
      add_edge (slopes, slot->start + i * slot->element,
          sine ? slot->element : coding->edge,
          step * coding->high * AK_VBI_LUMA_RANGE);
  }
  for (guint x = 0; x < width; x++) {
    level += slopes[x];
    luma[x] = (guint8) lround (level);
  }
}

guint
ak_vbi_draw_line (
    AkScan scan, guint line, const AkVbiWords *words, guint8 luma[AK_WIDTH])
{
  const AkVbiSlot *slot = ak_vbi_slot_of_line (scan, line);
  guint width = AK_WIDTH, word;

  if (!slot || !ak_vbi_words_has (words, slot->service))
    return 0;
  if (ak_raster_row_of_line (ak_raster_get (scan, AK_V_BITS_LONG), line) >= 0)
    width = HALF_LINE_SAMPLES;
  word = words->word[slot->service];
  draw_slot (slot, (const guint8[]){ word & 0xFF, word >> 8 }, luma, width);
  return width;
}

static const AkVbiRecord *
record_on_line (const AkVbiRecords *records, guint line)
{
  for (guint i = 0; i < records->n; i++)
    if (records->record[i].line == line)
      return &records->record[i];
  return NULL;
}

guint
ak_vbi_draw_records (
    AkScan scan, guint line, const AkVbiRecords *records, guint8 luma[AK_WIDTH])
{
  const AkVbiRecord *record = record_on_line (records, line);
  const AkVbiSlot *slot =
      record ? ak_vbi_slot_of_service (scan, record->service) : NULL;

  if (!slot)
    return 0;
  draw_slot (slot, record->bytes, luma, AK_WIDTH);
  return AK_WIDTH;
}

/* Time code goes on two lines of each field, so that it survives a dropout. */
static void
place_time_code (AkScan scan, const AkTimeCode *time, AkVbiRecords *records)
{
  const AkVbiSlot *slot = ak_vbi_slot_of_service (scan, AK_VBI_VITC);

  for (guint field = 0; slot && field < 2; field++) {
    AkLineRange lines = slot->drawn_on[field];
    guint8 bytes[AK_VITC_SIZE];

    ak_vitc_pack (time, scan, field == 1, bytes);
    ak_vbi_records_add (records, AK_VBI_VITC, lines.first, bytes, sizeof bytes);
    ak_vbi_records_add (records, AK_VBI_VITC, lines.last, bytes, sizeof bytes);
  }
}

static gboolean
is_free (AkScan scan, guint line, const AkVbiWords *words,
    const AkVbiRecords *records)
{
  const AkVbiSlot *slot = ak_vbi_slot_of_line (scan, line);

  return !(slot && ak_vbi_words_has (words, slot->service)) &&
      !record_on_line (records, line);
}

static guint
place_teletext (AkScan scan, const AkVbiPayload *payload,
    const AkVbiWords *words, AkVbiRecords *records)
{
  const AkVbiSlot *slot = ak_vbi_slot_of_service (scan, AK_VBI_TELETEXT);
  gsize placed = 0;

  for (guint field = 0; slot && field < 2; field++)
    for (guint line = slot->drawn_on[field].first;
         line <= slot->drawn_on[field].last && placed < payload->n_packets;
         line++)
      if (is_free (scan, line, words, records))
        ak_vbi_records_add (records, AK_VBI_TELETEXT, line,
            payload->teletext + AK_TELETEXT_SIZE * placed++, AK_TELETEXT_SIZE);
  return payload->n_packets - placed;
}

guint
ak_vbi_place (AkScan scan, const AkVbiPayload *payload, const AkVbiWords *words,
    AkVbiRecords *records)
{
  const AkVbiSlot *vps = ak_vbi_slot_of_service (scan, AK_VBI_VPS);

  records->n = 0;
  if (payload->vps && vps)
    ak_vbi_records_add (
        records, AK_VBI_VPS, vps->line, payload->vps, AK_VPS_SIZE);
  if (payload->time)
    place_time_code (scan, payload->time, records);
  return payload->teletext ? place_teletext (scan, payload, words, records) : 0;
}
