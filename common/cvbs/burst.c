/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Burst lock and ACC. */

#include "common/cvbs/burst.h"

#include "common/cvbs/field.h"

#include <math.h>

/* Each half of the gate is this many samples from the centre. */
#define HALF_OFFSET 6

#define AMPLITUDE_MEMORY 512 /* lines */

/* Colour stripes are at most this many lines high. */
#define STRIPE_LINES 4

/* In cycles. */
#define LEAST_JUMP 0.08
#define INVERTED 0.4

gdouble
ak_cycles_of_norm (AkNorm norm)
{
  const AkNormInfo *info = ak_norm_info (norm);

  return info->subcarrier /
      ak_format_line_rate (ak_format_of_scan (info->scan));
}

void
ak_burst_gate_init (AkBurstGate *gate, AkCarrier carrier)
{
  AkNorm norm = carrier == AK_CARRIER_443 ? AK_NORM_PAL : AK_NORM_NTSC;
  gdouble omega = 2 * G_PI * ak_norm_info (norm)->subcarrier / AK_PIXEL_RATE;

  for (gint half = 0; half < 2; half++) {
    gdouble window[AK_BURST_TAPS], total = 0;
    AkComplex taps[AK_BURST_TAPS], dc = 0;

    for (gint t = 0; t < AK_BURST_TAPS; t++) {
      window[t] = 1 - cos (2 * G_PI * (t + 1) / (AK_BURST_TAPS + 1));
      taps[t] = cexp (-I * omega * (t + (half - 1) * 2 * HALF_OFFSET));
      total += window[t];
      dc += window[t] * taps[t];
    }
    /* S-Video's chroma is not clamped, so the gate must not see DC. */
    for (gint t = 0; t < AK_BURST_TAPS; t++) {
      AkComplex tap = 2 * window[t] * (taps[t] - dc / total) / total;

      gate->re[half][t] = creal (tap);
      gate->im[half][t] = cimag (tap);
    }
  }
}

/* @offset is in elements. */
static inline AkComplex
measure_half (
    const AkBurstGate *gate, gint half, const AkSamples *samples, gsize offset)
{
  gint first = AK_BURST_CENTRE - AK_PLANE_ORIGIN + (half - 1) * 2 * HALF_OFFSET;
  gfloat re = 0, im = 0;

#pragma GCC unroll 16
  for (gint t = 0; t < AK_BURST_TAPS; t++) {
    gfloat sample = ak_samples_shifted (samples, first + t)[offset];

    re += gate->re[half][t] * sample;
    im += gate->im[half][t] * sample;
  }
  return re + I * im;
}

AkBurst
ak_burst_measure (const AkBurstGate *gate, const AkSamples *samples)
{
  return (AkBurst){ measure_half (gate, 0, samples, 0),
    measure_half (gate, 1, samples, 0) };
}

AkComplex
ak_burst_measure_at (const AkBurstGate *gate, const AkSamples *samples, gint x)
{
  return measure_half (gate, 0, samples, (x - AK_BURST_CENTRE) / 2);
}

void
ak_burst_lock_reset (AkBurstLock *lock, gdouble cycles)
{
  *lock = (AkBurstLock){ { .rate = cycles }, cycles, .alternation = 1 };
  ak_burst_lock_skip (lock, 0);
}

void
ak_burst_lock_skip (AkBurstLock *lock, guint lines)
{
  lock->alternation *= lines % 2 ? -1 : 1;
  lock->unlocked = STRIPE_LINES;
  lock->previous = 0;
}

/* The angle of @swing is positive if this line's alternation is 1. */
static void
check_alternation (AkBurstLock *lock, AkComplex swing)
{
  gdouble size = sqrt (ak_power (swing));

  if (size == 0)
    return;
  lock->agreement +=
      (lock->alternation * cimag (swing) / size - lock->agreement) / 4;
  if (lock->agreement < 0) {
    lock->alternation = -lock->alternation;
    lock->agreement = -lock->agreement;
  }
}

/* Steers the phase to @burst, which should be at the angle @expected from the U
 * axis, in cycles. */
static void
steer (AkBurstLock *lock, AkBurst burst, gdouble expected)
{
  AkComplex phasor = ak_burst_phasor (burst);
  gdouble error = carg (phasor) / (2 * G_PI) - expected - lock->phase.value;
  gdouble before = lock->phase.value;

  error -= round (error);
  if (lock->unlocked < STRIPE_LINES && fabs (error) > INVERTED) {
    lock->striped = TRUE;
    lock->unlocked++;
    return;
  }
  if (lock->unlocked >= STRIPE_LINES) {
    lock->phase.value += error;
  } else if (ak_flywheel_is_outlier (&lock->phase, error, LEAST_JUMP)) {
    ak_flywheel_jump (&lock->phase, error);
  } else {
    gdouble disagreement = carg (ak_burst_turn (burst)) / (4 * G_PI);

    ak_flywheel_correct (&lock->phase, error, disagreement * disagreement);
    lock->cycles += lock->phase.value - before;
  }
  lock->unlocked = 0;
}

/* A colour stripe inverts the start of the burst, and leaves the end usable. */
static gboolean
mend_stripe (AkBurst *burst)
{
  if (creal (ak_burst_turn (*burst)) >= 0)
    return FALSE;
  burst->early = burst->late;
  return TRUE;
}

void
ak_burst_lock_update (AkBurstLock *lock, AkColorSystem system, AkBurst burst)
{
  gboolean mended = system != AK_COLOR_SECAM && mend_stripe (&burst);
  AkComplex phasor = ak_burst_phasor (burst), previous = lock->previous;
  gdouble amplitude =
      sqrt (ak_power (burst.early)) / 2 + sqrt (ak_power (burst.late)) / 2;

  ak_flywheel_advance (&lock->phase);
  lock->phase.value -= floor (lock->phase.value);
  lock->cycles = lock->phase.rate;
  lock->alternation = system == AK_COLOR_NTSC ? 1 : -lock->alternation;
  lock->striped = FALSE;
  lock->previous = 0;

  /* Field sync has no burst. If that lasts, the level itself has dropped. */
  if (amplitude <= 0.4 * lock->amplitude.value) {
    if (++lock->unlocked > 8 * STRIPE_LINES)
      lock->amplitude = (AkMean){ 0 };
    return;
  }

  lock->striped = mended;
  if (system == AK_COLOR_SECAM) {
    lock->previous = ak_burst_turn (burst);
    check_alternation (lock, lock->previous * conj (previous));
    lock->unlocked = 0;
  } else if (system == AK_COLOR_PAL) {
    lock->previous = phasor;
    check_alternation (
        lock, previous * conj (phasor) * cexp (2 * G_PI * I * lock->cycles));
    steer (lock, burst, 0.5 - lock->alternation / 8.0);
  } else {
    steer (lock, burst, 0.5);
  }

  if (!lock->striped) {
    gboolean has_leapt = amplitude > 2.5 * lock->amplitude.value;

    ak_mean_add (&lock->amplitude, sqrt (ak_power (phasor)),
        has_leapt ? 16 : AMPLITUDE_MEMORY);
  }
}

gdouble
ak_burst_lock_gain (const AkBurstLock *lock, gdouble nominal)
{
  return nominal / CLAMP (lock->amplitude.value, nominal / 10, nominal * 4);
}
