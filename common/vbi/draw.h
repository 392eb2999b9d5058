/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws data words as the waveforms that a video line carries. */

#pragma once

#include "common/vbi/service.h"

/* If @line of @scan carries a service that @words has, draws it over the start
 * of @luma and returns how many samples that took: the whole line, except for
 * WSS on 625i, which leaves the second half to the picture. Otherwise returns 0
 * and writes nothing. */
guint ak_vbi_draw_line (
    AkScan scan, guint line, const AkVbiWords *words, guint8 luma[AK_WIDTH]);
