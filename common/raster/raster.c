/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The raster tables. */

#include "common/raster/raster.h"

#include <string.h>

#define SYSTEM_525 \
  .width = 720, .height = 480, .samples = 858, .lines = 525, .active_start = 122
#define SYSTEM_625 \
  .width = 720, .height = 576, .samples = 864, .lines = 625, .active_start = 132

/* WSS is on line 23 of 625, which is also the picture's top row. */
/* clang-format off */
#define VBI_525I { { 10, 22 }, { 273, 285 } }
#define VBI_625I { { 6, 24 }, { 318, 335 } }
/* clang-format on */

#define RASTER_525I(video_1, video_2, top) \
  { \
    "525i", AK_SCAN_525I, SYSTEM_525, \
        .n_fields = 2, .fps_n = 30000, .fps_d = 1001, \
        .first_field = { 4, 265 }, \
        .video = { { video_1, 263 }, { video_2, 525 } }, \
        .picture_start = { top, (top) + 263 }, .vbi = VBI_525I \
  }

#define RASTER_525P(video_1, picture_1) \
  { \
    "525p", AK_SCAN_525P, SYSTEM_525, \
        .n_fields = 1, .fps_n = 60000, .fps_d = 1001, \
        .first_field = { 1, 525 }, .video = { { video_1, 525 } }, \
        .picture_start = { picture_1 }, .vbi = { \
          { 19, 44 } \
        } \
  }

static const AkRaster rasters_525[2][AK_N_V_BITS] = {
  { RASTER_525I (10, 273, 23), RASTER_525I (20, 283, 23) },
  { RASTER_525P (43, 45), RASTER_525P (46, 46) },
};

static const AkRaster rasters_525i_early[AK_N_V_BITS] = {
  RASTER_525I (10, 273, 22),
  RASTER_525I (20, 283, 22),
};

static const AkRaster rasters_625[2] = {
  { "625i", AK_SCAN_625I, SYSTEM_625, .n_fields = 2, .fps_n = 25, .fps_d = 1,
      .first_field = { 1, 312 }, .video = { { 23, 310 }, { 336, 623 } },
      .picture_start = { 23, 336 }, .vbi = VBI_625I },
  { "625p", AK_SCAN_625P, SYSTEM_625, .n_fields = 1, .fps_n = 50, .fps_d = 1,
      .first_field = { 1, 625 }, .video = { { 45, 620 } },
      .picture_start = { 45 }, .vbi = { { 12, 44 } } },
};

static const AkRaster rasters_non_interlaced[2] = {
  { "240p", AK_SCAN_525I, AK_SIZE_601, 720, 240, 858, 262, 1, 1125000, 18733,
      .active_start = 122, .first_field = { 1, 262 }, .video = { { 20, 262 } },
      .picture_start = { 23 }, .vbi = { { 10, 22 } } },
  { "288p", AK_SCAN_625I, AK_SIZE_601, 720, 288, 864, 312, 1, 15625, 312,
      .active_start = 132, .first_field = { 1, 312 }, .video = { { 23, 310 } },
      .picture_start = { 23 }, .vbi = { { 6, 24 } } },
};

/* The datasheet fixes only the size of a scaled picture, and that V is 0 on
 * its rows alone. The blanking given here is what the writer sends; the parser
 * accepts any. */
#define PROGRESSIVE(name, scan, size, w, h, samples, lines, ...) \
  { \
    name, scan, size, w, h, samples, lines, 1, __VA_ARGS__, \
        .first_field = { 1, lines }, .video = { { 23, 22 + (h) } }, \
        .picture_start = { \
          23 \
        } \
  }

#define VGA(scan, samples, lines, ...) \
  { \
    "VGA", scan, AK_SIZE_VGA, 640, 480, samples, lines, 2, __VA_ARGS__, \
        .first_field = { 1, (lines) / 2 }, \
        .video = { { 20, 259 }, { (lines) / 2 + 21, (lines) / 2 + 260 } }, \
        .picture_start = { \
          20, \
          (lines) / 2 + 21 \
        } \
  }

