/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bytes of the stream that are still of use, found by stream position.
 *
 * There are two buffers. When a frame is finished, what follows it moves to the
 * other one, so that the frame stays at hand to conceal the next without ever
 * being copied. */

#pragma once

#include <glib.h>

/* Three frames of any BT.601 form. Only what is used is ever paged in. */
#define AK_WINDOW_MIN_CAPACITY (7 << 20)
#define AK_WINDOW_MAX_CAPACITY (64 << 20)

/* So many bytes may be read, to no meaning, on both sides of the data. */
#define AK_WINDOW_SLACK 64

typedef struct
{
  guint8 *memory, *data; /* as allocated; the byte at @start */
  gint64 start, end; /* positions in the stream */
} AkSpan;

typedef struct
{
  AkSpan now, before;
  gint64 capacity; /* of each buffer */
  gboolean holds_frame; /* set it to have the present bytes outlive a move */
  gint64 discont; /* the last place where the source lost bytes, or -1 */
  gint64 aligned; /* a position that a move puts at an aligned address */
} AkWindow;

void ak_window_init (AkWindow *window);
void ak_window_clear (AkWindow *window);
void ak_window_restart (AkWindow *window, gint64 position);

/* Enlarges the buffers to @capacity, within the limit, keeping their bytes. */
void ak_window_grow (AkWindow *window, gint64 capacity);

/* Returns room for @size bytes at the end. Bytes before @keep_from may go. */
guint8 *ak_window_reserve (AkWindow *window, gint64 keep_from, gsize size);

/* Unchecked, for positions that are known to be in the present buffer. */
static inline const guint8 *
ak_window_at (const AkWindow *window, gint64 position)
{
  return window->now.data + (position - window->now.start);
}

static inline gint64
ak_window_position (const AkWindow *window, const guint8 *at)
{
  return window->now.start + (at - window->now.data);
}

static inline const guint8 *
ak_span_find (const AkSpan *span, gint64 position, gsize size)
{
  if (position < span->start || position + (gint64) size > span->end)
    return NULL;
  return span->data + (position - span->start);
}

/* NULL unless one of the buffers holds all @size bytes. */
static inline const guint8 *
ak_window_find (const AkWindow *window, gint64 position, gsize size)
{
  const guint8 *data = ak_span_find (&window->now, position, size);

  return data ? data : ak_span_find (&window->before, position, size);
}
