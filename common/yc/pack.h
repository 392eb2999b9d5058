/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The last stage: applies the picture controls and rounds to 8 or 10 bits. The
 * controls work on the unrounded values, so they leave no gaps in the codes. */

#pragma once

#include "common/yc/stripe.h"

/* Packs the separated @luma and @chroma of @line. @chroma is NULL for grey. The
 * data at the start of a line follows vbi-mode instead of the controls. */
void ak_pack_line (const AkRendering *rendering, const AkLine *line,
    const AkSamples *luma, const AkPhasors *chroma, AkPackedLine *out);

/* Converts @count bytes to 10-bit words. */
void ak_pack_widen (const guint8 *bytes, guint16 *words, gsize count);
