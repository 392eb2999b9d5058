/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The rasters: which line of a frame carries what. Lines count from 1. */

#pragma once

#include <glib.h>

/* The active samples in a line, and the most lines, of the BT.601 rasters. */
#define AK_WIDTH 720
#define AK_MAX_LINES 625

/* The limits of any raster: its picture, and its size with blanking. */
#define AK_MAX_WIDTH 1920
#define AK_MAX_HEIGHT 1080
#define AK_MAX_SAMPLES 4224
#define AK_MAX_RASTER_LINES 1250

#define AK_BLACK 0x10
#define AK_NO_CHROMA 0x80

typedef enum
{
  AK_SCAN_525I,
  AK_SCAN_625I,
  AK_SCAN_525P,
  AK_SCAN_625P,
  AK_N_SCANS
} AkScan;

/* Where V falls in a 525-line raster; the values are those of TRSVSEL. */
typedef enum
{
  AK_V_BITS_SHORT, /* BT.656-3, SMPTE 293M */
  AK_V_BITS_LONG, /* BT.656-4, EIA-770.2-C */
  AK_N_V_BITS
} AkVBits;

/* The sizes of the AK8856's scaler. */
typedef enum
{
  AK_SIZE_601,
  AK_SIZE_VGA,
  AK_SIZE_QVGA,
  AK_SIZE_CIF,
  AK_SIZE_QCIF,
  AK_SIZE_ROTATED_QVGA,
  AK_SIZE_ROTATED_CIF,
  AK_N_SIZES
} AkSize;

/* Both ends are included; {0, 0} holds no line. */
typedef struct
{
  guint first, last;
} AkLineRange;

typedef struct
{
  const gchar *name;
  AkScan scan;
  AkSize size;
  guint width, height; /* of the picture */
  guint samples, lines; /* of the whole raster */
  guint n_fields;
  gint fps_n, fps_d;
  guint active_start; /* samples from the edge of line sync to sample 0 */
  AkLineRange first_field; /* F = 0 */
  /* The rest are per field. The first field holds the picture's top row. */
  AkLineRange video[2]; /* V = 0 */
  guint picture_start[2];
  AkLineRange vbi[2]; /* lines that may carry data */
} AkRaster;

static inline gboolean
ak_line_range_has (AkLineRange range, guint line)
{
  return line >= range.first && line <= range.last;
}

static inline guint
ak_line_range_length (AkLineRange range)
{
  return range.first ? range.last - range.first + 1 : 0;
}

const AkRaster *ak_raster_get (AkScan scan, AkVBits v_bits);

/* 525i with the picture on lines 22-261 and 285-524, as the AK8856 sends it. */
const AkRaster *ak_raster_get_early (AkVBits v_bits);

/* The AK8856's output at @size, for an interlaced @scan at its input. */
const AkRaster *ak_raster_get_scaled (AkScan scan, AkSize size);

/* 240p or 288p: every frame is the first field of the interlaced @scan. */
const AkRaster *ak_raster_get_non_interlaced (AkScan scan);

/* Every raster in turn, the likelier of two first; NULL past the last. */
const AkRaster *ak_raster_nth (guint index);

gboolean ak_raster_is_non_interlaced (const AkRaster *raster);
gboolean ak_raster_f_bit (const AkRaster *raster, guint line);
gboolean ak_raster_v_bit (const AkRaster *raster, guint line);
gboolean ak_raster_is_vbi (const AkRaster *raster, guint line);

/* The picture row that @line carries, or -1. */
gint ak_raster_row_of_line (const AkRaster *raster, guint line);
guint ak_raster_line_of_row (const AkRaster *raster, guint row);

typedef enum
{
  AK_REGION_PICTURE,
  AK_REGION_ACTIVE, /* 486 rows for 525i, otherwise the picture */
  AK_REGION_FULL,
} AkRegion;

guint ak_region_height (const AkRaster *raster, AkRegion region);
guint ak_region_line_of_row (
    const AkRaster *raster, AkRegion region, guint row);
gboolean ak_region_is_bottom_first (const AkRaster *raster, AkRegion region);

void ak_raster_pixel_aspect (
    const AkRaster *raster, gboolean anamorphic, gint *par_n, gint *par_d);
