/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Acquisition: works out polarity, levels, line period and format from the
 * samples ahead. It consumes nothing, so no line is lost to locking. */

#pragma once

#include "common/cvbs/field.h"

#define AK_PROBE_SCALES 4
#define AK_PROBE_POINTS (48 * AK_SYNC_POINTS)

/* In order of how far the search got. */
typedef enum
{
  AK_PROBE_NO_LINE_SYNC,
  AK_PROBE_NO_FIELD_SYNC,
  AK_PROBE_FOUND,
  AK_PROBE_NEEDS_MORE,
} AkProbeResult;

typedef struct
{
  AkPolyphase scales[AK_PROBE_SCALES];
  AkPolyphase filters[2]; /* for each polarity */
  gfloat points[AK_PROBE_POINTS];
} AkProbe;

typedef struct
{
  AkSync sync; /* its filter lasts until the next probe */
  AkLineCounter counter;
} AkLock;

void ak_probe_init (AkProbe *probe);

/* On success, @lock is at the line that starts nearest to @position. Otherwise
 * @retry is the end of input to wait for, or the position to try next. */
AkProbeResult ak_probe_run (AkProbe *probe, const AkInput *input,
    gdouble position, AkLock *lock, gdouble *retry);
