/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pictures to encode. */

#pragma once

#include "common/raster/raster.h"

#define IMAGE_ROWS 576
#define N_BARS 8
#define BAR_WIDTH 90

enum
{
  IMAGE_Y,
  IMAGE_CB,
  IMAGE_CR
};

/* 4:4:4, in codes. A raster with fewer rows takes the top. Free it with
 * g_free(). */
typedef struct
{
  guint8 planes[3][IMAGE_ROWS][AK_WIDTH];
} Image;

/* The 100/0/75/0 bars of ITU-R BT.801: Y, Cb and Cr. */
extern const guint8 bar_codes[N_BARS][3];

Image *image_new_flat (guint8 y, guint8 cb, guint8 cr);
Image *image_new_bars (void);

/* Bars that move on by one every 60 rows, for horizontal edges too. */
Image *image_new_tiles (void);

/* Grey rings that reach 5.5 MHz at the sides. */
Image *image_new_zone_plate (void);
gdouble zone_plate_code (gint row, gint x, gdouble phase);

/* Photographs from python3-skimage, and the pictures above. */
#define N_NAMED_IMAGES 8
extern const gchar *const image_names[N_NAMED_IMAGES];

/* A photograph is scaled to the width, and mirrored at the bottom as need be.
 * The benchmark also names china.jpg and flower.jpg, from python3-sklearn. */
Image *image_new_named (const gchar *name);
