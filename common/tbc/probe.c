/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measurements of a .tbc file's sync pulses. */

#include "common/tbc/probe.h"

#include "common/decoder/sort.h"

#include <math.h>

/* Line sync is looked for in windows of this many rows. The first one starts
 * below the field sync of a file that has not been cut. */
#define WINDOW_ROWS 32
#define FIRST_ROW 10
#define WINDOW_STEP 64

/* Field sync may take 9 of a window's rows. At a row width that is off by one,
 * 11 rows are in tolerance. */
#define LEAST_ROWS_WITH_SYNC 20
#define EDGE_TOLERANCE 5

/* In samples, between the edges at the top and the bottom of a field. */
#define MOST_SKEW 0.9

/* In bytes, between the samples whose steps are summed. */
#define ROUGHNESS_STRIDE 26

/* A seventh of the standard depth of sync. */
#define LEAST_DEPTH 2000

/* The columns in which the programs that write these files put the edge. */
#define EARLIEST_EDGE (-8)
#define LATEST_EDGE 24

/* Parts of a line, in microseconds from the edge of sync. */
#define SYNC_END 4.7
#define TIP 1.2, 3.6
#define BACK_PORCH 5.6, 8.4
#define BROAD_PULSE 8.0, 24.0

/* The rows of some bytes, as one system would have them. */
typedef struct
{
  const AkTbcSystem *system;
  const guint8 *data;
  gint64 count; /* of samples */
} Rows;

/* The line sync of the rows that have it, each as the median. */
typedef struct
{
  gint n_rows;
  gdouble row, edge, tip, blanking;
} LineSync;

static gint
sample_at (const Rows *rows, gint64 index)
{
  const guint8 *bytes =
      rows->data + AK_TBC_SAMPLE_SIZE * CLAMP (index, 0, rows->count - 1);

  return bytes[0] | bytes[1] << 8;
}

/* Every system's line lasts about 64 µs. */
static gint
samples_in (const Rows *rows, gdouble microseconds)
{
  return (gint) (microseconds * rows->system->width / 64);
}

static gdouble
mean_level (const Rows *rows, gint64 edge, gdouble from, gdouble to)
{
  gint first = samples_in (rows, from), end = samples_in (rows, to), sum = 0;

  for (gint i = first; i < end; i++)
    sum += sample_at (rows, edge + i);
  return (gdouble) sum / (end - first);
}

/* The column at which the lowest stretch as long as line sync begins, in the
 * sum of a window's rows. */
static gint
find_sync_column (const Rows *rows, gint first_row)
{
  gint width = rows->system->width, length = samples_in (rows, SYNC_END);
  gint sums[AK_TBC_MAX_WIDTH] = { 0 }, level = 0, lowest = 0, column = 0;

  for (gint row = first_row; row < first_row + WINDOW_ROWS; row++) {
    for (gint x = 0; x < width; x++)
      sums[x] += sample_at (rows, (gint64) row * width + x);
  }
  for (gint x = 0; x < width; x++) {
    if (level < lowest) {
      lowest = level;
      column = x;
    }
    level += sums[(x + length) % width] - sums[x];
  }
  return column < width + EARLIEST_EDGE ? column : column - width;
}

/* Sets @edge to where the signal falls through @slice, counted from @near. */
static gboolean
find_edge (const Rows *rows, gint64 near, gdouble slice, gfloat *edge)
{
  for (gint x = -EDGE_TOLERANCE; x < EDGE_TOLERANCE; x++) {
    gint before = sample_at (rows, near + x);
    gint after = sample_at (rows, near + x + 1);

    if (before >= slice && after < slice) {
      *edge = x + (before - slice) / (before - after);
      return TRUE;
    }
  }
  return FALSE;
}

static LineSync
measure_line_sync (const Rows *rows, gint first_row, gint n_rows, gint column)
{
  gfloat edges[AK_TBC_MAX_HEIGHT], numbers[AK_TBC_MAX_HEIGHT];
  gfloat tips[AK_TBC_MAX_HEIGHT], porches[AK_TBC_MAX_HEIGHT];
  gint n = 0;

  for (gint row = first_row; row < first_row + n_rows; row++) {
    gint64 at = (gint64) row * rows->system->width + column;

    numbers[n] = row;
    tips[n] = mean_level (rows, at, TIP);
    porches[n] = mean_level (rows, at, BACK_PORCH);
    if (porches[n] - tips[n] > LEAST_DEPTH &&
        find_edge (rows, at, (tips[n] + porches[n]) / 2, &edges[n]))
      n++;
  }
  return (LineSync){ n, ak_median_of (numbers, n),
    column + ak_median_of (edges, n), ak_median_of (tips, n),
    ak_median_of (porches, n) };
}

