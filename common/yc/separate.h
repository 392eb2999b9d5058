/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Y/C separation.
 *
 * Each line's chroma band is first demodulated against its own burst, and lines
 * are combed in that form. So the comb keeps its colours when lines are not a
 * whole number of half cycles apart, as from tapes and consoles. What is found
 * to be chroma is modulated again and taken from the luma. */

#pragma once

#include "common/line/filter.h"
#include "common/line/line.h"
#include "common/line/settings.h"

typedef struct
{
  AkPhasors scratch;
  AkNorm norm; /* that the filters are for */
  AkBandFilter band;
  AkBetweenFilter between;
  AkFilter narrow, medium;
} AkSeparator;

/* Fills in the carrier and band of @line from @samples. */
void ak_separate_demodulate (
    AkSeparator *separator, const AkSamples *samples, AkLine *line);

/* Takes the chroma out of the luma of window[0], and leaves it in @chroma as
 * U + jV. */
void ak_separate (AkSeparator *separator, AkSeparation mode,
    AkLine *const *window, AkPhasors *chroma);
