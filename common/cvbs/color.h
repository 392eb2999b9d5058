/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows the signal's colour system: settles on a norm, and keeps the burst
 * lock on its subcarrier.
 *
 * It needs no sync tracker. Of a span it reads only the length, the skew and
 * whether there is sync. */

#pragma once

#include "common/cvbs/cycles.h"
#include "common/cvbs/sync.h"
#include "common/line/line.h"

typedef struct
{
  AkGate gate;
  AkBurstBlock block;
  AkBurstLock lock;
  AkCycles cycles;
  const AkSpectrum *tips; /* if set, a tone on the sync tips is no burst */
  gboolean is_tone;
  gboolean from_crystal; /* the subcarrier does not follow the lines */
  gdouble last_length; /* of a line */
  gdouble sample_rate; /* or 0 */
  guint candidates;
  AkScan scan;
  AkNorm norm; /* AK_NORM_AUTO if no candidate has the scan */
  AkNorm proposed; /* by the last block */
  gboolean identified; /* the bursts fit the norm */
} AkColor;

/* @color starts as zeros. */
void ak_color_init (AkColor *color);

/* Forgets the norm, for a new signal. */
void ak_color_restart (AkColor *color, AkScan scan, gdouble sample_rate);

/* Takes the first of @candidates while the bursts have not told the norm, or
 * when it is no longer among them. */
void ak_color_allow (AkColor *color, guint candidates);

/* Takes the next line, whose subcarrier is in @samples. */
void ak_color_read_line (AkColor *color, const AkSpan *span,
    const AkSamples *samples, gboolean is_picture);

/* Sets the norm, phase, cycles, alternation and chroma gain of the @line that
 * was just read. ACC brings the burst to @nominal_burst codes; 0 turns it off.
 * The line's cycles are a prediction, which lock.cycles corrects once the next
 * line has been read. */
void ak_color_describe (
    const AkColor *color, gdouble nominal_burst, AkLine *line);

/* Goes back by so many @lines, to read them again. */
void ak_color_rewind (AkColor *color, guint lines);
