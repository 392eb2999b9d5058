/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Wraps teletext packets in DVB's data units. */

#include "common/text/dataunit.h"

#include <libzvbi.h>

#define EBU_DATA 0x10
#define TELETEXT_UNIT 0x02
#define FRAMING_CODE 0xE4
#define RESERVED_BITS 0xC0
#define FIRST_FIELD 0x20
#define FIRST_LINE 7
#define LINES_IN_FIELD 16

void
ak_data_units_write (const AkTextFrame *frame, AkTextSink sink)
{
  g_autoptr (GByteArray) payload = g_byte_array_new ();

  g_byte_array_append (payload, &(guint8){ EBU_DATA }, 1);
  for (gsize n = 0; n < frame->n_packets; n++) {
    const guint8 *packet = frame->packets + n * AK_TELETEXT_SIZE;
    guint field = n / LINES_IN_FIELD % 2 ? 0 : FIRST_FIELD;
    guint8 unit[4 + AK_TELETEXT_SIZE] = { TELETEXT_UNIT, sizeof unit - 2,
      RESERVED_BITS | field | (FIRST_LINE + n % LINES_IN_FIELD), FRAMING_CODE };

    for (gsize i = 0; i < AK_TELETEXT_SIZE; i++)
      unit[4 + i] = vbi_rev8 (packet[i]);
    g_byte_array_append (payload, unit, sizeof unit);
  }
  sink.write (&(AkTextChunk){ payload->data, payload->len, frame->time,
                  frame->duration },
      sink.user_data);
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
