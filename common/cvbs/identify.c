/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Norm detection and the colour killer. */

#include "common/cvbs/identify.h"

#include <math.h>

/* 22.4 dB below a nominal burst, as on the chips; in codes. */
#define KILLER_LEVEL 3.4

/* NTSC's burst keeps its phase from line to line, and PAL's over two. Returns
 * AK_COLOR_COMPONENT when there is no subcarrier. */
static AkColorSystem
find_system (const AkBurstBlock *block, AkCarrier carrier)
{
  const AkCarrierSums *sums = &block->carriers[carrier];

  if (sums->power <= KILLER_LEVEL * KILLER_LEVEL * block->lines)
    return AK_COLOR_COMPONENT;
  if (fabs (block->turn_swing) > 0.3 * block->lines)
    return AK_COLOR_SECAM;
  if (cabs (sums->lagged[0]) > 0.5 * sums->power)
    return AK_COLOR_NTSC;
  if (cabs (sums->lagged[1]) > 0.45 * sums->power)
    return AK_COLOR_PAL;
  return AK_COLOR_COMPONENT;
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

AkNorm
ak_identify (const AkBurstBlock *block, guint candidates, AkScan scan)
{
  AkCarrier carrier = block->carriers[AK_CARRIER_443].power >
      block->carriers[AK_CARRIER_358].power;
  AkColorSystem system = find_system (block, carrier);

  /* Sampled too slowly, PAL's subcarrier folds down to about PAL-Nc's. */
  if (is_candidate (AK_NORM_PAL, candidates, scan) &&
      !is_sampled_well (block, AK_NORM_PAL))
    return AK_NORM_AUTO;

  for (AkNorm norm = AK_NORM_NTSC; norm < AK_N_NORMS; norm++) {
    if (is_candidate (norm, candidates, scan) && system != AK_COLOR_COMPONENT &&
        ak_norm_info (norm)->color == system &&
        ak_carrier_of_norm (norm) == carrier && is_sampled_well (block, norm))
      return norm;
  }
  return AK_NORM_AUTO;
}
