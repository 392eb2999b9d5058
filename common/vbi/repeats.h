/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* In video with more frames than the analog signal had, each data line shows up
 * in several frames. This lets each caption pair and teletext packet through
 * once. Use it only on such video, and call ak_vbi_repeats_advance() first for
 * each frame. */

#pragma once

#include "common/vbi/record.h"

typedef struct
{
  gboolean has_pair;
  guint16 pair; /* the last that was let through... */
  gdouble time; /* ...and when */
  guint seen; /* the last frame that had a pair, new or not */
  /* The recent share of damaged pairs, in even and in odd frames. */
  gfloat damage[2];
} AkVbiFieldRepeats;

/* Starts as all zero. Times are in frames of the analog signal. */
typedef struct
{
  gdouble now;
  gboolean double_rate;
  guint frames;
  AkVbiFieldRepeats field[2];
  AkVbiRecords packets; /* of the frame before */
  gdouble packets_time; /* of the last frame whose packets were all new */
} AkVbiRepeats;

/* Starts a frame that lasts for @duration analog frames, which is less than 1.
 */
void ak_vbi_repeats_advance (AkVbiRepeats *repeats, gdouble duration);

/* Whether @pair, of @field 0 or 1, is to be delivered. @damaged says that its
 * parity was wrong or its bits lay between the levels. */
gboolean ak_vbi_is_new_pair (
    AkVbiRepeats *repeats, guint field, guint16 pair, gboolean damaged);

/* Removes the teletext packets that have just been delivered, and returns how
 * many. */
guint ak_vbi_drop_repeated_packets (
    AkVbiRepeats *repeats, AkVbiRecords *records);
