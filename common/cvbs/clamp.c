/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The clamp. */

#include "common/cvbs/clamp.h"

#include <math.h>

#define DEPTH_MEMORY 512 /* lines */

/* A level is unusual if it is off by this share of the depth. */
#define TOLERANCE 0.2

/* Macrovision raises the porch or shortens sync on some 20 lines in a row. A
 * change that outlasts this is the source's. */
#define LONGEST_ANOMALY 32

/* More lines than lie between two field syncs. */
#define LONGEST_FIELD 700

/* The variance of a porch's mean, as a share of that of one point. */
#define PORCH_NOISE_SHARE (1.5 / 8)

void
ak_clamp_init (AkClamp *clamp, gdouble blanking, gdouble depth)
{
  *clamp = (AkClamp){ { blanking }, { depth, 8 } };
}

static gdouble
tip_level (const AkClamp *clamp)
{
  return clamp->blanking.value - clamp->depth.value;
}

static void
update_depth (AkClamp *clamp, gdouble depth)
{
  if (fabs (depth - clamp->depth.value) > TOLERANCE * clamp->depth.value) {
    if (++clamp->odd_depths < LONGEST_ANOMALY)
      return;
    clamp->depth.count = 0;
  }
  clamp->odd_depths = 0;
  ak_mean_add (&clamp->depth, depth, DEPTH_MEMORY);
}

/* The level stands still while no line is measured. */
static void
update_blanking (AkClamp *clamp, gdouble level, gdouble noise_power)
{
  ak_flywheel_advance (&clamp->blanking);
  ak_flywheel_correct (&clamp->blanking, level - clamp->blanking.value,
      noise_power * PORCH_NOISE_SHARE);
}

/* Whether a porch that has moved by @error without the tip shows the true
 * blanking level. Picture can only raise it, and not on the blank lines. */
static gboolean
is_new_blanking (
    const AkClamp *clamp, const AkClampReading *reading, gdouble error)
{
  if (reading->n_blank == AK_BLANK_LINES)
    return clamp->odd_porches >= (error < 0 ? AK_BLANK_LINES : LONGEST_ANOMALY);
  return clamp->odd_porches >= (error < 0 ? LONGEST_ANOMALY : LONGEST_FIELD);
}

/* The picture starts too early if it has covered more porches in a field than
 * Macrovision would. */
static void
choose_reference (AkClamp *clamp, const AkClampReading *reading)
{
  if (clamp->covered_porches > LONGEST_ANOMALY)
    clamp->follows_tip = TRUE;
  if (reading->n_blank != 1)
    return;
  if (clamp->covered_porches == 0)
    clamp->follows_tip = FALSE;
  clamp->covered_porches = 0;
}

void
ak_clamp_update (AkClamp *clamp, const AkClampReading *reading)
{
  gdouble error = reading->porch - clamp->blanking.value;
  gdouble depth = reading->porch - reading->tip;
  gboolean porch_alone_moved = fabs (error) > TOLERANCE * clamp->depth.value &&
      fabs (reading->tip - tip_level (clamp)) < fabs (error) / 4;

  clamp->odd_porches = porch_alone_moved ? clamp->odd_porches + 1 : 0;
  clamp->covered_porches += porch_alone_moved && error > 0;
  choose_reference (clamp, reading);
  if (porch_alone_moved && is_new_blanking (clamp, reading, error)) {
    clamp->blanking.value = reading->porch;
    clamp->depth = (AkMean){ depth, 1 };
    clamp->odd_porches = clamp->covered_porches = 0;
    clamp->follows_tip = error < 0;
  } else if (porch_alone_moved || (clamp->follows_tip && !reading->n_blank)) {
    update_blanking (
        clamp, reading->tip + clamp->depth.value, reading->noise_power);
  } else {
    update_depth (clamp, depth);
    update_blanking (clamp, reading->porch, reading->noise_power);
  }
}

void
ak_clamp_learn_from (AkClamp *clamp, const AkClamp *ahead)
{
  clamp->blanking.noise_power = ahead->blanking.noise_power;
  clamp->blanking.error_power = ahead->blanking.error_power;
  if (!ahead->follows_tip &&
      fabs (ahead->depth.value / clamp->depth.value - 1) < TOLERANCE)
    return;
  clamp->blanking.value = tip_level (clamp) + ahead->depth.value;
  clamp->depth = ahead->depth;
  clamp->follows_tip = ahead->follows_tip;
  /* The field that shows whether the porch is covered has not begun. */
  clamp->covered_porches = ahead->follows_tip;
}

gdouble
ak_clamp_noise_power (const AkClamp *clamp)
{
  return clamp->blanking.noise_power / PORCH_NOISE_SHARE;
}
