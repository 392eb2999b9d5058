/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts the cycles of subcarrier in a line.
 *
 * From line to line, bursts show only the fraction of a cycle by which a line
 * is longer, and PAL's only the fraction of half a cycle. A wrong count of the
 * rest turns the hue along the line.
 *
 * The rest is the norm's own if that fits, as it does from a disc with any wow.
 * Otherwise the subcarrier comes from a crystal that the lines do not follow,
 * as from a VCR or a console, and a given sample rate tells it. Either guess is
 * checked against the frequency as measured in two ways: in the bursts, which
 * is always possible but which an uneven response can bias by a cycle, and in
 * flat areas of the picture, which is exact but which a pattern can deceive. */

#pragma once

#include "common/cvbs/block.h"

/* Starts as zeros. */
typedef struct
{
  gdouble count; /* in a line of the last block; 0 before the first */
  gdouble period; /* that line's length, in input samples */
  guint n_blocks; /* since the count was last guessed or corrected */
  /* The measured frequencies, less the count's. */
  AkMean burst_offset; /* in cycles a line */
  AkChromaTurn picture;
} AkCycles;

typedef struct
{
  AkNorm norm;
  gdouble sample_rate; /* or 0 */
  gboolean from_crystal;
  AkCoherence coherence; /* of the block, for that kind of source */
} AkSubcarrier;

/* Updates the count from the next @block. */
void ak_cycles_update (
    AkCycles *cycles, const AkBurstBlock *block, const AkSubcarrier *source);
