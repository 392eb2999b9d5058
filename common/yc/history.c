/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A ring of pointers to lines, which are allocated as they are needed. */

#include "common/yc/history.h"

#include <stdlib.h>

static AkHeldLine **
entry_of (AkHistory *history, gint64 index)
{
  return &history->lines[index & (AK_HISTORY_LINES - 1)];
}

/* The line that was released last is the likeliest to be in the cache. */
static void
find_free_line (AkHistory *history)
{
  GPtrArray *spare = history->spare;

  history->free_line = spare->len > 0
      ? g_ptr_array_steal_index_fast (spare, spare->len - 1)
      : ak_alloc_aligned (sizeof (AkHeldLine));
  history->free_line->is_demodulated = FALSE;
}

void
ak_history_init (AkHistory *history)
{
  for (gsize i = 0; i < AK_HISTORY_LINES; i++)
    history->lines[i] = &history->none;
  history->spare = g_ptr_array_new_with_free_func (free);
  find_free_line (history);
}

void
ak_history_clear (AkHistory *history)
{
  ak_history_release (history, history->end);
  g_ptr_array_unref (history->spare);
  free (history->free_line);
}

void
ak_history_append (AkHistory *history)
{
  *entry_of (history, history->end++) = history->free_line;
  find_free_line (history);
}

void
ak_history_append_none (AkHistory *history)
{
  history->end++;
}

void
ak_history_release (AkHistory *history, gint64 index)
{
  for (; history->oldest < index; history->oldest++) {
    AkHeldLine **entry = entry_of (history, history->oldest);

    if (*entry != &history->none)
      g_ptr_array_add (history->spare, *entry);
    *entry = &history->none;
  }
}
