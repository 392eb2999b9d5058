/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Line sync. */

#include "common/bt656/sync.h"

#include "common/bt656/blanking.h"
#include "common/bt656/gap.h"
#include "common/log/log.h"

#include <string.h>

#define AK_LOG_CATEGORY "bt656parse"

/* A gap of more than a frame ends the lock. */
#define MAX_GAP_LINES (AK_MAX_LINES + 15)

/* Codes lie too far apart for the processor to fetch them ahead unasked. */
#define PREFETCH_LINES 8

/* The search stays so many lines behind the end of the data, so that a line
 * and its neighbours can be read whole. */
#define LOOKAHEAD_LINES 7
/* Acquisition reads this much of the blanking before a code. */
#define LOOKBEHIND 1024

/* Bytes that are dense with anchors would slow the search to a crawl, so after
 * such a block it skips ahead. Once it finds a stream, it rewinds over what it
 * skipped, to find the stream's first line. */
#define BLOCK_SIZE 4096
#define DENSE_BLOCK 256
#define SKIP_PER_CANDIDATE 256
#define MAX_SKIP (512 << 10)
#define REWIND (MAX_SKIP + 2 * BLOCK_SIZE)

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
  sync->locked = sync->was_locked = sync->skipped_ahead = FALSE;
  sync->consumed = sync->accounted = sync->wanted_end = position;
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
  return (has_line (sync) ? sync->consumed : rewound (sync)) - LOOKBEHIND;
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
  line->doubtful = sync->eav.found && !sync->eav.foreign &&
      (sync->eav.flags ^ sav.flags) != AK_CODE_H;

  lines->form = form;
  sync->eav = eav;
  sync->reference = position;
  sync->consumed =
      position + ak_form_span (form, lines->width) + ak_form_code_size (form);
  sync->stats->corrected_codes += sav.corrected + eav.corrected;
  sync->blank_bytes += sav.flags & AK_CODE_V ? lines->pitch : 0;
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

static inline gboolean
has_same_code (const guint8 *code, const guint8 *other, gint size)
{
  guint32 difference = 0;

  for (gint i = 0; i < size; i += sizeof (guint32)) {
    guint32 a, b;

    memcpy (&a, code + i, sizeof a);
    memcpy (&b, other + i, sizeof b);
    difference |= a ^ b;
  }
  return difference == 0;
}

static inline void
prefetch_codes (const guint8 *at, gint pitch, gint span)
{
  __builtin_prefetch (at + PREFETCH_LINES * pitch);
  __builtin_prefetch (at + PREFETCH_LINES * pitch + span);
}

/* Adds up to @most lines whose codes have the same bytes as those of the last
 * line, which read as @sav and @eav. That is nearly every line of a picture. */
static void
follow_alike (AkSync *sync, AkCode sav, AkCode eav, guint most)
{
  const AkForm *form = sync->lines->form;
  gint pitch = sync->lines->pitch, size = ak_form_code_size (form);
  gint span = ak_form_span (form, sync->lines->width);
  gint64 position = last_line (sync)->position;
  gint64 latest = sync->window->now.end - span - size - AK_MAX_CODE_SIZE;
  const guint8 *first = ak_window_at (sync->window, position), *at = first;

  /* A skewed code has some of its words beyond @size. */
  for (; most > 0 && !form->skew && position + pitch <= latest; most--) {
    position += pitch;
    at += pitch;
    prefetch_codes (at, pitch, span);
    if (!has_same_code (at, first, size) ||
        !has_same_code (at + span, first + span, size))
      break;
    add_line (sync, position, form, sav, eav);
  }
}

static gboolean
follow (AkSync *sync, guint most_alike)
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
  prefetch_codes (at, lines->pitch, span);
  sav = ak_form_read_code (form, at);
  eav = ak_form_read_code (form, at + span);
  if (!sav.found || !eav.found || (sav.flags & AK_CODE_H) ||
      !(eav.flags & AK_CODE_H))
    return FALSE;
  sync->distance = lines->pitch;
  if (sav.flags != last_line (sync)->flags)
    most_alike = 0;
  add_line (sync, position, form, sav, eav);
  if (most_alike > 1)
    follow_alike (sync, sav, eav, most_alike - 1);
  return TRUE;
}

