/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sync and peak AGC. */

#include "common/cvbs/agc.h"

#include "common/line/plane.h"

/* The highest level that the codes can hold, as a share of white. */
#define HEADROOM 1.09

/* Shares of the way that the gain moves in a field. */
#define ATTACK 0.5
#define RELEASE 0.04

void
ak_agc_restart (AkAgc *agc)
{
  agc->line_peak = agc->field_peak = agc->field_white = 0;
}

gdouble
ak_agc_update (AkAgc *agc, const AkSpan *span, gdouble sync_share,
    gboolean is_picture, gboolean enabled)
{
  if (enabled || agc->white == 0)
    agc->white = span->depth / sync_share;

  /* Only an area counts as white: not a spike, and not Macrovision's pulses. */
  if (is_picture && span->has_sync) {
    gdouble peak = MIN (span->peak, agc->line_peak + agc->white);

    agc->line_peak += (peak - agc->line_peak) / 16;
    agc->field_peak = MAX (agc->field_peak, agc->line_peak);
    agc->field_white = MAX (agc->field_white, agc->white);
  }
  return AK_WHITE_SPAN / (agc->white * (1 + agc->excess));
}

gdouble
ak_agc_end_field (AkAgc *agc, gboolean at_once)
{
  gdouble peak = agc->field_white > 0 ? agc->field_peak / agc->field_white : 0;
  gdouble wanted = peak - 1, before = agc->excess;

  if (peak < HEADROOM && (at_once || !ak_agc_follows_peak (agc)))
    agc->excess = 0;
  else if (at_once)
    agc->excess = wanted;
  else
    agc->excess += (MAX (wanted, -0.1) - agc->excess) *
        (wanted > agc->excess ? ATTACK : RELEASE);
  agc->excess = CLAMP (agc->excess, 0, 3);
  agc->field_peak = agc->field_white = 0;
  return (1 + before) / (1 + agc->excess);
}
