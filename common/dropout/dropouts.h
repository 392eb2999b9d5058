/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The dropout stage: finds dropouts, counts them and conceals them.
 *
 * It takes each line while that is still as the front end read it. A source
 * that knows of dropouts itself adds them to the line's list beforehand. Only
 * picture is examined or changed, never lines that may carry data. */

#pragma once

#include "common/dropout/conceal.h"
#include "common/dropout/detect.h"

/* All zeros is the state before any line. */
typedef struct
{
  AkDropoutDetector detector;
  /* The last picture lines, concealed whether or not the output's are. */
  AkKeptLine kept[AK_LINES_ABOVE + 1];
  AkKeptLine below;
  guint64 n_kept; /* lines kept since the top of the field */
  gboolean ran_off_line; /* the line before ended in a dropout */
  guint64 count; /* one that runs on through sync counts once */
} AkDropouts;

/* Call it for every line in order, with @next the line after it. It empties
 * @line's list, and changes its signal only if @conceal is set. */
void ak_dropouts_process (AkDropouts *dropouts, AkConnection connection,
    AkLine *line, const AkLine *next, gboolean conceal);
