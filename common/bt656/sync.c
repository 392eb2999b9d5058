/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Line sync. While the codes come where they are due, nothing else is read. */

#include "common/bt656/sync.h"

#include "common/bt656/gap.h"

/* A gap of more than a frame ends the lock. */
#define MAX_GAP_LINES (AK_MAX_LINES + 15)

/* Codes lie too far apart for the processor to fetch them ahead unasked. */
#define PREFETCH_LINES 8

/* Bytes that are dense with anchors would slow the search to a crawl, so after
 * such a block it leaps. It goes back over the leap once it finds a stream. */
#define BLOCK_SIZE 4096
#define DENSE_BLOCK 256
#define LEAP_PER_CANDIDATE 256
#define MAX_LEAP (512 << 10)
#define REWIND (MAX_LEAP + 2 * BLOCK_SIZE)

static void
start_search (AkSync *sync, gint64 position)
{
  sync->searching = TRUE;
  sync->cursor = position;
  sync->block_end = position + BLOCK_SIZE;
  sync->block_candidates = sync->survey.candidates;
}

void
ak_sync_restart (AkSync *sync, gint64 position)
{
  sync->locked = sync->was_locked = sync->leapt = FALSE;
  sync->consumed = position;
  sync->lock_position = -1;
  sync->lines->start = sync->lines->end;
  start_search (sync, sync->consumed);
}

static gboolean
has_line (const AkSync *sync)
{
  return sync->locked && sync->lines->end > sync->lines->start;
}

static const AkLine *
last_line (const AkSync *sync)
{
  return ak_lines_get (sync->lines, sync->lines->end - 1);
}

static gint64
rewound (const AkSync *sync)
{
  return MAX (sync->consumed, sync->cursor - REWIND);
}

gint64
ak_sync_keep_from (const AkSync *sync)
{
  return (has_line (sync) ? sync->consumed : rewound (sync)) - AK_MAX_CODE_SIZE;
}

gint64
ak_sync_position (const AkSync *sync)
{
  return sync->searching ? sync->cursor : sync->consumed;
}

static inline AkLine *
add_line (
    AkSync *sync, gint64 position, const AkForm *form, AkCode sav, AkCode eav)
{
  AkLines *lines = sync->lines;
  AkLine *line = ak_lines_append (lines);

  *line = (AkLine){ position, form };
  line->flags = sav.flags;
  line->known = line->intact = TRUE;
  line->doubtful =
      sync->eav.found && (sync->eav.flags ^ sav.flags) != AK_CODE_H;

  lines->form = form;
  sync->eav = eav;
  sync->reference = position;
  sync->consumed =
      position + ak_form_span (form, lines->width) + ak_form_code_size (form);
  sync->stats->corrected_codes += sav.corrected + eav.corrected;
  sync->searching = FALSE;
  return line;
}

/* Two equal distances in a row make the pitch; one may be a fault. */
static void
learn_pitch (AkSync *sync, gint distance)
{
  if (distance == sync->distance)
    sync->lines->pitch = distance;
  sync->distance = distance;
}

static gboolean
follow (AkSync *sync)
{
  const AkLines *lines = sync->lines;
  const AkForm *form = lines->form;
  gint span = ak_form_span (form, lines->width);
  gint64 position = last_line (sync)->position + lines->pitch;
  const guint8 *at = ak_window_at (sync->window, position);
  AkCode sav, eav;

  /* With room for a line in the blanking, a guess could step over one. */
  if (lines->pitch >= 2 * span ||
      position + span + ak_form_code_size (form) > sync->window->now.end)
    return FALSE;
  __builtin_prefetch (at + PREFETCH_LINES * lines->pitch);
  __builtin_prefetch (at + PREFETCH_LINES * lines->pitch + span);
  sav = ak_form_read_code (form, at);
  eav = ak_form_read_code (form, at + span);
  if (!sav.found || !eav.found || (sav.flags & AK_CODE_H) ||
      !(eav.flags & AK_CODE_H))
    return FALSE;
  sync->distance = lines->pitch;
  add_line (sync, position, form, sav, eav);
  return TRUE;
}

static void
skip_to_first_line (AkSync *sync, const AkLine *line)
{
  gint blanking =
      sync->lines->pitch - ak_form_span (line->form, sync->lines->width);

  sync->stats->skipped_bytes +=
      MAX (line->position - blanking - sync->consumed, 0);
  sync->eav.found = FALSE;
}

