/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A stripe is a run of consecutive lines, and the unit of work for a thread.
 * Its pixels depend only on the lines and the settings, never on which thread
 * renders it or on what that thread did before. */

#pragma once

#include "common/line/settings.h"
#include "common/yc/history.h"

/* With the line above and the line below, this makes whole tiles and blocks. */
#define AK_STRIPE_LINES 62

/* One line as UYVY, in bytes or in 16-bit words. */
typedef struct
{
  guint16 uyvy[4 * AK_PACKED_PAIRS];
  AkOverflow overflow;
} AkPackedLine;

/* All that decides how lines are rendered. */
typedef struct
{
  AkConnection connection;
  AkCvbsControls controls;
  AkBalance balance;
} AkRendering;

static inline gboolean
ak_rendering_is_3d (const AkRendering *rendering)
{
  return rendering->controls.separation == AK_SEPARATION_3D &&
      rendering->connection == AK_CONNECTION_COMPOSITE;
}

typedef struct
{
  const AkHistory *history;
  const AkRendering *rendering;
  gint64 first; /* index of its first line */
  gint count;
  guint frame_lines; /* the history reaches far enough for frames this long */
  gboolean starts_frame; /* @rendering may have changed since the last stripe */
  AkPackedLine packed[AK_STRIPE_LINES];
} AkStripe;
