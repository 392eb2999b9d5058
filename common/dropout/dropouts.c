/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The dropout stage. */

#include "common/dropout/dropouts.h"

#define AK_LOG_CATEGORY "cvbsdec"
#include "common/log/log.h"

static gboolean
is_picture (const AkLine *line)
{
  return line->kind == AK_LINE_PICTURE && line->data_width == 0;
}

/* The line @distance above the present one, or NULL. */
static AkKeptLine *
kept_line (AkDropouts *dropouts, guint distance)
{
  return distance > dropouts->n_kept
      ? NULL
      : &dropouts->kept[(dropouts->n_kept - distance) %
            G_N_ELEMENTS (dropouts->kept)];
}

static gboolean
runs_off_line (const AkDropoutList *list)
{
  return list->length > 0 && list->items[list->length - 1].end >= AK_PLANE_END;
}

static void
count (AkDropouts *dropouts, const AkLine *line)
{
  const AkRaster *raster = ak_raster_get (line->format.scan, AK_V_BITS_LONG);
  gint start = (gint) raster->active_start;

  for (guint k = 0; k < line->dropouts.length; k++) {
    AkDropout dropout = line->dropouts.items[k];

    dropouts->count +=
        k > 0 || !dropouts->ran_off_line || dropout.first > AK_PLANE_FIRST;
    AK_LOG ("dropout on line %u, from pixel %d to %d", line->number,
        AK_PLANE_ORIGIN + 2 * dropout.first - start,
        AK_PLANE_ORIGIN + 2 * dropout.end - start);
  }
}

static void
mend (AkDropouts *dropouts, AkConnection connection, const AkLine *line,
    const AkLine *next)
{
  AkSurroundings around = { connection, ak_norm_info (line->norm)->color,
    ak_raster_get (line->format.scan, AK_V_BITS_LONG)->samples,
    .spoilt_below = &next->dropouts };

  for (guint i = 0; i < AK_LINES_ABOVE; i++)
    around.above[i] = kept_line (dropouts, i + 1);
  /* A dropout across sync upsets the next line's levels and phase. */
  if (is_picture (next) &&
      !(around.above[0] && runs_off_line (&line->dropouts))) {
    ak_kept_line_load (&dropouts->below, next, connection);
    around.below = &dropouts->below;
  }
  ak_dropout_conceal (kept_line (dropouts, 0), &line->dropouts, &around);
}

void
ak_dropouts_process (AkDropouts *dropouts, AkConnection connection,
    AkLine *line, const AkLine *next, gboolean conceal)
{
  AkKeptLine *above = kept_line (dropouts, 1), *own = kept_line (dropouts, 0);
  AkDropoutList *list = &line->dropouts;

  ak_dropout_detect (
      &dropouts->detector, line, above ? &above->luma : NULL, next);
  if (is_picture (line))
    ak_kept_line_load (own, line, connection);
  else
    list->length = 0;

  if (list->length > 0) {
    count (dropouts, line);
    mend (dropouts, connection, line, next);
    if (conceal)
      ak_kept_line_store (own, line, connection);
  }
  dropouts->ran_off_line = runs_off_line (list);
  dropouts->n_kept = is_picture (line) ? dropouts->n_kept + 1 : 0;
  list->length = 0;
}
