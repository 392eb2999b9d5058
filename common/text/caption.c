/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Decodes one caption channel, after CTA-608-E and 47 CFR 79.101. */

#include "common/text/caption.h"

#include <libzvbi.h>

#define LAST_COLUMN (AK_CAPTION_COLUMNS - 1)
#define TRANSPARENT_SPACE 0x39

/* Text that has stood for this long has been read: a change to it is no
 * correction. */
#define PAUSE (AK_TEXT_SECOND / 2)

void
ak_caption_channel_init (AkCaptionChannel *channel, AkCueTrack *track)
{
  *channel = (AkCaptionChannel){ track, .row = AK_CAPTION_ROWS - 1,
    .pen.color = AK_CELL_WHITE, .first_write_time = -1 };
}

static gboolean
writes_to_screen (const AkCaptionChannel *channel)
{
  return channel->style >= AK_CAPTION_ROLL_UP;
}

static AkCell *
cursor_row (AkCaptionChannel *channel)
{
  return writes_to_screen (channel) ? channel->displayed.rows[channel->row]
                                    : channel->hidden.rows[channel->row];
}

/* Passes what is displayed to the track. Of roll-up captions, the displayed
 * memory holds only the row that is being written. */
static void
publish (AkCaptionChannel *channel, gboolean is_new_cue, gint64 time)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint row = 0; row < AK_CAPTION_ROWS; row++)
    ak_text_append_row (text, channel->displayed.rows[row], AK_CAPTION_COLUMNS,
        channel->track->markup);
  if (is_new_cue)
    ak_cue_track_show (channel->track, text->str, time);
  else
    ak_cue_track_amend (channel->track, text->str, time);
}

static void
erase_displayed (AkCaptionChannel *channel, gint64 time)
{
  channel->displayed = (AkCaptionMemory){ 0 };
  ak_cue_track_erase (channel->track, time);
}

static gboolean
starts_cue (const AkCaptionChannel *channel, gboolean overwrites, gint64 time)
{
  gboolean has_paused = time - channel->last_write_time >= PAUSE;

  if (channel->style == AK_CAPTION_ROLL_UP)
    return channel->has_moved;
  return channel->has_moved ? overwrites || has_paused
                            : overwrites && has_paused;
}

/* Writes @cell at @count columns from the cursor on. */
static void
write_cells (AkCaptionChannel *channel, AkCell cell, guint count, gint64 time)
{
  AkCell *cells = cursor_row (channel) + MIN (channel->column, LAST_COLUMN);
  gboolean overwrites = FALSE, changes = FALSE;

  for (guint i = 0; i < count; i++) {
    gboolean differs = cells[i].character != cell.character;

    overwrites |= differs && !ak_cell_is_blank (cells[i]);
    changes |= differs && !ak_cell_is_blank (cell);
    cells[i] = cell;
  }
  if (channel->first_write_time < 0)
    channel->first_write_time = time;
  if (!writes_to_screen (channel) || !(changes || overwrites))
    return;

  if (starts_cue (channel, overwrites, time))
    ak_cue_track_erase (channel->track, time);
  publish (channel, FALSE, time);
  channel->has_moved = FALSE;
  channel->rows_rolled = 0;
  channel->last_write_time = time;
}

/* Whether the cursor's row has text from @column on, and before @end. */
static gboolean
has_text (AkCaptionChannel *channel, guint column, guint end)
{
  while (column < end && ak_cell_is_blank (cursor_row (channel)[column]))
    column++;
  return column < end;
}

/* Deleting part of a roll-up row corrects its cue. But a row that has been read
 * and is then deleted to the last character keeps its cue, which ends there. */
static void
delete_cells (AkCaptionChannel *channel, guint count, gint64 time)
{
  guint end = channel->column + count;
  gboolean has_row = channel->style == AK_CAPTION_ROLL_UP &&
      has_text (channel, 0, AK_CAPTION_COLUMNS);

  if (has_row && !channel->is_deleting &&
      time - channel->last_write_time >= PAUSE) {
    channel->undeleted = channel->displayed;
    channel->is_deleting = TRUE;
  }
  if (!has_row || !channel->is_deleting ||
      has_text (channel, 0, channel->column) ||
      has_text (channel, end, AK_CAPTION_COLUMNS)) {
    write_cells (channel, (AkCell){ 0 }, count, time);
    return;
  }
  channel->displayed = channel->undeleted;
  publish (channel, FALSE, time);
  erase_displayed (channel, time);
}

