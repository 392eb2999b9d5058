/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recovers the lines in a gap between two good lines.
 *
 * Line sync takes only lines that have both their SAV and their EAV. When the
 * next such line is further away than one pitch, the bytes in between held one
 * or more lines that lost a code, or bytes. The length of the gap says how
 * many. Each is added to the ring, so that the lines after it keep their
 * numbers, and is marked intact if its samples can still be used.
 *
 * A line is intact if its place is known, from one of its codes or because the
 * gap is a whole number of lines long, and if nothing shows that the damage
 * went beyond a code. Damage shows as broken blanking beside the missing code,
 * or as samples of 0 or 255, which noise has and legal video has not.
 *
 * "Slip" is the length of the gap less the nearest whole number of lines:
 * negative if bytes were lost, positive if some were inserted. */

#include "common/bt656/gap.h"

#include "common/bt656/acquire.h"
#include "common/bt656/unpack.h"
#include "common/log/log.h"

#include <string.h>

#define AK_LOG_CATEGORY "bt656parse"

/* Up to this slip, single bytes were lost or gained, and the count of lines is
 * still certain. */
#define SMALL_SLIP 16
/* The words of blanking that are checked beside a missing code. */
#define BLANKING_WORDS 4
/* The most FF bytes, or anchors, that are tried as the start of a displaced
 * code. */
#define MAX_ANCHORS 256

/* Which of a line's two codes is meant; the values are those of the H bit. */
#define SAV 0
#define EAV AK_CODE_H

typedef struct
{
  const AkLines *lines;
  const AkWindow *window;
  const AkForm *form;
  gint span; /* bytes from a line's SAV to its EAV */
  gint64 start, end; /* the bytes that no line has taken */
  const guint8 *good_sav; /* of a good line, to compare blanking with */
} Gap;

