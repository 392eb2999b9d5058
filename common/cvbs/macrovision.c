/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Macrovision detection. */

#include "common/cvbs/macrovision.h"

/* A dropout can look like either, but not this often in a frame. */
#define LEAST_PULSED_LINES 4
#define LEAST_STRIPES 8

void
ak_macrovision_add_line (AkMacrovision *counts, const AkSpan *span,
    gboolean is_vbi, gboolean striped)
{
  /* The AGC process puts false sync pulses on lines of the VBI. */
  if (is_vbi && span->has_sync && span->dips >= 2)
    counts->pulsed_lines++;

  /* Colour stripes invert the burst on two lines (type 2) or four (type 3). */
  if (striped) {
    counts->stripe_height++;
    return;
  }
  counts->thin_stripes += counts->stripe_height == 2;
  counts->thick_stripes += counts->stripe_height == 4;
  counts->stripe_height = 0;
}

void
ak_macrovision_end_frame (AkMacrovision *counts, AkStatus *status)
{
  status->macrovision_agc = counts->pulsed_lines >= LEAST_PULSED_LINES;
  status->color_stripe = 0;
  if (MAX (counts->thin_stripes, counts->thick_stripes) >= LEAST_STRIPES)
    status->color_stripe = counts->thick_stripes > counts->thin_stripes ? 3 : 2;
  *counts = (AkMacrovision){ 0 };
}
