/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The software decoder's settings, as a chip's registers have them. */

#pragma once

#include "common/cvbs/decoder.h"
#include "common/sim/signal.h"

/* The decoder is left to follow a signal of any scan, and to keep setup in
 * where it can. The chip's model applies the picture controls itself. */
void ak_sim_configure_decoder (
    AkCvbsDecoder *decoder, const AkSimTuning *tuning);

/* Whether the chip locks to a signal of @scan. */
gboolean ak_sim_tuning_allows (const AkSimTuning *tuning, AkScan scan);
