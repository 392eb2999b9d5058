/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns rows of character cells into the text of a cue. */

#include "common/text/screen.h"

static const AkCell plain = { .color = AK_CELL_WHITE };

static gboolean
is_styled_alike (AkCell a, AkCell b)
{
  return a.color == b.color && a.italic == b.italic &&
      a.underline == b.underline;
}

/* Black text has a coloured background, which a cue lacks, so it is plain. */
static gboolean
is_colored (AkCell cell)
{
  return cell.color != 0 && cell.color != AK_CELL_WHITE;
}

static void
open_style (GString *text, AkCell cell)
{
  if (is_colored (cell))
    g_string_append_printf (text, "<span foreground=\"#%s%s%s\">",
        cell.color & 1 ? "ff" : "00", cell.color & 2 ? "ff" : "00",
        cell.color & 4 ? "ff" : "00");
  g_string_append (text, cell.italic ? "<i>" : "");
  g_string_append (text, cell.underline ? "<u>" : "");
}

static void
close_style (GString *text, AkCell cell)
{
  g_string_append (text, cell.underline ? "</u>" : "");
  g_string_append (text, cell.italic ? "</i>" : "");
  g_string_append (text, is_colored (cell) ? "</span>" : "");
}

/* g_markup_escape_text() also escapes quotes, in a way that SRT and WebVTT
 * readers show literally. */
static void
append_character (GString *text, gunichar character, gboolean markup)
{
  if (markup && character == '&')
    g_string_append (text, "&amp;");
  else if (markup && character == '<')
    g_string_append (text, "&lt;");
  else if (markup && character == '>')
    g_string_append (text, "&gt;");
  else
    g_string_append_unichar (text, character);
}

void
ak_text_append_row (
    GString *text, const AkCell *cells, guint n_cells, gboolean markup)
{
  const gchar *separator = text->len > 0 ? "\n" : "";
  gboolean has_begun = FALSE;
  AkCell style = plain;

  for (const AkCell *cell = cells; cell < cells + n_cells; cell++) {
    gboolean restyles = markup && !is_styled_alike (*cell, style);

    if (ak_cell_is_blank (*cell)) {
      separator = has_begun ? " " : separator;
      continue;
    }
    if (restyles)
      close_style (text, style);
    g_string_append (text, separator);
    if (restyles)
      open_style (text, style = *cell);
    append_character (text, cell->character, markup);
    separator = "";
    has_begun = TRUE;
  }
  close_style (text, style);
}
