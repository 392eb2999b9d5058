/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Acquisition. One timing code proves nothing, since pictures, headers and
 * other forms all imitate it. A line is a SAV whose next code is an EAV, and
 * the distance between them is its width. A stream is three such lines in a
 * row, of one form and one width.
 *
 * The same bytes can be a line in two forms: a 16-bit bus looks like an 8-bit
 * one of half the width in padded words. The blanking tells those apart. */

#include "common/bt656/acquire.h"

#include "common/bt656/blanking.h"

#include <string.h>

/* Ten-bit words leave the two lowest bits of the ones open. */
#define LOWEST_ANCHOR 0xfc

/* The most samples of a logic analyser in one word that are recognised. */
#define MAX_OVERSAMPLING 64

/* A line whose width is not yet known to be one that can be read. */
typedef struct
{
  const AkForm *form;
  const guint8 *sav, *eav;
} Line;

typedef guint8 Bytes __attribute__ ((vector_size (16)));
typedef guint64 Halves __attribute__ ((vector_size (16)));

const guint8 *
ak_acquire_next_anchor (const guint8 *from, const guint8 *to)
{
  for (; to - from >= (gssize) sizeof (Bytes); from += sizeof (Bytes)) {
    Bytes bytes;
    Halves hits;

    memcpy (&bytes, from, sizeof bytes);
    hits = (Halves) (bytes >= LOWEST_ANCHOR);
    if (hits[0] | hits[1])
      break;
  }
  while (from < to && *from < LOWEST_ANCHOR)
    from++;
  return MIN (from, to);
}

/* Like ak_acquire_next_anchor(), within a line's length of @line. NULL if there
 * is none. */
static const guint8 *
anchor_near (AkAcquisition *acquisition, const guint8 *from, const guint8 *line)
{
  const guint8 *to = line + MIN (acquisition->end - line, AK_MAX_PITCH);
  const guint8 *anchor = ak_acquire_next_anchor (from, to);

  acquisition->truncated |= anchor == acquisition->end;
  return anchor < to ? anchor : NULL;
}

static gboolean
can_read (AkAcquisition *acquisition, const AkForm *form, const guint8 *code)
{
  gint size = ak_form_code_size (form) + (form->skew ? form->swap + 1 : 0);

  acquisition->truncated |= acquisition->end - code < size;
  return code >= acquisition->start && acquisition->end - code >= size;
}

static AkCode
read_code (AkAcquisition *acquisition, const AkForm *form, const guint8 *code)
{
  return can_read (acquisition, form, code) ? ak_form_read_code (form, code)
                                            : (AkCode){ .found = FALSE };
}

static gboolean
is_code (AkCode code, guint h, gboolean exact)
{
  return code.found && (code.flags & AK_CODE_H) == h &&
      !(exact && code.corrected);
}

static gboolean
groups_align (const AkForm *form, const guint8 *a, const guint8 *b)
{
  return ((b - a) & form->swap) == 0;
}

gboolean
ak_acquire_line (AkAcquisition *acquisition, const guint8 *anchor,
    const AkMatch *like, AkMatch *match)
{
  const AkForm *form = like->form - like->form->skew;
  guint best = 0;

  /* A sample beside a swapped code can make it pass for one of another skew. */
  for (guint skew = 0; skew <= like->form->swap; skew++, form++) {
    AkMatch line = { form, anchor - ak_form_anchor (form), like->width };
    AkCode sav = read_code (acquisition, form, line.sav), eav;
    guint rank;

    if (!is_code (sav, 0, FALSE))
      continue;
    eav = read_code (
        acquisition, form, line.sav + ak_form_span (form, line.width));
    rank = 1 + groups_align (form, like->sav, line.sav) +
        2 * !(sav.corrected || eav.corrected);
    if (is_code (eav, AK_CODE_H, FALSE) && rank > best) {
      *match = line;
      best = rank;
    }
  }
  return best > 0;
}

/* In every form the ones are followed or preceded closely by a zero byte. */
static gboolean
has_zero_nearby (AkAcquisition *acquisition, const guint8 *anchor)
{
  const guint8 *from = MAX (anchor - 1, acquisition->start);

  acquisition->truncated |= acquisition->end - from < 9;
  return memchr (from, 0, MIN (acquisition->end - from, 9)) != NULL;
}

/* Sets the line's EAV, if that is the next code after its SAV. */
static gboolean
find_eav (AkAcquisition *acquisition, Line *line)
{
  const AkForm *form = line->form;
  const guint8 *at =
      line->sav + ak_form_code_size (form) + ak_form_anchor (form);
  gint alignment = MAX (form->word_size, form->swap + 1);

  for (; (at = anchor_near (acquisition, at, line->sav)); at++) {
    const guint8 *position = at - ak_form_anchor (form);
    AkCode code = read_code (acquisition, form, position);
    gboolean aligned = (position - line->sav) % alignment == 0;

    if (is_code (code, 0, TRUE) ||
        (aligned && code.foreign && !code.found && !code.corrected))
      return FALSE;
    if (aligned && is_code (code, AK_CODE_H, TRUE)) {
      line->eav = position;
      return position - line->sav >= ak_form_span (form, AK_MIN_WIDTH);
    }
  }
  return FALSE;
}

