/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Droop. */

#include "common/cvbs/droop.h"

#include "common/log/log.h"

#define AK_LOG_CATEGORY "cvbsdec"

#define MEMORY 4096 /* lines */

/* The shares that are corrected: time constants from 4 ms to 30 µs. */
#define LEAST_SHARE 0.016
#define MOST_SHARE 2

/* The part of the porch's changes that droop must explain, at first and then.
 */
#define FIT_TO_START 0.4
#define FIT_TO_GO_ON 0.1

/* The sample at which the porch is measured, and the shares of a line from the
 * tip's measurement to the end of sync and from there to the porch's. */
#define PORCH_CENTRE 96
#define TIP_TIME 0.025
#define PORCH_TIME 0.037

void
ak_droop_add_line (AkDroop *droop, const AkSpan *span)
{
  gdouble x = droop->previous.mean, y = droop->previous.porch - span->porch;

  if (span->has_sync && droop->previous.has_sync &&
      droop->previous.is_scanned) {
    ak_mean_add (&droop->x, x, MEMORY);
    ak_mean_add (&droop->y, y, MEMORY);
    ak_mean_add (&droop->xx, x * x, MEMORY);
    ak_mean_add (&droop->xy, x * y, MEMORY);
    ak_mean_add (&droop->yy, y * y, MEMORY);
    ak_mean_add (&droop->porch, span->porch, MEMORY);
  }
  droop->previous = *span;
}

void
ak_droop_update (AkDroop *droop)
{
  gdouble xx = droop->xx.value - droop->x.value * droop->x.value;
  gdouble xy = droop->xy.value - droop->x.value * droop->y.value;
  gdouble yy = droop->yy.value - droop->y.value * droop->y.value;
  gdouble least_fit = droop->share > 0 ? FIT_TO_GO_ON : FIT_TO_START;
  gdouble least_change = 0.005 * droop->previous.depth;
  gboolean droops = xx > least_change * least_change && xy > LEAST_SHARE * xx &&
      xy * xy > least_fit * xx * yy;

  if (droops && droop->share == 0)
    AK_DEBUG ("The signal droops with a time constant of %.1f lines, as behind "
              "a small coupling capacitor; correcting it",
        xx / xy);
  else if (!droops && droop->share > 0)
    AK_DEBUG ("The signal has stopped drooping");
  droop->share = droops ? MIN (xy / xx, MOST_SHARE) : 0;
}

/* The level towards which the signal droops. */
static gdouble
rest_level (const AkDroop *droop)
{
  return droop->x.value - droop->y.value / droop->share;
}

void
ak_droop_correct_depth (const AkDroop *droop, AkSpan *span)
{
  gdouble porch, lost;

  if (droop->share == 0)
    return;
  porch = droop->porch.value - rest_level (droop);
  lost = droop->share * (TIP_TIME * (porch - span->depth) + PORCH_TIME * porch);
  span->depth += CLAMP (lost, -span->depth / 2, span->depth / 2);
}

void
ak_droop_restore (const AkDroop *droop, const AkSpan *span, gdouble gain,
    guint samples_per_line, AkSamples *samples)
{
  gfloat factor, rest, integral;

  if (droop->share == 0)
    return;
  factor = droop->share / samples_per_line;
  rest = CLAMP ((rest_level (droop) - span->blanking) * gain, -AK_CODE_LIMIT,
      AK_CODE_LIMIT);
  /* The integral is 0 on the porch, which is clamped. */
  integral = factor * rest * (PORCH_CENTRE - AK_PLANE_ORIGIN);
  for (gsize i = 0; i < AK_PLANE_SIZE; i++) {
    gfloat even = samples->even[i], odd = samples->odd[i];

    samples->even[i] = CLAMP (even + integral, -AK_CODE_LIMIT, AK_CODE_LIMIT);
    samples->odd[i] = CLAMP (
        odd + integral + factor * (even - rest), -AK_CODE_LIMIT, AK_CODE_LIMIT);
    integral += factor * (even + odd - 2 * rest);
  }
}
