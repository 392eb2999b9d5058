/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A model of what a tape or an aerial does to teletext, learnt from the lines
 * that were read through it.
 *
 * A line is sampled twice a bit and scaled so that the two levels are -1 and 1.
 * The model gives the mean of a window of such samples for each pattern of 8
 * bits, and the covariance of the noise about those means. From these it makes
 * what a Viterbi search needs: two filters that leave the window's last two
 * samples with white noise of variance 1, and the values that each pattern
 * should give after them.
 *
 * Start with ak_channel_init(). Then alternate between searching a line and
 * passing the result to ak_channel_learn(). */

#pragma once

#include "common/vbi/viterbi.h"

#define AK_WINDOW 8
/* The last two samples of a window lie in the bit that is this many older than
 * the newest of its pattern. */
#define AK_LEAD_BITS 3

typedef struct
{
  /* Sums over the windows seen, in which older lines count for less. */
  gfloat count[AK_N_PATTERNS], sum[AK_N_PATTERNS][AK_WINDOW];
  gdouble products[AK_WINDOW][AK_WINDOW];
  guint lines;

  /* Derived from them. */
  gfloat filter[2][AK_WINDOW];
  AkTrellis trellis;
} AkChannel;

/* The height of a single bit, @time bits from its middle, after a low-pass
 * filter that is 6 dB down at @cutoff times the bit rate. */
gdouble ak_channel_pulse (gdouble cutoff, gdouble time);

/* Assumes such a filter. One line of learning outweighs the assumption. */
void ak_channel_init (AkChannel *channel, gdouble cutoff);

/* Learns from @n @patterns. The window of the first starts at @samples, and
 * each other two samples later. */
void ak_channel_learn (
    AkChannel *channel, const gfloat *samples, const guint8 *patterns, guint n);

/* Filters @n windows of @samples to two @values each. */
void ak_channel_whiten (
    const AkChannel *channel, const gfloat *samples, guint n, gfloat *values);
