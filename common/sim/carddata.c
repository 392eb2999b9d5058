/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Encodes the test card's captions, teletext, VPS and time code. */

#include "common/sim/carddata.h"

#include "common/vbi/draw.h"

#define WSS_4_3_COPYRIGHT 0x1008
#define VBID_4_3_PRERECORDED 0x0400

/* Each of two captions, or subtitles, has this many frames in a period. */
#define TURN (AK_CARD_PERIOD / 2)
/* The frames of a turn in which a subtitle is shown, and erased. */
#define SUBTITLE_START 2
#define SUBTITLE_END 37

/* Teletext pages are numbered in hexadecimal, with the magazine first. */
#define INDEX_PAGE 0x100
#define SUBTITLE_PAGE 0x888
/* The header of this page ends the one before it, and starts none. */
#define NO_PAGE 0xFF
#define SUBTITLE_ROW 22
#define MAX_PACKETS 8

/* The control bits of a page header, as C4 to C14 are placed in the nibbles
 * that follow the page number. */
#define ERASE_PAGE (1 << 7)
#define SUBTITLE (1 << 15)
#define SUPPRESS_HEADER (1 << 16)
#define UPDATE (1 << 17)

/* Teletext's spacing attributes. Those for a box are sent twice. */
#define TALL "\x0d"
#define BOXED(text) TALL "\x0b\x0b" text "\x0a\x0a"

/* CEA-608 control codes are sent twice. Each caption is loaded, placed on the
 * bottom row, spelt in an even number of characters, and shown. */
#define TWICE(code) code code
#define POP_ON(channel, text) \
  TWICE (channel "\x20") \
  TWICE (channel "\x2e") TWICE ("\x14\x72") text TWICE (channel "\x2f")

static const gchar *const captions[2][2] = {
  { POP_ON ("\x14", "AKDEC TEST CARD."),
      POP_ON ("\x14", "CAPTIONS ON LINE 21.") },
  { POP_ON ("\x15", "SECOND FIELD"), POP_ON ("\x15", "CAPTIONS ON LINE 284") },
};

static const gchar *const subtitles[2] = {
  "        " BOXED ("AKDEC TEST CARD."),
  "     " BOXED ("SUBTITLES ON PAGE 888."),
};

/* A stereo programme from network 0xFFF, labelled 24 December at 20:15. */
static const guint8 vps[AK_VPS_SIZE] = {
  [2] = 0x80, [8] = 0xF1, [9] = 0x94, [10] = 0x3F, [11] = 0xFF, [12] = 0xFF
};

typedef struct
{
  guint n;
  guint8 packet[MAX_PACKETS][AK_TELETEXT_SIZE];
} Packets;

static guint8
with_parity (guint8 character)
{
  return character | !__builtin_parity (character) << 7;
}

static guint16
caption_pair (guint field, guint number)
{
  const gchar *script = captions[field][number / TURN % 2];
  gsize at = number % TURN * 2;

  if (at >= strlen (script))
    return with_parity (0) | with_parity (0) << 8;
  return with_parity (script[at]) | with_parity (script[at + 1]) << 8;
}

/* Sends the lowest @n_nibbles of @value in Hamming 8/4, the lowest first. */
static void
put_nibbles (guint8 *out, guint value, guint n_nibbles)
{
  static const guint8 hamming[16] = { 0x15, 0x02, 0x49, 0x5E, 0x64, 0x73, 0x38,
    0x2F, 0xD0, 0xC7, 0x8C, 0x9B, 0xA1, 0xB6, 0xFD, 0xEA };

  for (guint i = 0; i < n_nibbles; i++)
    out[i] = hamming[value >> 4 * i & 0xF];
}

/* Adds a row of @page with @text, filled up with spaces, and returns it. */
static guint8 *
add_row (Packets *packets, guint page, guint row, const gchar *text)
{
  guint8 *packet = packets->packet[packets->n++];

  put_nibbles (packet, (page >> 8 & 7) | row << 3, 2);
  for (gsize i = 2; i < AK_TELETEXT_SIZE; i++)
    packet[i] = with_parity (*text ? *text++ : ' ');
  return packet;
}

/* A header is row 0, with its first eight characters given to the page number,
 * the subcode and the control bits. */
static void
add_header (Packets *packets, guint page, guint control)
{
  guint8 *packet = add_row (packets, page, 0, "        AKDEC");

  put_nibbles (packet + 2, page, 2);
  put_nibbles (packet + 4, control, 6);
}

static void
add_index_page (Packets *packets)
{
  add_header (packets, INDEX_PAGE, 0);
  add_row (packets, INDEX_PAGE, 2, TALL "AKDEC TEST CARD");
  add_row (packets, INDEX_PAGE, 5, " Subtitles are on page 888");
  add_header (packets, INDEX_PAGE | NO_PAGE, 0);
}

static void
add_subtitle_page (Packets *packets, guint number)
{
  if (number % TURN != SUBTITLE_START && number % TURN != SUBTITLE_END)
    return;
  add_header (
      packets, SUBTITLE_PAGE, ERASE_PAGE | SUBTITLE | SUPPRESS_HEADER | UPDATE);
  if (number % TURN == SUBTITLE_START)
    add_row (
        packets, SUBTITLE_PAGE, SUBTITLE_ROW, subtitles[number / TURN % 2]);
  add_header (packets, SUBTITLE_PAGE | NO_PAGE, 0);
}

static AkTimeCode
time_code (AkScan scan, guint number)
{
  guint rate = scan == AK_SCAN_525I ? 30 : 25;
  guint seconds = number / rate;

  return (AkTimeCode){ (10 + seconds / 3600) % 24, seconds / 60 % 60,
    seconds % 60, number % rate };
}

static void
add_words (AkScan scan, guint number, AkVbiWords *words)
{
  if (scan == AK_SCAN_625I || scan == AK_SCAN_625P)
    ak_vbi_words_set (words, AK_VBI_WSS, WSS_4_3_COPYRIGHT);
  else
    ak_vbi_words_set (words, AK_VBI_VBID, VBID_4_3_PRERECORDED);
  if (scan == AK_SCAN_525I) {
    ak_vbi_words_set (words, AK_VBI_CC1, caption_pair (0, number));
    ak_vbi_words_set (words, AK_VBI_CC2, caption_pair (1, number));
  }
}

void
ak_card_data_get (
    AkScan scan, guint number, AkVbiWords *words, AkVbiRecords *records)
{
  AkTimeCode time = time_code (scan, number);
  Packets packets = { 0 };

  add_words (scan, number, words);
  add_index_page (&packets);
  add_subtitle_page (&packets, number);
  /* This leaves out the services that the scan does not have. */
  ak_vbi_place (scan,
      &(AkVbiPayload){ packets.packet[0], packets.n, vps, &time }, words,
      records);
}
