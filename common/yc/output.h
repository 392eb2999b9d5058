/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The output's cadence. When the input's line count jumps, lines are made up or
 * left out until the two agree again: whichever keeps the output nearer to the
 * input's time. So every frame is whole, and none is gained or lost. */

#pragma once

#include "common/line/line.h"
#include "common/line/sink.h"
#include "common/decoder/settings.h"

/* Starts as zeros but for the first two members. */
typedef struct
{
  AkCvbsSink sink;
  gpointer user_data;
  AkFormat format;
  AkRaster raster;
  guint next; /* line number */
  gint lead; /* lines made up, less lines left out */
  guint32 seed;
} AkOutput;

/* @uyvy is read only if the kind of @line has pixels. */
void ak_output_send (AkOutput *output, const AkLine *line, AkNoSignal no_signal,
    const guint8 *uyvy);
