/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reorders the G B R of the 24-bit bus into the usual RGB formats. */

#pragma once

#include "common/bt656/form.h"

/* Each may read up to 4 bytes before and after its @width pixels, of which
 * there are 4 to AK_MAX_WIDTH. */
void ak_rgb_to_rgb (
    guint8 *dest, const guint8 *source, AkPacking packing, guint width);
void ak_rgb_to_rgbx (
    guint8 *dest, const guint8 *source, AkPacking packing, guint width);
void ak_rgb_to_bgrx (
    guint8 *dest, const guint8 *source, AkPacking packing, guint width);
