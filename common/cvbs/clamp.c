/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The clamp. */

#include "common/cvbs/clamp.h"

#include <math.h>

#define DEPTH_MEMORY 512 /* lines */

/* Macrovision raises the porch or shortens sync on some 20 lines in a row. A
 * change that outlasts this is the source's. */
#define LONGEST_ANOMALY 32

/* The variance of a porch's mean, as a share of that of one point. */
#define PORCH_NOISE_SHARE (1.5 / 8)

void
ak_clamp_init (AkClamp *clamp, gdouble blanking, gdouble depth)
{
  *clamp = (AkClamp){ { blanking }, { depth, 8 } };
}

static void
update_depth (AkClamp *clamp, gdouble depth)
{
  if (fabs (depth - clamp->depth.value) > 0.2 * clamp->depth.value) {
    if (++clamp->odd_depths < LONGEST_ANOMALY)
      return;
    clamp->depth.count = 0;
  }
  clamp->odd_depths = 0;
  ak_mean_add (&clamp->depth, depth, DEPTH_MEMORY);
}

void
ak_clamp_update (
    AkClamp *clamp, gdouble tip, gdouble porch, gdouble noise_power)
{
  gdouble error = porch - clamp->blanking.value;
  gdouble tip_error = tip + clamp->depth.value - clamp->blanking.value;
  gboolean porch_alone_moved = fabs (error) > 0.2 * clamp->depth.value &&
      fabs (tip_error) < fabs (error) / 2;

  update_depth (clamp, porch - tip);
  if (porch_alone_moved && ++clamp->odd_porches < LONGEST_ANOMALY)
    return;
  clamp->odd_porches = 0;

  /* The level stands still while no line is measured. */
  ak_flywheel_advance (&clamp->blanking);
  ak_flywheel_correct (&clamp->blanking, porch - clamp->blanking.value,
      noise_power * PORCH_NOISE_SHARE);
}

gdouble
ak_clamp_noise_power (const AkClamp *clamp)
{
  return clamp->blanking.noise_power / PORCH_NOISE_SHARE;
}
