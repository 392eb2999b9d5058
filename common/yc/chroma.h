/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From separated chroma to Cb and Cr: scaling, PAL's phase correction, SECAM's
 * missing component, and the bandwidth filter. */

#pragma once

#include "common/yc/row.h"
#include "common/yc/secam.h"
#include "common/line/settings.h"

typedef struct
{
  AkPhasors joined, filtered;
  AkSecam secam;
  AkFilter filters[AK_N_BANDWIDTHS];
} AkChroma;

void ak_chroma_init (AkChroma *chroma);

/* Sets the Cb and Cr of @row, or on SECAM one of them, from @separated. */
void ak_chroma_decode (
    AkChroma *chroma, const AkPhasors *separated, AkRow *row);

/* The Cb and Cr to send for window[0], once its neighbours are decoded. Valid
 * until the next call. */
const AkPhasors *ak_chroma_finish (AkChroma *chroma,
    const AkCvbsControls *controls, AkColorSystem system, AkRow *const *window);
