/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sums over a block of bursts. */

#include "common/cvbs/block.h"

#include <math.h>

static void
add_phasor (AkCarrierSums *sums, AkComplex phasor)
{
  sums->power += ak_power (phasor);
  sums->lagged[0] += phasor * conj (sums->last[0]);
  sums->lagged[1] += phasor * conj (sums->last[1]);
  sums->last[1] = sums->last[0];
  sums->last[0] = phasor;
}

/* Only the angle counts, so that a dropout weighs no more than a burst. */
static void
add_turn (AkBurstBlock *block, AkComplex turn)
{
  turn /= sqrt (ak_power (turn)) + 1e-9;
  block->turn_swing =
      cimag (turn * conj (block->last_turn)) - block->turn_swing;
  block->last_turn = turn;
}

static void
add_spot (AkBurstBlock *block, const AkBurstGate *gate,
    const AkSamples *samples, AkComplex burst)
{
  guint spot = block->lines / 2 % AK_N_SPOTS;
  AkComplex chroma = ak_burst_measure_at (gate, samples, ak_spot_x (spot)) *
      conj (burst) / (sqrt (ak_power (burst)) + 1e-9);

  if (block->lines % 2)
    block->spots[spot] += chroma * block->last_spot;
  block->last_spot = chroma;
}

void
ak_burst_block_add (AkBurstBlock *block, const AkBurstGate gates[AK_N_CARRIERS],
    const AkSamples *samples, const AkBurst bursts[AK_N_CARRIERS],
    gdouble length)
{
  AkBurst high = bursts[AK_CARRIER_443];

  for (AkCarrier c = 0; c < AK_N_CARRIERS; c++)
    add_phasor (&block->carriers[c], ak_burst_phasor (bursts[c]));
  add_turn (block, ak_burst_turn (high));
  add_spot (block, &gates[AK_CARRIER_443], samples, ak_burst_phasor (high));
  block->length += length;
  block->lines++;
}

void
ak_burst_block_skip (AkBurstBlock *block)
{
  for (AkCarrier c = 0; c < AK_N_CARRIERS; c++)
    add_phasor (&block->carriers[c], 0);
  add_turn (block, 0);
  block->last_spot = 0;
}
