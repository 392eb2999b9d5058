/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the height of a frame says about its rows. */

#include "common/vbi/source.h"

#define SLACK_ROWS 6
/* Over the analog frame rate: the most that rounding explains, and the most
 * that a careless label does. */
#define SAME_RATE 1.0005
#define NEAR_RATE 1.1

/* Whether @height is that of one field, with or without its blanking. */
static gboolean
is_field_height (const AkRaster *raster, guint height)
{
  return height >= raster->height / 2 && height <= (raster->lines + 1) / 2;
}

AkScan
ak_vbi_scan_of_height (guint height)
{
  const AkRaster *raster = ak_raster_get (AK_SCAN_625I, AK_V_BITS_LONG);

  return height >= raster->height || is_field_height (raster, height)
      ? AK_SCAN_625I
      : AK_SCAN_525I;
}

guint
ak_vbi_rows_above_picture (const AkVbiSource *source)
{
  const AkRaster *raster = ak_raster_get (source->scan, AK_V_BITS_LONG);
  guint picture = is_field_height (raster, source->height) ? raster->height / 2
                                                           : raster->height;

  if (source->height <= AK_VBI_STRIP_HEIGHT)
    return source->height;
  return MAX (source->height, picture) - picture + SLACK_ROWS;
}

gdouble
ak_vbi_frame_duration (const AkVbiSource *source)
{
  const AkRaster *raster = ak_raster_get (source->scan, AK_V_BITS_LONG);
  gdouble analog = (gdouble) raster->fps_n / raster->fps_d;

  return !source->field && source->rate > SAME_RATE * analog
      ? analog / source->rate
      : 1;
}

gboolean
ak_vbi_rate_is_raised (const AkVbiSource *source)
{
  return ak_vbi_frame_duration (source) * NEAR_RATE < 1;
}

gboolean
ak_vbi_is_whole_raster (const AkVbiSource *source)
{
  guint lines = ak_raster_get (source->scan, AK_V_BITS_LONG)->lines;

  return source->height == lines || source->height == lines + 1;
}

gboolean
ak_vbi_rows_are_interleaved (const AkVbiSource *source)
{
  return source->interlaced || source->height > (AK_MAX_LINES + 1) / 2;
}
