/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the back end works out for one line. Lines are shared between threads
 * and never changed, so each thread keeps its results in rows of its own. */

#pragma once

#include "common/line/line.h"

/* A line's chroma band, and the subcarrier that it was demodulated with. */
typedef struct
{
  AkBand band;
  AkTone carrier;
} AkDemodulated;

typedef struct
{
  AkDemodulated storage; /* unless the history holds the line demodulated */
  AkPhasors separated; /* the chroma in it, as U + jV */
  AkSamples luma; /* without the chroma */
  AkPhasors chroma; /* Cb and Cr, in codes */
  const AkDemodulated *demodulated;
  const AkBand *upcoming; /* what the next row's comb will need, or NULL */
  const AkLine *line;
} AkRow;

/* Whether @line may be combed with other lines of @norm. */
static inline gboolean
ak_line_can_be_combed (const AkLine *line, AkNorm norm)
{
  return line->has_color && line->data_width == 0 && line->norm == norm;
}

/* The line combs look this many lines up and down. */
#define AK_NEIGHBOURS 2

/* A window is a pointer into an array of consecutive rows: window[0] is the row
 * being worked on, window[-1] the one above it, and so on.
 *
 * This returns the row @offset lines away. Where that has no colour, as at the
 * edge of the picture, it returns the opposite one, which has the same
 * alternation, and failing that window[0]. */
static inline const AkRow *
ak_row_neighbour (AkRow *const *window, gint offset)
{
  for (gint side = 1; side >= -1; side -= 2) {
    const AkRow *other = window[side * offset];

    if (ak_line_can_be_combed (other->line, window[0]->line->norm))
      return other;
  }
  return window[0];
}
