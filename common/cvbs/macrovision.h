/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Detects Macrovision's two processes. */

#pragma once

#include "common/cvbs/sync.h"
#include "common/decoder/status.h"

/* Counts over one frame; starts as zeros. */
typedef struct
{
  guint pulsed_lines;
  guint stripe_height; /* so far */
  guint thin_stripes, thick_stripes;
} AkMacrovision;

void ak_macrovision_add_line (AkMacrovision *counts, const AkSpan *span,
    gboolean is_vbi, gboolean striped);

/* Reports the frame in @status, and starts the next. */
void ak_macrovision_end_frame (AkMacrovision *counts, AkStatus *status);
