/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A teletext page as it is received, and its text. */

#include "common/text/page.h"

#include "common/text/screen.h"

#include <string.h>

#define HEADER_NIBBLES 8

/* libzvbi gets every page under this number, so that its cache stays small. */
#define STAND_IN 0x888
#define TIME_FILLER 0x8FF

#define FIRST_ARABIC 0xE600
#define LAST_ARABIC 0xE7FF

gboolean
ak_page_header_parse (AkPageHeader *header, guint magazine, const guint8 *data)
{
  gint nibbles[HEADER_NIBBLES];
  gboolean was_corrected = FALSE;

  for (guint i = 0; i < HEADER_NIBBLES; i++) {
    nibbles[i] = vbi_unham8 (data[i]);
    if (nibbles[i] < 0)
      return FALSE;
    was_corrected |= vbi_ham8 (nibbles[i]) != data[i];
  }
  *header = (AkPageHeader){
    .number = nibbles[0] > 9 || nibbles[1] > 9
        ? 0
        : 100 * magazine + 10 * nibbles[1] + nibbles[0],
    .erases = nibbles[3] >> 3,
    .is_subtitle = nibbles[5] >> 3,
    .is_serial = nibbles[7] & 1,
    .national_option = nibbles[7] >> 1,
    .was_corrected = was_corrected,
  };
  return TRUE;
}

static guint64
bit_of (guint slot)
{
  return G_GUINT64_CONSTANT (1) << slot;
}

gboolean
ak_page_add_packet (AkPage *page, guint number, const guint8 *data)
{
  gint designation = vbi_unham8 (data[0]);
  guint slot;

  if (number <= AK_PAGE_LAST_ROW)
    slot = number;
  else if (number == AK_PACKET_ENHANCEMENT && designation >= 0)
    slot = AK_SLOT_FIRST_ENHANCEMENT + designation;
  else if (number == AK_PACKET_PAGE_FORMAT && designation == 0)
    slot = AK_SLOT_PAGE_FORMAT;
  else if (number == AK_PACKET_MAGAZINE_FORMAT && designation == 0)
    slot = AK_SLOT_MAGAZINE_FORMAT;
  else
    return FALSE;
  memcpy (page->slots[slot], data, AK_PAGE_COLUMNS);
  page->filled |= bit_of (slot);
  return TRUE;
}

/* Returns whether the two differ in a character that both have intact. */
static gboolean
update_row (guint8 *shown, const guint8 *received)
{
  gboolean differs = FALSE;

  for (guint i = 0; i < AK_PAGE_COLUMNS; i++)
    differs |= shown[i] != received[i] && vbi_unpar8 (shown[i]) >= 0 &&
        vbi_unpar8 (received[i]) >= 0;
  for (guint i = 0; i < AK_PAGE_COLUMNS; i++) {
    if (differs || vbi_unpar8 (received[i]) >= 0)
      shown[i] = received[i];
  }
  return differs;
}

gboolean
ak_page_update (AkPage *shown, const AkPage *received)
{
  guint64 before = shown->filled;
  gboolean differs = FALSE;

  shown->header = received->header;
  shown->filled = received->filled | (received->header.erases ? 0 : before);
  for (guint slot = 1; slot < AK_PAGE_SLOTS; slot++) {
    if (!(received->filled & bit_of (slot)))
      continue;
    if (slot <= AK_PAGE_LAST_ROW && (before & bit_of (slot)))
      differs |= update_row (shown->slots[slot], received->slots[slot]);
    else
      memcpy (shown->slots[slot], received->slots[slot], AK_PAGE_COLUMNS);
  }
  return differs ||
      ((shown->filled ^ before) & (bit_of (AK_PAGE_LAST_ROW + 1) - 1)) != 0;
}

static void
ignore_event (vbi_event *event, void *user_data)
{
}

vbi_decoder *
ak_page_decoder_new (guint region)
{
  vbi_decoder *decoder = vbi_decoder_new ();

  /* Without a handler, libzvbi decodes no pages. */
  if (!decoder ||
      !vbi_event_handler_register (
          decoder, VBI_EVENT_TTX_PAGE, ignore_event, NULL))
    g_error ("out of memory for a teletext decoder");
  vbi_teletext_set_default_region (decoder, (gint) (8 * region));
  return decoder;
}

