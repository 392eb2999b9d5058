/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The averaged power spectrum of a signal, in which carriers are looked for.
 * Frequencies are in Hz, and wrap around at the sample rate. */

#pragma once

#include "common/rf/kernels.h"

typedef struct
{
  gfloat *bins; /* a carrier of amplitude 1 gives about 1 */
  gsize size;
  gdouble spacing;
} AkRfSpectrum;

typedef struct
{
  gdouble frequency, power;
} AkRfPeak;

/* Leaves out @dc. */
AkRfSpectrum ak_rf_spectrum_measure (
    const AkRfSignal *signal, gdouble rate, double complex dc);
void ak_rf_spectrum_clear (AkRfSpectrum *spectrum);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AkRfSpectrum, ak_rf_spectrum_clear)

/* These look at the band within @reach of @centre. */
AkRfPeak ak_rf_spectrum_peak (
    const AkRfSpectrum *spectrum, gdouble centre, gdouble reach);
gdouble ak_rf_spectrum_median (
    const AkRfSpectrum *spectrum, gdouble centre, gdouble reach);
void ak_rf_spectrum_erase (
    AkRfSpectrum *spectrum, gdouble centre, gdouble reach);
