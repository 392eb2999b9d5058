/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Line sync: follows the pulses from line to line, and coasts where there are
 * none. Start it with ak_sync_start(), and call ak_sync_next_line() while
 * ak_sync_has_line(). The state is a plain value, so a copy can run ahead. */

#pragma once

#include "common/cvbs/clamp.h"
#include "common/cvbs/pulse.h"

/* A line, as sync separation sees it. Levels are in the input's units, with
 * sync downward. */
typedef struct
{
  gdouble start, length; /* in input samples */
  gdouble skew; /* from the end of the line before to the start of this one */
  gdouble blanking, depth; /* as the clamp has them */
  gboolean has_sync; /* a line sync pulse, not one of field sync */
  gdouble porch; /* with has_sync: this line's own back porch */
  gdouble noise; /* the RMS noise that is left after the smoothing filter */

  /* To save time, only the lines in and after field sync are scanned from end
   * to end. On the others, the rest is zeros. */
  gboolean is_scanned;
  gdouble mean;
  gboolean broad[2]; /* each half is a broad pulse */
  guint dips; /* times in 2 µs steps that the rest is at sync level */
} AkSpan;

/* The usual shape of line sync. */
typedef struct
{
  AkMean width; /* in samples */
  AkMean outside[2][2]; /* of the leading and the trailing edge */
  gfloat ripple[AK_RIPPLE_POINTS]; /* of the last pulse */
} AkPulseShape;

typedef struct
{
  AkPulseFinder finder;
  AkClamp clamp;
  AkPulseShape shape;
  AkMean mean_period;
  guint health; /* rises with each line sync and falls without */
  guint coasted, broad_lines; /* in a row */
  gdouble last_blanking; /* the clamp's, on the line before */
  guint to_scan, blank_lines; /* that are still to come after field sync */
  gboolean scans_all; /* the caller may set this at any time */

  /* Of the line to come. */
  AkFlywheel edge;
  gboolean has_sync;
  gdouble skew, porch;
  gfloat slice;
} AkSync;

/* Starts on the line that begins near @start. The caller has set the finder and
 * the clamp, and left the rest as zeros. */
void ak_sync_start (AkSync *sync, gdouble start);

/* Takes over the means that @ahead, a copy that ran ahead, has gathered. */
void ak_sync_learn_from (AkSync *sync, const AkSync *ahead);

/* Whether the input holds the next @lines. */
gboolean ak_sync_has_lines (const AkSync *sync, guint lines);

static inline gboolean
ak_sync_has_line (const AkSync *sync)
{
  return ak_sync_has_lines (sync, 1);
}

AkSpan ak_sync_next_line (AkSync *sync);

/* More lines have lacked sync than field sync explains. */
gboolean ak_sync_is_doubtful (const AkSync *sync);
