/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An alpha-beta tracker that sets its own gain. */

#include "common/cvbs/flywheel.h"

#define MEMORY 48.0 /* lines */
#define LEAST_GAIN 0.12
#define OUTLIER_SIGMAS 5

void
ak_flywheel_correct (AkFlywheel *flywheel, gdouble error, gdouble noise_power)
{
  gdouble gain = LEAST_GAIN;

  flywheel->error_power +=
      (error * error - flywheel->error_power) * (1 / MEMORY);
  flywheel->noise_power += (noise_power - flywheel->noise_power) * (1 / MEMORY);
  if (flywheel->noise_power < (1 - LEAST_GAIN) * flywheel->error_power)
    gain = 1 - flywheel->noise_power / flywheel->error_power;
  flywheel->value += gain * error;
  flywheel->rate += gain * gain / 4 * error;
}

gboolean
ak_flywheel_is_outlier (
    const AkFlywheel *flywheel, gdouble error, gdouble least)
{
  return error * error >
      MAX (least * least,
          OUTLIER_SIGMAS * OUTLIER_SIGMAS * flywheel->error_power);
}

void
ak_flywheel_jump (AkFlywheel *flywheel, gdouble error)
{
  flywheel->value += error;
  flywheel->error_power += error * error / (16 * MEMORY);
}
