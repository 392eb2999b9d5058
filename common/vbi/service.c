/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of services. */

#include "common/vbi/service.h"

#define VBID_DATA_BITS 14

/* CTA-608-E. An element is half a bit: seven cycles of run-in, then 0 0 1. */
static const AkVbiCoding caption = { .preamble = 0x1555 << 6 | 0x03,
  .preamble_length = 13 + 6,
  .sine_length = 13,
  .one = 3,
  .zero = 0,
  .bit_length = 2,
  .n_bits = 16,
  .window = 1,
  .high = 0.5 };

/* EN 300 294: a run-in, a start code, then bi-phase bits. */
static const AkVbiCoding wss = { .preamble = 0x1F1C71C7ULL << 24 | 0x1E3C1F,
  .preamble_length = 29 + 24,
  .one = 070,
  .zero = 007,
  .bit_length = 6,
  .n_bits = 14,
  .window = 3,
  .high = 500.0 / 700 };

/* IEC 61880: the reference bits 1 0, the data, then its CRC. An element is a
 * third of a bit, so that a slicer sees where the edges fall. */
static const AkVbiCoding vbid = { .preamble = 070,
  .preamble_length = 6,
  .one = 7,
  .zero = 0,
  .bit_length = 3,
  .n_bits = VBID_DATA_BITS + 6,
  .window = 1,
  .high = 0.7 };

/* From microseconds after the edge of line sync, to samples. */
#define TIMES(rate, sample_0, start, element) \
  (start) * (rate) - (sample_0), (element) * (rate)
#define AT_525I(start, element) TIMES (13.5, 122, start, element)
#define AT_625I(start, element) TIMES (13.5, 132, start, element)
#define AT_525P(start, element) TIMES (27, 122, start, element)
#define AT_625P(start, element) TIMES (27, 132, start, element)

static const AkVbiSlot slots[AK_N_SCANS][AK_VBI_MAX_SLOTS] = {
  [AK_SCAN_525I] = {
      { 20, AK_VBI_VBID, &vbid, AT_525I (11.2, 2.235 / 3) },
      { 21, AK_VBI_CC1, &caption, AT_525I (10.5, 0.99306) },
      { 283, AK_VBI_VBID, &vbid, AT_525I (11.2, 2.235 / 3) },
      { 284, AK_VBI_CC2, &caption, AT_525I (10.5, 0.99306) },
  },
  [AK_SCAN_625I] = {
      { 20, AK_VBI_VBID, &vbid, AT_625I (11.2, 2.235 / 3) },
      { 22, AK_VBI_CC1, &caption, AT_625I (10.5, 1.0) },
      { 23, AK_VBI_WSS, &wss, AT_625I (11.0, 0.2) },
      { 333, AK_VBI_VBID, &vbid, AT_625I (11.2, 2.235 / 3) },
      { 335, AK_VBI_CC2, &caption, AT_625I (10.5, 1.0) },
  },
  [AK_SCAN_525P] = { { 41, AK_VBI_VBID, &vbid, AT_525P (5.8, 0.963 / 3) } },
  [AK_SCAN_625P] = { { 43, AK_VBI_WSS, &wss, AT_625P (5.5, 0.1) } },
};

const AkVbiSlot *
ak_vbi_slots (AkScan scan, guint *n_slots)
{
  *n_slots = 0;
  while (*n_slots < AK_VBI_MAX_SLOTS && slots[scan][*n_slots].coding)
    ++*n_slots;
  return slots[scan];
}

const AkVbiSlot *
ak_vbi_slot_of_line (AkScan scan, guint line)
{
  for (guint i = 0; i < AK_VBI_MAX_SLOTS && slots[scan][i].coding; i++)
    if (slots[scan][i].line == line)
      return &slots[scan][i];
  return NULL;
}

const AkVbiSlot *
ak_vbi_slot_of_service (AkScan scan, AkVbiService service)
{
  for (guint i = 0; i < AK_VBI_MAX_SLOTS && slots[scan][i].coding; i++)
    if (slots[scan][i].service == service)
      return &slots[scan][i];
  return NULL;
}

const gchar *
ak_vbi_service_name (AkVbiService service)
{
  static const gchar *const names[] = { "cc1", "cc2", "wss", "vbid" };

  return names[service];
}

/* x^6 + x + 1, preset to ones, with the first bit lowest. */
static guint32
vbid_crc (guint32 data)
{
  guint32 crc = 0x3F;

  for (guint i = 0; i < VBID_DATA_BITS; i++)
    crc = (crc ^ data >> i) & 1 ? crc >> 1 ^ 0x30 : crc >> 1;
  return crc;
}

guint16
ak_vbi_word_of_bits (AkVbiService service, guint32 bits)
{
  return service == AK_VBI_VBID ? bits & ((1u << VBID_DATA_BITS) - 1) : bits;
}

guint32
ak_vbi_bits_of_word (AkVbiService service, guint16 word)
{
  guint32 data = ak_vbi_word_of_bits (service, word);

  if (service != AK_VBI_VBID)
    return word;
  return data | vbid_crc (data) << VBID_DATA_BITS;
}

static guint8 *
append_pattern (guint8 *elements, guint64 pattern, guint length)
{
  while (length--)
    *elements++ = pattern >> length & 1;
  return elements;
}

guint
ak_vbi_spell (const AkVbiCoding *coding, guint32 bits,
    guint8 elements[AK_VBI_MAX_ELEMENTS])
{
  guint8 *end =
      append_pattern (elements, coding->preamble, coding->preamble_length);

  for (guint i = 0; i < coding->n_bits; i++)
    end = append_pattern (
        end, bits >> i & 1 ? coding->one : coding->zero, coding->bit_length);
  return end - elements;
}
