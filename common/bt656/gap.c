/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gaps between lines. A line that lacks a code is trusted only if nothing shows
 * that the damage went beyond the code: no sample has a value that belongs to
 * the codes, and the blanking on the code's other side is whole. */

#include "common/bt656/gap.h"

#include "common/bt656/search.h"

#include <string.h>

/* A gap this close to a whole number of lines lost or gained only bytes. */
#define SLIP 16
#define BLANKING_WORDS 4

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
holds_reserved_value (const Gap *gap, const guint8 *sav)
{
  guint8 scratch[AK_MAX_LINE_SIZE];
  guint width = gap->lines->width;
  const guint8 *samples = ak_form_unpack (
      gap->form, sav + ak_form_code_size (gap->form), width, scratch);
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

/* Whether the words from @index on, counted from the code at @position, are
 * like those that come before the model's SAV. */
static gboolean
is_blanking (const Gap *gap, gint64 position, gssize index)
{
  const guint8 *code = ak_window_at (gap->window, position);

  for (gssize i = 0; i < BLANKING_WORDS; i++) {
    if (ak_form_word (gap->form, code, index + i) !=
        ak_form_word (gap->form, gap->model, i - BLANKING_WORDS))
      return FALSE;
  }
  return TRUE;
}

static AkCode
read_code (const Gap *gap, gint64 position, guint h)
{
  AkCode code = { .found = FALSE };

  if (position >= gap->start &&
      position + ak_form_code_size (gap->form) <= gap->end)
    code = ak_form_read_code (gap->form, ak_window_at (gap->window, position));
  code.found = code.found && (code.flags & AK_CODE_H) == h;
  return code;
}

/* Looks for a code within half a line of @position. Returns how far off it is.
 */
static gboolean
find_code_near (const Gap *gap, gint64 position, guint h, gint *shift)
{
  gint reach = gap->lines->pitch / 2;
  gint64 first = MAX (position - reach, gap->start),
         last = MIN (position + reach, gap->end);
  const guint8 *due, *at, *to;

  *shift = 0;
  if (read_code (gap, position, h).found)
    return TRUE;
  if (first >= last)
    return FALSE;
  due = ak_window_at (gap->window, position);
  to = ak_window_at (gap->window, last);
  at = ak_window_at (gap->window, first);
  for (guint tries = 0; tries < 256 && (at = ak_search_anchor (at, to)) < to;
       tries++, at++) {
    *shift = at - ak_form_anchor (gap->form) - due;
    if (read_code (gap, position + *shift, h).found)
      return TRUE;
  }
  *shift = 0;
  return FALSE;
}

/* Makes a line of what is at or near @due. @exact says that no byte was lost,
 * so that even a line without any code has a known place. */
static AkLine
salvage (const Gap *gap, gint64 due, gboolean exact, AkParserStats *stats)
{
  gint shift;
  gboolean has_code = find_code_near (gap, due, 0, &shift) ||
      find_code_near (gap, due + gap->span, AK_CODE_H, &shift);
  AkLine line = { due + shift, gap->form };
  gint64 end = line.position + gap->span;
  AkCode sav = read_code (gap, line.position, 0);
  AkCode eav = read_code (gap, end, AK_CODE_H);

  line.known = sav.found;
  line.flags = sav.flags;
  stats->corrected_codes += sav.corrected + eav.corrected;
  line.intact = (has_code || exact) && line.position >= gap->start &&
      end + ak_form_code_size (gap->form) <= gap->end &&
      (sav.found || is_blanking (gap, line.position, -BLANKING_WORDS)) &&
      (eav.found || is_blanking (gap, end, AK_CODE_WORDS)) &&
      !holds_reserved_value (gap, ak_window_at (gap->window, line.position));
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
    AkLine line = salvage (&gap, last + i * pitch, slip == 0, stats);

    if (line.intact) {
      last = line.position - i * pitch;
      gap.start = line.position + gap.span;
    }
    damaged += !line.intact;
    ak_lines_append (lines, line);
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
ends_cleanly (const Gap *gap, gint64 end)
{
  const guint8 *after = ak_window_at (gap->window, end);
  gint64 left = gap->end - end;

  if (left < 2 * ak_form_code_size (gap->form))
    return left >= -(gap->form->code_lanes < gap->form->bus_width / 8 ||
                       gap->form->layout == AK_LAYOUT_8_IN_16);
  return ak_search_anchor (after - 1, after + 4) < after + 4 ||
      memchr (after, 0, 4) || is_blanking (gap, end, AK_CODE_WORDS);
}

gint64
ak_gap_close (AkLines *lines, const AkWindow *window)
{
  const AkLine *last = ak_lines_get (lines, lines->end - 1);
  Gap gap = gap_after_newest (lines, window, last, window->now.end);
  AkLine line = { last->position + lines->pitch, last->form, .known = TRUE };
  gint shift;

  if (!find_code_near (&gap, line.position, 0, &shift))
    return 0;
  line.position += shift;
  line.flags = read_code (&gap, line.position, 0).flags;
  gap.model = ak_window_at (window, line.position);
  line.intact = ends_cleanly (&gap, line.position + gap.span) &&
      !holds_reserved_value (&gap, gap.model);
  ak_lines_append (lines, line);
  return line.intact ? line.position + gap.span - 1 : 0;
}
