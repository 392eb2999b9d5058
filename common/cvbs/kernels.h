/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The decoder's inner loops, as one table of functions for each vector width.
 * Unless it takes a count, a kernel covers AK_PLANE_FIRST to AK_PLANE_END. */

#pragma once

#include "common/cvbs/plane.h"

/* Counts are multiples of this. */
#define AK_MAX_LANES 16

#define AK_TAPS 32
#define AK_PHASE_BITS 7
#define AK_PHASES (1 << AK_PHASE_BITS)

/* An interpolating filter: its taps for each fraction of a sample. */
typedef struct
{
  gfloat taps[AK_PHASES][AK_TAPS] __attribute__ ((aligned (64)));
} AkPolyphase;

typedef struct
{
  gfloat gain, offset;
} AkScale;

/* One line's chroma band, demodulated, with whatever luma fell into it. */
typedef struct
{
  AkPhasors wide, narrow;
  AkPlane low; /* the luma below the band */
} AkBand;

/* A line and those that it is compared with, above and below. */
typedef struct
{
  const AkBand *own;
  const AkBand *comb[2]; /* whose subcarrier is inverted */
  const AkBand *adjacent[2];
  gfloat adjacent_v; /* -1 where V alternates from line to line */
} AkCombLines;

typedef enum
{
  AK_OVERFLOW_LUMA = 1 << 0,
  AK_OVERFLOW_CHROMA = 1 << 1,
} AkOverflow;

#define AK_PACKED_PAIRS 368

typedef struct
{
  const gchar *name;

  /* Filters AK_TAPS samples of @in from @position, then from every @step after
   * it, both in 32.32 fixed point. Results are scaled and held to ±@limit. */
  void (*resample) (gfloat *out, gsize count, const gfloat *in,
      guint64 position, guint64 step, const AkPolyphase *filter, AkScale scale,
      gfloat limit);

  /* The weighted sum of @rows; with shifted rows, any FIR filter. */
  void (*weigh) (gfloat *out, const gfloat *const *rows, const gfloat *weights,
      gsize n_rows);

  /* A unit phasor that has the angle @phase at AK_PLANE_FIRST. */
  void (*oscillate) (AkPhasors *out, gdouble phase, gdouble step);

  /* Turns @in by the angle of @carrier, or back if @direction is -1. */
  void (*rotate) (AkPhasors *out, const AkPhasors *in, const AkPhasors *carrier,
      gfloat direction);

  /* Adaptive separation: the chroma that is most likely in @lines->own. */
  void (*comb) (AkPhasors *out, const AkCombLines *lines);

  /* Averages @own with the lines around it, but less so where those two differ
   * by more than the square root of @tolerance. */
  void (*average_alike) (AkPhasors *out, const AkPhasors *own,
      const AkPhasors *above, const AkPhasors *below, gfloat tolerance);

  /* The angle from each phasor to the next, up to about 45 degrees. */
  void (*discriminate) (gfloat *out, const AkPhasors *in);

  /* Adds the part of @detail that is beyond ±@coring. */
  void (*add_cored) (gfloat *out, const gfloat *detail, gfloat coring);

  /* Rounds AK_PACKED_PAIRS of the planes Cb, Y, Cr, Y to codes. */
  AkOverflow (*pack) (
      guint8 *uyvy, const gfloat *const planes[4], AkScale luma);
} AkKernels;

/* The tables that this CPU can run, from plain C at 0 to the fastest; then
 * NULL. */
const AkKernels *ak_kernels_nth (guint index);

/* The fastest table, unless ORC_CODE=backup asks for plain C. */
const AkKernels *ak_kernels (void);

extern const AkKernels ak_kernels_1, ak_kernels_4, ak_kernels_8, ak_kernels_16;
