/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Wraps teletext packets in DVB's data units. */

#include "common/text/dataunit.h"

#include <libzvbi.h>
#include <string.h>

#define EBU_DATA 0x10
#define TELETEXT_UNIT 0x02
#define STUFFING 0xFF
#define FRAMING_CODE 0xE4
#define RESERVED_BITS 0xC0
#define FIRST_FIELD 0x20
#define FIRST_LINE 7
#define LINES_IN_FIELD 16
#define UNIT_SIZE (4 + AK_TELETEXT_SIZE)

/* With the PES header, so many fill one transport packet. mpegtsmux has to pad
 * any other size, and gives its padding a wrong length that FFmpeg refuses. */
#define UNITS_IN_PAYLOAD 3

/* Beyond @frame's packets, the units are stuffing. */
static void
fill_unit (guint8 *unit, const AkTextFrame *frame, gsize n)
{
  guint field = n / LINES_IN_FIELD % 2 ? 0 : FIRST_FIELD;

  memset (unit, STUFFING, UNIT_SIZE);
  unit[1] = UNIT_SIZE - 2;
  if (n >= frame->n_packets)
    return;
  unit[0] = TELETEXT_UNIT;
  unit[2] = RESERVED_BITS | field | (FIRST_LINE + n % LINES_IN_FIELD);
  unit[3] = FRAMING_CODE;
  for (gsize i = 0; i < AK_TELETEXT_SIZE; i++)
    unit[4 + i] = vbi_rev8 (frame->packets[n * AK_TELETEXT_SIZE + i]);
}

void
ak_data_units_write (const AkTextFrame *frame, AkTextSink sink)
{
  guint8 payload[1 + UNITS_IN_PAYLOAD * UNIT_SIZE] = { EBU_DATA };

  for (gsize n = 0; n < frame->n_packets; n += UNITS_IN_PAYLOAD) {
    for (gsize i = 0; i < UNITS_IN_PAYLOAD; i++)
      fill_unit (payload + 1 + i * UNIT_SIZE, frame, n + i);
    sink.write (
        &(AkTextChunk){ payload, sizeof payload, frame->time, frame->duration },
        sink.user_data);
  }
}

void
ak_data_units_write_filler (const AkTextFrame *frame, AkTextSink sink)
{
  /* Packet 8/31 belongs to no page. */
  guint8 packet[AK_TELETEXT_SIZE] = { vbi_ham8 (8), vbi_ham8 (15) };

  ak_data_units_write (&(AkTextFrame){ frame->time, frame->duration,
                           .packets = packet, .n_packets = 1 },
      sink);
}
