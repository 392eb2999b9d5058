/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The brightest and darkest area of a line's picture. */

#pragma once

#include "common/cvbs/sync.h"

/* It is enough to measure one line in this many. */
#define AK_EXTREMES_INTERVAL 8

/* In the input's units above blanking, without the subcarrier. */
typedef struct
{
  gdouble peak; /* of an area that is flat for 1 µs, so not of an overshoot */
  gdouble floor;
} AkExtremes;

AkExtremes ak_extremes_measure (
    const AkPulseFinder *finder, const AkSpan *span);