/* CIF from 525 lines keeps the 27 MHz clock, to fit 288 rows into a field. */
#define SCALED(scan, lines, square, rec601, cif, ...) \
  { \
    VGA (scan, square, lines, __VA_ARGS__), \
        PROGRESSIVE ("QVGA", scan, AK_SIZE_QVGA, 320, 240, (square) / 2, \
            lines, __VA_ARGS__), \
        PROGRESSIVE ( \
            "CIF", scan, AK_SIZE_CIF, 352, 288, cif, lines, __VA_ARGS__), \
        PROGRESSIVE ("QCIF", scan, AK_SIZE_QCIF, 176, 144, (rec601) / 2, \
            lines, __VA_ARGS__), \
        PROGRESSIVE ("rotated QVGA", scan, AK_SIZE_ROTATED_QVGA, 240, 180, \
            (square) / 2, lines, __VA_ARGS__), \
        PROGRESSIVE ("rotated CIF", scan, AK_SIZE_ROTATED_CIF, 288, 216, \
            (square) / 2, lines, __VA_ARGS__) \
  }

static const AkRaster rasters_scaled[2][AK_N_SIZES - AK_SIZE_VGA] = {
  SCALED (AK_SCAN_525I, 525, 780, 858, 858, 30000, 1001),
  SCALED (AK_SCAN_625I, 625, 786, 864, 432, 25, 1),
};

/* Decoders that sample the same lines at another rate, or crop them to 704. */
#define RESAMPLED_525I(name, w, samples, start, n, d, video_1, video_2) \
  { \
    name, AK_SCAN_525I, AK_SIZE_601, w, 480, samples, 525, 2, 30000, 1001, \
        start, { 4, 265 }, { { video_1, 263 }, { video_2, 525 } }, \
        { 23, 286 }, VBI_525I, n, d \
  }

#define BOTH_V_BITS(...) \
  RESAMPLED_525I (__VA_ARGS__, 20, 283), RESAMPLED_525I (__VA_ARGS__, 10, 273)

#define RESAMPLED_625I(name, w, samples, start, n, d) \
  { \
    name, AK_SCAN_625I, AK_SIZE_601, w, 576, samples, 625, 2, 25, 1, start, \
        { 1, 312 }, { { 23, 310 }, { 336, 623 } }, { 23, 336 }, VBI_625I, n, d \
  }

/* SMPTE 296M and BT.1120. Rates that differ by 1000/1001 or by the clock alone
 * have the same bytes, so the one with a clock of 74.25 MHz comes first. */
#define HD_720P(samples, n, d) \
  { \
    "720p", AK_SCAN_OTHER, AK_SIZE_601, 1280, 720, samples, 750, 1, n, d, 260, \
        { 1, 750 }, { { 26, 745 } }, { 26 }, .par_n = 1, .par_d = 1 \
  }

#define HD_1080P(samples, n, d) \
  { \
    "1080p", AK_SCAN_OTHER, AK_SIZE_601, 1920, 1080, samples, 1125, 1, n, d, \
        192, { 1, 1125 }, { { 42, 1121 } }, { 42 }, .par_n = 1, .par_d = 1 \
  }

#define HD_1080I(samples, n, d) \
  { \
    "1080i", AK_SCAN_OTHER, AK_SIZE_601, 1920, 1080, samples, 1125, 2, n, d, \
        192, { 1, 563 }, { { 21, 560 }, { 584, 1123 } }, { 21, 584 }, \
        .par_n = 1, .par_d = 1 \
  }

