/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The frame rate. */

#include "common/bt656/rate.h"

#define LINE_TOLERANCE 3

AkPeriod
ak_period_measure (const AkGeometry *geometry, const AkFields *fields)
{
  const AkLines *lines = fields->lines;
  guint step = geometry->raster->n_fields;
  AkPeriod period = { 0 };

  for (guint i = 0; i + step < ak_fields_count_closed (fields); i++) {
    const AkField *from = &fields->queue[i], *to = from + step;

    if (!from->bottom_firm || !to->bottom_firm ||
        ak_geometry_excess (geometry, to) ||
        ak_geometry_slot (geometry, from) != ak_geometry_slot (geometry, to) ||
        ak_lines_count_damaged (lines, from->last, to->last))
      continue;
    period.frames++;
    period.lines += to->last - from->last;
    period.bytes += ak_lines_get (lines, to->last)->position -
        ak_lines_get (lines, from->last)->position;
  }
  /* For CIF from 525 lines, the AK8856 sends two lines in the time of one. */
  if (geometry->raster->size == AK_SIZE_CIF &&
      lines->pitch == (gint) geometry->raster->samples)
    period.lines /= 2;
  return period;
}

static gboolean
period_is (const AkPeriod *period, gint lines)
{
  return period->frames &&
      ABS (period->lines / period->frames - lines) <= LINE_TOLERANCE;
}

guint
ak_period_divider (const AkPeriod *period, const AkRaster *raster)
{
  if (raster->scan == AK_SCAN_OTHER)
    return 1;
  if (period_is (period, 4 * raster->lines))
    return 4;
  return period_is (period, 2 * raster->lines) ? 2 : 1;
}

/* Caps cannot overrule bytes that tell the broadcast system, which may have
 * changed since the caps were set. They can only divide its rate. */
static gboolean
hint_applies (const AkHints *hints, const AkRaster *raster)
{
  gint64 full = (gint64) raster->fps_n * hints->fps_d;
  gint64 hinted = (gint64) hints->fps_n * raster->fps_d;

  return hints->fps_n > 0 && hints->fps_d > 0 &&
      (hints->rate_forced || !ak_raster_has_certain_rate (raster) ||
          (raster->n_fields == 2 &&
              (full == 2 * hinted || full == 4 * hinted)));
}

void
ak_rate_fill (AkStreamFormat *format, const AkPeriod *period, gint pitch,
    gint sample_size, const AkHints *hints)
{
  const AkRaster *raster = format->raster;
  guint divider = ak_period_divider (period, raster);
  gint64 nominal = (gint64) raster->lines * divider * pitch;
  gint64 measured = period->frames ? period->bytes / period->frames : nominal;
  gboolean regular = pitch == (gint) raster->samples * sample_size &&
      ABS (measured - nominal) < nominal / 100;

  format->frame_size = regular ? nominal : measured;
  format->fps_n = raster->fps_n;
  format->fps_d = raster->fps_d * divider;
  format->rate_assumed = raster->size == AK_SIZE_601 &&
      !ak_raster_has_certain_rate (raster) && !hint_applies (hints, raster);
  if (hint_applies (hints, raster)) {
    format->fps_n = hints->fps_n;
    format->fps_d = hints->fps_d;
  } else if (ak_raster_is_non_interlaced (raster) && period->frames &&
      ak_is_console_period (period->lines / period->frames)) {
    /* Consoles differ in their count of lines, but keep the line rate. */
    const AkRaster *system = ak_raster_get (raster->scan, AK_V_BITS_LONG);

    format->fps_n = system->fps_n * system->lines * period->frames;
    format->fps_d = system->fps_d * period->lines;
    format->frame_size = measured;
  }
}
