/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns numbered lines into a frame, making up for those that are missing. */

#pragma once

#include "common/bt656/frame.h"
#include "common/bt656/placement.h"

typedef struct
{
  const AkWindow *window;
  const AkPlacement *placement, *previous;
  gint offset; /* see ak_lanes_offset() */
} AkConcealer;

/* Sets @frame's lines and its marks of damage. Returns how many rows of the
 * picture were made up. Lines outside it are left black, since a made-up VBI
 * line would repeat its data. */
guint ak_conceal_frame (const AkConcealer *concealer, AkFrame *frame);
