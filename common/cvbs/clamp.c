/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The clamp. */

#include "common/cvbs/clamp.h"

#include <math.h>

#define DEPTH_MEMORY 512 /* lines */

/* Macrovision raises the porch or shortens sync on some 20 lines in a row. A
 * change that outlasts this is the source's. */
#define PATIENCE 32

void
ak_clamp_init (AkClamp *clamp, gdouble blanking, gdouble depth)
{
  *clamp = (AkClamp){ { blanking }, depth, .n_depths = 8 };
}

static void
update_depth (AkClamp *clamp, gdouble depth)
{
  if (fabs (depth - clamp->depth) > 0.2 * clamp->depth) {
    if (++clamp->odd_depths < PATIENCE)
      return;
    clamp->n_depths = 0;
  }
  clamp->odd_depths = 0;
  clamp->n_depths = MIN (clamp->n_depths + 1, DEPTH_MEMORY);
  clamp->depth += (depth - clamp->depth) / clamp->n_depths;
}

void
ak_clamp_update (
    AkClamp *clamp, gdouble tip, gdouble porch, gdouble noise_power)
{
  gdouble error = porch - clamp->blanking.value;
  gdouble tip_error = tip + clamp->depth - clamp->blanking.value;
  gboolean porch_alone_moved =
      fabs (error) > 0.2 * clamp->depth && fabs (tip_error) < fabs (error) / 2;

  update_depth (clamp, porch - tip);
  if (porch_alone_moved && ++clamp->odd_porches < PATIENCE)
    return;
  clamp->odd_porches = 0;

  /* The level stands still while no line is measured. */
  ak_flywheel_advance (&clamp->blanking);
  ak_flywheel_correct (
      &clamp->blanking, porch - clamp->blanking.value, noise_power);
}
