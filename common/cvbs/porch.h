/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Notices a back porch that is white. The Sinclair ZX80 and ZX81 send no
 * blanking level: the line is white from the end of sync, and black lies
 * between the tip and that porch. */

#pragma once

#include "common/cvbs/extremes.h"

/* Starts as zeros. */
typedef struct
{
  guint bright_lines; /* in a row, with picture above the porch */
  guint dark_lines; /* with picture well below it */
  gboolean is_black; /* for certain */
  gboolean is_white;
} AkPorch;

/* Takes the @extremes of a line with sync, as sync separation gave @span. */
void ak_porch_add_line (
    AkPorch *porch, const AkSpan *span, const AkExtremes *extremes);

/* If the porch is white, moves the blanking level of @span to where it would
 * be. Sync is nominally @sync_share of white. */
void ak_porch_correct (const AkPorch *porch, gdouble sync_share, AkSpan *span);
