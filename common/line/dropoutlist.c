/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts of a line that dropouts have spoilt. */

#include "common/line/dropoutlist.h"

#include <math.h>
#include <string.h>

void
ak_dropout_list_add (AkDropoutList *list, gint first, gint end)
{
  AkDropout added = { MAX (first, 0), MIN (end, AK_PLANE_SIZE) };
  AkDropout *items = list->items;
  guint from = 0, to;

  if (added.first >= added.end)
    return;

  /* The new entry takes the place of those from @from up to @to. */
  while (from < list->length && items[from].end < added.first)
    from++;
  for (to = from; to < list->length && items[to].first <= added.end;)
    to++;
  if (from == to && list->length == AK_MAX_DROPOUTS) {
    if (to == list->length ||
        (from > 0 &&
            added.first - items[from - 1].end < items[to].first - added.end))
      from--;
    else
      to++;
  }
  if (from < to) {
    added.first = MIN (added.first, items[from].first);
    added.end = MAX (added.end, items[to - 1].end);
  }
  memmove (items + from + 1, items + to, (list->length - to) * sizeof *items);
  items[from] = added;
  list->length = list->length + 1 - (to - from);
}

static gdouble
element_at (gdouble x)
{
  return CLAMP ((x - AK_PLANE_ORIGIN) / 2, 0, AK_PLANE_SIZE);
}

void
ak_dropout_list_add_samples (AkDropoutList *list, gdouble x, gdouble end_x)
{
  if (x < end_x)
    ak_dropout_list_add (
        list, floor (element_at (x)), ceil (element_at (end_x)));
}