static void
write_character (AkCaptionChannel *channel, gunichar character, gint64 time)
{
  AkCell cell = channel->pen;

  cell.character = character;
  channel->is_deleting = FALSE;
  write_cells (channel, cell, 1, time);
  channel->column = MIN (channel->column + 1, AK_CAPTION_COLUMNS);
}

/* Writing over a roll-up row mostly means that a carriage return was lost. */
static void
put_character (AkCaptionChannel *channel, gunichar character, gint64 time)
{
  if (channel->style == AK_CAPTION_ROLL_UP &&
      has_text (channel, channel->column, AK_CAPTION_COLUMNS)) {
    channel->displayed = (AkCaptionMemory){ 0 };
    channel->has_moved = TRUE;
  }
  write_character (channel, character, time);
}

/* An extended character replaces the plain one that was sent before it. */
static void
put_extended (AkCaptionChannel *channel, AkPair pair, gint64 time)
{
  channel->column -= channel->column > 0;
  write_character (channel,
      vbi_caption_unicode (pair.bytes[0] << 8 | pair.bytes[1], FALSE), time);
}

/* The low four bits of a mid-row code or of a preamble address code. */
static void
set_pen (AkCaptionChannel *channel, guint bits)
{
  static const guint8 colors[] = { VBI_WHITE, VBI_GREEN, VBI_BLUE, VBI_CYAN,
    VBI_RED, VBI_YELLOW, VBI_MAGENTA };
  guint color = bits >> 1 & 7;

  channel->pen.underline = bits & 1;
  channel->pen.italic = color == G_N_ELEMENTS (colors);
  if (!channel->pen.italic)
    channel->pen.color = colors[color];
}

static void
obey_preamble (AkCaptionChannel *channel, AkPair pair)
{
  static const guint8 rows[] = { 11, 11, 1, 2, 3, 4, 12, 13, 14, 15, 5, 6, 7, 8,
    9, 10 };
  guint code = pair.bytes[1];
  gboolean indents = (code & 0x10) != 0;

  /* Roll-up text moves with its base row, so a cue need not know of it. */
  if (channel->style != AK_CAPTION_ROLL_UP) {
    channel->row = rows[(pair.bytes[0] & 7) << 1 | (code >> 5 & 1)] - 1;
    channel->has_moved = TRUE;
  }
  channel->column = indents ? (code & 0x0E) * 2 : 0;
  channel->pen.color = AK_CELL_WHITE;
  set_pen (channel, indents ? code & 1 : code);
}

static void
start_row (AkCaptionChannel *channel)
{
  channel->column = 0;
  channel->pen = (AkCell){ .color = AK_CELL_WHITE };
  channel->has_moved = TRUE;
}

static void
start_roll_up (AkCaptionChannel *channel, guint rows, gint64 time)
{
  channel->window_rows = rows;
  if (channel->style == AK_CAPTION_UNKNOWN && channel->first_write_time >= 0) {
    /* The text so far was the end of a row, and has been on the screen. */
    channel->displayed = channel->hidden;
    publish (channel, TRUE, channel->first_write_time);
  } else if (channel->style != AK_CAPTION_ROLL_UP) {
    erase_displayed (channel, time);
    start_row (channel);
  }
  channel->hidden = (AkCaptionMemory){ 0 };
  channel->style = AK_CAPTION_ROLL_UP;
}

/* The last row's cue lasts until there is another or it leaves the window. */
static void
return_carriage (AkCaptionChannel *channel, gint64 time)
{
  if (channel->style == AK_CAPTION_UNKNOWN)
    start_roll_up (channel, 2, time);
  if (channel->style != AK_CAPTION_ROLL_UP)
    return;
  channel->displayed = (AkCaptionMemory){ 0 };
  start_row (channel);
  if (++channel->rows_rolled >= channel->window_rows)
    ak_cue_track_erase (channel->track, time);
}

