/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Norm detection and the colour killer. */

#include "common/cvbs/identify.h"

#include <math.h>

/* 22.4 dB below a nominal burst, as on the chips; in codes. */
#define KILLER_LEVEL 3.4

void
ak_burst_block_add (
    AkBurstBlock *block, const AkBurst bursts[AK_N_CARRIERS], gdouble length)
{
  AkComplex turn = ak_burst_turn (bursts[AK_CARRIER_443]);

  for (AkCarrier c = 0; c < AK_N_CARRIERS; c++) {
    AkCarrierSums *sums = &block->carriers[c];
    AkComplex phasor = ak_burst_phasor (bursts[c]);

    sums->power += ak_power (phasor);
    sums->lagged[0] += phasor * conj (sums->last[0]);
    sums->lagged[1] += phasor * conj (sums->last[1]);
    sums->last[1] = sums->last[0];
    sums->last[0] = phasor;
  }
  block->turn_power += ak_power (turn);
  block->turn_swing =
      cimag (turn * conj (block->last_turn)) - block->turn_swing;
  block->last_turn = turn;
  block->length += length;
  block->lines++;
}

/* NTSC's burst keeps its phase from line to line, and PAL's over two. Returns
 * AK_COLOR_COMPONENT when there is no subcarrier. */
static AkColorSystem
find_system (const AkBurstBlock *block, AkCarrier carrier)
{
  const AkCarrierSums *sums = &block->carriers[carrier];

  if (sums->power <= KILLER_LEVEL * KILLER_LEVEL * block->lines)
    return AK_COLOR_COMPONENT;
  if (fabs (block->turn_swing) > 0.4 * block->turn_power)
    return AK_COLOR_SECAM;
  if (cabs (sums->lagged[0]) > 0.5 * sums->power)
    return AK_COLOR_NTSC;
  if (cabs (sums->lagged[1]) > 0.45 * sums->power)
    return AK_COLOR_PAL;
  return AK_COLOR_COMPONENT;
}

/* Bursts show only the fraction of a cycle by which a line is longer, and PAL's
 * only the fraction of half a cycle. The rest is the norm's own if that fits,
 * as it does from a disc with any wow. Otherwise the subcarrier comes from a
 * crystal that the lines do not follow, as from a VCR or a console. */
static gdouble
count_cycles (const AkBurstBlock *block, AkNorm norm, gdouble sample_rate)
{
  const AkNormInfo *info = ak_norm_info (norm);
  const AkCarrierSums *sums = &block->carriers[ak_carrier_of_norm (norm)];
  guint lag = info->color == AK_COLOR_PAL ? 2 : 1;
  gdouble fraction = carg (sums->lagged[lag - 1]) / (2 * G_PI);
  gdouble expected = ak_cycles_of_norm (norm);

  if (info->color == AK_COLOR_SECAM)
    return expected;
  if (fabs (remainder (fraction - lag * expected, 1)) > 0.04) {
    if (sample_rate > 0)
      expected = info->subcarrier / sample_rate * block->length / block->lines;
    else if (norm == AK_NORM_NTSC || norm == AK_NORM_NTSC_J)
      expected += 0.05; /* many consoles have 228 cycles, and none has 227 */
  }
  return expected + remainder (fraction - lag * expected, 1) / lag;
}

static gboolean
is_candidate (AkNorm norm, guint candidates, AkScan scan)
{
  return (candidates & (1u << norm)) && ak_norm_info (norm)->scan == scan;
}

AkNorm
ak_first_candidate (guint candidates, AkScan scan)
{
  for (AkNorm norm = AK_NORM_NTSC; norm < AK_N_NORMS; norm++) {
    if (is_candidate (norm, candidates, scan))
      return norm;
  }
  return AK_NORM_AUTO;
}

/* Whether the subcarrier and its nearest sidebands are below half the rate. */
static gboolean
is_sampled_well (const AkBurstBlock *block, AkNorm norm)
{
  return block->length > 2.12 * ak_cycles_of_norm (norm) * block->lines;
}

AkIdentity
ak_identify (const AkBurstBlock *block, guint candidates, AkScan scan,
    gdouble sample_rate)
{
  AkCarrier carrier = block->carriers[AK_CARRIER_443].power >
      block->carriers[AK_CARRIER_358].power;
  AkColorSystem system = find_system (block, carrier);

  /* Sampled too slowly, PAL's subcarrier folds down to about PAL-Nc's. */
  if (is_candidate (AK_NORM_PAL, candidates, scan) &&
      !is_sampled_well (block, AK_NORM_PAL))
    return (AkIdentity){ AK_NORM_AUTO };

  for (AkNorm norm = AK_NORM_NTSC; norm < AK_N_NORMS; norm++) {
    if (is_candidate (norm, candidates, scan) && system != AK_COLOR_COMPONENT &&
        ak_norm_info (norm)->color == system &&
        ak_carrier_of_norm (norm) == carrier && is_sampled_well (block, norm))
      return (AkIdentity){ norm, count_cycles (block, norm, sample_rate) };
  }
  return (AkIdentity){ AK_NORM_AUTO };
}
