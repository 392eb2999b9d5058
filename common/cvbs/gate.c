/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The burst gate. */

#include "common/cvbs/gate.h"

#include <math.h>

/* Each half of the gate is this many samples from the centre. */
#define HALF_OFFSET 6

G_STATIC_ASSERT (sizeof (AkGateTap) == 2 * sizeof (gfloat) * AK_N_CARRIERS);

gdouble
ak_gate_frequency (AkCarrier carrier)
{
  AkNorm norm = carrier == AK_CARRIER_443 ? AK_NORM_PAL : AK_NORM_NTSC;

  return ak_norm_info (norm)->subcarrier / AK_PIXEL_RATE;
}

/* From the centre of the burst to the first tap of @half. */
static inline gint
first_tap (gint half)
{
  return (half - 1) * 2 * HALF_OFFSET;
}

static void
design_half (AkGate *gate, AkCarrier carrier, gint half)
{
  gdouble omega = 2 * G_PI * ak_gate_frequency (carrier);
  gdouble window[AK_GATE_TAPS], total = 0;
  AkComplex taps[AK_GATE_TAPS], dc = 0;

  for (gint t = 0; t < AK_GATE_TAPS; t++) {
    window[t] = 1 - cos (2 * G_PI * (t + 1) / (AK_GATE_TAPS + 1));
    taps[t] = cexp (-I * omega * (t + first_tap (half)));
    total += window[t];
    dc += window[t] * taps[t];
  }
  /* S-Video's chroma is not clamped, so the gate must not see DC. */
  for (gint t = 0; t < AK_GATE_TAPS; t++) {
    AkComplex tap = 2 * window[t] * (taps[t] - dc / total) / total;

    gate->taps[half][t][2 * carrier] = creal (tap);
    gate->taps[half][t][2 * carrier + 1] = cimag (tap);
  }
}

void
ak_gate_init (AkGate *gate)
{
  for (AkCarrier c = 0; c < AK_N_CARRIERS; c++) {
    design_half (gate, c, 0);
    design_half (gate, c, 1);
  }
}

/* @offset is in elements. */
static inline AkGateTap
measure_half (
    const AkGate *gate, gint half, const AkSamples *samples, gsize offset)
{
  gint first = AK_BURST_CENTRE - AK_PLANE_ORIGIN + first_tap (half);
  AkGateTap sums[2] = { 0 };

#pragma GCC unroll 16
  for (gint t = 0; t < AK_GATE_TAPS; t++)
    sums[t & 1] +=
        gate->taps[half][t] * ak_samples_shifted (samples, first + t)[offset];
  return sums[0] + sums[1];
}

static inline AkComplex
phasor_of (AkGateTap sums, AkCarrier carrier)
{
  return sums[2 * carrier] + I * sums[2 * carrier + 1];
}

void
ak_gate_measure_burst (
    const AkGate *gate, const AkSamples *samples, AkBurst bursts[AK_N_CARRIERS])
{
  AkGateTap early = measure_half (gate, 0, samples, 0);
  AkGateTap late = measure_half (gate, 1, samples, 0);

  for (AkCarrier c = 0; c < AK_N_CARRIERS; c++)
    bursts[c] = (AkBurst){ phasor_of (early, c), phasor_of (late, c) };
}

AkComplex
ak_gate_measure_at (
    const AkGate *gate, AkCarrier carrier, const AkSamples *samples, gint x)
{
  return phasor_of (
      measure_half (gate, 0, samples, (x - AK_BURST_CENTRE) / 2), carrier);
}
