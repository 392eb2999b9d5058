/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds lines in bytes of unknown form and phase. */

#pragma once

#include "common/bt656/form.h"

/* A search looks this far past the byte that it is trying. */
#define AK_SEARCH_REACH (7 * AK_MAX_PITCH)

/* A line that has both its SAV and the EAV after it. */
typedef struct
{
  const AkForm *form;
  const guint8 *sav;
  guint width;
  gint pitch; /* bytes to the next line; set only by ak_search_lock() */
} AkMatch;

/* What a search met on its way, to explain one that fails. */
typedef struct
{
  guint64 candidates;
  guint64 savs, eavs; /* 8-bit codes */
  guint odd_width; /* samples from such a SAV to the next EAV */
} AkSurvey;

typedef struct
{
  const guint8 *start, *end; /* all that may be read */
  AkLayout layout;
  AkSurvey *survey;
} AkSearch;

/* The first byte in [@from, @to) that may be the ones of a code, or @to. */
const guint8 *ak_search_anchor (const guint8 *from, const guint8 *to);

/* Is there a line of @like's family and width at @anchor? A bit may be wrong.
 */
gboolean ak_search_line (const AkSearch *search, const guint8 *anchor,
    const AkMatch *like, AkMatch *match);

/* Do three lines of one family and width, any at all, start at @anchor? */
gboolean ak_search_lock (
    const AkSearch *search, const guint8 *anchor, AkMatch *match);

/* Whether @data holds a stream with timing codes. */
gboolean ak_search_probe (
    const guint8 *data, gsize size, AkLayout layout, AkMatch *match);