/* The width of @line, counting two for each sample. */
static guint
count_words (const Line *line)
{
  return 2 * (line->eav - line->sav - ak_form_code_size (line->form)) /
      ak_form_sample_size (line->form);
}

/* Ten bits at the top of 16 differ from padded bytes only in the two low bits
 * of each word, which are set in a code's first word and clear in the rest. */
static gboolean
has_low_bits_of_code (const Line *line)
{
  const guint8 *low = line->sav + (line->form->storage == AK_STORAGE_HIGH_BE);
  gsize step = line->form->word_size;

  return low[0] >= 0xc0 && (low[step] | low[2 * step] | low[3 * step]) < 0x40;
}

/* Whether the bytes around the codes agree with the line's form. The widths of
 * the chips are believed with less evidence than others. */
static gboolean
is_plausible (const AkAcquisition *acquisition, const Line *line)
{
  const AkForm *form = line->form;
  guint width = count_words (line) / 2;
  AkBlanking blanking =
      ak_blanking_before (form, line->sav, acquisition->start);
  gboolean two_lanes =
      ak_blanking_has_two_lanes (form, line->sav, acquisition->start);
  gboolean automatic = acquisition->layout == AK_LAYOUT_AUTO;

  if (form->storage >= AK_STORAGE_HIGH_LE && automatic &&
      !has_low_bits_of_code (line))
    return FALSE;
  /* Nearly any byte is a numbered code, and a 32-bit word has room for more
   * lanes than one, so these need the blanking to speak for them. */
  if (form->numbered && blanking == AK_BLANKING_UNKNOWN)
    return FALSE;
  if (form->bus_width == 8 && form->word_size == 4 && automatic &&
      blanking == AK_BLANKING_CONSTANT)
    return FALSE;
  if (form->bus_width == 8)
    return !two_lanes &&
        (blanking != AK_BLANKING_IRREGULAR ||
            ak_raster_is_native_width (width));
  if (form->code_lanes > 1)
    return width == AK_WIDTH || blanking == AK_BLANKING_UNKNOWN ||
        blanking == AK_BLANKING_CONSTANT;
  return two_lanes ||
      (form->layout == AK_LAYOUT_16 && blanking != AK_BLANKING_ALTERNATING &&
          (width == AK_WIDTH || !automatic));
}

/* A bit for each form in which FF 00 00 has its anchor at @anchor. */
static guint32
match_preambles (AkAcquisition *acquisition, const guint8 *anchor)
{
  guint32 forms = 0;

  for (guint i = 0; i < AK_N_FORMS; i++) {
    const AkForm *form = &ak_forms[i];
    const guint8 *code = anchor - ak_form_anchor (form);

    if (can_read (acquisition, form, code) && !ak_form_word (form, code, 1) &&
        !ak_form_word (form, code, 2) && ak_form_word (form, code, 0) == 0xff &&
        ak_form_has_layout (form, acquisition->layout))
      forms |= 1u << i;
  }
  return forms;
}

static gboolean
try_form (AkAcquisition *acquisition, const guint8 *anchor, const AkForm *form,
    gboolean numbered, Line *line)
{
  const guint8 *sav = anchor - ak_form_anchor (form);

  if (numbered)
    form = ak_form_for_channel (form, ak_form_word (form, sav, 3) & 0x0f);
  *line = (Line){ form, sav };
  return is_code (ak_form_read_code (form, sav), 0, TRUE) &&
      find_eav (acquisition, line) && is_plausible (acquisition, line);
}

/* Protection bits can look like a channel number, so they are tried first. */
static gboolean
identify_line (AkAcquisition *acquisition, const guint8 *anchor, Line *line)
{
  guint32 forms = has_zero_nearby (acquisition, anchor)
      ? match_preambles (acquisition, anchor)
      : 0;

  acquisition->survey.candidates++;
  for (guint numbered = FALSE; numbered <= TRUE; numbered++) {
    for (guint i = 0; forms >> i; i++) {
      if ((forms >> i & 1) &&
          try_form (acquisition, anchor, &ak_forms[i], numbered, line))
        return TRUE;
    }
  }
  return FALSE;
}

/* Finds the line after @line, and adds to @channels the numbers of the lines
 * that start in between. */