static const AkRaster rasters_other[] = {
  BOTH_V_BITS ("525i-square", 640, 780, 118, 1, 1),
  BOTH_V_BITS ("525i-704", 704, 858, 130, 10, 11),
  BOTH_V_BITS ("525i-960h", 960, 1144, 163, 15, 22),
  RESAMPLED_625I ("625i-square", 768, 944, 154, 1, 1),
  RESAMPLED_625I ("625i-704", 704, 864, 140, 12, 11),
  RESAMPLED_625I ("625i-960h", 960, 1152, 176, 9, 11),
  HD_720P (1650, 60, 1),
  HD_720P (1650, 60000, 1001),
  HD_720P (1980, 50, 1),
  HD_720P (3300, 30, 1),
  HD_720P (3300, 30000, 1001),
  HD_720P (3960, 25, 1),
  HD_720P (4125, 24, 1),
  HD_720P (4125, 24000, 1001),
  HD_1080P (2200, 30, 1),
  HD_1080P (2200, 30000, 1001),
  HD_1080P (2200, 60, 1),
  HD_1080P (2200, 60000, 1001),
  HD_1080P (2640, 25, 1),
  HD_1080P (2640, 50, 1),
  HD_1080P (2750, 24, 1),
  HD_1080P (2750, 24000, 1001),
  HD_1080I (2200, 30, 1),
  HD_1080I (2200, 30000, 1001),
  HD_1080I (2640, 25, 1),
};

const AkRaster *
ak_raster_get (AkScan scan, AkVBits v_bits)
{
  gboolean progressive = scan == AK_SCAN_525P || scan == AK_SCAN_625P;

  if (scan == AK_SCAN_525I || scan == AK_SCAN_525P)
    return &rasters_525[progressive][v_bits];
  return &rasters_625[progressive];
}

const AkRaster *
ak_raster_get_early (AkVBits v_bits)
{
  return &rasters_525i_early[v_bits];
}

const AkRaster *
ak_raster_get_scaled (AkScan scan, AkSize size)
{
  if (size == AK_SIZE_601)
    return ak_raster_get (scan, AK_V_BITS_LONG);
  return &rasters_scaled[scan == AK_SCAN_625I][size - AK_SIZE_VGA];
}

const AkRaster *
ak_raster_get_non_interlaced (AkScan scan)
{
  return &rasters_non_interlaced[scan == AK_SCAN_625I];
}

const AkRaster *
ak_raster_nth (guint index)
{
  static const AkRaster *const unscaled[] = {
    &rasters_525[0][AK_V_BITS_LONG],
    &rasters_525[0][AK_V_BITS_SHORT],
    &rasters_625[0],
    &rasters_525[1][AK_V_BITS_LONG],
    &rasters_525[1][AK_V_BITS_SHORT],
    &rasters_625[1],
    &rasters_non_interlaced[0],
    &rasters_non_interlaced[1],
  };

  if (index < G_N_ELEMENTS (unscaled))
    return unscaled[index];
  index -= G_N_ELEMENTS (unscaled);
  if (index / 2 < G_N_ELEMENTS (rasters_scaled[0]))
    return &rasters_scaled[index % 2][index / 2];
  index -= 2 * G_N_ELEMENTS (rasters_scaled[0]);
  return index < G_N_ELEMENTS (rasters_other) ? &rasters_other[index] : NULL;
}

const AkRaster *
ak_raster_with_v_bits (const AkRaster *raster, AkVBits v_bits)
{
  const AkRaster *other;

  if (raster->scan != AK_SCAN_525I && raster->scan != AK_SCAN_525P)
    return raster;
  for (guint i = 0; (other = ak_raster_nth (i)); i++) {
    if (g_str_equal (other->name, raster->name) &&
        other->scan == raster->scan &&
        other->video[0].first ==
            ak_raster_get (raster->scan, v_bits)->video[0].first)
      return other;
  }
  return raster;
}

gboolean
ak_raster_is_native (const AkRaster *raster)
{
  return raster->size != AK_SIZE_601 ||
      (raster->width == AK_WIDTH && raster->scan != AK_SCAN_OTHER);
}

gboolean
ak_raster_is_native_width (guint width)
{
  for (AkSize size = 0; size < AK_N_SIZES; size++) {
    if (ak_raster_get_scaled (AK_SCAN_525I, size)->width == width)
      return TRUE;
  }
  return FALSE;
}

gboolean
ak_raster_has_certain_rate (const AkRaster *raster)
{
  return raster->size == AK_SIZE_601 &&
      (raster->scan == AK_SCAN_525I || raster->scan == AK_SCAN_625I ||
          ak_raster_is_native (raster));
}

