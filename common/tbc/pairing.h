/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells which fields make a frame: a first field and the second field after it.
 *
 * The programs sometimes write two fields of a kind in a row, where the source
 * skipped, and the one without a partner is left out. Each pairing looks only
 * at the next few fields, so a seek finds the same frames. */

#pragma once

#include "common/tbc/source.h"
#include "common/tbc/window.h"

typedef enum
{
  AK_TBC_PAIR_NEEDS_MORE, /* bytes in the window */
  AK_TBC_PAIR_LONE_FIELD, /* the first of the two has no partner */
  AK_TBC_PAIR_FRAME,
} AkTbcPair;

/* Judges the two fields at the window's position. @seen is what their field
 * sync says, and @listed what the metadata does. */
AkTbcPair ak_tbc_pair (AkTbcSource *source, const AkTbcWindow *window,
    const AkTbcLayout *layout, const AkTbcParity seen[2],
    const AkTbcFieldInfo listed[2]);
