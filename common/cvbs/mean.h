/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mean and the median of an array, and a running mean that is right from
 * its first value. */

#pragma once

#include <glib.h>
#include <stdlib.h>

typedef struct
{
  gdouble value;
  guint count; /* set it to 0 to start again */
} AkMean;

/* Beyond about @memory values, the older ones fade. */
static inline void
ak_mean_add (AkMean *mean, gdouble value, guint memory)
{
  mean->count = MIN (mean->count + 1, memory);
  /* With a constant @memory, a mean that is full needs no division. */
  mean->value += (value - mean->value) *
      (mean->count == memory ? 1.0 / memory : 1.0 / mean->count);
}

static inline gdouble
ak_mean_of (const gfloat *values, gsize count)
{
  gfloat sum = 0;

  for (gsize i = 0; i < count; i++)
    sum += values[i];
  return sum / count;
}

static inline gint
ak_compare_floats (gconstpointer a, gconstpointer b)
{
  gfloat first = *(const gfloat *) a, second = *(const gfloat *) b;

  return (first > second) - (first < second);
}

/* Leaves @values sorted. */
static inline gfloat
ak_median_of (gfloat *values, gsize count)
{
  qsort (values, count, sizeof *values, ak_compare_floats);
  return values[count / 2];
}
