/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Estimates the DC that a receiver adds to its samples: the spike in the middle
 * of an SDR's spectrum.
 *
 * The mean of the samples will not do, since the carrier or one of its
 * sidebands may be at 0 Hz too. Each estimate is instead the least-squares fit
 * of something that is known about the modulation. Start with zeros or a guess,
 * and update it now and then; older measurements fade. */

#pragma once

#include "common/rf/rfkernels.h"
#include "common/rf/linesync.h"

typedef struct
{
  double complex dc;
  gdouble xx, xy, yy; /* how much is known of its real and imaginary parts */
} AkRfSpike;

/* For an AM carrier at @frequency, whose video has given @lines. */
void ak_rf_spike_update_am (AkRfSpike *spike, const AkRfSignal *signal,
    gdouble rate, gdouble frequency, const AkRfLines *lines);

void ak_rf_spike_update_fm (AkRfSpike *spike, const AkRfSignal *signal);
