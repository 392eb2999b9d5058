/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A line's profile: what is left of it when the subcarrier's phase is ignored,
 * so that lines can be compared with each other in any norm.
 *
 * The kernels cover AK_PLANE_FIRST to AK_PLANE_END. */

#pragma once

#include "common/line/plane.h"

typedef struct
{
  AkPlane luma; /* below 1.3 MHz, with every norm's subcarrier notched out */
  AkPlane low, high; /* the envelope, over more than a cycle of subcarrier */
} AkProfile;

/* The least and the greatest of a line's samples, and of its profile's luma. */
typedef struct
{
  gfloat low, high, luma_low, luma_high;
} AkExtremes;

typedef struct
{
  /* Stops short of the element @end. This is all that a clean line costs. */
  AkExtremes (*extremes) (const AkSamples *samples, gsize end);

  void (*profile) (AkProfile *out, const AkSamples *samples);

  /* The codes by which @own lies outside the range between @a and @b, in luma
   * or in its envelope. Returns the greatest. */
  gfloat (*departure) (gfloat *out, const AkProfile *own, const AkProfile *a,
      const AkProfile *b);
} AkProfileKernels;

/* The table at @index, which is below ak_simd_count(). 0 is plain C. */
const AkProfileKernels *ak_profile_kernels_nth (guint index);

/* The table for this CPU. */
const AkProfileKernels *ak_profile_kernels (void);

AK_SIMD_DECLARE (AkProfileKernels, ak_profile_kernels);