static void
swap_memories (AkCaptionChannel *channel, gint64 time)
{
  AkCaptionMemory displayed = channel->displayed;

  channel->displayed = channel->hidden;
  /* A roll-up row has had its cue, and is not to come back with the next. */
  channel->hidden =
      channel->style == AK_CAPTION_ROLL_UP ? (AkCaptionMemory){ 0 } : displayed;
  channel->style = AK_CAPTION_POP_ON;
  publish (channel, TRUE, time);
}

static void
resume (AkCaptionChannel *channel, AkCaptionStyle style)
{
  if (channel->style == AK_CAPTION_ROLL_UP)
    channel->displayed = (AkCaptionMemory){ 0 };
  channel->has_moved |= style != channel->style;
  channel->style = style;
}

/* These commands act on the captions even while the text service has the
 * channel. Returns FALSE for any other. */
static gboolean
obey_mode_command (AkCaptionChannel *channel, guint command, gint64 time)
{
  switch (command) {
    case AK_CC_ERASE_DISPLAYED:
      erase_displayed (channel, time);
      return TRUE;
    case AK_CC_ERASE_NON_DISPLAYED:
      channel->hidden = (AkCaptionMemory){ 0 };
      return TRUE;
    case AK_CC_TEXT_RESTART:
    case AK_CC_RESUME_TEXT:
      channel->in_text_mode = TRUE;
      return TRUE;
    case AK_CC_RESUME_LOADING:
      resume (channel, AK_CAPTION_POP_ON);
      break;
    case AK_CC_RESUME_DIRECT:
      resume (channel, AK_CAPTION_PAINT_ON);
      break;
    case AK_CC_ROLL_UP_2:
    case AK_CC_ROLL_UP_3:
    case AK_CC_ROLL_UP_4:
      start_roll_up (channel, 2 + command - AK_CC_ROLL_UP_2, time);
      break;
    case AK_CC_END_OF_CAPTION:
      swap_memories (channel, time);
      break;
    default:
      return FALSE;
  }
  channel->in_text_mode = FALSE;
  return TRUE;
}

static void
obey_edit_command (AkCaptionChannel *channel, guint command, gint64 time)
{
  if (command == AK_CC_CARRIAGE_RETURN) {
    return_carriage (channel, time);
  } else if (command == AK_CC_FLASH_ON) {
    put_character (channel, ' ', time);
  } else if (command == AK_CC_BACKSPACE && channel->column > 0) {
    channel->column--;
    delete_cells (channel, 1, time);
  } else if (command == AK_CC_DELETE_TO_END_OF_ROW) {
    delete_cells (channel, AK_CAPTION_COLUMNS - channel->column, time);
  }
}

/* The codes for backgrounds are left out, as a cue has none. */
static void
obey_control (AkCaptionChannel *channel, AkPair pair, gint64 time)
{
  guint first = pair.bytes[0], second = pair.bytes[1];

  if (second >= 0x40) {
    obey_preamble (channel, pair);
  } else if (second < 0x20) {
    return;
  } else if (first == 0x11 && second < 0x30) {
    put_character (channel, ' ', time);
    set_pen (channel, second);
  } else if (first == 0x11) {
    put_character (channel,
        second == TRANSPARENT_SPACE
            ? ' '
            : vbi_caption_unicode (first << 8 | second, FALSE),
        time);
  } else if (first == 0x12 || first == 0x13) {
    put_extended (channel, pair, time);
  } else if (first == 0x17 && second <= 0x23) {
    channel->column = MIN (channel->column + (second & 3), LAST_COLUMN);
  } else {
    obey_edit_command (channel, ak_pair_command (pair), time);
  }
}

void
ak_caption_channel_push (AkCaptionChannel *channel, AkPair pair, gint64 time)
{
  if (obey_mode_command (channel, ak_pair_command (pair), time) ||
      channel->in_text_mode)
    return;
  if (pair.kind == AK_PAIR_CONTROL) {
    obey_control (channel, pair, time);
    return;
  }
  for (guint i = 0; i < 2; i++) {
    if (pair.bytes[i] >= ' ')
      put_character (channel, vbi_caption_unicode (pair.bytes[i], FALSE), time);
  }
}
