/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mean of an array, and a running mean that is right from its first value.
 */

#pragma once

#include <glib.h>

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
