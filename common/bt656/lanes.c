/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lane order. Blanking shows which lane is luma. With codes on one lane only,
 * the other has 721 bytes between SAV and EAV, and one at either end is
 * blanking: taking the wrong one swaps Cb and Cr. */

#include "common/bt656/lanes.h"

#define LINE_STEP 16
#define SPAN (2 * (AK_CODE_WORDS + AK_WIDTH))
#define MIN_PAIR_EVIDENCE 2000

/* Colour that reaches the edge of the picture marks that end as no blanking. */
static void
weigh_edges (AkLanes *lanes, const guint8 *sav)
{
  lanes->edges[0] += sav[7] != sav[5];
  lanes->edges[1] += sav[SPAN - 1] != sav[5];
}

/* The Cb and Cr of one pixel change together; those of neighbours less so. */
static void
weigh_pairs (AkLanes *lanes, const guint8 *sav)
{
  const guint8 *chroma = sav + 7;

  for (gsize i = 0; i + 3 < AK_WIDTH; i++) {
    gint step = chroma[2 * i + 4] - chroma[2 * i];
    gint next_step = chroma[2 * i + 6] - chroma[2 * i + 2];

    lanes->pairs[i % 2] += ABS (step * next_step);
  }
}

static void
decide_order (AkLanes *lanes, gboolean codes_are_luma)
{
  for (guint first = 0; first < 2; first++) {
    if (lanes->edges[first] > 8 * lanes->edges[!first] + 2) {
      lanes->codes_first = first;
      lanes->certain = TRUE;
      return;
    }
    if (codes_are_luma &&
        lanes->pairs[first] > lanes->pairs[!first] * 5 / 4 + MIN_PAIR_EVIDENCE)
      lanes->codes_first = first;
  }
}

void
ak_lanes_update (AkLanes *lanes, AkLayout layout, const AkPlacement *placement,
    const AkWindow *window)
{
  const AkForm *form = NULL;
  gint luma_votes = 0;

  for (guint number = 1; !lanes->certain && number <= AK_MAX_LINES;
       number += LINE_STEP) {
    const AkLine *line = &placement->lines[number];
    const guint8 *sav = line->intact
        ? ak_window_find (window, line->position - 2, SPAN + 2)
        : NULL;

    if (!sav)
      continue;
    sav += 2;
    form = line->form;
    if (!lanes->guessed)
      lanes->codes_first = line->position % 2 == 0;
    lanes->guessed = TRUE;
    luma_votes += (sav[-2] < sav[-1]) - (sav[-2] > sav[-1]);
    if (form->code_lanes == 1) {
      weigh_edges (lanes, sav);
      weigh_pairs (lanes, sav);
    }
  }
  if (!form)
    return;

  if (layout == AK_LAYOUT_16_CY || layout == AK_LAYOUT_16_YC) {
    lanes->luma_first = layout == AK_LAYOUT_16_YC;
    lanes->codes_first = lanes->luma_first == (luma_votes >= 0);
    lanes->certain = TRUE;
  } else if (form->code_lanes == 2) {
    lanes->luma_first = luma_votes > 0;
    lanes->certain = luma_votes != 0;
  } else {
    decide_order (lanes, luma_votes >= 0);
    lanes->luma_first = lanes->codes_first == (luma_votes >= 0);
  }
}
