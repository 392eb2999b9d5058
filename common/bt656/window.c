/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The window on the stream. */

#include "common/bt656/window.h"

#include <string.h>

/* Moving what is kept is worth it once this much can be dropped. */
#define WORTH_DROPPING (1 << 20)

#define ALIGNMENT 16

static AkSpan
allocate (void)
{
  guint8 *memory =
      g_malloc0 (AK_WINDOW_CAPACITY + 2 * AK_WINDOW_SLACK + ALIGNMENT);

  return (AkSpan){ memory, memory + AK_WINDOW_SLACK };
}

void
ak_window_init (AkWindow *window)
{
  *window = (AkWindow){ allocate (), allocate () };
}

void
ak_window_clear (AkWindow *window)
{
  g_free (window->now.memory);
  g_free (window->before.memory);
}

void
ak_window_restart (AkWindow *window, gint64 position)
{
  window->now.start = window->now.end = position;
  window->before.start = window->before.end = 0;
  window->holds_frame = FALSE;
  window->discont = -1;
}

static void
drop_before (AkWindow *window, gint64 position)
{
  const guint8 *kept = ak_window_at (window, position);

  if (window->holds_frame) {
    guint8 *spare = window->before.memory;

    window->before = window->now;
    window->now.memory = spare;
    window->holds_frame = FALSE;
  }
  window->now.data = window->now.memory + AK_WINDOW_SLACK +
      (guint64) (position - window->aligned) % ALIGNMENT;
  memmove (window->now.data, kept, window->now.end - position);
  window->now.start = position;
}

guint8 *
ak_window_reserve (AkWindow *window, gint64 keep_from, gsize size)
{
  AkSpan *now = &window->now;
  gint64 earliest =
      MAX (now->start, now->end + (gint64) size - AK_WINDOW_CAPACITY);

  keep_from = CLAMP (keep_from, earliest, now->end);
  if (window->holds_frame || earliest > now->start ||
      keep_from - now->start >= WORTH_DROPPING)
    drop_before (window, keep_from);
  return now->data + (now->end - now->start);
}

static const guint8 *
span_find (const AkSpan *span, gint64 position, gsize size)
{
  if (position < span->start || position + (gint64) size > span->end)
    return NULL;
  return span->data + (position - span->start);
}

const guint8 *
ak_window_find (const AkWindow *window, gint64 position, gsize size)
{
  const guint8 *data = span_find (&window->now, position, size);

  return data ? data : span_find (&window->before, position, size);
}