static gboolean
has_eav_in_word (const AkSync *sync, const AkForm *form, gint64 position)
{
  const guint8 *word =
      ak_window_find (sync->window, position, 2 * AK_MAX_CODE_SIZE);

  for (guint i = 0; word && i < form->word_size; i++) {
    AkCode code = ak_form_read_code (form, word + i);

    if (code.found && (code.flags & AK_CODE_H))
      return TRUE;
  }
  return FALSE;
}

static void
skip_to (AkSync *sync, gint64 position)
{
  gint64 from = MAX (sync->consumed, sync->accounted);

  if (position <= from)
    return;
  AK_DEBUG ("skipped bytes %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT
            ", which hold no whole line",
      from, position);
  sync->stats->skipped_bytes += position - from;
}

/* The EAV and the blanking before the first SAV belong to its line. */
static void
skip_to_first_line (AkSync *sync, const AkLine *line)
{
  gint span = ak_form_span (line->form, sync->lines->width);

  if (line->position - sync->consumed >= sync->lines->pitch ||
      !has_eav_in_word (sync, line->form, sync->consumed))
    skip_to (sync, line->position - (sync->lines->pitch - span));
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

    line.odd_blanking =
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
  added->odd_blanking = line.odd_blanking;
  return AK_SYNC_LINES;
}

static AkSyncEvent
lose_lock (AkSync *sync, const gchar *reason)
{
  AkLines *lines = sync->lines;
  gint64 end = has_line (sync) ? ak_gap_close (lines, sync->window) : 0;

  if (end) {
    /* The anchor of another stream's first code may be the last byte. */
    sync->consumed = MAX (sync->consumed, end - 1);
    sync->accounted =
        end + lines->pitch - ak_form_span (lines->form, lines->width);
  }
  AK_DEBUG ("line sync ends at byte %" G_GINT64_FORMAT
            ", after %" G_GINT64_FORMAT " lines: %s",
      sync->consumed, lines->end - lines->start, reason);
  sync->locked = FALSE;
  return AK_SYNC_LOST;
}

static void
rewind_search (AkSync *sync)
{
  sync->lock_position = sync->cursor;
  sync->skipped_ahead = FALSE;
  start_search (sync, MAX (rewound (sync), sync->window->now.start));
}

static AkSyncEvent
lock (AkSync *sync, const AkMatch *match)
{
  AkLines *lines = sync->lines;

  if (sync->locked)
    return lose_lock (sync, "lines of another form, width or channel follow");
  sync->stats->resyncs += sync->was_locked;
  sync->locked = sync->was_locked = TRUE;
  lines->start = lines->end;
  lines->form = match->form;
  lines->width = match->width;
  lines->pitch = sync->distance = match->pitch;
  sync->reference = ak_window_position (sync->window, match->sav);
  AK_DEBUG ("line sync at byte %" G_GINT64_FORMAT
            ": %s, %u samples wide, %d bytes a line",
      sync->reference, match->form->name, match->width, match->pitch);
  if (match->form->numbered)
    AK_DEBUG ("the codes have channel number %u in place of protection bits",
        match->form->channel);
  rewind_search (sync);
  return AK_SYNC_LOCKED;
}

static void
finish_block (AkSync *sync)
{
  const guint8 *block =
      ak_window_find (sync->window, sync->cursor - BLOCK_SIZE, BLOCK_SIZE);
  guint64 candidates = sync->survey.candidates - sync->block_candidates;
  gint64 skip = candidates > DENSE_BLOCK
      ? MIN (candidates * SKIP_PER_CANDIDATE, MAX_SKIP)
      : 0;

  /* A short patch of such bytes must not hide a short stream after it. */
  skip = MIN (skip, (sync->cursor - sync->consumed) / 2);
  if (block && ak_blanking_fills (block, BLOCK_SIZE))
    sync->blank_bytes += BLOCK_SIZE + skip;
  start_search (sync, sync->cursor + skip);
  sync->skipped_ahead |= skip > 0;
}

