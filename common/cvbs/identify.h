/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells the norm from the bursts of a block of lines, and kills the colour when
 * they do not fit it. */

#pragma once

#include "common/cvbs/block.h"

/* @candidates has a bit for each AkNorm. Returns AK_NORM_AUTO when the bursts
 * fit none of them. */
AkNorm ak_identify (const AkBurstBlock *block, const AkCoherence *coherence,
    guint candidates, AkScan scan);

/* Whether what the gate sees is no burst but a steady tone: it is on the sync
 * @tips too, or far from the carrier. @block has measured the frequency. */
gboolean ak_identify_tone (const AkBurstBlock *block, const AkSpectrum *tips);

/* The first of @candidates that has @scan, or AK_NORM_AUTO. */
AkNorm ak_first_candidate (guint candidates, AkScan scan);