static gboolean
find_line_sync (const Rows *rows, LineSync *sync)
{
  gint64 n_rows = rows->count / rows->system->width;

  for (gint row = FIRST_ROW; row + WINDOW_ROWS <= n_rows; row += WINDOW_STEP) {
    *sync = measure_line_sync (
        rows, row, WINDOW_ROWS, find_sync_column (rows, row));
    if (sync->n_rows >= LEAST_ROWS_WITH_SYNC)
      return TRUE;
  }
  return FALSE;
}

/* Whether the broad pulses of the field at @start begin at half line @first.
 * The half lines on either side must have none. */
static gboolean
has_broad_pulses (const Rows *rows, gint64 start, gint first, gdouble slice)
{
  gint end = first + rows->system->n_broad;

  for (gint half = end; half >= MAX (first - 1, 0); half--) {
    gint64 at = start + half * rows->system->width / 2;
    gboolean is_broad = mean_level (rows, at, BROAD_PULSE) < slice;

    if (is_broad != (half >= first && half < end))
      return FALSE;
  }
  return TRUE;
}

static AkTbcParity
read_parity (const Rows *rows, gint64 start, gdouble slice)
{
  gint first = rows->system->first_broad;

  if (start + (gint64) FIRST_ROW * rows->system->width > rows->count)
    return AK_TBC_PARITY_UNKNOWN;
  if (has_broad_pulses (rows, start, first, slice))
    return AK_TBC_FIRST_FIELD;
  if (has_broad_pulses (rows, start, first - 1, slice))
    return AK_TBC_SECOND_FIELD;
  return AK_TBC_PARITY_UNKNOWN;
}

/* Finds a row, of those that begin in @column, that starts a field. The places
 * that fields have in a whole file go first, since a tape that was not tracked
 * can have field sync anywhere. */
static gboolean
find_field (const Rows *rows, gint column, gdouble slice, gint64 *start,
    AkTbcParity *parity)
{
  gint64 width = rows->system->width;
  const gint64 steps[] = { width * rows->system->height, width };

  for (guint i = 0; i < G_N_ELEMENTS (steps); i++) {
    for (*start = column; *start < rows->count; *start += steps[i]) {
      *parity = read_parity (rows, *start, slice);
      if (*parity != AK_TBC_PARITY_UNKNOWN)
        return TRUE;
    }
  }
  return FALSE;
}

/* Measures over the @field that was found, where there is enough of it. The
 * edge's drift from its upper to its lower half shows how it was sampled. */
static void
refine (const Rows *field, AkTbcProbe *probe)
{
  const AkTbcSystem *system = field->system;
  gint n_rows = system->height / 2 - 2 * FIRST_ROW;
  gint column = (gint) lrint (probe->edge);
  LineSync upper, lower;

  if (field->count * AK_TBC_SAMPLE_SIZE < ak_tbc_field_size (system))
    return;
  upper = measure_line_sync (field, 2 * FIRST_ROW, n_rows, column);
  lower = measure_line_sync (field, system->height / 2, n_rows, column);
  if (MIN (upper.n_rows, lower.n_rows) < n_rows / 2)
    return;
  probe->sync_tip = (upper.tip + lower.tip) / 2;
  probe->blanking = (upper.blanking + lower.blanking) / 2;
  probe->edge = (upper.edge + lower.edge) / 2;
  probe->is_subcarrier_locked =
      fabs ((lower.edge - upper.edge) / (lower.row - upper.row) -
          system->locked_drift) < system->locked_drift / 2;
  if (probe->is_subcarrier_locked)
    probe->edge -= system->locked_drift *
        ((upper.row + lower.row) / 2 +
            (probe->parity == AK_TBC_SECOND_FIELD ? system->height : 0));
}

