/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The luma filters: bandwidth, and sharpness with coring. */

#pragma once

#include "common/line/filter.h"
#include "common/line/settings.h"

typedef struct
{
  AkSamples detail, sharpened, filtered;
  AkFilter filters[AK_N_BANDWIDTHS];
} AkLuma;

void ak_luma_init (AkLuma *luma);

/* Returns @samples itself if no filter is on. Otherwise the result is valid
 * until the next call. */
const AkSamples *ak_luma_filter (
    AkLuma *luma, const AkCvbsControls *controls, const AkSamples *samples);
