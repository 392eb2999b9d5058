/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gathers the bursts of a block of lines, and sums up what they have in common.
 * identify.h and cycles.h draw their conclusions from it. */

#pragma once

#include "common/cvbs/burst.h"
#include "common/cvbs/spectrum.h"

#define AK_BLOCK_LINES 96

/* Samples over which the turn of the picture's chroma is measured. */
#define AK_CHROMA_LAG 32

typedef struct
{
  AkComplex phasors[AK_N_CARRIERS];
  gdouble elapsed; /* input samples since the burst before */
  guint n_before; /* lines right before this one that are in the block */
} AkBlockLine;

/* What the picture shows of one carrier's frequency. */
typedef struct
{
  AkComplex turn; /* its angle is that turned in AK_CHROMA_LAG samples */
  gdouble weight; /* the sum of the sizes of what made up the turn */
} AkChromaTurn;

typedef struct
{
  guint n_lines, n_in_a_row;
  gdouble length; /* of all the lines, in input samples */
  gdouble power[AK_N_CARRIERS]; /* the sum over all the bursts */

  /* SECAM alternates its frequency. */
  AkComplex last_turn;
  gdouble turn_swing; /* up to about 1 a line */

  /* The subcarrier's frequency costs more, so only some blocks measure it. */
  gboolean measures_frequency;
  AkSpectrum bursts;
  AkChromaTurn picture[AK_N_CARRIERS];

  AkBlockLine lines[AK_BLOCK_LINES];
} AkBurstBlock;

/* How the bursts of a block keep their phase. */
typedef struct
{
  /* Sums of each burst times the conjugate of those one and two lines back. */
  AkComplex lagged[2];
  gdouble
      scatter; /* of the second sum's terms: 0 if all have one angle, to 1 */
} AkCoherence;

void ak_burst_block_start (AkBurstBlock *block, gboolean measures_frequency);

/* Takes the next line, of which the block has room for AK_BLOCK_LINES. Its
 * @bursts are what @gate has measured in @samples. */
void ak_burst_block_add (AkBurstBlock *block, const AkGate *gate,
    const AkSamples *samples, const AkBurst bursts[AK_N_CARRIERS],
    AkBurstTiming timing);

/* Passes over a line whose burst cannot be trusted. */
void ak_burst_block_skip (AkBurstBlock *block);

/* The carrier with the stronger bursts. */
AkCarrier ak_burst_block_carrier (const AkBurstBlock *block);

/* With @from_crystal, the bursts are first turned back by the cycles that each
 * line has had for being longer than the mean. */
AkCoherence ak_burst_block_coherence (
    const AkBurstBlock *block, gboolean from_crystal);

/* The mean length of a line, in input samples. */
static inline gdouble
ak_burst_block_period (const AkBurstBlock *block)
{
  return block->length / block->n_lines;
}
