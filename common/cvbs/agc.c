/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sync and peak AGC. */

#include "common/cvbs/agc.h"

#include "common/line/plane.h"
#include "common/log/log.h"

#include <math.h>

#define AK_LOG_CATEGORY "cvbsdec"

/* The highest level that the codes can hold, as a share of white. */
#define HEADROOM 1.085

/* Below that, a high peak may be a camera's highlight. But from this level on,
 * if the burst is too high by about as much, it is sync that is too shallow. */
#define LEAST_EXCESS 1.025

/* Shares of the way that the gain moves in a field. */
#define ATTACK 0.5
#define RELEASE 0.04

void
ak_agc_restart (AkAgc *agc)
{
  agc->line_peak = agc->field_peak = agc->field_white = 0;
}

gdouble
ak_agc_update (
    AkAgc *agc, const AkSpan *span, gdouble sync_share, gboolean enabled)
{
  if (enabled || agc->white == 0)
    agc->white = span->depth / sync_share;
  return AK_WHITE_SPAN / (agc->white * (1 + agc->excess));
}

/* A highlight must be on two of the lines, so that a dropout is none. */
void
ak_agc_add_peak (AkAgc *agc, gdouble peak)
{
  agc->field_peak = MAX (agc->field_peak, MIN (peak, agc->line_peak));
  agc->field_white = MAX (agc->field_white, agc->white);
  agc->line_peak = peak;
}

gdouble
ak_agc_end_field (AkAgc *agc, gdouble burst, gboolean at_once)
{
  gdouble peak = agc->field_white > 0 ? agc->field_peak / agc->field_white : 0;
  gdouble wanted = peak - 1, before = agc->excess;
  gboolean is_high = peak > HEADROOM ||
      (peak > LEAST_EXCESS && fabs (burst * (1 + before) - peak) < wanted / 2);

  if (!is_high && (at_once || !ak_agc_follows_peak (agc)))
    agc->excess = 0;
  else if (at_once)
    agc->excess = wanted;
  else
    agc->excess += (MAX (wanted, -0.1) - agc->excess) *
        (wanted > agc->excess ? ATTACK : RELEASE);
  agc->excess = CLAMP (agc->excess, 0, 3);
  if ((before > 0) != (agc->excess > 0))
    AK_DEBUG ("Peak white is %.0f %% of what sync implies, so %s sets the gain",
        100 * peak, agc->excess > 0 ? "white" : "sync");
  agc->field_peak = agc->field_white = 0;
  return (1 + before) / (1 + agc->excess);
}
