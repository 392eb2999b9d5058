/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The levels that a signal keeps to while it is undamaged.
 *
 * Noise, strong chroma and over-bright pictures all take a signal beyond the
 * standard's levels, so the limits follow what the signal does on most lines.
 */

#pragma once

#include "common/dropout/profile.h"
#include "common/line/line.h"

#define AK_PORCH_SAMPLES 6

/* All zeros is the state before any line. Levels are in codes above blanking.
 */
typedef struct
{
  gfloat porch[AK_PORCH_SAMPLES]; /* the last line's front porch */
  guint lines; /* that the means are taken over */
  gfloat noise_power, noise; /* of a sample; the variance and its root */
  gfloat tip; /* of line sync */
  gfloat line_peak; /* the brightest luma of the last line */
  gfloat peak; /* the brightest that two lines in a row have had lately */
  gfloat highlight; /* the brightest of any one line, for longer */
} AkSignalLevels;

/* Takes in the blanking that ends @line. Returns whether the sync pulse that
 * belongs there is missing. */
gboolean ak_signal_levels_add_blanking (
    AkSignalLevels *levels, const AkLine *line);

/* Takes in the brightest luma of an undamaged picture line. */
void ak_signal_levels_add_peak (AkSignalLevels *levels, gfloat luma);

/* Whether enough lines have been measured for the limits to hold. */
gboolean ak_signal_levels_are_known (const AkSignalLevels *levels);

/* The extremes that the picture on @line may reach. */
AkExtremes ak_signal_levels_limits (
    const AkSignalLevels *levels, const AkLine *line);

/* The luma that not even a thin detail of the picture on @line is to reach. */
gfloat ak_signal_levels_ceiling (
    const AkSignalLevels *levels, const AkLine *line);
