/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows a quantity that is measured once a line: the time of sync, the
 * blanking level or the phase of the burst.
 *
 * Its gain is the share of the prediction error that measurement noise does not
 * explain. So it follows a clean signal's every wobble, and averages a noisy
 * one. */

#pragma once

#include <glib.h>

typedef struct
{
  gdouble value;
  gdouble rate; /* change of the value in a line */
  gdouble error_power, noise_power;
} AkFlywheel;

static inline void
ak_flywheel_advance (AkFlywheel *flywheel)
{
  flywheel->value += flywheel->rate;
}

/* @error is the measurement less the value; @noise_power, a rough estimate of
 * the measurement's variance. */
void ak_flywheel_correct (
    AkFlywheel *flywheel, gdouble error, gdouble noise_power);

/* Whether @error is beyond both @least and what has been usual. */
gboolean ak_flywheel_is_outlier (
    const AkFlywheel *flywheel, gdouble error, gdouble least);

/* Takes a step whole. Steps that keep coming cease to be outliers. */
void ak_flywheel_jump (AkFlywheel *flywheel, gdouble error);
