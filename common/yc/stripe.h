/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A stripe is a run of consecutive lines, and the unit of work for a thread.
 * Its pixels depend only on the lines and the settings, never on which thread
 * renders it or on what that thread did before. */

#pragma once

#include "common/line/line.h"
#include "common/line/settings.h"

#define AK_STRIPE_LINES 32

/* A power of two that is more than five frames and the stripes in flight. */
#define AK_HISTORY_LINES 8192

/* The lines that the back end holds, by their index in the stream. Any other
 * index gives a line of the kind AK_LINE_NONE. */
typedef struct
{
  AkLine *lines[AK_HISTORY_LINES];
} AkHistory;

static inline AkLine *
ak_history_line (const AkHistory *history, gint64 index)
{
  return history->lines[index & (AK_HISTORY_LINES - 1)];
}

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

typedef struct
{
  const AkHistory *history;
  const AkRendering *rendering;
  gint64 first; /* index of its first line */
  gint count;
  gboolean starts_frame; /* @rendering may have changed since the last stripe */
  AkPackedLine packed[AK_STRIPE_LINES];
} AkStripe;
