/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The spectral filter, the first step of separation=3d after the line comb.
 *
 * It cuts a field into overlapping tiles, and takes the spectrum of what the
 * line comb took for chroma and of what it left as luma. Fine luma detail
 * gathers in a few bins, on one side of the subcarrier. Chroma tends to have
 * the same power in a bin and in its mirror image, and on PAL, where U and V
 * fall into separate bins, it must. So a bin with much luma or a weak mirror is
 * moved from chroma to luma, and one with little luma and a strong mirror is
 * moved the other way. It needs no other frame, so it helps with any motion. */

#pragma once

#include "common/line/kernels-3d.h"
#include "common/yc/row.h"

/* The rows that it reads above and below those that it corrects. */
#define AK_SPECTRAL_MARGIN AK_TILE_HOP

/* Working space, by row modulo AK_TILE. */
typedef struct
{
  AkTileLine band[AK_TILE], chroma[AK_TILE], correction[AK_TILE];
} AkSpectral;

/* Corrects the separated chroma of those of the @count rows from window[0] that
 * are of @norm. @count is a multiple of AK_TILE_HOP. */
void ak_spectral_refine (
    AkSpectral *spectral, AkNorm norm, AkRow *const *window, gint count);
