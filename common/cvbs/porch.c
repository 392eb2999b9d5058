/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* White back porches. */

#include "common/cvbs/porch.h"

#include "common/log/log.h"

#define AK_LOG_CATEGORY "cvbsdec"

/* Of the depth from porch to tip. Black is at 0.7 of it, a ghost of sync is at
 * less, and a dropout or a false pulse goes all the way. */
#define LEAST_DARK 0.4
#define MOST_DARK 0.9
#define LEAST_BRIGHT 0.25

#define ENOUGH_LINES 2

void
ak_porch_add_line (
    AkPorch *porch, const AkSpan *span, const AkExtremes *extremes)
{
  gboolean was_white = porch->is_white;
  gdouble darkness = -extremes->floor / span->depth;

  if (porch->is_black)
    return;
  porch->bright_lines =
      extremes->peak > LEAST_BRIGHT * span->depth ? porch->bright_lines + 1 : 0;
  if (!was_white && darkness < MOST_DARK &&
      darkness > LEAST_DARK + 3 * span->noise / span->depth)
    porch->dark_lines++;
  porch->is_black = porch->bright_lines >= ENOUGH_LINES;
  porch->is_white = !porch->is_black && porch->dark_lines >= ENOUGH_LINES;
  if (porch->is_white != was_white)
    AK_DEBUG ("The back porch is %s",
        was_white ? "black after all" : "white: the picture lies below it");
}

void
ak_porch_correct (const AkPorch *porch, gdouble sync_share, AkSpan *span)
{
  gdouble white = span->depth / (1 + sync_share);

  if (!porch->is_white)
    return;
  span->blanking -= white;
  span->depth -= white;
}
