/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bytes that are passed over before sync shows a file's layout: padding,
 * snow, or something that is no video. They are not held. Once the size of a
 * frame is known, frames without signal stand in for them, so that the later
 * ones keep their times. */

#pragma once

#include "common/tbc/window.h"

typedef struct
{
  gint64 start, end; /* the offsets that have not been given as frames */
  gboolean has_content; /* it is not all padding */
  gboolean resembles_chroma; /* the bytes that were probed last */
} AkTbcLeader;

/* Looks at the bytes in @window, in which no sync was found. */
void ak_tbc_leader_inspect (AkTbcLeader *leader, const AkTbcWindow *window);

/* Whether to pass over more bytes, because the field that @probe found is too
 * near the end of the probed ones to have been measured in full. */
gboolean ak_tbc_leader_goes_on (const AkTbcLeader *leader,
    const AkTbcWindow *window, const AkTbcProbe *probe);

/* Moves @window on, by too little to miss a field. */
void ak_tbc_leader_pass (AkTbcLeader *leader, AkTbcWindow *window);

/* Cuts what was passed over to whole frames, and moves @window to their end.
 * @probe is of the bytes in @window, or NULL if they have no sync. */
void ak_tbc_leader_close (AkTbcLeader *leader, AkTbcWindow *window,
    const AkTbcSystem *system, const AkTbcProbe *probe);
