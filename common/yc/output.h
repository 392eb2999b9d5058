/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The output's cadence. When the input's line count jumps, lines are made up or
 * left out until the two agree again: whichever keeps the output nearer to the
 * input's time. So every frame is whole, and none is gained or lost. */

#pragma once

#include "common/line/line.h"
#include "common/line/sink.h"
#include "common/decoder/settings.h"

/* The caller sets the first four members, and the rest start as zeros. */
typedef struct
{
  AkCvbsSink sink;
  gpointer user_data;
  AkPixels pixels; /* AK_PIXELS_UYVY or AK_PIXELS_UYVY10 */
  AkNoSignal no_signal;

  AkFormat format;
  AkRaster raster;
  guint next; /* line number */
  gint lead; /* lines made up, less lines left out */
  guint32 seed;
} AkOutput;

/* Sends @line, after any lines that have to be made up. @uyvy is read only for
 * a data or picture line. */
void ak_output_send (AkOutput *output, const AkLine *line, gconstpointer uyvy);
