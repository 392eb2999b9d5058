/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The simulated decoder's output stage: from a decoded frame to its bytes. */

#pragma once

#include "common/sim/model.h"

/* A repeated line and all of a frame of RGB fit. */
#define AK_SIM_MAX_FRAME_SIZE ((AK_MAX_LINES + 1) * 864 * 3)

/* Writes frame @number to @out, and returns its size. A @slip of 1 or -1 says
 * that the signal has run slow or fast, which the chip has to make up for. */
gsize ak_sim_output_write (const AkSimModel *model, const AkSimFrame *frame,
    guint number, gint slip, guint8 *out);
