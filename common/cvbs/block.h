/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the bursts of a block of lines have in common. */

#pragma once

#include "common/cvbs/burst.h"

/* PAL's chroma is looked at in so many spots along the line. */
#define AK_N_SPOTS 12

typedef struct
{
  gdouble power;
  AkComplex last[2]; /* the bursts one and two lines back */
  AkComplex lagged[2]; /* sums of each burst times those, conjugated */
} AkCarrierSums;

/* Starts as zeros. */
typedef struct
{
  guint lines; /* not counting those skipped */
  gdouble length; /* of them all, in input samples */
  AkCarrierSums carriers[AK_N_CARRIERS];

  /* SECAM alternates its frequency. */
  AkComplex last_turn;
  gdouble turn_swing; /* up to about 1 a line */

  /* Over two PAL lines the hue cancels, which leaves twice the angle that the
   * subcarrier has turned since the burst. */
  AkComplex last_spot;
  AkComplex spots[AK_N_SPOTS];
} AkBurstBlock;

static inline gint
ak_spot_x (guint spot)
{
  return 160 + 60 * spot;
}

/* Takes the next line, which is @length input samples long. Its @bursts are
 * what @gates have measured in @samples. */
void ak_burst_block_add (AkBurstBlock *block,
    const AkBurstGate gates[AK_N_CARRIERS], const AkSamples *samples,
    const AkBurst bursts[AK_N_CARRIERS], gdouble length);

/* Passes over a line whose burst cannot be trusted. */
void ak_burst_block_skip (AkBurstBlock *block);
