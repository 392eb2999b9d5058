/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows where a file's fields lie when bytes have been lost or added.
 *
 * Fields lie at a fixed step from an origin. Sync that is out of place need not
 * mean that they have moved. The programs align rows by the burst, so line sync
 * can move by a few samples at an edit; the layout's edge follows that, and the
 * origin stays. And where they fail to track a tape, field sync is in the wrong
 * row, so a move by whole rows is followed only if it lasts. */

#pragma once

#include "common/tbc/window.h"

typedef struct
{
  gint64 origin; /* less than a field */
  gint64 first_origin; /* before any move */
  gdouble edge; /* the column of line sync that goes with the origin */
  gboolean has_measured_edge;
  gboolean is_file_whole; /* its size is just what the metadata says */
} AkTbcGrid;

typedef enum
{
  AK_TBC_GRID_HOLDS,
  AK_TBC_GRID_NEEDS_MORE, /* AK_TBC_GRID_FIELDS fields in the window */
  AK_TBC_GRID_MISSES_SYNC, /* field sync is elsewhere, but the origin stays */
  AK_TBC_GRID_MOVED,
} AkTbcGridCheck;

#define AK_TBC_GRID_FIELDS 5

/* @probe is of the bytes at @offset, or NULL if they have no sync. */
AkTbcGrid ak_tbc_grid_make (const AkTbcLayout *layout, const AkTbcProbe *probe,
    gint64 offset, gboolean has_list);

/* Finds the origin anew, for bytes whose place in the file is unknown. */
void ak_tbc_grid_find (
    AkTbcGrid *grid, const AkTbcWindow *window, AkTbcLayout *layout);

/* Checks the frame at the window's position, which is on the grid. @seen is
 * what field sync says of its fields. It may change @layout's edge. */
AkTbcGridCheck ak_tbc_grid_check (AkTbcGrid *grid, const AkTbcWindow *window,
    AkTbcLayout *layout, const AkTbcParity seen[2]);

/* By how many bytes @offset is past the start of a field. */
gint64 ak_tbc_grid_phase (
    const AkTbcGrid *grid, const AkTbcSystem *system, gint64 offset);

/* Where the field at @offset was before bytes were lost or added. */
gint64 ak_tbc_grid_trace_back (
    const AkTbcGrid *grid, const AkTbcSystem *system, gint64 offset);

/* Whether a file of @size bytes has lost or gained the few samples by which
 * @layout's edge has moved. */
gboolean ak_tbc_grid_explains_size (
    const AkTbcGrid *grid, const AkTbcLayout *layout, gint64 size);
