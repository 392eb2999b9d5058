/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The window on the stream. */

#include "common/bt656/window.h"

#include <string.h>

/* Moving what is kept is worth it once this much can be dropped. */
#define WORTH_DROPPING (1 << 20)

static guint8 *
allocate (void)
{
  return (guint8 *) g_malloc0 (AK_WINDOW_CAPACITY + 2 * AK_WINDOW_SLACK) +
      AK_WINDOW_SLACK;
}

void
ak_window_init (AkWindow *window)
{
  *window = (AkWindow){ .now.data = allocate (), .before.data = allocate () };
}

void
ak_window_clear (AkWindow *window)
{
  g_free (window->now.data - AK_WINDOW_SLACK);
  g_free (window->before.data - AK_WINDOW_SLACK);
}

void
ak_window_restart (AkWindow *window, gint64 position)
{
  window->now.start = window->now.end = position;
  window->before.start = window->before.end = 0;
  window->holds_frame = FALSE;
}

static void
drop_before (AkWindow *window, gint64 position)
{
  const guint8 *kept = ak_window_at (window, position);

  if (window->holds_frame) {
    guint8 *spare = window->before.data;

    window->before = window->now;
    window->now.data = spare;
    window->holds_frame = FALSE;
  }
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
