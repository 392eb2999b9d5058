/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sync separation: finds where each line begins, and coasts where it cannot.
 * The state is a plain value, so a copy can run ahead. */

#pragma once

#include "common/cvbs/clamp.h"
#include "common/cvbs/resample.h"

/* Sync is looked at in this many points a line, about 0.3 µs apart. These are
 * counted from the first that is below the slice level. */
#define AK_SYNC_POINTS 216
#define AK_SYNC_TIP_FIRST 3
#define AK_SYNC_TIP_COUNT 10
#define AK_SYNC_PORCH_FIRST 20
#define AK_SYNC_PORCH_COUNT 8

/* A line, as sync separation sees it. */
typedef struct
{
  gdouble start, length; /* in input samples */
  gdouble blanking, depth;
  gboolean has_sync; /* a line sync pulse, not one of field sync */
  gboolean broad[2]; /* each half is a broad pulse */
  guint dips; /* times in 2 µs steps that the rest is at sync level */
  gdouble peak; /* above blanking */
} AkSpan;

typedef struct
{
  const AkInput *input;
  const AkPolyphase *filter; /* from ak_resample_design_smooth() */
  gfloat polarity;
  gdouble period; /* as first found */
  AkMean mean_period;
  AkFlywheel edge; /* of the line to come */
  gboolean has_sync; /* likewise */
  AkClamp clamp;
  guint health; /* rises with each line sync and falls without */
  guint coasted; /* lines in a row */
} AkSync;

/* Starts on the line that begins near @start. The caller has set the first
 * four members and the clamp. */
void ak_sync_start (AkSync *sync, gdouble start);

/* Whether the input holds another line. */
gboolean ak_sync_has_line (const AkSync *sync);

AkSpan ak_sync_next_line (AkSync *sync);

/* More lines have lacked sync than field sync explains. */
gboolean ak_sync_is_doubtful (const AkSync *sync);

/* Reads the first channel through @filter, with sync downward if @polarity is
 * right. */
void ak_sync_look (const AkInput *input, const AkPolyphase *filter,
    gfloat polarity, gdouble position, gdouble step, gfloat *points,
    gsize count);
