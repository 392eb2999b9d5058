/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lowers the rate of an input whose lines are too long for the stages, by a
 * whole factor, to between 27 and 42 MS/s. Sample n of the result is at sample
 * n × factor of the source. */

#pragma once

#include "common/cvbs/resample.h"

typedef struct
{
  AkPolyphase filter;
  AkInput source; /* the caller appends to this */
  guint factor;
} AkDecimator;

/* The factor for lines of @period samples; 1 if they need none. */
guint ak_decimator_factor (gdouble period);

/* Takes over @input as its source, and puts an empty one for floats at the
 * lower rate in its place. That starts at the source's @position. */
void ak_decimator_start (
    AkDecimator *decimator, guint factor, AkInput *input, gdouble position);

/* Adds some samples to @output, of which those from @in_use on are still
 * needed. Returns FALSE if the source has too few. */
gboolean ak_decimator_run (
    AkDecimator *decimator, AkInput *output, gdouble in_use);

/* The position that is in use in the source. */
static inline gdouble
ak_decimator_in_use (const AkDecimator *decimator, const AkInput *output)
{
  return (gdouble) output->end * decimator->factor;
}
