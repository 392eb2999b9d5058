/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The extremes of a line. */

#include "common/cvbs/extremes.h"

#include <math.h>

#define N_POINTS 128

/* The picture's place, as shares of a line. */
#define PICTURE_START 0.165
#define PICTURE_END 0.975

/* The most that a flat area changes over three points, as a share of it. */
#define FLATNESS 0.04f

AkExtremes
ak_extremes_measure (const AkPulseFinder *finder, const AkSpan *span)
{
  gfloat points[N_POINTS], blanking = span->blanking, noise = span->noise;
  gfloat peak = blanking, floor = blanking;

  ak_pulse_look (finder, span->start + PICTURE_START * span->length,
      (PICTURE_END - PICTURE_START) * span->length / (N_POINTS - 1), points,
      N_POINTS);
  for (gsize i = 1; i < N_POINTS - 1; i++) {
    gfloat before = points[i - 1], after = points[i + 1];
    gfloat level = (before + points[i] + after) * (1 / 3.0f);
    gfloat slack = FLATNESS * (level - blanking) + 2 * noise;

    if (level > peak &&
        fabsf (before - points[i]) + fabsf (after - points[i]) < slack)
      peak = level;
    floor = MIN (floor, MAX (points[i], after));
  }
  /* The highest of so many points has noise on top. */
  return (AkExtremes){ peak - blanking - 1.5 * noise, floor - blanking };
}
