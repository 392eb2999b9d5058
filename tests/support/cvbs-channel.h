/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What players, cables and converters do to a signal. */

#pragma once

#include "tests/support/cvbs-wave.h"

/* Zeros change nothing. Times are in seconds, and levels in volts. */
typedef struct
{
  gdouble rate; /* to sample at */
  gdouble wow; /* peak */
  gdouble jitter; /* RMS, of each line's start */
  gdouble head_switch; /* a step seven lines before each field, to and fro */
  gdouble ghost; /* share of the signal that comes again later */
  gdouble hum; /* peak, at 50 Hz */
  gdouble noise; /* RMS, white */
  guint dropouts; /* in each field, of 20 µs at sync level or at white */
  gdouble gain; /* negative to invert; 0 for 1 */
  gdouble offset;

  gdouble wow_rate; /* in Hz; 0 for 27 */
  gdouble ghost_delay; /* 0 for 1.5 µs */
  gdouble smear; /* share that is spread over 0.75 µs; negative for overshoot */
  gdouble coupling; /* the time constant of a coupling capacitor */
  gdouble tone, tone_rate; /* the peak and the frequency of a sine */
} Channel;

/* Frees @wave. The same arguments give the same result. */
Wave *transmit (Wave *wave, Channel channel);
