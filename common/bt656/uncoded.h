/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Streams without timing codes, whose raster is given. They hold either the
 * whole raster, which is found by its blanking, or the picture alone, field
 * after field, from the first byte on. */

#pragma once

#include "common/bt656/frame.h"
#include "common/bt656/placement.h"

typedef struct
{
  const AkRaster *raster;
  const AkForm *form;
  gboolean luma_first;
  gboolean has_blanking;
  gint64 position; /* of the next frame */
} AkUncoded;

void ak_uncoded_init (
    AkUncoded *uncoded, const AkHints *hints, gint64 position);

/* Bytes in a frame; until ak_uncoded_align(), in one with its blanking. */
gint64 ak_uncoded_frame_size (const AkUncoded *uncoded);

/* Finds the first frame in the window. Fails if the blanking allows several. */
gboolean ak_uncoded_align (AkUncoded *uncoded, const AkWindow *window);

/* Places the next frame's lines, as far as the window has them, and moves on.
 * Returns FALSE for a frame in which the bus stood still. */
gboolean ak_uncoded_place (
    AkUncoded *uncoded, const AkWindow *window, AkPlacement *placement);
