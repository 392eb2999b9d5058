/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Decodes one CEA-608 caption channel into cues.
 *
 * A pop-on caption is one cue. So is each row of roll-up captions, from its
 * first character until the next row begins or it is erased. Paint-on text is
 * one cue until the cursor is moved to overwrite it, or after a pause until it
 * is deleted or added to elsewhere.
 *
 * libzvbi supplies the character sets. Its own caption decoder is not used: it
 * drops the extended characters, obeys field 2's repeated commands twice, and
 * lets one field's channel selection redirect the other's text. */

#pragma once

#include "common/text/cue.h"
#include "common/text/pair.h"
#include "common/text/screen.h"

#define AK_CAPTION_ROWS 15
#define AK_CAPTION_COLUMNS 32

typedef enum
{
  AK_CAPTION_UNKNOWN, /* the stream began after the command that set it */
  AK_CAPTION_POP_ON,
  AK_CAPTION_ROLL_UP,
  AK_CAPTION_PAINT_ON,
} AkCaptionStyle;

typedef struct
{
  AkCell rows[AK_CAPTION_ROWS][AK_CAPTION_COLUMNS];
} AkCaptionMemory;

typedef struct
{
  AkCueTrack *track;
  AkCaptionMemory displayed, hidden;
  AkCaptionStyle style;
  gboolean in_text_mode; /* the data is the text service's, not captions */
  guint row, column; /* the column is one past the last when the row is full */
  AkCell pen;
  gboolean has_moved; /* since the last character; for roll-up, to a new row */
  /* Roll-up: the last edits were deletions, and @undeleted was before them. */
  gboolean is_deleting;
  AkCaptionMemory undeleted;
  guint window_rows, rows_rolled; /* roll-up; the latter since the last text */
  gint64 first_write_time, last_write_time; /* -1 before any */
} AkCaptionChannel;

void ak_caption_channel_init (AkCaptionChannel *channel, AkCueTrack *track);

/* Takes a control code or characters of this channel. */
void ak_caption_channel_push (
    AkCaptionChannel *channel, AkPair pair, gint64 time);
