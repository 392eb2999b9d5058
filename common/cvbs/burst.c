/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Burst lock and ACC. */

#include "common/cvbs/burst.h"

#include "common/line/format.h"

#include <math.h>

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
ak_burst_lock_reset (AkBurstLock *lock, gdouble cycles)
{
  *lock =
      (AkBurstLock){ { .rate = cycles }, .cycles = cycles, .alternation = 1 };
  ak_burst_lock_skip (lock, 0);
}

void
ak_burst_lock_skip (AkBurstLock *lock, guint lines)
{
  lock->alternation *= lines % 2 ? -1 : 1;
  lock->unlocked = STRIPE_LINES;
  lock->has_previous = FALSE;
}

gdouble
ak_burst_lock_predict (const AkBurstLock *lock, gdouble length)
{
  return lock->crystal_period > 0
      ? lock->phase.rate * length / lock->crystal_period
      : lock->phase.rate;
}

/* The angle of @phasor in cycles, to 0.001 degrees. A polynomial for the arc
 * tangent takes a third of the time of atan2(). */
static gdouble
angle_of (AkComplex phasor)
{
  gdouble x = fabs (creal (phasor)), y = fabs (cimag (phasor));
  gdouble t = MIN (x, y) / (MAX (x, y) + G_MINDOUBLE), s = t * t;
  gdouble angle = t * (0.5 / G_PI) *
      (0.999866 +
          s * (-0.3302995 + s * (0.180141 + s * (-0.085133 + s * 0.0208351))));

  angle = y > x ? 0.25 - angle : angle;
  return copysign (creal (phasor) < 0 ? 0.5 - angle : angle, cimag (phasor));
}

/* The same angle, from -0.5 to 0.5. */
static gdouble
wrap (gdouble cycles)
{
  return cycles - rint (cycles);
}

/* The angle @swing is positive if this line's alternation is 1. */
static void
check_alternation (AkBurstLock *lock, gdouble swing)
{
  gdouble angle = wrap (swing);
  /* Close to the sine of the angle. */
  gdouble sine = 16 * angle * (0.5 - fabs (angle));

  lock->agreement += (lock->alternation * sine - lock->agreement) / 4;
  if (lock->agreement < 0) {
    lock->alternation = -lock->alternation;
    lock->agreement = -lock->agreement;
  }
}

/* The variance of a burst's phase, from the angle between its halves. */
static gdouble
phase_noise (AkBurst burst)
{
  AkComplex turn = ak_burst_turn (burst);
  /* For a small angle, this is its square in radians. */
  gdouble squared = 2 - 2 * creal (turn) / (sqrt (ak_power (turn)) + 1e-9);

  return squared / (16 * G_PI * G_PI);
}

/* Steers the phase to that of the U axis, which @burst puts at @measured. */
static void
steer (AkBurstLock *lock, AkBurst burst, gdouble measured)
{
  gdouble before = lock->phase.value, error = wrap (measured - before);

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
    ak_flywheel_correct (&lock->phase, error, phase_noise (burst));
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

/* Moves on to the next burst, and returns the cycles that it has predicted. */
static gdouble
advance (AkBurstLock *lock, AkColorSystem system, AkBurstTiming timing)
{
  gdouble cycles = ak_burst_lock_predict (lock, timing.elapsed);

  lock->phase.value += cycles;
  lock->phase.value -= floor (lock->phase.value);
  lock->cycles = ak_burst_lock_predict (
      lock, lock->length > 0 ? lock->length : timing.length);
  lock->length = timing.length;
  lock->alternation = system == AK_COLOR_NTSC ? 1 : -lock->alternation;
  lock->striped = FALSE;
  return cycles;
}

static void
follow_burst (
    AkBurstLock *lock, AkColorSystem system, AkBurst burst, gdouble cycles)
{
  gboolean is_secam = system == AK_COLOR_SECAM;
  gdouble angle =
      angle_of (is_secam ? ak_burst_turn (burst) : ak_burst_phasor (burst));

  if (lock->has_previous && system != AK_COLOR_NTSC)
    check_alternation (lock,
        is_secam ? angle - lock->previous : lock->previous + cycles - angle);
  lock->previous = angle;
  lock->has_previous = TRUE;

  /* The burst is opposite to U, and PAL's swings 45 degrees either way. */
  if (is_secam)
    lock->unlocked = 0;
  else if (system == AK_COLOR_PAL)
    steer (lock, burst, angle - 0.5 + lock->alternation / 8.0);
  else
    steer (lock, burst, angle - 0.5);
}

void
ak_burst_lock_update (AkBurstLock *lock, AkColorSystem system, AkBurst burst,
    AkBurstTiming timing)
{
  gboolean mended = system != AK_COLOR_SECAM && mend_stripe (&burst);
  gdouble cycles = advance (lock, system, timing);
  gdouble amplitude =
      sqrt (ak_power (burst.early)) / 2 + sqrt (ak_power (burst.late)) / 2;

  /* Field sync has no burst. If that lasts, the level itself has dropped. */
  if (amplitude <= 0.4 * lock->amplitude.value) {
    lock->has_previous = FALSE;
    if (++lock->unlocked > 8 * STRIPE_LINES)
      lock->amplitude = (AkMean){ 0 };
    return;
  }

  lock->striped = mended;
  follow_burst (lock, system, burst, cycles);
  if (!lock->striped) {
    gboolean has_jumped = amplitude > 2.5 * lock->amplitude.value;

    ak_mean_add (&lock->amplitude, sqrt (ak_power (ak_burst_phasor (burst))),
        has_jumped ? 16 : AMPLITUDE_MEMORY);
  }
}

gdouble
ak_burst_lock_gain (const AkBurstLock *lock, gdouble nominal)
{
  return nominal / CLAMP (lock->amplitude.value, nominal / 10, nominal * 4);
}
