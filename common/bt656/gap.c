/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gaps between lines. A line that lacks a code is trusted only if nothing shows
 * that the damage went beyond the code: no sample has a value that belongs to
 * the codes, and the blanking on the code's other side is whole. */

#include "common/bt656/gap.h"

#include "common/bt656/acquire.h"

#include <string.h>

/* A gap this close to a whole number of lines lost or gained only bytes. */
#define SLIP 16
#define BLANKING_WORDS 4
#define MAX_ANCHORS 256

typedef struct
{
  const AkLines *lines;
  const AkWindow *window;
  const AkForm *form;
  gint span;
  gint64 start, end; /* the bytes that no line has taken */
  const guint8 *model; /* the SAV of a good line */
} Gap;

static gboolean
holds_reserved_value (const Gap *gap, const AkLine *line)
{
  AkLineBuffer scratch;
  guint width = gap->lines->width;
  const guint8 *samples = ak_form_unpack (line->form,
      ak_window_at (
          gap->window, line->position + ak_form_code_size (gap->form)),
      width, &scratch);
  gsize size = ak_form_unpacked_size (gap->form, width);
  gboolean padded = gap->form->layout == AK_LAYOUT_24_IN_32;

  /* With codes on one of two lanes, the last byte may be the EAV's. */
  size -= gap->form->code_lanes < gap->form->bus_width / 8;
  if (!padded)
    return memchr (samples, 0, size) || memchr (samples, 0xff, size);
  for (gsize i = 0; i < size; i++) {
    if (i % 4 != 3 && (samples[i] == 0 || samples[i] == 0xff))
      return TRUE;
  }
  return FALSE;
}

/* Whether the words before the SAV of @line, or with @h after its EAV, are like
 * those that come before the model's SAV. */
static gboolean
has_blanking (const Gap *gap, const AkLine *line, guint h)
{
  const guint8 *code =
      ak_window_at (gap->window, line->position + (h ? gap->span : 0));
  gssize index = h ? AK_CODE_WORDS : -BLANKING_WORDS;

  for (gssize i = 0; i < BLANKING_WORDS; i++) {
    if (ak_form_word (line->form, code, index + i) !=
        ak_form_word (gap->form, gap->model, i - BLANKING_WORDS))
      return FALSE;
  }
  return TRUE;
}

/* Reads the SAV of @line, or with @h its EAV. */
static AkCode
read_code (const Gap *gap, const AkLine *line, guint h)
{
  gint64 position = line->position + (h ? gap->span : 0);
  AkCode code = { .found = FALSE };

  if (position >= gap->start &&
      position + ak_form_code_size (line->form) <= gap->end)
    code = ak_form_read_code (line->form, ak_window_at (gap->window, position));
  code.found = code.found && (code.flags & AK_CODE_H) == h;
  return code;
}

/* The line whose SAV, or with @h whose EAV, would have its ones at @anchor. */
static AkLine
line_of_anchor (const Gap *gap, const guint8 *anchor, guint h)
{
  const AkForm *form = gap->form - gap->form->skew;

  form += ~(anchor - gap->model) & form->swap;
  return (AkLine){ ak_window_position (gap->window, anchor) -
        ak_form_anchor (form) - (h ? gap->span : 0),
    form };
}

/* Moves @line to the nearest code within half a line, if there is one. */
static gboolean
move_to_code (const Gap *gap, AkLine *line, guint h)
{
  gint64 due = line->position, reach = gap->lines->pitch / 2;
  gint64 code = due + (h ? gap->span : 0);
  gint64 first = MAX (code - reach, gap->start),
         last = MIN (code + reach, gap->end);
  const guint8 *at, *to;
  gboolean found = FALSE;

  if (!gap->form->swap && read_code (gap, line, h).found)
    return TRUE;
  if (first >= last)
    return FALSE;
  at = ak_window_at (gap->window, first);
  to = ak_window_at (gap->window, last);
  for (guint tries = 0;
       tries < MAX_ANCHORS && (at = ak_search_anchor (at, to)) < to;
       tries++, at++) {
    AkLine candidate = line_of_anchor (gap, at, h);

    if ((!found ||
            ABS (candidate.position - due) < ABS (line->position - due)) &&
        read_code (gap, &candidate, h).found) {
      *line = candidate;
      found = TRUE;
    }
  }
  return found;
}

/* A line without an EAV may have lost its end with it, unless the source has
 * said that the loss began at the EAV. */
static gboolean
lost_only_its_eav (const Gap *gap, const AkLine *line)
{
  gint64 into_eav = gap->window->discont - (line->position + gap->span);

  return into_eav >= 0 && into_eav < ak_form_code_size (gap->form);
}

