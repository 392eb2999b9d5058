/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A line on its way through the stages. */

#pragma once

#include "common/line/format.h"
#include "common/line/kernels.h"
#include "common/decoder/norm.h"

typedef enum
{
  AK_LINE_NONE, /* before the first line or after the last */
  AK_LINE_BLANK,
  AK_LINE_NO_SIGNAL,
  AK_LINE_DATA,
  AK_LINE_PICTURE,
} AkLineKind;

typedef struct
{
  /* From the front end. */
  AkSamples luma; /* composite, until it is separated */
  AkSamples subcarrier; /* S-Video's C */
  AkLineKind kind;
  AkFormat format;
  guint number;
  gdouble position; /* in the input */
  guint data_width; /* of the active samples, those that are data */
  AkNorm norm;
  gboolean has_color, has_setup;
  gdouble phase; /* of the subcarrier at the burst, in cycles */
  gdouble cycles; /* until the next burst */
  gint alternation;
  gdouble chroma_gain;

  AkTone carrier;
  AkBand band;
  AkPhasors chroma; /* Cb and Cr, in codes */
} AkLine;

/* A line is worked on with this many neighbours on either side. */
#define AK_NEIGHBOURS 2

/* Where @window points at a line's entry among its neighbours', the one @offset
 * lines away. At the edge of the picture it is the one opposite, which has the
 * same alternation, and failing that the line itself. */
static inline const AkLine *
ak_line_neighbour (AkLine *const *window, gint offset)
{
  for (gint side = 1; side >= -1; side -= 2) {
    const AkLine *other = window[side * offset];

    if (other->has_color && other->data_width == 0 &&
        other->norm == window[0]->norm)
      return other;
  }
  return window[0];
}

/* The share of blanking to white that lies above black. */
static inline gdouble
ak_line_picture_share (const AkLine *line)
{
  return line->has_setup && line->kind == AK_LINE_PICTURE ? 0.925 : 1;
}
