/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measures the subcarrier at one place on a line, at both of its frequencies at
 * once. Phasors are in codes. */

#pragma once

#include "common/decoder/norm.h"
#include "common/line/plane.h"

#include <complex.h>

typedef double complex AkComplex;

#define AK_GATE_TAPS 13

/* The real and imaginary part for each carrier. */
typedef gfloat AkGateTap __attribute__ ((vector_size (16)));

typedef struct
{
  AkGateTap taps[2][AK_GATE_TAPS]; /* for each half of the burst */
} AkGate;

/* The phasors of a burst's first and second half. */
typedef struct
{
  AkComplex early, late;
} AkBurst;

void ak_gate_init (AkGate *gate);

void ak_gate_measure_burst (const AkGate *gate, const AkSamples *samples,
    AkBurst bursts[AK_N_CARRIERS]);

/* The phasor of whatever is in the microsecond before @x, which is even. */
AkComplex ak_gate_measure_at (
    const AkGate *gate, AkCarrier carrier, const AkSamples *samples, gint x);

/* The frequency of @carrier, in cycles a sample. */
gdouble ak_gate_frequency (AkCarrier carrier);

static inline AkComplex
ak_burst_phasor (AkBurst burst)
{
  return (burst.early + burst.late) / 2;
}

/* Its angle grows with the burst's frequency. */
static inline AkComplex
ak_burst_turn (AkBurst burst)
{
  return burst.late * conj (burst.early);
}

static inline gdouble
ak_power (AkComplex value)
{
  return creal (value) * creal (value) + cimag (value) * cimag (value);
}