static gboolean
identify_next_line (
    AkAcquisition *acquisition, const Line *line, Line *next, guint16 *channels)
{
  const AkForm *form = line->form;
  const guint8 *at = form->numbered ? line->sav + ak_form_anchor (form) + 1
                                    : line->eav + ak_form_code_size (form);

  for (; (at = anchor_near (acquisition, at, line->sav)); at++) {
    if (!identify_line (acquisition, at, next))
      continue;
    if (form->numbered && next->form->numbered &&
        next->form->channel != form->channel)
      *channels |= 1 << next->form->channel;
    else if (next->sav > line->eav)
      return ak_form_same_family (next->form, form) &&
          count_words (next) == count_words (line) &&
          groups_align (form, line->sav, next->sav);
  }
  return FALSE;
}

/* How many samples of @size bytes in a row, from @at on in the direction of
 * @size's sign, have @value in their first byte. */
static gint
run_length (
    AkAcquisition *acquisition, const guint8 *at, gssize size, guint8 value)
{
  gint length = 0;

  for (; at >= acquisition->start && at < acquisition->end && *at == value &&
       length <= 2 * MAX_OVERSAMPLING;
       at += size)
    length++;
  acquisition->truncated |= at >= acquisition->end;
  return length;
}

/* In a logic analyser's log, a code is a run of ones, a run of zeros twice as
 * long, and a valid last word. @anchor would be the end of the ones. */
static void
survey_oversampling (AkAcquisition *acquisition, const guint8 *anchor)
{
  for (guint i = 0; i < AK_N_SAMPLE_SIZES; i++) {
    AkOversampling *found = &acquisition->survey.oversampling[i];
    gssize size = 1 << i;
    gint zeros = run_length (acquisition, anchor + size, size, 0x00);
    gint ones = zeros > 1 ? run_length (acquisition, anchor, -size, 0xff) : 0;
    guint errors;

    if (!ones || ABS (zeros - 2 * ones) > 2 ||
        acquisition->end - anchor <= (zeros + 1) * size)
      continue;
    ak_code_decode (anchor[(zeros + 1) * size], &errors);
    if (!errors) {
      found->codes++;
      found->samples += ones + zeros;
    }
  }
}

static void
survey_code (AkAcquisition *acquisition, const guint8 *anchor)
{
  AkSurvey *survey = &acquisition->survey;
  AkCode code = read_code (acquisition, ak_forms, anchor);
  Line line = { ak_forms, anchor };

  survey_oversampling (acquisition, anchor);
  survey->eavs += is_code (code, AK_CODE_H, TRUE);
  if (!is_code (code, 0, TRUE))
    return;
  survey->savs++;
  if (find_eav (acquisition, &line))
    survey->last_width = count_words (&line) / 2;
}

/* Whether three lines in a row start at @anchor. @first is the first of them,
 * and @channels has a bit for each channel that has a line among them. */
static gboolean
identify_stream (AkAcquisition *acquisition, const guint8 *anchor, Line *first,
    AkMatch *match, guint16 *channels)
{
  Line second, third;

  *channels = 0;
  if (!identify_line (acquisition, anchor, first) ||
      !identify_next_line (acquisition, first, &second, channels) ||
      !identify_next_line (acquisition, &second, &third, channels))
    return FALSE;
  *channels |= first->form->numbered << first->form->channel;
  *match = (AkMatch){ first->form, first->sav, count_words (first) / 2,
    MIN (second.sav - first->sav, third.sav - second.sav) };
  return TRUE;
}

gboolean
ak_acquire_lock (
    AkAcquisition *acquisition, const guint8 *anchor, AkMatch *match)
{
  AkSurvey *survey = &acquisition->survey;
  AkChannelChoice wanted = acquisition->channel;
  guint16 channels;
  Line line;

  if (!identify_stream (acquisition, anchor, &line, match, &channels)) {
    survey_code (acquisition, anchor);
    return FALSE;
  }
  if (count_words (&line) % 4 || match->width > AK_MAX_WIDTH)
    survey->refused_words = count_words (&line);
  else if (wanted.chosen ? channels && line.form->channel != wanted.number
                         : channels & (channels - 1))
    survey->channels |= channels;
  else
    return TRUE;
  survey->refused++;
  return FALSE;
}

/* Other kinds of file can repeat a few bytes at a fixed distance, so all but
 * the chips' own streams must have blanking too. */
gboolean
ak_acquire_probe (
    const guint8 *data, gsize size, AkLayout layout, AkMatch *match)
{
  AkAcquisition acquisition = { data, data + size, layout };
  guint16 channels;
  Line line;

  for (const guint8 *at = data;
       (at = ak_acquire_next_anchor (at, data + size)) < data + size; at++) {
    if (identify_stream (&acquisition, at, &line, match, &channels) &&
        ((!channels && ak_raster_is_native_width (match->width)) ||
            ak_blanking_before (line.form, line.sav, data) !=
                AK_BLANKING_UNKNOWN))
      return TRUE;
  }
  return FALSE;
}
