/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tables of services, codings and slots. */

#include "common/vbi/service.h"

#include "common/vbi/timecode.h"

#define VBID_DATA_BITS 14
#define MAX_WORD_SLOTS 5

/* A raised cosine of this many samples rises from 10 to 90 % in 240 ns. */
#define EDGE_240_NS 5.5
/* The clock may be 3.5 % off. */
#define WIDE_CLOCK_SEARCH .clock_step = 0.005f, .clock_steps = 7

/* CTA-608-E. An element is half a bit: seven cycles of run-in, then 0 0 1. */
static const AkVbiCoding caption = { .preamble = 0x1555 << 6 | 0x03,
  .preamble_length = 13 + 6,
  .sine_length = 13,
  .one = 3,
  .zero = 0,
  .bit_length = 2,
  .n_bits = 16,
  .high = 0.5,
  .edge = EDGE_240_NS,
  .window = 1,
  WIDE_CLOCK_SEARCH,
  .limits = { 0.93f, 0.86f, 0.8f, 1, 20 } };

/* EN 300 294: a run-in, a start code, then bi-phase bits. */
static const AkVbiCoding wss = { .preamble = 0x1F1C71C7ULL << 24 | 0x1E3C1F,
  .preamble_length = 29 + 24,
  .one = 070,
  .zero = 007,
  .bit_length = 6,
  .n_bits = 14,
  .high = 500.0 / 700,
  .edge = 5.4,
  .window = 3,
  WIDE_CLOCK_SEARCH,
  .limits = { 0.82f, 0.77f, 0.72f, 1, 20 } };

/* IEC 61880: the reference bits 1 0, the data, then its CRC. An element is a
 * third of a bit, so that a slicer sees where the edges fall. */
static const AkVbiCoding vbid = { .preamble = 070,
  .preamble_length = 6,
  .one = 7,
  .zero = 0,
  .bit_length = 3,
  .n_bits = VBID_DATA_BITS + 6,
  .high = 0.7,
  .edge = EDGE_240_NS,
  .window = 1,
  WIDE_CLOCK_SEARCH,
  .limits = { 0.94f, 0.9f, 0.88f, 0.42f, 48 } };

/* System B: the bytes 55 55 27, lowest bit first, then the packet. It is too
 * fast for the common slicer, and teletext.c reads it. */
static const AkVbiCoding teletext = { .preamble = 0xAAAAE4,
  .preamble_length = 24,
  .one = 1,
  .zero = 0,
  .bit_length = 1,
  .n_bits = 8 * AK_TELETEXT_SIZE,
  .high = 0.66,
  .edge = 2.6 };

/* A run-in, a start code, then bi-phase bits. */
static const AkVbiCoding vps = { .preamble = 0xAAAA8A99,
  .preamble_length = 32,
  .one = 2,
  .zero = 1,
  .bit_length = 2,
  .n_bits = 8 * AK_VPS_SIZE,
  .msb_first = TRUE,
  .high = 500.0 / 700,
  .edge = 3.2,
  .window = 1,
  .clock_step = 0.001f,
  .clock_steps = 25,
  .dense = TRUE,
  .limits = { 0.85f, 0.85f, 0.7f, 0.8f, 20 } };

/* Nine groups of the sync bits 1 0 and a byte. The last byte is the CRC. */
static const AkVbiCoding vitc = { .preamble = 2,
  .preamble_length = 2,
  .one = 1,
  .zero = 0,
  .bit_length = 1,
  .n_bits = 8 * (AK_VITC_SIZE + 1),
  .group_bits = 8,
  .high = 0.79,
  .edge = 4.6,
  .window = 1,
  .clock_step = 0.0035f,
  .clock_steps = 10,
  .dense = TRUE,
  .limits = { 0.88f, 0.88f, 0, 0.55f, 36 } };

/* From microseconds after the edge of line sync, to samples. */
#define TIMES(rate, sample_0, start, element) \
  (start) * (rate) - (sample_0), (element) * (rate)
#define AT_525I(start, element) TIMES (13.5, 122, start, element)
#define AT_625I(start, element) TIMES (13.5, 132, start, element)
#define AT_525P(start, element) TIMES (27, 122, start, element)
#define AT_625P(start, element) TIMES (27, 132, start, element)

