/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Takes the spectral filter down a stripe, half a tile at a time. */

#include "common/yc/spectral.h"

#include <string.h>

/* These were found by search, on python3-skimage's photographs. */
static const AkSpectralFactors ntsc_factors = { .mirror_limit = 1.5f,
  .own = 0.004f,
  .least = 0.5f,
  .give = { .luma = 0.055f },
  .take = { .luma = 1, .least = 120 } };

static const AkSpectralFactors pal_factors = { .mirror_limit = 0.43f,
  .own = 0.21f,
  .least = 4,
  .tolerance = 1.7f,
  .give = { .luma = 0.11f, .asymmetry = 0.25f },
  .take = { .luma = 0.25f, .asymmetry = 7.7f, .least = 12 },
  .alternates = TRUE };

typedef struct
{
  AkNorm norm;
  AkRow *const *window;
  gint count;
} Rows;

static gboolean
is_usable (const Rows *rows, gint y)
{
  return y >= -AK_SPECTRAL_MARGIN && y < rows->count + AK_SPECTRAL_MARGIN &&
      ak_line_can_be_combed (rows->window[y]->line, rows->norm);
}

static gsize
slot_of (gint y)
{
  return (y + AK_TILE) % AK_TILE;
}

/* Beyond the picture, a tile is filled with rows from inside it. Every fourth
 * row has about the same phase of the subcarrier, on NTSC and on PAL. */
static const AkRow *
find_row (const Rows *rows, gint y)
{
  for (gint distance = 0; distance < AK_TILE; distance += 4) {
    if (is_usable (rows, y + distance))
      return rows->window[y + distance];
    if (is_usable (rows, y - distance))
      return rows->window[y - distance];
  }
  return NULL;
}

static void
analyse (AkSpectral *spectral, const Rows *rows, gint y)
{
  const AkRow *row = find_row (rows, y);

  memset (&spectral->correction[slot_of (y)], 0, sizeof (AkTileLine));
  if (!row) {
    spectral->band[slot_of (y)] = spectral->correction[slot_of (y)];
    spectral->chroma[slot_of (y)] = spectral->correction[slot_of (y)];
    return;
  }
  ak_kernels_3d ()->analyse_line (
      &spectral->band[slot_of (y)], &row->demodulated->band.wide);
  ak_kernels_3d ()->analyse_line (
      &spectral->chroma[slot_of (y)], &row->separated);
}

static void
filter (AkSpectral *spectral, const Rows *rows, gint top)
{
  gboolean is_pal = ak_norm_info (rows->norm)->color == AK_COLOR_PAL;
  gboolean is_needed = FALSE;
  AkTileRow tiles;

  for (gint y = 0; y < AK_TILE; y++) {
    tiles.chroma[y] = &spectral->chroma[slot_of (top + y)];
    tiles.band[y] = &spectral->band[slot_of (top + y)];
    tiles.correction[y] = &spectral->correction[slot_of (top + y)];
    is_needed |= is_usable (rows, top + y);
  }
  if (is_needed)
    ak_kernels_3d ()->filter_tiles (
        &tiles, is_pal ? &pal_factors : &ntsc_factors);
}

void
ak_spectral_refine (
    AkSpectral *spectral, AkNorm norm, AkRow *const *window, gint count)
{
  Rows rows = { norm, window, count };

  for (gint y = -AK_TILE_HOP; y < 0; y++)
    analyse (spectral, &rows, y);
  for (gint top = -AK_TILE_HOP; top < count; top += AK_TILE_HOP) {
    for (gint y = top + AK_TILE_HOP; y < top + AK_TILE; y++)
      analyse (spectral, &rows, y);
    filter (spectral, &rows, top);

    /* The upper half has had both of the tiles that cover it. */
    for (gint y = MAX (top, 0); y < top + AK_TILE_HOP; y++) {
      if (is_usable (&rows, y))
        ak_kernels_3d ()->synthesise_line (
            &window[y]->separated, &spectral->correction[slot_of (y)]);
    }
  }
}
