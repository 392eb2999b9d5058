/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels that convert one row, or two for 4:2:0, to an output format.
 *
 * ak_row_kernels() gives the fastest set for this CPU and a width. The portable
 * set is ORC where ORC can say it. ORC 0.4.33 stops at SSE, so rows-avx2.c has
 * wider versions of those that matter most.
 *
 * Widths are even and at least AK_MIN_WIDTH. A kernel may read four bytes
 * before and after its source row. */

#pragma once

#include <glib.h>

/* Those that come in pairs are for a source of UYVY, then of YUYV. */
typedef struct
{
  /* Counted in samples. */
  void (*to_luma[2]) (guint8 *y, const guint8 *source, int width);
  void (*to_nv12[2]) (guint8 *y1, guint8 *y2, guint8 *uv, const guint8 *source1,
      const guint8 *source2, int width);
  void (*gbr_to_rgb) (guint8 *rgb, const guint8 *source, int width);
  /* Writes whole groups of six samples, the last filled up with zeros. */
  void (*to_v210) (guint8 *v210, const guint16 *uyvy, int width);

  /* Counted in pairs of samples. */
  void (*to_i420[2]) (guint8 *y1, guint8 *y2, guint8 *u, guint8 *v,
      const guint8 *source1, const guint8 *source2, int pairs);
  void (*to_i422_10) (
      guint16 *y, guint16 *u, guint16 *v, const guint16 *uyvy, int pairs);
} AkRowKernels;

/* The narrowest row that the vector sets take. */
#define AK_ROWS_VECTOR_WIDTH 32

const AkRowKernels *ak_row_kernels (guint width);

/* The set for the vector width of index @choice; see simd.h. */
const AkRowKernels *ak_row_kernels_for (guint choice);
