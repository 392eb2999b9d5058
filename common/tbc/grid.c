/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where the fields lie. */

#include "common/tbc/grid.h"

#include "common/log/log.h"

#include <math.h>

#define AK_LOG_CATEGORY "tbcdec"

/* In samples: the least move of line sync that is followed, the most that the
 * edge takes up, and how wrong an edge may be that the metadata gave. */
#define LEAST_MOVE 0.75
#define MOST_WANDER 4
#define MOST_GUESS_ERROR 12

static gboolean
is_wander (gint64 bytes)
{
  return bytes % AK_TBC_SAMPLE_SIZE == 0 &&
      ABS (bytes) / AK_TBC_SAMPLE_SIZE <= MOST_WANDER;
}

AkTbcGrid
ak_tbc_grid_make (const AkTbcLayout *layout, const AkTbcProbe *probe,
    gint64 offset, gboolean has_list)
{
  gint64 origin =
      probe ? (offset + probe->start) % ak_tbc_field_size (layout->system) : 0;

  /* One field's sync in the wrong row does not overrule a list of fields. */
  if (has_list && origin % ak_tbc_row_size (layout->system) == 0)
    origin = 0;
  return (AkTbcGrid){ origin, origin, layout->edge, probe != NULL };
}

/* Sets @start to the bytes from the window's position to a field, such that
 * its line sync is in the grid's column. */
static gboolean
find_field (const AkTbcGrid *grid, const AkTbcWindow *window,
    const AkTbcSystem *system, gint64 *start)
{
  AkTbcProbe probe;

  if (!ak_tbc_window_probe (window, &probe) || probe.system != system)
    return FALSE;
  *start = probe.start + AK_TBC_SAMPLE_SIZE * lrint (probe.edge - grid->edge);
  return TRUE;
}

static void
move_origin (AkTbcGrid *grid, AkTbcLayout *layout, gint64 offset)
{
  AK_DEBUG ("Fields lie from byte %" G_GINT64_FORMAT " on", offset);
  grid->origin = ak_tbc_modulo (offset, ak_tbc_field_size (layout->system));
  layout->edge = grid->edge;
}

void
ak_tbc_grid_find (
    AkTbcGrid *grid, const AkTbcWindow *window, AkTbcLayout *layout)
{
  gint64 start;

  if (find_field (grid, window, layout->system, &start))
    move_origin (grid, layout, window->offset + start);
  grid->first_origin = grid->origin;
}

/* The column of line sync on line 1, by the field at @index; NAN if unclear. */
static gdouble
measure_edge (const AkTbcWindow *window, const AkTbcLayout *layout,
    const AkTbcParity seen[2], gint index)
{
  const AkTbcSystem *system = layout->system;
  gint64 size = ak_tbc_field_size (system);
  gdouble drift = layout->line_length - system->width;

  if (seen[index] == AK_TBC_PARITY_UNKNOWN ||
      ak_tbc_window_size (window) < (index + 1) * size)
    return NAN;
  return ak_tbc_probe_edge (
             system, ak_tbc_window_data (window) + index * size, drift) -
      (seen[index] == AK_TBC_SECOND_FIELD ? drift * system->height : 0);
}

static gboolean
is_far (const AkTbcGrid *grid, gdouble edge)
{
  return fabs (edge - grid->edge) >
      (grid->has_measured_edge ? MOST_WANDER + 0.5 : MOST_GUESS_ERROR);
}

/* Follows a small move of line sync. Returns FALSE for a large one, unless the
 * second field is back in place. */