static AkSyncEvent
accept_line (AkSync *sync, const AkMatch *match)
{
  AkLine line = { ak_window_position (sync->window, match->sav), match->form };
  AkLine *added;

  if (!has_line (sync)) {
    skip_to_first_line (sync, &line);
  } else {
    gint distance = line.position - last_line (sync)->position;

    line.off_pace =
        ABS (distance - sync->lines->pitch) > sync->lines->pitch / 32;
    if (ak_gap_fill (sync->lines, sync->window, &line, sync->stats))
      sync->eav.found = FALSE;
    else
      learn_pitch (sync, distance);
  }
  added = add_line (sync, line.position, line.form,
      ak_form_read_code (line.form, match->sav),
      ak_form_read_code (
          line.form, match->sav + ak_form_span (line.form, match->width)));
  added->off_pace = line.off_pace;
  return AK_SYNC_LINES;
}

static AkSyncEvent
lose_lock (AkSync *sync)
{
  if (has_line (sync))
    sync->consumed =
        MAX (sync->consumed, ak_gap_close (sync->lines, sync->window));
  sync->locked = FALSE;
  return AK_SYNC_LOST;
}

static void
rewind_search (AkSync *sync)
{
  sync->lock_position = sync->cursor;
  sync->leapt = FALSE;
  start_search (sync, MAX (rewound (sync), sync->window->now.start));
}

static AkSyncEvent
lock (AkSync *sync, const AkMatch *match)
{
  AkLines *lines = sync->lines;

  if (sync->locked)
    return lose_lock (sync);
  sync->stats->resyncs += sync->was_locked;
  sync->locked = sync->was_locked = TRUE;
  lines->start = lines->end;
  lines->form = match->form;
  lines->width = match->width;
  lines->pitch = sync->distance = match->pitch;
  sync->reference = ak_window_position (sync->window, match->sav);
  rewind_search (sync);
  return AK_SYNC_LOCKED;
}

static void
finish_block (AkSync *sync)
{
  guint64 candidates = sync->survey.candidates - sync->block_candidates;
  gint64 leap = candidates > DENSE_BLOCK
      ? MIN (candidates * LEAP_PER_CANDIDATE, MAX_LEAP)
      : 0;

  /* A short patch of such bytes must not hide a short stream after it. */
  leap = MIN (leap, (sync->cursor - sync->consumed) / 2);
  start_search (sync, sync->cursor + leap);
  sync->leapt |= leap > 0;
}

/* Tries the anchors up to @limit. AK_SYNC_NEED_DATA means that none served. */
static AkSyncEvent
search_until (AkSync *sync, gint64 limit)
{
  const AkSpan *now = &sync->window->now;
  const AkSearch search = { now->data, ak_window_at (sync->window, now->end),
    sync->layout, &sync->survey };
  const AkMatch like = { sync->lines->form,
    now->data + ((sync->reference - now->start) & (AK_LINE_ALIGNMENT - 1)),
    sync->lines->width };
  const guint8 *to = ak_window_at (sync->window, limit);
  AkMatch match;

  for (;; sync->cursor++) {
    const guint8 *anchor =
        ak_search_anchor (ak_window_at (sync->window, sync->cursor), to);

    sync->cursor = ak_window_position (sync->window, anchor);
    if (anchor == to)
      return AK_SYNC_NEED_DATA;
    if (sync->locked && ak_search_line (&search, anchor, &like, &match)) {
      if (!sync->leapt)
        return accept_line (sync, &match);
      rewind_search (sync);
      return AK_SYNC_NEED_DATA;
    }
    if (sync->cursor > sync->lock_position &&
        ak_search_lock (&search, anchor, &match))
      return lock (sync, &match);
  }
}

static AkSyncEvent
search (AkSync *sync, gboolean at_end)
{
  gint64 end = sync->window->now.end - (at_end ? 0 : AK_SEARCH_REACH);

  while (sync->cursor < end) {
    AkSyncEvent event;

    if (has_line (sync) &&
        sync->cursor - sync->consumed > MAX_GAP_LINES * sync->lines->pitch)
      return lose_lock (sync);
    event = search_until (sync, MIN (sync->block_end, end));
    if (event != AK_SYNC_NEED_DATA)
      return event;
    if (sync->cursor >= sync->block_end)
      finish_block (sync);
  }
  if (!at_end)
    return AK_SYNC_NEED_DATA;
  if (sync->locked)
    return lose_lock (sync);
  sync->stats->skipped_bytes += MAX (end - sync->consumed, 0);
  sync->consumed = MAX (end, sync->consumed);
  return AK_SYNC_END;
}

AkSyncEvent
ak_sync_step (AkSync *sync, gboolean at_end)
{
  if (!sync->searching) {
    if (!at_end &&
        sync->consumed + sync->lines->pitch + AK_MAX_CODE_SIZE >
            sync->window->now.end)
      return AK_SYNC_NEED_DATA;
    if (follow (sync))
      return AK_SYNC_LINES;
    start_search (sync, sync->consumed);
  }
  return search (sync, at_end);
}
