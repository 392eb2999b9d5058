/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Concealment. Where the rows around a missing one stand still, the last frame
 * has it exactly; where they move, their mean is the better guess. */

#include "common/bt656/conceal.h"

#include "common/bt656/unpack.h"

/* Every so many bytes of two rows are compared. They are of a still picture up
 * to this mean difference. */
#define PROBE_STEP 7
#define STILL_DIFFERENCE 4

static inline AkSource
source_of_line (
    const AkConcealer *concealer, const AkPlacement *placement, guint number)
{
  const AkLine *line = &placement->lines[number];
  const guint8 *samples =
      ak_line_samples (line, concealer->window, placement->raster->width);

  return (AkSource){ line->form, samples ? samples + concealer->offset : NULL };
}

static AkSource
source_of_row (
    const AkConcealer *concealer, const AkPlacement *placement, gint row)
{
  const AkRaster *raster = concealer->placement->raster;

  if (placement->raster != raster || row < 0 || row >= (gint) raster->height)
    return (AkSource){ NULL };
  return source_of_line (
      concealer, placement, ak_raster_line_of_row (raster, row));
}

static gboolean
row_has_moved (const AkConcealer *concealer, gint row)
{
  AkSource now = source_of_row (concealer, concealer->placement, row);
  AkSource before = source_of_row (concealer, concealer->previous, row);
  guint width = concealer->placement->raster->width, sum = 0, count = 0;
  AkLineBuffer scratch[2];
  const guint8 *a, *b;

  if (!now.samples || !before.samples)
    return FALSE;
  a = ak_unpack_8_bits (now.form, now.samples, width, &scratch[0]);
  b = ak_unpack_8_bits (before.form, before.samples, width, &scratch[1]);
  for (guint i = 0; i < ak_form_unpacked_size (now.form, width);
       i += PROBE_STEP, count++)
    sum += ABS (a[i] - b[i]);
  return sum > STILL_DIFFERENCE * count;
}

static AkSource
nearest_source (const AkConcealer *concealer, gint row, gint step)
{
  AkSource source = { NULL };

  for (row += step; !source.samples && row >= 0 && row < AK_MAX_HEIGHT;
       row += step)
    source = source_of_row (concealer, concealer->placement, row);
  return source;
}

static AkRow
make_up_row (const AkConcealer *concealer, gint row)
{
  AkSource old = source_of_row (concealer, concealer->previous, row);
  AkSource above, below;

  if (old.samples && !row_has_moved (concealer, row - 1) &&
      !row_has_moved (concealer, row + 1))
    return (AkRow){ old, .concealed = TRUE };
  above = nearest_source (concealer, row, -1);
  below = nearest_source (concealer, row, 1);
  return above.samples ? (AkRow){ above, below, TRUE }
                       : (AkRow){ below, .concealed = TRUE };
}

guint
ak_conceal_frame (const AkConcealer *concealer, AkFrame *frame)
{
  const AkPlacement *placement = concealer->placement;
  const AkRaster *raster = placement->raster;
  guint concealed = 0;

  frame->damaged_outside = FALSE;
  for (guint number = 1; number <= raster->lines; number++) {
    AkSource source = source_of_line (concealer, placement, number);
    AkRow *line = &frame->lines[number];
    gint row;

    *line = (AkRow){ source };
    if (G_LIKELY (source.samples) || number > placement->last_line)
      continue;
    row = ak_raster_row_of_line (raster, number);
    if (row >= 0) {
      *line = make_up_row (concealer, row);
      concealed++;
    } else if (placement->lines[number].form) {
      frame->damaged_outside = TRUE;
    }
  }
  frame->damaged = concealed || placement->miscounted;
  return concealed;
}
