/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The colour burst: its measurement, the subcarrier's lock to it, and ACC. */

#pragma once

#include "common/cvbs/flywheel.h"
#include "common/cvbs/mean.h"
#include "common/line/plane.h"
#include "common/decoder/norm.h"

#include <complex.h>

typedef double complex AkComplex;

#define AK_BURST_TAPS 13

/* Cycles of subcarrier in one of @norm's lines. */
gdouble ak_cycles_of_norm (AkNorm norm);

typedef struct
{
  gfloat re[2][AK_BURST_TAPS], im[2][AK_BURST_TAPS];
} AkBurstGate;

/* The phasors of a burst's first and second half, in codes. */
typedef struct
{
  AkComplex early, late;
} AkBurst;

void ak_burst_gate_init (AkBurstGate *gate, AkCarrier carrier);
AkBurst ak_burst_measure (const AkBurstGate *gate, const AkSamples *samples);

/* The phasor of whatever is at @x, which is even. */
AkComplex ak_burst_measure_at (
    const AkBurstGate *gate, const AkSamples *samples, gint x);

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

typedef struct
{
  AkFlywheel phase; /* of the U axis, in cycles */
  gdouble cycles; /* from the line before to this one */
  gint alternation; /* PAL's sign of V; 1 on SECAM's red lines */
  gdouble agreement; /* of the bursts with that, from -1 to 1 */
  AkComplex previous;
  AkMean amplitude; /* in codes */
  guint unlocked; /* lines in a row that did not steer the phase */
  gboolean striped; /* this line's burst is Macrovision's */
} AkBurstLock;

/* Starts again, on lines of about @cycles. */
void ak_burst_lock_reset (AkBurstLock *lock, gdouble cycles);

/* Moves by so many @lines, forward or back, which loses the phase. */
void ak_burst_lock_skip (AkBurstLock *lock, guint lines);

/* Takes the next line's burst, which may be nothing but noise. */
void ak_burst_lock_update (
    AkBurstLock *lock, AkColorSystem system, AkBurst burst);

/* ACC: the gain that brings the burst to @nominal codes. */
gdouble ak_burst_lock_gain (const AkBurstLock *lock, gdouble nominal);
