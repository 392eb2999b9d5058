/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the order of luma and chroma, which the timing codes do not say. On a
 * 16-bit bus it also finds which lane comes first, since a stream that starts
 * at any byte has no word boundaries. */

#pragma once

#include "common/bt656/frame.h"
#include "common/bt656/placement.h"

typedef struct
{
  gboolean guessed, certain;
  gboolean codes_first; /* the first byte of a word is the one with codes */
  gboolean luma_first;
  /* Evidence so far for the codes being second in a word, and first. */
  guint64 edges[2], pairs[2];
} AkLanes;

/* Weighs the lines of one frame, until the matter is certain. */
void ak_lanes_update (AkLanes *lanes, const AkForm *form, AkOrder order,
    const AkPlacement *placement, const AkWindow *window);

/* From the end of the code, as a form counts it, to the first sample. */
static inline gint
ak_lanes_offset (const AkLanes *lanes, const AkForm *form)
{
  return form->bus_width == 16 && form->code_lanes == 1 && !lanes->codes_first
      ? -ak_form_lane_size (form)
      : 0;
}
