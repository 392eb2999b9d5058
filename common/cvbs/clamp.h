/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The clamp: follows the blanking level and the depth of sync below it, in the
 * input's own units. */

#pragma once

#include "common/cvbs/flywheel.h"
#include "common/cvbs/mean.h"

typedef struct
{
  AkFlywheel blanking;
  AkMean depth;
  guint odd_porches, odd_depths; /* lines in a row that were far from usual */
} AkClamp;

void ak_clamp_init (AkClamp *clamp, gdouble blanking, gdouble depth);

/* Takes the levels of a line's sync tip and back porch, and the variance of a
 * point on the tip. */
void ak_clamp_update (
    AkClamp *clamp, gdouble tip, gdouble porch, gdouble noise_power);

/* The usual variance of such a point. */
gdouble ak_clamp_noise_power (const AkClamp *clamp);

/* The level that tells sync from the rest. */
static inline gdouble
ak_clamp_slice_level (const AkClamp *clamp)
{
  return clamp->blanking.value - clamp->depth.value / 2;
}
