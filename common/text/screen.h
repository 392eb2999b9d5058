/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns rows of character cells into the text of a cue. */

#pragma once

#include <glib.h>

/* A bit each for red, green and blue, from the lowest. */
#define AK_CELL_WHITE 7

/* All zeros is an empty cell. */
typedef struct
{
  guint16 character; /* Unicode */
  guint8 color;
  guint8 italic : 1, underline : 1;
} AkCell;

static inline gboolean
ak_cell_is_blank (AkCell cell)
{
  return cell.character <= ' ';
}

/* Appends a row to @text as a line of its own, unless it is blank. Spaces at
 * its ends are dropped, and those between words become one. With @markup the
 * result is Pango markup, in which the cells' own <, > and & are escaped. */
void ak_text_append_row (
    GString *text, const AkCell *cells, guint n_cells, gboolean markup);
