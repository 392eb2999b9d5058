/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How the stages hold a line.
 *
 * A line is sampled at the raster's own rate, and x counts its samples from
 * the edge of line sync. Even and odd samples are kept apart, so that luma and
 * half-rate chroma line up element by element and no kernel has to shuffle.
 * Values are in 8-bit codes above blanking. */

#pragma once

#include "common/simd/simd.h"

/* Element i of a plane is at x = AK_PLANE_ORIGIN + 2 i, from the end of line
 * sync to the middle of the next. */
#define AK_PLANE_ORIGIN 64
#define AK_PLANE_SIZE 416

/* Kernels compute these elements, which hold the picture, and may read the
 * margins on either side. */
#define AK_PLANE_FIRST 16
#define AK_PLANE_END 400

/* Phases are those at this x, the middle of the burst. */
#define AK_BURST_CENTRE 90

/* Samples a second of the interlaced rasters. Filters scale with the raster, so
 * they are twice as wide for the progressive ones. */
#define AK_PIXEL_RATE 13.5e6

/* Codes from blanking to white, and across Cb or Cr. */
#define AK_WHITE_SPAN 219.0
#define AK_CHROMA_SPAN 224.0

/* B - Y and R - Y, as multiples of Pb and Pr. */
#define AK_BLUE_DIFFERENCE 1.772
#define AK_RED_DIFFERENCE 1.402

typedef gfloat AkPlane[AK_PLANE_SIZE] __attribute__ ((aligned (64)));

typedef struct
{
  AkPlane even, odd;
} AkSamples;

/* Chroma as a complex number: U + jV, or Cb + jCr. */
typedef struct
{
  AkPlane re, im;
} AkPhasors;

/* The plane whose element i is @shift samples to the right of even[i]. */
static inline const gfloat *
ak_samples_shifted (const AkSamples *samples, gint shift)
{
  return (shift & 1 ? samples->odd : samples->even) + (shift >> 1);
}
