/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The scanning of an analog signal. */

#include "common/line/format.h"

static const AkRaster *
standard_raster (AkScan scan)
{
  return ak_raster_get (scan, AK_V_BITS_LONG);
}

AkFormat
ak_format_of_scan (AkScan scan)
{
  return (AkFormat){ scan, standard_raster (scan)->lines };
}

gboolean
ak_format_is_single_field (AkFormat format)
{
  return format.lines != standard_raster (format.scan)->lines;
}

AkRaster
ak_format_raster (AkFormat format)
{
  AkRaster raster = *standard_raster (format.scan);

  if (!ak_format_is_single_field (format))
    return raster;
  raster.fps_n *= raster.lines;
  raster.fps_d *= format.lines;
  raster.lines = format.lines;
  raster.height /= 2;
  raster.n_fields = 1;
  raster.first_field = (AkLineRange){ 1, format.lines };
  raster.video[0].last = MIN (raster.video[0].last, format.lines);
  raster.video[1] = raster.vbi[1] = (AkLineRange){ 0, 0 };
  return raster;
}

gdouble
ak_format_line_rate (AkFormat format)
{
  const AkRaster *raster = standard_raster (format.scan);

  return (gdouble) raster->lines * raster->fps_n / raster->fps_d;
}
