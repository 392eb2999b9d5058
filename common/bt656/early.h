/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recognises the AK8856's 525-line picture, which starts a line early in each
 * field although its timing codes are the standard's. */

#pragma once

#include "common/bt656/placement.h"

/* Gives @placement the early raster if it is of 525i and has such a picture.
 * @picture_start is the hint of that name. Without one, the frame's blank lines
 * decide, and @early keeps the answer for frames that do not show it. */
void ak_early_picture_apply (gboolean *early, guint picture_start,
    AkPlacement *placement, const AkWindow *window);
