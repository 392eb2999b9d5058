/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The search for lines. One timing code proves nothing, since pictures, headers
 * and other forms all imitate it; a SAV with an EAV one line later does. */

#include "common/bt656/acquire.h"

#include <string.h>

/* Ten-bit words leave the two lowest bits of the ones open. */
#define LOWEST_ANCHOR 0xfc

/* A padded form has an anchor in every word of its blanking. */
#define MAX_ANCHORS_IN_BLANKING 512

typedef guint8 Bytes __attribute__ ((vector_size (16)));
typedef guint64 Halves __attribute__ ((vector_size (16)));

const guint8 *
ak_search_anchor (const guint8 *from, const guint8 *to)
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

static AkCode
read_code (const AkSearch *search, const AkForm *form, const guint8 *at)
{
  gint size = ak_form_code_size (form) + (form->skew ? form->swap + 1 : 0);

  if (at < search->start || search->end - at < size)
    return (AkCode){ .found = FALSE };
  return ak_form_read_code (form, at);
}

static gboolean
is_code (AkCode code, guint h, gboolean exact)
{
  return code.found && (code.flags & AK_CODE_H) == h &&
      !(exact && code.corrected);
}

static gboolean
groups_align (const AkMatch *a, const AkMatch *b)
{
  return ((b->sav - a->sav) & a->form->swap) == 0;
}

gboolean
ak_search_line (const AkSearch *search, const guint8 *anchor,
    const AkMatch *like, AkMatch *match)
{
  const AkForm *form = like->form - like->form->skew;
  guint best = 0;

  /* A sample beside a swapped code can make it pass for one of another skew. */
  for (guint skew = 0; skew <= like->form->swap; skew++, form++) {
    AkMatch line = { form, anchor - ak_form_anchor (form), like->width };
    AkCode sav = read_code (search, form, line.sav), eav;
    guint rank;

    if (!is_code (sav, 0, FALSE))
      continue;
    eav = read_code (search, form, line.sav + ak_form_span (form, line.width));
    rank =
        1 + groups_align (like, &line) + 2 * !(sav.corrected || eav.corrected);
    if (is_code (eav, AK_CODE_H, FALSE) && rank > best) {
      *match = line;
      best = rank;
    }
  }
  return best > 0;
}

/* Only the 8-bit bus of the AK8856 carries scaled sizes. */
static guint
find_width (const AkSearch *search, const AkForm *form, const guint8 *sav)
{
  guint n_sizes = form->bus_width == 8 ? AK_N_SIZES : 1;

  for (guint size = 0; size < n_sizes; size++) {
    guint width = ak_raster_get_scaled (AK_SCAN_525I, size)->width;

    if (is_code (read_code (search, form, sav + ak_form_span (form, width)),
            AK_CODE_H, TRUE))
      return width;
  }
  return 0;
}

/* In every form the ones are followed or preceded closely by a zero byte. */
static gboolean
has_zero_nearby (const AkSearch *search, const guint8 *anchor)
{
  const guint8 *from = MAX (anchor - 1, search->start);

  return memchr (from, 0, MIN (search->end - from, 9)) != NULL;
}

static gboolean
identify_line (const AkSearch *search, const guint8 *anchor, AkMatch *match)
{
  search->survey->candidates++;
  if (!has_zero_nearby (search, anchor))
    return FALSE;
  for (const AkForm *form = ak_forms; form < ak_forms + AK_N_FORMS; form++) {
    const guint8 *sav = anchor - ak_form_anchor (form);

    if (!ak_form_has_layout (form, search->layout) ||
        !is_code (read_code (search, form, sav), 0, TRUE))
      continue;
    *match = (AkMatch){ form, sav, find_width (search, form, sav) };
    if (match->width)
      return TRUE;
  }
  return FALSE;
}

static gboolean
identify_next_line (const AkSearch *search, const AkMatch *line, AkMatch *next)
{
  const guint8 *at = line->sav + ak_form_span (line->form, line->width) +
      ak_form_code_size (line->form);
  const guint8 *to = at + MIN (search->end - at, AK_MAX_PITCH);

  for (guint tries = 0; tries < MAX_ANCHORS_IN_BLANKING; tries++, at++) {
    at = ak_search_anchor (at, to);
    if (at == to)
      break;
    if (identify_line (search, at, next))
      return next->width == line->width &&
          ak_form_same_family (next->form, line->form) &&
          groups_align (line, next);
  }
  return FALSE;
}

static void
survey_code (const AkSearch *search, const guint8 *anchor)
{
  AkSurvey *survey = search->survey;
  AkCode code = read_code (search, ak_forms, anchor);
  const guint8 *samples = anchor + AK_CODE_WORDS, *next;

  survey->eavs += is_code (code, AK_CODE_H, TRUE);
  if (!is_code (code, 0, TRUE))
    return;
  survey->savs++;
  next = memchr (samples, 0xff, MIN (search->end - samples, 2 * AK_MAX_PITCH));
  if (next && is_code (read_code (search, ak_forms, next), AK_CODE_H, TRUE))
    survey->odd_width = (next - samples) / 2;
}

gboolean
ak_search_lock (const AkSearch *search, const guint8 *anchor, AkMatch *match)
{
  AkMatch second, third;

  if (!identify_line (search, anchor, match) ||
      !identify_next_line (search, match, &second) ||
      !identify_next_line (search, &second, &third)) {
    survey_code (search, anchor);
    return FALSE;
  }
  match->pitch = MIN (second.sav - match->sav, third.sav - second.sav);
  return TRUE;
}

gboolean
ak_search_probe (
    const guint8 *data, gsize size, AkLayout layout, AkMatch *match)
{
  AkSurvey survey = { 0 };
  const AkSearch search = { data, data + size, layout, &survey };
  const guint8 *at = data;

  while ((at = ak_search_anchor (at, search.end)) < search.end) {
    if (ak_search_lock (&search, at++, match))
      return TRUE;
  }
  return FALSE;
}
