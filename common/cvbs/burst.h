/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Locks the subcarrier's phase to the bursts, and measures them for ACC.
 *
 * From a broadcast or a disc, every line holds the same number of cycles,
 * however the lines' length wanders. A VCR records colour at a low frequency
 * and makes the subcarrier anew from a crystal, so there the cycles follow the
 * time that the line took at the ADC. The lock predicts either way. */

#pragma once

#include "common/cvbs/flywheel.h"
#include "common/cvbs/gate.h"
#include "common/cvbs/mean.h"

/* Cycles of subcarrier in one of @norm's lines. */
gdouble ak_cycles_of_norm (AkNorm norm);

/* In input samples. */
typedef struct
{
  gdouble elapsed; /* from the burst before to this one */
  gdouble length; /* of this line */
} AkBurstTiming;

typedef struct
{
  AkFlywheel phase; /* of the U axis, in cycles; its rate is cycles a line */
  /* With a crystal, the length of a line that has just that many; otherwise 0.
   */
  gdouble crystal_period;
  gdouble length; /* of this line */
  gdouble cycles; /* in the line before this one */
  gint alternation; /* PAL's sign of V; 1 on SECAM's red lines */
  gdouble agreement; /* of the bursts with that, from -1 to 1 */
  gboolean has_previous;
  gdouble previous; /* the angle of the last burst, or of SECAM's turn */
  AkMean amplitude; /* in codes */
  guint unlocked; /* lines in a row that did not steer the phase */
  gboolean striped; /* this line's burst is Macrovision's */
} AkBurstLock;

/* Starts again, on lines of about @cycles. */
void ak_burst_lock_reset (AkBurstLock *lock, gdouble cycles);

/* Moves by so many @lines, forward or back, which loses the phase. */
void ak_burst_lock_skip (AkBurstLock *lock, guint lines);

/* The cycles that are expected in @length input samples, or in any line. */
gdouble ak_burst_lock_predict (const AkBurstLock *lock, gdouble length);

/* Takes the next line's burst, which may be nothing but noise. */
void ak_burst_lock_update (AkBurstLock *lock, AkColorSystem system,
    AkBurst burst, AkBurstTiming timing);

/* ACC: the gain that brings the burst to @nominal codes. */
gdouble ak_burst_lock_gain (const AkBurstLock *lock, gdouble nominal);
