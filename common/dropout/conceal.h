/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fills a line's dropouts from the lines around it.
 *
 * Luma is the mean of the lines above and below, or the line above alone where
 * the one below is too different to trust. The subcarrier has another phase on
 * each line, so it cannot be copied. In NTSC and PAL it is demodulated from
 * those lines and modulated again on this line's carrier. SECAM's comes from
 * two lines above, which carries the same component, and is turned in phase to
 * meet this line's at both ends. The result is a signal as it might have been
 * sent, which the later stages decode like any other. */

#pragma once

#include "common/dropout/profile.h"
#include "common/line/filter.h"
#include "common/line/line.h"
#include "common/line/settings.h"

/* The subcarrier of a line; the members are those of AkLine. */
typedef struct
{
  gboolean has_color;
  gdouble phase, cycles;
  gint alternation;
} AkLineCarrier;

/* What concealment needs of a picture line. */
typedef struct
{
  AkSamples luma;
  union
  {
    AkSamples subcarrier; /* S-Video */
    AkPhasors chroma; /* component video */
  };
  AkLineCarrier carrier;
} AkKeptLine;

void ak_kept_line_load (
    AkKeptLine *kept, const AkLine *line, AkConnection connection);
void ak_kept_line_store (
    const AkKeptLine *kept, AkLine *line, AkConnection connection);

#define AK_LINES_ABOVE 3

typedef struct
{
  AkConnection connection;
  AkColorSystem system;
  guint samples; /* in a line of the raster */
  const AkKeptLine *above[AK_LINES_ABOVE]; /* nearest first; NULL if unknown */
  const AkKeptLine *below; /* likewise; it may have dropouts of its own */
  const AkDropoutList *spoilt_below; /* those of them that are known */
} AkSurroundings;

/* Rewrites the parts of @line that are in @dropouts, which is not empty.
 * Without a line above or below it does nothing. */
void ak_dropout_conceal (AkKeptLine *line, const AkDropoutList *dropouts,
    const AkSurroundings *around);
