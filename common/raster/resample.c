/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Resampling of VBI lines. The active lines of all samplings are taken to have
 * their middle at the same time. */

#include "common/raster/resample.h"

#include <string.h>

/* The samples of BT.601 that a 4:3 picture spans. */
#define APERTURE 704

/* The length of one of @raster's samples, in samples of BT.601. The length of
 * the whole line tells it, unless the capture left out some blanking. */
static gdouble
sample_length (const AkRaster *raster)
{
  gdouble length =
      (gdouble) ak_raster_get (raster->scan, AK_V_BITS_LONG)->samples /
      raster->samples;
  gdouble span = length * raster->width;

  if (span > APERTURE - 8 && span < AK_WIDTH + 8)
    return length;
  if (raster->width >= APERTURE && raster->width <= AK_WIDTH)
    return 1;
  return (gdouble) APERTURE / raster->width;
}

/* Catmull-Rom interpolation, which keeps teletext's 3.5 MHz nearly whole. */
static void
resample (const guint8 *from, gint from_width, guint8 *to, gint to_width,
    gdouble step)
{
  gdouble start = (from_width - 1 - (to_width - 1) * step) / 2;

  /* Most VBI lines are blank. */
  if (memcmp (from, from + 1, from_width - 1) == 0) {
    memset (to, from[0], to_width);
    return;
  }
  for (gint x = 0; x < to_width; x++) {
    gdouble position = CLAMP (start + x * step, 0, from_width - 1);
    gint i = (gint) position;
    gint a = from[MAX (i - 1, 0)], b = from[i];
    gint c = from[MIN (i + 1, from_width - 1)];
    gint d = from[MIN (i + 2, from_width - 1)];
    gdouble t = position - i;
    gdouble curve = 2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a);
    gint value = (gint) (b + 0.5 * t * (c - a + t * curve) + 0.5);

    to[x] = CLAMP (value, 0, 255);
  }
}

void
ak_raster_line_to_601 (
    const AkRaster *raster, const guint8 *luma, guint8 line[AK_WIDTH])
{
  resample (luma, raster->width, line, AK_WIDTH, 1 / sample_length (raster));
}

void
ak_raster_line_from_601 (
    const AkRaster *raster, const guint8 line[AK_WIDTH], guint8 *luma)
{
  resample (line, AK_WIDTH, luma, raster->width, sample_length (raster));
}

guint
ak_raster_sample_from_601 (const AkRaster *raster, guint x)
{
  gdouble sample =
      raster->width / 2.0 + (x - AK_WIDTH / 2.0) / sample_length (raster);

  return (guint) CLAMP (sample + 0.5, 0, raster->width);
}
