/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mean of a long run of floats, summed in double precision. */

#pragma once

#include <glib.h>

static inline gdouble
ak_rf_mean (const gfloat *values, gsize count)
{
  gdouble sum = 0;

  for (gsize i = 0; i < count; i++)
    sum += values[i];
  return sum / MAX (count, 1);
}
