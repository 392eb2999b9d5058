/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The averaged power spectrum of a signal, in which carriers are looked for.
 * Frequencies are in Hz, and wrap around at the sample rate. */

#pragma once

#include "common/rf/rfkernels.h"

typedef struct
{
  gfloat *bins; /* a carrier of amplitude 1 gives about 1 */
  gsize size;
  gdouble spacing;
} AkRfPeriodogram;

typedef struct
{
  gdouble frequency, power;
} AkRfPeak;

/* Leaves out @dc. */
AkRfPeriodogram ak_rf_periodogram_measure (
    const AkRfSignal *signal, gdouble rate, double complex dc);
void ak_rf_periodogram_clear (AkRfPeriodogram *spectrum);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AkRfPeriodogram, ak_rf_periodogram_clear)

/* The geometric mean of the bins, which is the part of the power that earlier
 * samples do not predict. It is at most 60 dB below their plain mean. */
gdouble ak_rf_periodogram_floor (const AkRfPeriodogram *spectrum);

/* These look at the band within @reach of @centre. */
AkRfPeak ak_rf_periodogram_peak (
    const AkRfPeriodogram *spectrum, gdouble centre, gdouble reach);
gdouble ak_rf_periodogram_median (
    const AkRfPeriodogram *spectrum, gdouble centre, gdouble reach);
void ak_rf_periodogram_erase (
    AkRfPeriodogram *spectrum, gdouble centre, gdouble reach);
