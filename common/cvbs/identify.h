/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells the norm from the bursts of a block of lines, and kills the colour when
 * they do not fit it. */

#pragma once

#include "common/cvbs/burst.h"

typedef struct
{
  gdouble power;
  AkComplex last[2]; /* the bursts one and two lines back */
  AkComplex lagged[2]; /* sums of each burst times those, conjugated */
} AkCarrierSums;

/* Starts as zeros. */
typedef struct
{
  guint lines;
  gdouble length; /* of them all, in input samples */
  AkCarrierSums carriers[AK_N_CARRIERS];
  AkComplex last_turn;
  gdouble turn_power, turn_swing; /* SECAM alternates its frequency */
} AkBurstBlock;

typedef struct
{
  AkNorm norm; /* AK_NORM_AUTO when the bursts fit no candidate */
  gdouble cycles; /* of subcarrier in a line */
} AkIdentity;

void ak_burst_block_add (
    AkBurstBlock *block, const AkBurst bursts[AK_N_CARRIERS], gdouble length);

/* @candidates has a bit for each AkNorm. @sample_rate may be 0. */
AkIdentity ak_identify (const AkBurstBlock *block, guint candidates,
    AkScan scan, gdouble sample_rate);

/* The first of @candidates that has @scan, or AK_NORM_AUTO. */
AkNorm ak_first_candidate (guint candidates, AkScan scan);
