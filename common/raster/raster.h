/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of rasters: which line of a frame carries what, and what the timing
 * codes cannot say, such as the frame rate and the pixel aspect.
 *
 * Lines count from 1 in the order in which they are sent. Rows count from 0,
 * from the top of the picture, with the fields woven. */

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
  AK_N_SCANS,
  AK_SCAN_OTHER = AK_N_SCANS, /* high definition, or a measured raster */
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
  AK_SIZE_601, /* not scaled, whatever the width */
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
  /* The next three are per field, in the order of time. */
  AkLineRange video[2]; /* V = 0 */
  guint picture_start[2];
  AkLineRange vbi[2]; /* lines that may carry data */
  gint par_n,
      par_d; /* the pixel aspect, if it is not that of @scan and @size */
  gboolean bottom_first; /* the second field holds the top row */
  gboolean measured; /* no standard is known to have these lines */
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

/* @raster of the table with V falling as @v_bits says, if it has that choice.
 */
const AkRaster *ak_raster_with_v_bits (const AkRaster *raster, AkVBits v_bits);

/* Whether @raster is one that BT.601 or the AK8856's scaler defines. */
gboolean ak_raster_is_native (const AkRaster *raster);

/* Whether such a raster is @width samples wide. */
gboolean ak_raster_is_native_width (guint width);

/* Whether @raster is of a broadcast system, which fixes its frame rate. A
 * progressive one of another width than 720 is more likely a sensor's. */
gboolean ak_raster_has_certain_rate (const AkRaster *raster);

gboolean ak_raster_equal (const AkRaster *a, const AkRaster *b);

/* Whether @raster is 240p or 288p. */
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
  AK_REGION_FULL, /* every line of a known, unscaled raster, or the picture */
} AkRegion;

/* Whether ak_region_height() counts the blanking lines too. */
gboolean ak_region_is_every_line (const AkRaster *raster, AkRegion region);
guint ak_region_height (const AkRaster *raster, AkRegion region);
guint ak_region_line_of_row (
    const AkRaster *raster, AkRegion region, guint row);
gboolean ak_region_is_bottom_first (const AkRaster *raster, AkRegion region);

/* With @anamorphic, of a 16:9 picture in a raster that is meant for 4:3. */
void ak_raster_pixel_aspect (
    const AkRaster *raster, gboolean anamorphic, gint *par_n, gint *par_d);
