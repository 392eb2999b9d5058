/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sorts floats, for the levels and times that must ignore outliers. */

#pragma once

#include <glib.h>
#include <stdlib.h>

static inline gint
ak_compare_floats (gconstpointer a, gconstpointer b)
{
  gfloat first = *(const gfloat *) a, second = *(const gfloat *) b;

  return (first > second) - (first < second);
}

static inline void
ak_sort_floats (gfloat *values, gsize count)
{
  qsort (values, count, sizeof *values, ak_compare_floats);
}

/* Leaves @values sorted. The median of none is 0. */
static inline gfloat
ak_median_of (gfloat *values, gsize count)
{
  ak_sort_floats (values, count);
  return count > 0 ? values[count / 2] : 0;
}
