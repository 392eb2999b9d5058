/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Horizontal blanking. */

#include "common/bt656/blanking.h"

#include <string.h>

#define MIN_WORDS 4
/* Enough to see a slip of a clock that is 1 % off. */
#define MAX_WORDS 128
/* Blanking repeats after so many bytes in every form. */
#define PERIOD 8

static gboolean
are_luma_and_chroma (guint8 a, guint8 b)
{
  return (ak_is_luma_blanking (a) && ak_is_chroma_blanking (b)) ||
      (ak_is_chroma_blanking (a) && ak_is_luma_blanking (b));
}

AkBlanking
ak_blanking_before (const AkForm *form, const guint8 *sav, const guint8 *start)
{
  gint limit = MIN ((sav - start - form->swap) / form->word_size, MAX_WORDS);
  gint words = 0, changes = 0;
  guint8 last = 0;

  for (; words < limit; words++) {
    guint8 word = ak_form_word (form, sav, -1 - words);

    if (!ak_is_luma_blanking (word) && !ak_is_chroma_blanking (word))
      break;
    changes += are_luma_and_chroma (word, last);
    last = word;
  }
  if (words < MIN_WORDS)
    return AK_BLANKING_UNKNOWN;
  /* The earliest word may be the end of an EAV or of an ancillary packet. */
  if (changes >= words - 2)
    return AK_BLANKING_ALTERNATING;
  return changes <= 1 ? AK_BLANKING_CONSTANT : AK_BLANKING_IRREGULAR;
}

gboolean
ak_blanking_has_two_lanes (
    const AkForm *form, const guint8 *sav, const guint8 *start)
{
  const guint8 *lane = sav - 2 * form->word_size;

  if (ak_blanking_before (form, sav, start) != AK_BLANKING_CONSTANT)
    return FALSE;
  return are_luma_and_chroma (ak_form_lane (form, lane),
      ak_form_lane (form, lane + ak_form_lane_size (form)));
}

static gboolean
is_blanking_in (const AkForm *form, const guint8 *word)
{
  gint step = form->bus_width == 8 ? form->word_size : ak_form_lane_size (form);
  guint8 first = ak_form_lane (form, word);
  guint8 second = ak_form_lane (form, word + step);

  if (form->bus_width == 24)
    return first == AK_BLACK && second == AK_BLACK;
  return are_luma_and_chroma (first, second);
}

gboolean
ak_blanking_fills (const guint8 *data, gsize size)
{
  if (memcmp (data, data + PERIOD, size - PERIOD) != 0)
    return FALSE;
  for (const AkForm *form = ak_forms; form < ak_forms + AK_N_FORMS; form++) {
    for (guint phase = 0; phase < form->word_size; phase++) {
      if (is_blanking_in (form, data + phase))
        return TRUE;
    }
  }
  return FALSE;
}

gboolean
ak_blanking_fills_line (
    const AkLines *lines, const AkWindow *window, gint64 index)
{
  const AkLine *line = ak_lines_get (lines, index);
  const guint8 *samples = ak_line_samples (line, window, lines->width);
  /* In some forms a few bytes at either end belong to the codes. */
  gint size = samples
      ? (gint) lines->width * ak_form_sample_size (line->form) - 2 * PERIOD
      : 0;

  return size >= 64 && ak_blanking_fills (samples + PERIOD, size);
}
