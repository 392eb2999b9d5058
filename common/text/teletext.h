/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows one teletext page, and turns what it shows into cues.
 *
 * A page starts with its header and ends with the next header of its magazine,
 * or after a pause. Its cue is then timed by when its packets came: the text
 * before leaves with a header that erases, and the new text appears with its
 * first row. A page that is sent again unchanged goes on as the same cue,
 * unless the screen was blank for long enough to see. */

#pragma once

#include "common/text/cue.h"
#include "common/text/page.h"
#include "common/text/settings.h"

#define AK_MAGAZINES 8

/* The page that a magazine is sending. */
typedef struct
{
  AkPage page;
  gboolean is_wanted; /* else its packets are passed over */
  gboolean is_pending; /* the track has not had all that has come */
  gint64 header_time, first_row_time, last_time; /* the second may be -1 */
} AkMagazine;

typedef struct
{
  AkCueTrack *track;
  guint number; /* of the page followed; 0 until a subtitle page has text */
  guint region;
  vbi_decoder *decoder; /* made when it is first needed */
  AkMagazine magazines[AK_MAGAZINES];
  AkPage shown;
  gboolean uses_boxes; /* the page has had boxed text */
  guint arabic_page; /* the first whose letters were left out, or 0 */
  guint64 n_packets;
  guint8 is_subtitle_page[AK_LAST_PAGE + 1]; /* of all that have been seen */
} AkTeletextReader;

/* For @region, see ak_page_decoder_new(). */
void ak_teletext_reader_init (
    AkTeletextReader *reader, AkCueTrack *track, guint number, guint region);
void ak_teletext_reader_clear (AkTeletextReader *reader);
void ak_teletext_reader_push (
    AkTeletextReader *reader, const AkTextFrame *frame);

/* Takes the pages that are under way as complete. */
void ak_teletext_reader_drain (AkTeletextReader *reader);
