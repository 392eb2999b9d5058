/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows one teletext page. */

#include "common/text/teletext.h"

#define AK_LOG_CATEGORY "vbidec"
#include "common/log/log.h"

/* A page that nothing ends is complete after this long without a packet. */
#define PAGE_TIMEOUT (AK_TEXT_SECOND * 3 / 10)
/* Rows that come sooner after an erasing header only refresh the screen. */
#define VISIBLE_BLANK (AK_TEXT_SECOND * 15 / 100)

void
ak_teletext_reader_init (
    AkTeletextReader *reader, AkCueTrack *track, guint number, guint region)
{
  *reader = (AkTeletextReader){ track, number, region };
}

void
ak_teletext_reader_clear (AkTeletextReader *reader)
{
  g_clear_pointer (&reader->decoder, vbi_decoder_delete);
}

/* Returns whether the text is in boxes. */
static gboolean
render (AkTeletextReader *reader, const AkPage *page, GString *text)
{
  AkPageTraits traits;

  if (!reader->decoder)
    reader->decoder = ak_page_decoder_new (reader->region);
  traits = ak_page_to_text (
      page, reader->decoder, reader->uses_boxes, reader->track->markup, text);
  if (traits.has_arabic && !reader->arabic_page) {
    reader->arabic_page = page->header.number;
    AK_DEBUG ("leaving out the Arabic letters of page %u", reader->arabic_page);
  }
  return traits.has_boxes;
}

/* On worn tape, Hamming decoding can turn any header into a subtitle page's. So
 * a corrected one counts only if its text is boxed, as subtitles are. */
static void
consider (AkTeletextReader *reader, const AkPage *page)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (render (reader, page, text) ||
      (text->len > 0 && !page->header.was_corrected)) {
    reader->number = page->header.number;
    AK_DEBUG ("page %u is the first subtitle page with text", reader->number);
  }
}

static void
publish (AkTeletextReader *reader, const AkMagazine *magazine)
{
  g_autoptr (GString) text = g_string_new (NULL);
  gboolean differs = ak_page_update (&reader->shown, &magazine->page);
  gint64 time = MAX (magazine->header_time, magazine->first_row_time);
  gboolean was_blank = magazine->page.header.erases &&
      time - magazine->header_time >= VISIBLE_BLANK;

  reader->uses_boxes |= render (reader, &reader->shown, text);
  if (was_blank ||
      (differs && !g_str_equal (text->str, reader->track->text->str)))
    ak_cue_track_erase (reader->track,
        magazine->page.header.erases ? magazine->header_time : time);
  ak_cue_track_amend (reader->track, text->str, time);
}

static void
complete (AkTeletextReader *reader, AkMagazine *magazine)
{
  if (!magazine->is_pending)
    return;
  if (reader->number == 0)
    consider (reader, &magazine->page);
  if (reader->number == magazine->page.header.number)
    publish (reader, magazine);
  /* Any rows that are still to come add to what is shown. */
  magazine->is_pending = magazine->page.header.erases = FALSE;
  magazine->first_row_time = -1;
}

static void
end_pages (AkTeletextReader *reader, const AkMagazine *sender)
{
  for (guint m = 0; m < AK_MAGAZINES; m++) {
    AkMagazine *magazine = &reader->magazines[m];

    if (magazine == sender || magazine->page.header.is_serial) {
      complete (reader, magazine);
      magazine->is_wanted = FALSE;
    }
  }
}

static void
start_page (
    AkTeletextReader *reader, guint index, const guint8 *data, gint64 time)
{
  AkMagazine *magazine = &reader->magazines[index];
  AkPageHeader header;

  end_pages (reader, magazine);
  if (!ak_page_header_parse (&header, index ? index : AK_MAGAZINES, data) ||
      header.number == 0)
    return;
  reader->is_subtitle_page[header.number] |=
      header.is_subtitle && !header.was_corrected;
  magazine->is_wanted = magazine->is_pending =
      reader->number ? header.number == reader->number : header.is_subtitle;
  magazine->page.header = header;
  magazine->page.filled &= G_GUINT64_CONSTANT (1) << AK_SLOT_MAGAZINE_FORMAT;
  magazine->header_time = magazine->last_time = time;
  magazine->first_row_time = -1;
}

static void
add_packet (AkTeletextReader *reader, const guint8 *packet, gint64 time)
{
  gint low = vbi_unham8 (packet[0]), high = vbi_unham8 (packet[1]);
  AkMagazine *magazine;
  guint number;

  if (low < 0 || high < 0)
    return;
  magazine = &reader->magazines[low & 7];
  number = high << 1 | low >> 3;
  if (number == 0) {
    start_page (reader, low & 7, packet + 2, time);
  } else if (number == AK_PACKET_MAGAZINE_FORMAT) {
    ak_page_add_packet (&magazine->page, number, packet + 2);
  } else if (magazine->is_wanted &&
      ak_page_add_packet (&magazine->page, number, packet + 2)) {
    if (magazine->first_row_time < 0)
      magazine->first_row_time = time;
    magazine->last_time = time;
    magazine->is_pending = TRUE;
  }
}

void
ak_teletext_reader_push (AkTeletextReader *reader, const AkTextFrame *frame)
{
  for (gsize n = 0; n < frame->n_packets; n++)
    add_packet (reader, frame->packets + n * AK_TELETEXT_SIZE, frame->time);
  reader->n_packets += frame->n_packets;
  for (guint m = 0; m < AK_MAGAZINES; m++) {
    if (frame->time - reader->magazines[m].last_time >= PAGE_TIMEOUT)
      complete (reader, &reader->magazines[m]);
  }
}

void
ak_teletext_reader_drain (AkTeletextReader *reader)
{
  for (guint m = 0; m < AK_MAGAZINES; m++)
    complete (reader, &reader->magazines[m]);
}
