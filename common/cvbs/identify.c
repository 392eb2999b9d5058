/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Norm detection and the colour killer. */

#include "common/cvbs/identify.h"

#include <math.h>

/* 22.4 dB below a nominal burst, as on the chips; in codes. */
#define KILLER_LEVEL 3.4

/* In cycles a sample, to either side. */
#define GATE_WIDTH 0.1

/* NTSC's burst keeps its phase from line to line, and PAL's over two. Returns
 * AK_COLOR_COMPONENT when there is no subcarrier. */
static AkColorSystem
find_system (const AkBurstBlock *block, const AkCoherence *coherence)
{
  gdouble power = block->power[ak_burst_block_carrier (block)];

  if (power <= KILLER_LEVEL * KILLER_LEVEL * block->n_lines)
    return AK_COLOR_COMPONENT;
  if (fabs (block->turn_swing) > 0.3 * block->n_lines)
    return AK_COLOR_SECAM;
  if (cabs (coherence->lagged[0]) > 0.5 * power)
    return AK_COLOR_NTSC;
  if (cabs (coherence->lagged[1]) > 0.45 * power)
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
  return ak_burst_block_period (block) > 2.12 * ak_cycles_of_norm (norm);
}

AkNorm
ak_identify (const AkBurstBlock *block, const AkCoherence *coherence,
    guint candidates, AkScan scan)
{
  AkCarrier carrier = ak_burst_block_carrier (block);
  AkColorSystem system = find_system (block, coherence);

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

gboolean
ak_identify_tone (const AkBurstBlock *block, const AkSpectrum *tips)
{
  gdouble carrier = ak_gate_frequency (ak_burst_block_carrier (block));
  /* The gate lets in tones that are well away from the carrier. */
  gdouble peak = ak_spectrum_peak (
      &block->bursts, carrier - GATE_WIDTH, carrier + GATE_WIDTH);
  gdouble near_carrier = CLAMP (peak, 0.96 * carrier, 1.04 * carrier);
  gdouble on_tips = ak_spectrum_power (tips, near_carrier);

  return on_tips > 0.5 * ak_spectrum_power (&block->bursts, near_carrier) ||
      (peak != near_carrier &&
          ak_spectrum_power (&block->bursts, near_carrier) <
              KILLER_LEVEL * KILLER_LEVEL / 2);
}
