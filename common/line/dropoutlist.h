/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts of a line that dropouts have spoilt. */

#pragma once

#include "common/line/plane.h"

#define AK_MAX_DROPOUTS 16

/* Elements of a plane, from @first up to but not including @end. */
typedef struct
{
  gint first, end;
} AkDropout;

/* They are in order and do not touch each other. All zeros is an empty list. */
typedef struct
{
  guint length;
  AkDropout items[AK_MAX_DROPOUTS];
} AkDropoutList;

/* Adds the elements from @first to @end, as far as the plane has them. When the
 * list is full, the nearest entry grows to include them. */
void ak_dropout_list_add (AkDropoutList *list, gint first, gint end);

/* The same for the samples from @x to @end_x, which count at the raster's rate
 * from the edge of line sync. They may have any finite value. */
void ak_dropout_list_add_samples (
    AkDropoutList *list, gdouble x, gdouble end_x);
