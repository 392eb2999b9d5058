/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Automatic gain control: sync sets the gain, unless white would overflow. */

#pragma once

#include "common/cvbs/sync.h"

/* Levels are in input units above blanking. */
typedef struct
{
  gdouble white; /* going by sync; 0 before the first line */
  gdouble line_peak; /* of the last line that was measured */
  gdouble field_peak, field_white; /* the highest of each so far */
  gdouble excess; /* by which peak AGC lowers the gain */
} AkAgc;

/* Forgets the picture, for a new signal. */
void ak_agc_restart (AkAgc *agc);

/* Returns codes per input unit for @span. Sync is nominally @sync_share of
 * white. While not @enabled, the gain stays where it was. */
gdouble ak_agc_update (
    AkAgc *agc, const AkSpan *span, gdouble sync_share, gboolean enabled);

/* Takes the brightest area of a line of the picture. */
void ak_agc_add_peak (AkAgc *agc, gdouble peak);

/* @burst is the burst's size as a share of the nominal one, or 0. With
 * @at_once, the gain goes straight to where the field wants it. Returns the
 * factor by which it has changed. */
gdouble ak_agc_end_field (AkAgc *agc, gdouble burst, gboolean at_once);

static inline gboolean
ak_agc_follows_peak (const AkAgc *agc)
{
  return agc->excess > 0;
}