static gboolean
probe_rows (const Rows *rows, AkTbcProbe *probe)
{
  AkTbcParity parity;
  LineSync sync;
  gint64 start;
  gint column;

  if (!find_line_sync (rows, &sync))
    return FALSE;
  column = sync.edge <= LATEST_EDGE ? 0 : (gint) sync.edge;
  if (!find_field (
          rows, column, (sync.tip + sync.blanking) / 2, &start, &parity))
    return FALSE;
  *probe = (AkTbcProbe){ rows->system, start * AK_TBC_SAMPLE_SIZE, parity,
    sync.edge - column, FALSE, sync.tip, sync.blanking };
  refine (
      &(Rows){ rows->system, rows->data + probe->start, rows->count - start },
      probe);
  return TRUE;
}

/* With its low bytes taken for the high ones, a signal is far rougher. */
gboolean
ak_tbc_probe_is_inside_sample (const guint8 *data, gsize size)
{
  gsize end = MIN (size, AK_TBC_SHORT_PROBE_SIZE);
  gint64 steps[AK_TBC_SAMPLE_SIZE] = { 0 };

  for (gsize i = 0; i + ROUGHNESS_STRIDE <= end; i += ROUGHNESS_STRIDE) {
    for (gsize k = 0; k < AK_TBC_SAMPLE_SIZE; k++)
      steps[k] += ABS (data[i + k + AK_TBC_SAMPLE_SIZE] - data[i + k]);
  }
  return steps[1] > steps[0];
}

/* The likelier byte goes first, as steady levels can look like sync from the
 * other one too. */
gboolean
ak_tbc_probe (const guint8 *data, gsize size, AkTbcProbe *probe)
{
  gsize likely = ak_tbc_probe_is_inside_sample (data, size);

  for (gsize i = 0; i < MIN (size, AK_TBC_SAMPLE_SIZE); i++) {
    gsize skip = (likely + i) % AK_TBC_SAMPLE_SIZE;

    for (AkTbcSystemId id = 0; id < AK_TBC_N_SYSTEMS; id++) {
      Rows rows = { ak_tbc_system (id), data + skip,
        (gint64) (size - skip) / AK_TBC_SAMPLE_SIZE };

      if (probe_rows (&rows, probe)) {
        probe->start += (gint64) skip;
        return TRUE;
      }
    }
  }
  return FALSE;
}

void
ak_tbc_probe_align (AkTbcProbe *probe, gint64 offset)
{
  gint64 excess =
      ak_tbc_excess (offset + probe->start, ak_tbc_row_size (probe->system));
  gdouble edge = probe->edge + (gdouble) excess / AK_TBC_SAMPLE_SIZE;

  if (excess % AK_TBC_SAMPLE_SIZE == 0 && edge >= EARLIEST_EDGE &&
      edge <= LATEST_EDGE) {
    probe->start -= excess;
    probe->edge = edge;
  }
}

AkTbcParity
ak_tbc_probe_parity (
    const AkTbcSystem *system, const guint8 *data, gsize size, gdouble slice)
{
  return read_parity (
      &(Rows){ system, data, (gint64) size / AK_TBC_SAMPLE_SIZE }, 0, slice);
}

static gdouble
measure_edge (const Rows *rows, gint first_row, gdouble drift)
{
  LineSync sync = measure_line_sync (
      rows, first_row, WINDOW_ROWS, find_sync_column (rows, first_row));

  return sync.n_rows >= LEAST_ROWS_WITH_SYNC ? sync.edge - drift * sync.row
                                             : NAN;
}

gdouble
ak_tbc_probe_edge (
    const AkTbcSystem *system, const guint8 *field, gdouble drift)
{
  Rows rows = { system, field, (gint64) system->width * system->height };
  gdouble top = measure_edge (&rows, 2 * FIRST_ROW, drift);
  gdouble bottom =
      measure_edge (&rows, system->height - 2 * FIRST_ROW - WINDOW_ROWS, drift);

  return fabs (top - bottom) < MOST_SKEW ? (top + bottom) / 2 : NAN;
}

gboolean
ak_tbc_probe_is_flat (const guint8 *data, gint64 size)
{
  return size <= AK_TBC_SAMPLE_SIZE ||
      memcmp (data, data + AK_TBC_SAMPLE_SIZE, size - AK_TBC_SAMPLE_SIZE) == 0;
}
