/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recovers an AM carrier, and turns the signal so that the carrier is real and
 * positive. That is the first half of synchronous detection. */

#pragma once

#include "common/rf/rfkernels.h"

/* The cells of a batch and its margins, at the shortest cell length. */
#define AK_RF_MAX_CELLS ((AK_RF_BATCH + 2 * AK_RF_MARGIN) / AK_MAX_LANES)

typedef struct
{
  gdouble frequency; /* Hz; the caller sets it, to within 30 kHz */
  double complex dc; /* taken off the input; the caller sets it */
  gdouble error; /* how far above the frequency the last batch's carrier was */
  gboolean is_off_tune; /* the last batch had no carrier near the frequency */
  AkRfPlanes out; /* the last batch, with margins for an AkRfFilter */

  AkRfRates rates;
  AkRfPlanes oscillator;
  gfloat *ramp;
  AkRfValue sums[AK_RF_MAX_CELLS][2];
} AkRfRecovery;

void ak_rf_recovery_init (AkRfRecovery *recovery, const AkRfRates *rates);
void ak_rf_recovery_clear (AkRfRecovery *recovery);

/* Sets the output, the error and is_off_tune. */
void ak_rf_recovery_run (AkRfRecovery *recovery, const AkRfSignal *batch);
