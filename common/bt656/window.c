/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The window on the stream. */

#include "common/bt656/window.h"

#include <string.h>

/* Moving what is kept is worth it once this much can be dropped. */
#define WORTH_DROPPING (1 << 20)

#define ALIGNMENT 32

static AkSpan
allocate (gint64 capacity)
{
  guint8 *memory = g_malloc0 (capacity + 2 * AK_WINDOW_SLACK + 2 * ALIGNMENT);

  return (AkSpan){ memory, memory + AK_WINDOW_SLACK };
}

void
ak_window_init (AkWindow *window)
{
  *window = (AkWindow){ allocate (AK_WINDOW_MIN_CAPACITY),
    allocate (AK_WINDOW_MIN_CAPACITY), AK_WINDOW_MIN_CAPACITY };
}

static void
grow_span (AkSpan *span, gint64 capacity)
{
  AkSpan grown = allocate (capacity);

  memcpy (grown.data, span->data, span->end - span->start);
  g_free (span->memory);
  span->memory = grown.memory;
  span->data = grown.data;
}

void
ak_window_grow (AkWindow *window, gint64 capacity)
{
  if (MIN (capacity, AK_WINDOW_MAX_CAPACITY) <= window->capacity)
    return;
  /* A margin keeps a pitch that varies from causing another copy. */
  window->capacity = MIN (capacity + capacity / 16, AK_WINDOW_MAX_CAPACITY);
  grow_span (&window->now, window->capacity);
  grow_span (&window->before, window->capacity);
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
  window->now.data = window->now.memory + AK_WINDOW_SLACK;
  window->now.data +=
      (position - window->aligned - GPOINTER_TO_SIZE (window->now.data)) %
      ALIGNMENT;
  memmove (window->now.data, kept, window->now.end - position);
  window->now.start = position;
}

guint8 *
ak_window_reserve (AkWindow *window, gint64 keep_from, gsize size)
{
  AkSpan *now = &window->now;
  gint64 earliest =
      MAX (now->start, now->end + (gint64) size - window->capacity);

  keep_from = CLAMP (keep_from, earliest, now->end);
  if (window->holds_frame || earliest > now->start ||
      keep_from - now->start >= WORTH_DROPPING)
    drop_before (window, keep_from);
  return now->data + (now->end - now->start);
}
