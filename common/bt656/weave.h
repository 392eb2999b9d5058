/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks from the picture that two fields are woven in the right order.
 *
 * If every frame of a stream has a line more or less than its standard says,
 * the timing codes do not show where. Below the picture it does no harm. Within
 * the picture it moves the rest of one field against the other. */

#pragma once

#include "common/bt656/frame.h"

/* The most lines by which one field is seen to have moved. */
#define AK_WEAVE_MAX_SHIFT 2

/* Whether some part of the interlaced @frame, which has all its rows, would be
 * clearly smoother with one field moved up or down. */
gboolean ak_weave_is_out_of_order (const AkFrame *frame);
