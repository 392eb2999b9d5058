/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mean power spectrum of short runs of samples at the raster's rate, such
 * as the sync tips or the bursts of many lines. It keeps the runs'
 * autocorrelation, from which the power at any frequency follows. Frequencies
 * are in cycles a sample, and tones 0.04 apart are told apart. */

#pragma once

#include <glib.h>

/* 3.6 µs. */
#define AK_SPECTRUM_RUN 48

/* Starts as zeros. */
typedef struct
{
  gfloat products[AK_SPECTRUM_RUN]; /* by lag */
  guint n_runs;
} AkSpectrum;

void ak_spectrum_add (AkSpectrum *spectrum, const gfloat run[AK_SPECTRUM_RUN]);

/* For a steady tone at @frequency, this is the square of its amplitude. */
gdouble ak_spectrum_power (const AkSpectrum *spectrum, gdouble frequency);

/* The frequency from @lowest to @highest that has the most power. */
gdouble ak_spectrum_peak (
    const AkSpectrum *spectrum, gdouble lowest, gdouble highest);
