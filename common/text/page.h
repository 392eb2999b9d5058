/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A teletext page as it is received, and its text, after ETSI EN 300 706. */

#pragma once

#include "common/text/frame.h"

#include <libzvbi.h>

#define AK_PAGE_LAST_ROW 23
#define AK_PAGE_COLUMNS 40

/* The packets that add accented letters, and that choose character sets for a
 * page and for a magazine. */
#define AK_PACKET_ENHANCEMENT 26
#define AK_PACKET_PAGE_FORMAT 28
#define AK_PACKET_MAGAZINE_FORMAT 29

/* The rows of a page come first, by their packet numbers. */
enum
{
  AK_SLOT_MAGAZINE_FORMAT = AK_PAGE_LAST_ROW + 1,
  AK_SLOT_PAGE_FORMAT,
  AK_SLOT_FIRST_ENHANCEMENT,
  AK_PAGE_SLOTS = AK_SLOT_FIRST_ENHANCEMENT + 16
};

typedef struct
{
  guint number; /* 100 to 899, or 0 if it has hexadecimal digits */
  gboolean erases; /* control bit C4 */
  gboolean is_subtitle; /* C6 */
  gboolean is_serial; /* C11: any magazine's header ends the page */
  guint national_option; /* C12 to C14, as they are sent */
  gboolean was_corrected; /* Hamming decoding had to correct a bit */
} AkPageHeader;

typedef struct
{
  AkPageHeader header;
  guint64 filled; /* a bit for each slot */
  guint8 slots[AK_PAGE_SLOTS][AK_PAGE_COLUMNS];
} AkPage;

/* @data is the 40 bytes after a header's address, and @magazine is from 1 to 8.
 * Returns FALSE if the header is beyond correction. */
gboolean ak_page_header_parse (
    AkPageHeader *header, guint magazine, const guint8 *data);

/* Stores the 40 bytes of the packet @number. Returns FALSE if it is of no use
 * for the page's text. */
gboolean ak_page_add_packet (AkPage *page, guint number, const guint8 *data);

/* Applies a further transmission to @shown. Characters that fail their parity
 * keep their value from before, if the rest of their row is the same. Returns
 * whether anything changed but such damage. */
gboolean ak_page_update (AkPage *shown, const AkPage *received);

/* Makes the decoder for ak_page_to_text(). @region is the group of character
 * sets, from 0 to 10, for pages that name none. Free it with
 * vbi_decoder_delete(). */
vbi_decoder *ak_page_decoder_new (guint region);

/* What ak_page_to_text() came across. */
typedef struct
{
  gboolean has_boxes;
  gboolean has_arabic; /* letters, which are left out */
} AkPageTraits;

/* Appends the text of @page, without its header and graphics. Of a subtitle
 * page that has boxes, only the text inside them shows. With @needs_boxes, a
 * subtitle page without them shows nothing. */
AkPageTraits ak_page_to_text (const AkPage *page, vbi_decoder *decoder,
    gboolean needs_boxes, gboolean markup, GString *text);
