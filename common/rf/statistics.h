/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Means and ranks of floats. */

#pragma once

#include <glib.h>
#include <stdlib.h>

static inline gdouble
ak_rf_mean (const gfloat *values, gsize count)
{
  gdouble sum = 0;

  for (gsize i = 0; i < count; i++)
    sum += values[i];
  return sum / MAX (count, 1);
}

static inline gint
ak_rf_compare (gconstpointer a, gconstpointer b)
{
  gfloat first = *(const gfloat *) a, second = *(const gfloat *) b;

  return (first > second) - (first < second);
}

static inline void
ak_rf_sort (gfloat *values, gsize count)
{
  qsort (values, count, sizeof *values, ak_rf_compare);
}