static gboolean
follow_edge (AkTbcGrid *grid, const AkTbcWindow *window, AkTbcLayout *layout,
    const AkTbcParity seen[2])
{
  gdouble edge =
      measure_edge (window, layout, seen, seen[0] == AK_TBC_PARITY_UNKNOWN);

  if (is_far (grid, edge)) {
    edge = measure_edge (window, layout, seen, 1);
    return !isnan (edge) && !is_far (grid, edge);
  }
  if (!grid->has_measured_edge && !isnan (edge)) {
    layout->edge = grid->edge = edge;
    grid->has_measured_edge = TRUE;
  } else if (fabs (edge - layout->edge) > LEAST_MOVE) {
    layout->edge += rint (edge - layout->edge);
    AK_DEBUG ("Line sync is in column %.2f from byte %" G_GINT64_FORMAT " on",
        layout->edge, window->offset);
  }
  return TRUE;
}

/* Whether fields go on from @start, or the file ends as they would have it. */
static gboolean
lasts (const AkTbcWindow *window, const AkTbcLayout *layout, gint64 start)
{
  gint64 size = ak_tbc_field_size (layout->system);

  if (window->is_finished &&
      is_wander (ak_tbc_excess (ak_tbc_window_size (window) - start, size)))
    return TRUE;
  for (gint i = 0; i < AK_TBC_GRID_FIELDS - 1; i++) {
    if (ak_tbc_window_read_parity (window, layout, start + i * size) ==
        AK_TBC_PARITY_UNKNOWN)
      return FALSE;
  }
  return TRUE;
}

static AkTbcGridCheck
follow_rows (AkTbcGrid *grid, const AkTbcWindow *window, AkTbcLayout *layout,
    gint64 start)
{
  gint64 size = ak_tbc_field_size (layout->system);

  if (start % size == 0)
    return AK_TBC_GRID_HOLDS;
  if (grid->is_file_whole)
    return AK_TBC_GRID_MISSES_SYNC;
  if (!ak_tbc_window_reaches (window, AK_TBC_GRID_FIELDS * size))
    return AK_TBC_GRID_NEEDS_MORE;
  if (!lasts (window, layout, start % size))
    return AK_TBC_GRID_MISSES_SYNC;
  move_origin (grid, layout, window->offset + start);
  return AK_TBC_GRID_MOVED;
}

AkTbcGridCheck
ak_tbc_grid_check (AkTbcGrid *grid, const AkTbcWindow *window,
    AkTbcLayout *layout, const AkTbcParity seen[2])
{
  gboolean has_field_sync =
      (seen[0] != AK_TBC_PARITY_UNKNOWN || seen[1] != AK_TBC_PARITY_UNKNOWN) &&
      !ak_tbc_probe_is_inside_sample (
          ak_tbc_window_data (window), ak_tbc_window_size (window));
  gint64 start, sideways;

  if ((has_field_sync && follow_edge (grid, window, layout, seen)) ||
      !find_field (grid, window, layout->system, &start))
    return AK_TBC_GRID_HOLDS;
  sideways = ak_tbc_excess (start, ak_tbc_row_size (layout->system));
  if (is_wander (sideways))
    return follow_rows (grid, window, layout, start - sideways);
  move_origin (grid, layout, window->offset + start);
  return AK_TBC_GRID_MOVED;
}

gint64
ak_tbc_grid_phase (
    const AkTbcGrid *grid, const AkTbcSystem *system, gint64 offset)
{
  return ak_tbc_modulo (offset - grid->origin, ak_tbc_field_size (system));
}

/* Bytes are more often lost than added. */
gint64
ak_tbc_grid_trace_back (
    const AkTbcGrid *grid, const AkTbcSystem *system, gint64 offset)
{
  gint64 size = ak_tbc_field_size (system);
  gint64 added = ak_tbc_modulo (grid->origin - grid->first_origin, size);

  return offset - added + (added > size / 8 ? size : 0);
}

gboolean
ak_tbc_grid_explains_size (
    const AkTbcGrid *grid, const AkTbcLayout *layout, gint64 size)
{
  gint64 added =
      ak_tbc_excess (size - grid->origin, ak_tbc_field_size (layout->system));

  return is_wander (added) && (gdouble) added * (layout->edge - grid->edge) > 1;
}
