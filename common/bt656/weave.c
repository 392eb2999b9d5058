/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* In a good weave, each row is close to the mean of the rows above and below
 * it, which are of the other field. Each odd row votes for a shift if the row
 * so far away in its own field is clearly closer to that mean, and against the
 * shift if it is clearly further. Flat areas and noise cast no votes, and edges
 * cast few, so it takes a run of rows to outvote the present order. */

#include "common/bt656/weave.h"

#include "common/bt656/kernels.h"
#include "common/bt656/unpack.h"

#define N_SHIFTS (2 * AK_WEAVE_MAX_SHIFT + 1)
/* The lead in votes, over any run of rows, that settles the matter. */
#define DECISIVE_LEAD 8

static const guint8 *
get_row (const AkFrame *frame, guint row, AkLineBuffer *scratch)
{
  const AkRaster *raster = frame->format.raster;
  const AkSource *source =
      &frame->lines[ak_raster_line_of_row (raster, row)].first;

  return ak_unpack_8_bits (
      source->form, source->samples, raster->width, scratch);
}

/* How far each candidate for @row is from the mean of that row's neighbours. */
static void
measure_distances (const AkFrame *frame, guint row, guint32 distances[N_SHIFTS])
{
  gint size = 2 * (gint) frame->format.raster->width;
  AkLineBuffer scratch[3];
  const guint8 *above = get_row (frame, row - 1, &scratch[0]);
  const guint8 *below = get_row (frame, row + 1, &scratch[1]);

  for (guint i = 0; i < N_SHIFTS; i++)
    ak_orc_distance_from_mean (&distances[i],
        get_row (frame, row + 2 * i - 2 * AK_WEAVE_MAX_SHIFT, &scratch[2]),
        above, below, size);
}

static gboolean
is_clearly_less (guint32 a, guint32 b)
{
  return 8 * a < 7 * b;
}

gboolean
ak_weave_is_out_of_order (const AkFrame *frame)
{
  guint margin = 2 * AK_WEAVE_MAX_SHIFT;
  gint leads[N_SHIFTS] = { 0 };

  for (guint row = margin + 1; row + margin < frame->format.raster->height;
       row += 2) {
    guint32 distances[N_SHIFTS], unshifted;

    measure_distances (frame, row, distances);
    unshifted = distances[AK_WEAVE_MAX_SHIFT];
    for (guint i = 0; i < N_SHIFTS; i++) {
      leads[i] += is_clearly_less (distances[i], unshifted) -
          is_clearly_less (unshifted, distances[i]);
      leads[i] = MAX (leads[i], 0);
      if (leads[i] >= DECISIVE_LEAD)
        return TRUE;
    }
  }
  return FALSE;
}
