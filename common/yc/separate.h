/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Y/C separation.
 *
 * Each line's chroma band is first demodulated against its own burst, and lines
 * are combed in that form. So the comb keeps its colours when lines are not a
 * whole number of half cycles apart, as from tapes and consoles. What is found
 * to be chroma is modulated again and taken from the luma. */

#pragma once

#include "common/line/filter.h"
#include "common/yc/row.h"
#include "common/line/settings.h"

typedef struct
{
  AkPhasors scratch;
  AkNorm norm; /* that the filters are for */
  AkBandFilter band;
  AkBetweenFilter between;
  AkFilter narrow, medium;
} AkSeparator;

/* Demodulates @samples, which are those of @line that hold the subcarrier. */
void ak_separate_demodulate (AkSeparator *separator, const AkLine *line,
    const AkSamples *samples, AkDemodulated *out);

/* The lines that window[0] is combed with. */
AkCombLines ak_separate_comb_lines (AkRow *const *window);

/* Estimates the chroma in the band of window[0], as U + jV, from that row and
 * AK_NEIGHBOURS on either side. */
void ak_separate_chroma (AkSeparator *separator, AkSeparation mode,
    AkRow *const *window, AkPhasors *chroma);

/* Sets the luma of @row to its composite samples less @chroma. On a line that
 * starts with data, that part of @chroma is cleared first. */
void ak_separate_luma (AkSeparator *separator, AkPhasors *chroma, AkRow *row);