/* Makes a line of what is at or near @due. If the gap has no @slip, even a line
 * without any code has a known place; if it lost much, that may have taken the
 * end of a line and left blanking in its place. */
static AkLine
salvage (const Gap *gap, gint64 due, gint slip, AkParserStats *stats)
{
  AkLine line = { due, gap->form };
  gboolean has_code =
      move_to_code (gap, &line, 0) || move_to_code (gap, &line, AK_CODE_H);
  AkCode sav = read_code (gap, &line, 0),
         eav = read_code (gap, &line, AK_CODE_H);

  eav.found |= sav.found && lost_only_its_eav (gap, &line);
  line.known = sav.found;
  line.flags = sav.flags;
  stats->corrected_codes += sav.corrected + eav.corrected;
  line.intact = (has_code || !slip) &&
      (slip >= -SLIP || (sav.found && eav.found)) &&
      line.position >= gap->start &&
      line.position + gap->span + ak_form_code_size (gap->form) <= gap->end &&
      (sav.found || has_blanking (gap, &line, 0)) &&
      (eav.found || has_blanking (gap, &line, AK_CODE_H)) &&
      !holds_reserved_value (gap, &line);
  return line;
}

static Gap
gap_after_newest (const AkLines *lines, const AkWindow *window,
    const AkLine *model, gint64 end)
{
  const AkLine *last = ak_lines_get (lines, lines->end - 1);
  gint span = ak_form_span (model->form, lines->width);

  return (Gap){ lines, window, model->form, span,
    last->position + span + ak_form_code_size (model->form), end,
    ak_window_at (window, model->position) };
}

/* The scaler sends no codes on the lines that it leaves out. */
static gboolean
is_all_blanking (const Gap *gap)
{
  const guint8 *data = ak_window_at (gap->window, gap->start + AK_CODE_WORDS);
  gint period = 4 * gap->form->word_size;
  gint64 size = gap->end - gap->start - AK_CODE_WORDS - period - AK_CODE_WORDS;

  return size <= 0 || memcmp (data, data + period, size) == 0;
}

guint
ak_gap_fill (
    AkLines *lines, const AkWindow *window, AkLine *next, AkParserStats *stats)
{
  Gap gap = gap_after_newest (lines, window, next, next->position);
  gint64 last = ak_lines_get (lines, lines->end - 1)->position;
  gint pitch = lines->pitch, distance = next->position - last;
  /* Bytes are lost more often than gained, so a part counts as a whole line. */
  gint count = (distance - MAX (pitch - gap.span, gap.span / 4) - 1) / pitch;
  gint slip = distance - (count + 1) * pitch;
  gint damaged = 0;

  if (count <= 0 ||
      ((slip != 0 || lines->width != AK_WIDTH) && is_all_blanking (&gap)))
    return 0;
  for (gint i = 1; i <= count; i++) {
    AkLine line = salvage (&gap, last + i * pitch, slip, stats);

    if (line.intact) {
      last = line.position - i * pitch;
      gap.start = line.position + gap.span;
    }
    damaged += !line.intact;
    *ak_lines_append (lines) = line;
  }
  if (damaged) {
    next->after_jump = ABS (slip) > SLIP;
    stats->resyncs += slip != 0;
    stats->skipped_bytes += MAX (damaged * pitch + slip, 0);
  }
  return count;
}

/* The stream may end, or another begin, where the EAV would be. */
static gboolean
ends_cleanly (const Gap *gap, const AkLine *line)
{
  gint64 end = line->position + gap->span;
  const guint8 *after = ak_window_at (gap->window, end);
  gint64 left = gap->end - end;

  if (left < 2 * ak_form_code_size (gap->form))
    return left >= -ak_form_may_overhang (gap->form);
  return ak_search_anchor (after - 1, after + 4) < after + 4 ||
      memchr (after, 0, 4) || has_blanking (gap, line, AK_CODE_H);
}

gint64
ak_gap_close (AkLines *lines, const AkWindow *window)
{
  const AkLine *last = ak_lines_get (lines, lines->end - 1);
  Gap gap = gap_after_newest (lines, window, last, window->now.end);
  AkLine line = { last->position + lines->pitch, last->form };

  if (!move_to_code (&gap, &line, 0))
    return 0;
  line.known = TRUE;
  line.flags = read_code (&gap, &line, 0).flags;
  gap.form = line.form;
  gap.model = ak_window_at (window, line.position);
  line.intact =
      ends_cleanly (&gap, &line) && !holds_reserved_value (&gap, &line);
  *ak_lines_append (lines) = line;
  return line.intact ? line.position + gap.span - 1 : 0;
}