/* An answer that ran into the end of the data is put off until there is more,
 * so that it does not depend on how the input is divided. */
static gboolean
try_lock (AkSync *sync, AkAcquisition *acquisition, const guint8 *anchor,
    gboolean at_end, AkMatch *match)
{
  gboolean found;

  acquisition->truncated = FALSE;
  found = ak_acquire_lock (acquisition, anchor, match);
  if (acquisition->truncated && !at_end) {
    sync->wanted_end = sync->window->now.end + BLOCK_SIZE;
    return FALSE;
  }
  if (acquisition->survey.refused && !sync->survey.refused)
    AK_DEBUG ("passing over lines at byte %" G_GINT64_FORMAT
              ": %s, %u samples wide, channel mask 0x%x",
        sync->cursor, match->form->name, match->width,
        acquisition->survey.channels);
  sync->survey = acquisition->survey;
  return found;
}

static gboolean
is_waiting (const AkSync *sync, gboolean at_end)
{
  return !at_end && sync->window->now.end < sync->wanted_end;
}

/* Tries the anchors up to @limit. AK_SYNC_NEED_DATA means that none served. */
static AkSyncEvent
search_until (AkSync *sync, gint64 limit, gboolean at_end)
{
  const AkSpan *now = &sync->window->now;
  AkAcquisition acquisition = { now->data,
    ak_window_at (sync->window, now->end), sync->layout, sync->channel,
    sync->survey };
  const AkMatch like = { sync->lines->form,
    now->data + ((sync->reference - now->start) & (AK_LINE_ALIGNMENT - 1)),
    sync->lines->width };
  const guint8 *to = ak_window_at (sync->window, limit);
  AkMatch match;

  for (;; sync->cursor++) {
    const guint8 *anchor =
        ak_acquire_next_anchor (ak_window_at (sync->window, sync->cursor), to);

    sync->cursor = ak_window_position (sync->window, anchor);
    if (anchor == to)
      return AK_SYNC_NEED_DATA;
    if (sync->locked && ak_acquire_line (&acquisition, anchor, &like, &match)) {
      if (!sync->skipped_ahead)
        return accept_line (sync, &match);
      rewind_search (sync);
      return AK_SYNC_NEED_DATA;
    }
    if (sync->cursor > sync->lock_position &&
        try_lock (sync, &acquisition, anchor, at_end, &match))
      return lock (sync, &match);
    if (is_waiting (sync, at_end))
      return AK_SYNC_NEED_DATA;
  }
}

static AkSyncEvent
search (AkSync *sync, gboolean at_end)
{
  gint pitch = MAX (sync->locked ? sync->lines->pitch : 0, AK_MAX_601_PITCH);
  gint64 end = sync->window->now.end - (at_end ? 0 : LOOKAHEAD_LINES * pitch);

  while (sync->cursor < end && !is_waiting (sync, at_end)) {
    AkSyncEvent event;

    if (has_line (sync) &&
        sync->cursor - sync->consumed > MAX_GAP_LINES * sync->lines->pitch)
      return lose_lock (sync, "no timing codes follow");
    event = search_until (sync, MIN (sync->block_end, end), at_end);
    if (event != AK_SYNC_NEED_DATA)
      return event;
    if (sync->cursor >= sync->block_end)
      finish_block (sync);
  }
  if (!at_end)
    return AK_SYNC_NEED_DATA;
  if (sync->locked)
    return lose_lock (sync, "the stream ends");
  skip_to (sync, end);
  sync->consumed = MAX (end, sync->consumed);
  return AK_SYNC_END;
}

AkSyncEvent
ak_sync_step (AkSync *sync, gboolean at_end, guint most_alike)
{
  if (!sync->searching) {
    if (!at_end &&
        sync->consumed + sync->lines->pitch + AK_MAX_CODE_SIZE >
            sync->window->now.end)
      return AK_SYNC_NEED_DATA;
    if (follow (sync, most_alike))
      return AK_SYNC_LINES;
    start_search (sync, sync->consumed);
  }
  return search (sync, at_end);
}