/* A time that stays at 0 keeps libzvbi from suspecting a change of channel. */
static void
feed (vbi_decoder *decoder, guint number, const guint8 *data)
{
  vbi_sliced line = { VBI_SLICED_TELETEXT_B,
    .data = { vbi_ham8 (number << 3), vbi_ham8 (number >> 1) } };

  memcpy (line.data + 2, data, AK_PAGE_COLUMNS);
  vbi_decode (decoder, &line, 1, 0);
}

static void
feed_header (vbi_decoder *decoder, guint page, guint national_option)
{
  /* It erases the page, marks it as a subtitle, and hides the header. */
  const guint nibbles[HEADER_NIBBLES] = { page, page >> 4, 0, 8, 0, 8, 1,
    national_option << 1 };
  guint8 data[AK_PAGE_COLUMNS];

  for (guint i = 0; i < AK_PAGE_COLUMNS; i++)
    data[i] = i < HEADER_NIBBLES ? vbi_ham8 (nibbles[i]) : ' ';
  feed (decoder, 0, data);
}

/* libzvbi would drop the whole row for one parity error. */
static void
feed_row (vbi_decoder *decoder, guint row, const guint8 *received)
{
  guint8 data[AK_PAGE_COLUMNS];

  for (guint i = 0; i < AK_PAGE_COLUMNS; i++)
    data[i] = vbi_unpar8 (received[i]) < 0 ? ' ' : received[i];
  feed (decoder, row, data);
}

static void
feed_page (vbi_decoder *decoder, const AkPage *page)
{
  feed_header (decoder, STAND_IN, page->header.national_option);
  for (guint slot = 1; slot < AK_PAGE_SLOTS; slot++) {
    if (!(page->filled & bit_of (slot)))
      continue;
    if (slot <= AK_PAGE_LAST_ROW)
      feed_row (decoder, slot, page->slots[slot]);
    else if (slot == AK_SLOT_MAGAZINE_FORMAT)
      feed (decoder, AK_PACKET_MAGAZINE_FORMAT, page->slots[slot]);
    else if (slot == AK_SLOT_PAGE_FORMAT)
      feed (decoder, AK_PACKET_PAGE_FORMAT, page->slots[slot]);
    else
      feed (decoder, AK_PACKET_ENHANCEMENT, page->slots[slot]);
  }
  feed_header (decoder, TIME_FILLER, 0);
}

/* libzvbi has private codes for these, which no font or player knows. */
static gboolean
is_arabic (gunichar character)
{
  return character >= FIRST_ARABIC && character <= LAST_ARABIC;
}

/* Returns whether it left out Arabic letters. */
static gboolean
append_rows (
    GString *text, const vbi_page *page, gboolean boxed_only, gboolean markup)
{
  gboolean has_arabic = FALSE;

  for (gsize row = 1; row <= AK_PAGE_LAST_ROW; row++) {
    AkCell cells[AK_PAGE_COLUMNS] = { 0 };
    guint n_cells = 0;

    for (gsize column = 0; column < AK_PAGE_COLUMNS; column++) {
      vbi_char c = page->text[row * page->columns + column];
      gboolean shows = !c.conceal && g_unichar_isgraph (c.unicode) &&
          vbi_is_print (c.unicode) &&
          !(boxed_only && c.opacity == VBI_TRANSPARENT_SPACE);

      has_arabic |= is_arabic (c.unicode);
      /* The larger sizes mark the other cells of an enlarged character. */
      if (c.size <= VBI_DOUBLE_SIZE)
        cells[n_cells++] = (AkCell){ shows ? c.unicode : ' ',
          c.foreground & AK_CELL_WHITE, c.italic, c.underline };
    }
    ak_text_append_row (text, cells, n_cells, markup);
  }
  return has_arabic;
}

AkPageTraits
ak_page_to_text (const AkPage *page, vbi_decoder *decoder, gboolean needs_boxes,
    gboolean markup, GString *text)
{
  gsize length = text->len;
  AkPageTraits traits = { 0 };
  vbi_page formatted;

  feed_page (decoder, page);
  if (!vbi_fetch_vt_page (decoder, &formatted, STAND_IN, VBI_ANY_SUBNO,
          VBI_WST_LEVEL_2p5, AK_PAGE_LAST_ROW + 2, FALSE))
    return traits;
  if (page->header.is_subtitle)
    traits.has_arabic = append_rows (text, &formatted, TRUE, markup);
  traits.has_boxes = text->len > length;
  if (!traits.has_boxes && !(needs_boxes && page->header.is_subtitle))
    traits.has_arabic = append_rows (text, &formatted, FALSE, markup);
  vbi_unref_page (&formatted);
  return traits;
}