static const AkVbiSlot word_slots[AK_N_SCANS][MAX_WORD_SLOTS] = {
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

/* These are read from any line of the vertical interval. VITC is drawn on the
 * first and the last line of its range. */
static const AkVbiSlot long_slots[AK_N_SCANS][AK_VBI_N_ALL_SERVICES] = {
  [AK_SCAN_525I] = {
      [AK_VBI_VITC] = { 14, AK_VBI_VITC, &vitc, AT_525I (10.8, 63.556 / 115),
          { { 14, 16 }, { 277, 279 } } },
  },
  [AK_SCAN_625I] = {
      [AK_VBI_TELETEXT] = { 7, AK_VBI_TELETEXT, &teletext,
          AT_625I (10.2, 1 / 6.9375), { { 7, 22 }, { 320, 335 } } },
      [AK_VBI_VPS] = { 16, AK_VBI_VPS, &vps, AT_625I (12.5, 0.2),
          { { 16, 16 } } },
      [AK_VBI_VITC] = { 19, AK_VBI_VITC, &vitc, AT_625I (11.6, 64.0 / 115),
          { { 19, 21 }, { 332, 334 } } },
  },
};

static gboolean
has_caption_parity (const guint8 *bytes)
{
  return __builtin_parity (bytes[0]) && __builtin_parity (bytes[1]);
}

/* Only the four bits of the aspect ratio are protected. */
static gboolean
has_wss_parity (const guint8 *bytes)
{
  return __builtin_parity (bytes[0] & 0x0F);
}

/* x^6 + x + 1, preset to ones, with the first bit lowest. */
static void
append_vbid_crc (guint8 *bytes)
{
  guint32 bits = ak_vbi_word_of_bytes (bytes) & ((1u << VBID_DATA_BITS) - 1);
  guint32 crc = 0x3F;

  for (guint i = 0; i < VBID_DATA_BITS; i++)
    crc = (crc ^ bits >> i) & 1 ? crc >> 1 ^ 0x30 : crc >> 1;
  bits |= crc << VBID_DATA_BITS;
  bytes[1] = bits >> 8;
  bytes[2] = bits >> 16;
}

/* x^8 + 1 over the whole line: bits that are eight apart sum to zero. Each
 * group's two sync bits turn the next byte by two places. */
static void
append_vitc_crc (guint8 *bytes)
{
  guint sum = 0;

  for (guint i = 0; i < AK_VITC_SIZE; i++)
    sum ^= (1u | bytes[i] << 2) << (2 * i % 8);
  sum = (sum ^ sum >> 8 ^ 1) & 0xFF;
  bytes[AK_VITC_SIZE] = sum >> 2 | sum << 6;
}

static const struct
{
  const gchar *name;
  guint data_bits;
  void (*append_crc) (guint8 *bytes);
  gboolean (*is_valid) (const guint8 *bytes);
} services[AK_VBI_N_ALL_SERVICES] = {
  [AK_VBI_CC1] = { "cc1", 16, NULL, has_caption_parity },
  [AK_VBI_CC2] = { "cc2", 16, NULL, has_caption_parity },
  [AK_VBI_WSS] = { "wss", 14, NULL, has_wss_parity },
  [AK_VBI_VBID] = { "vbid", VBID_DATA_BITS, append_vbid_crc },
  [AK_VBI_TELETEXT] = { "teletext", 8 * AK_TELETEXT_SIZE },
  [AK_VBI_VPS] = { "vps", 8 * AK_VPS_SIZE },
  [AK_VBI_VITC] = { "vitc", 8 * AK_VITC_SIZE, append_vitc_crc,
      ak_vitc_is_valid },
};

const AkVbiSlot *
ak_vbi_slots (AkScan scan, guint *n_slots)
{
  *n_slots = 0;
  while (*n_slots < MAX_WORD_SLOTS && word_slots[scan][*n_slots].coding)
    ++*n_slots;
  return word_slots[scan];
}

const AkVbiSlot *
ak_vbi_slot_of_line (AkScan scan, guint line)
{
  for (guint i = 0; i < MAX_WORD_SLOTS && word_slots[scan][i].coding; i++)
    if (word_slots[scan][i].line == line)
      return &word_slots[scan][i];
  return NULL;
}

const AkVbiSlot *
ak_vbi_slot_of_service (AkScan scan, AkVbiService service)
{
  if (long_slots[scan][service].coding)
    return &long_slots[scan][service];
  for (guint i = 0; i < MAX_WORD_SLOTS && word_slots[scan][i].coding; i++)
    if (word_slots[scan][i].service == service)
      return &word_slots[scan][i];
  return NULL;
}

const gchar *
ak_vbi_service_name (AkVbiService service)
{
  return services[service].name;
}

guint
ak_vbi_service_size (AkVbiService service)
{
  return (services[service].data_bits + 7) / 8;
}

void
ak_vbi_append_check (AkVbiService service, guint8 bytes[AK_VBI_MAX_BYTES])
{
  if (services[service].append_crc)
    services[service].append_crc (bytes);
}

gboolean
ak_vbi_strip_check (AkVbiService service, guint8 bytes[AK_VBI_MAX_BYTES])
{
  guint whole = services[service].data_bits / 8;
  guint8 expected[AK_VBI_MAX_BYTES];
  gboolean valid;

  memcpy (expected, bytes, sizeof expected);
  ak_vbi_append_check (service, expected);
  valid = memcmp (expected, bytes, sizeof expected) == 0 &&
      (!services[service].is_valid || services[service].is_valid (bytes));
  if (whole < AK_VBI_MAX_BYTES) {
    bytes[whole] &= (1u << services[service].data_bits % 8) - 1;
    memset (bytes + whole + 1, 0, AK_VBI_MAX_BYTES - whole - 1);
  }
  return valid;
}

gboolean
ak_vbi_word_is_valid (AkVbiService service, guint16 word)
{
  guint8 bytes[AK_VBI_MAX_BYTES] = { word & 0xFF, word >> 8 };

  return !services[service].is_valid || services[service].is_valid (bytes);
}

static guint8 *
append_pattern (guint8 *elements, guint64 pattern, guint length)
{
  while (length--)
    *elements++ = pattern >> length & 1;
  return elements;
}

guint
ak_vbi_elements_of_bits (const AkVbiCoding *coding, const guint8 *bits,
    guint8 elements[AK_VBI_MAX_ELEMENTS])
{
  guint8 *end = elements;

  for (guint i = 0; i < coding->n_bits; i++) {
    if (i == 0 || (coding->group_bits && i % coding->group_bits == 0))
      end = append_pattern (end, coding->preamble, coding->preamble_length);
    end = append_pattern (end,
        bits[i / 8] & ak_vbi_mask_of_bit (coding, i) ? coding->one
                                                     : coding->zero,
        coding->bit_length);
  }
  return end - elements;
}
