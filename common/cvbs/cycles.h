/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts the cycles of subcarrier in a line.
 *
 * Bursts show only the fraction of a cycle by which a line is longer, and PAL's
 * only the fraction of half a cycle. The rest is the norm's own if that fits,
 * as it does from a disc with any wow. Otherwise the subcarrier comes from a
 * crystal that the lines do not follow, as from a VCR or a console. */

#pragma once

#include "common/cvbs/block.h"

/* @sample_rate and @last_count are 0 when they are not known. */
gdouble ak_count_cycles (const AkBurstBlock *block, AkNorm norm,
    gdouble sample_rate, gdouble last_count);