gboolean
ak_raster_equal (const AkRaster *a, const AkRaster *b)
{
  /* The members after the name are all of the size of an int. */
  gsize size = G_STRUCT_OFFSET (AkRaster, measured) + sizeof a->measured -
      G_STRUCT_OFFSET (AkRaster, scan);

  return memcmp (&a->scan, &b->scan, size) == 0;
}

gboolean
ak_raster_is_non_interlaced (const AkRaster *raster)
{
  return raster->size == AK_SIZE_601 && raster->n_fields == 1 &&
      (raster->scan == AK_SCAN_525I || raster->scan == AK_SCAN_625I);
}

static gboolean
either_has (const AkLineRange ranges[2], guint line)
{
  return ak_line_range_has (ranges[0], line) ||
      ak_line_range_has (ranges[1], line);
}

gboolean
ak_raster_f_bit (const AkRaster *raster, guint line)
{
  return !ak_line_range_has (raster->first_field, line);
}

gboolean
ak_raster_v_bit (const AkRaster *raster, guint line)
{
  return !either_has (raster->video, line);
}

gboolean
ak_raster_is_vbi (const AkRaster *raster, guint line)
{
  return either_has (raster->vbi, line);
}

gint
ak_raster_row_of_line (const AkRaster *raster, guint line)
{
  guint field = raster->n_fields == 2 && line >= raster->picture_start[1];
  guint start = raster->picture_start[field];
  guint row =
      (line - start) * raster->n_fields + (field ^ raster->bottom_first);

  return line >= start && row < raster->height ? (gint) row : -1;
}

guint
ak_raster_line_of_row (const AkRaster *raster, guint row)
{
  guint field = (row % raster->n_fields) ^ raster->bottom_first;

  return raster->picture_start[field] + row / raster->n_fields;
}

/* The studio's 486-row frame starts on line 283, above line 21. */
static gboolean
region_has_486_rows (const AkRaster *raster, AkRegion region)
{
  return region == AK_REGION_ACTIVE && raster->scan == AK_SCAN_525I &&
      raster->size == AK_SIZE_601 && raster->n_fields == 2;
}

gboolean
ak_region_is_bottom_first (const AkRaster *raster, AkRegion region)
{
  return raster->bottom_first || region_has_486_rows (raster, region);
}

gboolean
ak_region_is_every_line (const AkRaster *raster, AkRegion region)
{
  return region == AK_REGION_FULL && raster->size == AK_SIZE_601 &&
      !raster->measured;
}

guint
ak_region_height (const AkRaster *raster, AkRegion region)
{
  if (ak_region_is_every_line (raster, region))
    return raster->lines;
  return region_has_486_rows (raster, region) ? 486 : raster->height;
}

guint
ak_region_line_of_row (const AkRaster *raster, AkRegion region, guint row)
{
  guint field = row % raster->n_fields;

  if (ak_region_is_every_line (raster, region))
    return 1 + row / raster->n_fields + field * (raster->lines + 1) / 2;
  if (region_has_486_rows (raster, region))
    return (field ? 21 : 283) + row / 2;
  return ak_raster_line_of_row (raster, row);
}

void
ak_raster_pixel_aspect (
    const AkRaster *raster, gboolean anamorphic, gint *par_n, gint *par_d)
{
  static const gint aspects[3][2][2] = {
    { { 10, 11 }, { 40, 33 } },
    { { 12, 11 }, { 16, 11 } },
    { { 1, 1 }, { 4, 3 } },
  };
  guint shape = 2;

  if (raster->par_n) {
    *par_n = raster->par_n * (anamorphic ? 4 : 1);
    *par_d = raster->par_d * (anamorphic ? 3 : 1);
    return;
  }
  if (raster->size == AK_SIZE_601)
    shape = raster->scan == AK_SCAN_625I || raster->scan == AK_SCAN_625P;
  else if (raster->size == AK_SIZE_CIF || raster->size == AK_SIZE_QCIF)
    shape = 1;
  *par_n = aspects[shape][anamorphic != FALSE][0];
  *par_d = aspects[shape][anamorphic != FALSE][1];
  if (ak_raster_is_non_interlaced (raster))
    *par_n /= 2;
}
