/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Single Fourier transforms, for designing filters and looking at spectra.
 *
 * They share their code with the vector kernels that filter the stream. No
 * library serves that: FFTW is under the GPL, and KISS FFT, which GStreamer
 * wraps, uses no vectors. */

#pragma once

#include "common/rf/rfkernels.h"

/* The smallest transform of at least @size points, which may be up to 16384. It
 * lasts as long as the process. */
const AkRfFft *ak_rf_fft_get (gsize size);

/* These work in place and do not scale. */
void ak_rf_fft_forward (const AkRfFft *fft, AkRfValue *values);
void ak_rf_fft_inverse (const AkRfFft *fft, AkRfValue *values);

/* The frequency at @index of a spectrum, from -size / 2 to size / 2 - 1. */
gssize ak_rf_fft_bin (const AkRfFft *fft, gsize index);
