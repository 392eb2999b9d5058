/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns the lines of a stripe into pixels: demodulation, Y/C separation, chroma
 * decoding, filters and picture controls. Each thread has its own renderer. */

#pragma once

#include "common/yc/stripe.h"

typedef struct AkRenderer AkRenderer;

AkRenderer *ak_renderer_new (void);
void ak_renderer_free (AkRenderer *renderer);

/* Fills in stripe->packed for the data and picture lines. */
void ak_renderer_run (AkRenderer *renderer, AkStripe *stripe);

/* How many lines above and below a stripe it reads. */
gint ak_renderer_reach (const AkRendering *rendering, guint frame_lines);