static gboolean
holds_reserved_value (const Gap *gap, const AkLine *line)
{
  AkLineBuffer scratch;
  guint width = gap->lines->width;
  const guint8 *samples = ak_unpack_8_bits (line->form,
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

/* Whether the words before the line's SAV, or after its EAV, are blanking. */
static gboolean
has_blanking (const Gap *gap, const AkLine *line, guint which)
{
  const guint8 *code = ak_window_at (
      gap->window, line->position + (which == EAV ? gap->span : 0));
  gssize index = which == EAV ? AK_CODE_WORDS : -BLANKING_WORDS;

  for (gssize i = 0; i < BLANKING_WORDS; i++) {
    if (ak_form_word (line->form, code, index + i) !=
        ak_form_word (gap->form, gap->good_sav, i - BLANKING_WORDS))
      return FALSE;
  }
  return TRUE;
}

/* Reads one of the line's codes, if it lies within the gap. */
static AkCode
read_code (const Gap *gap, const AkLine *line, guint which)
{
  gint64 position = line->position + (which == EAV ? gap->span : 0);
  AkCode code = { .found = FALSE };

  if (position >= gap->start &&
      position + ak_form_code_size (line->form) <= gap->end)
    code = ak_form_read_code (line->form, ak_window_at (gap->window, position));
  if ((code.flags & AK_CODE_H) != which || code.foreign)
    return (AkCode){ .found = FALSE };
  return code;
}

/* The line that would have the anchor of one of its codes at @anchor. */
static AkLine
line_of_anchor (const Gap *gap, const guint8 *anchor, guint which)
{
  const AkForm *form = gap->form - gap->form->skew;

  /* With swapped bytes, a form has a variant for each place in the group. */
  form += ~(anchor - gap->good_sav) & form->swap;
  return (AkLine){ ak_window_position (gap->window, anchor) -
        ak_form_anchor (form) - (which == EAV ? gap->span : 0),
    form };
}

/* Moves @line to the nearest code within half a line, if there is one. */
static gboolean
move_to_code (const Gap *gap, AkLine *line, guint which)
{
  gint64 due = line->position, reach = gap->lines->pitch / 2;
  gint64 code = due + (which == EAV ? gap->span : 0);
  gint64 first = MAX (code - reach, gap->start),
         last = MIN (code + reach, gap->end);
  const guint8 *at, *to;
  gboolean found = FALSE;

  if (!gap->form->swap && read_code (gap, line, which).found)
    return TRUE;
  if (first >= last)
    return FALSE;
  at = ak_window_at (gap->window, first);
  to = ak_window_at (gap->window, last);
  for (guint tries = 0;
       tries < MAX_ANCHORS && (at = ak_acquire_next_anchor (at, to)) < to;
       tries++, at++) {
    AkLine candidate = line_of_anchor (gap, at, which);

    if ((!found ||
            ABS (candidate.position - due) < ABS (line->position - due)) &&
        read_code (gap, &candidate, which).found) {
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

static gboolean
lies_within (const Gap *gap, const AkLine *line)
{
  return line->position >= gap->start &&
      line->position + gap->span + ak_form_code_size (gap->form) <= gap->end;
}

/* Makes a line of the bytes at or near @due, where its SAV should be. */
static AkLine
recover_line (const Gap *gap, gint64 due, gint slip, AkParserStats *stats)
{
  AkLine line = { due, gap->form };
  gboolean has_code =
      move_to_code (gap, &line, SAV) || move_to_code (gap, &line, EAV);
  AkCode sav = read_code (gap, &line, SAV), eav = read_code (gap, &line, EAV);
  gboolean located;

  eav.found |= sav.found && lost_only_its_eav (gap, &line);
  line.known = sav.found;
  line.flags = sav.flags;
  stats->corrected_codes += sav.corrected + eav.corrected;
  /* A large loss may have taken the end of the line and left the blanking of
   * another in its place, so it takes both codes to vouch for the line. */
  located = slip < -SMALL_SLIP ? sav.found && eav.found : has_code || !slip;
  line.intact = located && lies_within (gap, &line) &&
      (sav.found || has_blanking (gap, &line, SAV)) &&
      (eav.found || has_blanking (gap, &line, EAV)) &&
      !holds_reserved_value (gap, &line);
  return line;
}

static Gap
gap_after_newest (const AkLines *lines, const AkWindow *window,
    const AkLine *good, gint64 end)
{
  const AkLine *last = ak_lines_get (lines, lines->end - 1);
  gint span = ak_form_span (good->form, lines->width);

  return (Gap){ lines, window, good->form, span,
    last->position + span + ak_form_code_size (good->form), end,
    ak_window_at (window, good->position) };
}

/* Whether the gap only repeats one pair of samples. */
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
  /* Bytes are lost more often than gained, so the count is rounded up once the
   * rest is longer than the blanking and than a quarter of the picture. */
  gint count = (distance - MAX (pitch - gap.span, gap.span / 4) - 1) / pitch;
  gint slip = distance - (count + 1) * pitch;
  gboolean scaled =
      lines->width != AK_WIDTH && ak_raster_is_native_width (lines->width);
  gint damaged = 0;

  /* Long blanking is no gap. The AK8856's scaler even sends whole lines of it,
   * without codes, for the lines that it leaves out. */
  if (count <= 0 || ((slip != 0 || scaled) && is_all_blanking (&gap)))
    return 0;
  for (gint i = 1; i <= count; i++) {
    AkLine line = recover_line (&gap, last + i * pitch, slip, stats);

    if (line.intact) {
      last = line.position - i * pitch;
      gap.start = line.position + gap.span;
    }
    damaged += !line.intact;
    *ak_lines_append (lines) = line;
  }
  AK_DEBUG ("%d lines before byte %" G_GINT64_FORMAT
            " lack a timing code, with a slip of %d bytes; %d are unusable",
      count, next->position, slip, damaged);
  if (damaged) {
    next->after_jump = ABS (slip) > SMALL_SLIP;
    stats->resyncs += slip != 0;
    stats->skipped_bytes += MAX (damaged * pitch + slip, 0);
  }
  return count;
}

static gboolean
holds_code (const Gap *gap, const AkLine *line)
{
  const guint8 *at = ak_window_at (
      gap->window, line->position + ak_form_code_size (gap->form));
  const guint8 *to = ak_window_at (
      gap->window, line->position + gap->span - ak_form_code_size (gap->form));

  for (; (at = ak_acquire_next_anchor (at, to)) < to; at++) {
    AkLine other = line_of_anchor (gap, at, SAV);
    AkCode code = ak_form_read_code (
        other.form, ak_window_at (gap->window, other.position));

    if (code.found && !code.corrected && !code.foreign)
      return TRUE;
  }
  return FALSE;
}

/* Whether the last line of a lock, which has no EAV, is whole. If the data ends
 * with it or blanking follows, its samples may have any value. If FF or 00
 * follows, another stream or a dead bus may have begun within it, so it must
 * hold neither. If anything else follows, it is not whole. */
static gboolean
last_line_is_intact (const Gap *gap, const AkLine *line)
{
  gint64 end = line->position + gap->span;
  gint64 left = gap->end - end;
  const guint8 *after;

  if (left < 2 * ak_form_code_size (gap->form))
    return left >= -ak_form_overhang (gap->form) && !holds_code (gap, line);
  if (has_blanking (gap, line, EAV))
    return !holds_code (gap, line);
  after = ak_window_at (gap->window, end);
  return (ak_acquire_next_anchor (after - 1, after + 4) < after + 4 ||
             memchr (after, 0, 4)) &&
      !holds_reserved_value (gap, line);
}

gint64
ak_gap_close (AkLines *lines, const AkWindow *window)
{
  const AkLine *last = ak_lines_get (lines, lines->end - 1);
  Gap gap = gap_after_newest (lines, window, last, window->now.end);
  AkLine line = { last->position + lines->pitch, last->form };

  if (!move_to_code (&gap, &line, SAV))
    return 0;
  line.known = TRUE;
  line.flags = read_code (&gap, &line, SAV).flags;
  gap.form = line.form;
  gap.good_sav = ak_window_at (window, line.position);
  line.intact = last_line_is_intact (&gap, &line);
  *ak_lines_append (lines) = line;
  return line.intact ? line.position + gap.span : 0;
}
