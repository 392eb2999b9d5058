/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The decoder's inner loops, as one table of functions for each vector width.
 * Unless it takes a count, a kernel covers AK_PLANE_FIRST to AK_PLANE_END. */

#pragma once

#include "common/line/plane.h"
#include "common/simd/simd.h"

typedef struct
{
  gfloat gain, offset;
} AkScale;

/* A first-order filter: out = direct × in + state, and then
 * state = decay × state + feed × in. */
typedef struct
{
  gfloat direct, feed, decay;
} AkShelf;

/* A unit phasor at AK_PLANE_FIRST, and its turn to each next element. */
typedef struct
{
  gdouble re, im, turn_re, turn_im;
} AkTone;

/* Gives a band of a real signal as a complex one. These are the taps from the
 * centre to the right; those to the left are their conjugates. */
#define AK_BAND_REACH 10
typedef struct
{
  gfloat re[AK_BAND_REACH + 1], im[AK_BAND_REACH + 1];
} AkBandFilter;

/* Gives the real part of such a signal half way between two elements. Tap t is
 * for the element t beyond the one to the right. */
#define AK_BETWEEN_REACH 3
typedef struct
{
  gfloat re[AK_BETWEEN_REACH], im[AK_BETWEEN_REACH];
} AkBetweenFilter;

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
  const AkBand *upcoming; /* to prefetch for the next line; or NULL */
} AkCombLines;

/* The adaptive comb expects each of its estimates to be wrong by a weighted sum
 * of these squared differences, in codes:
 *   step       of chroma, to an adjacent line
 *   far_step   of chroma, to a line whose subcarrier is inverted
 *   luma_step  of the luma below the band, to such a line; 1 for the comb
 *   detail     between the wide band and the narrow
 *   edge       of chroma, along the line
 * PAL's phase errors make steps that do the notch no harm, so saturation is the
 * multiple of the chroma's power that it is let off. */
typedef struct
{
  struct
  {
    gfloat step, detail, least;
  } comb;
  struct
  {
    gfloat step, saturation, detail, edge, least;
  } notch;
  struct
  {
    gfloat step, far_step, luma_step, edge, least;
  } narrow;
  gfloat adjacent; /* each adjacent line's share of the narrow comb */
} AkCombFactors;

typedef enum
{
  AK_OVERFLOW_LUMA = 1 << 0,
  AK_OVERFLOW_CHROMA = 1 << 1,
} AkOverflow;

/* The 360 of a line, and some to fill the last vector. */
#define AK_PACKED_PAIRS 368

/* How values become 8-bit codes. Chroma is multiplied by cosine + j sine, which
 * sets saturation and hue, and then @cb and @cr are added. */
typedef struct
{
  AkScale luma;
  gfloat cosine, sine, cb, cr;
} AkLevels;

typedef struct
{
  const gfloat *even, *odd, *cb, *cr; /* at the first active sample */
  AkLevels levels;
  gfloat luma_limit; /* luma above this, before the levels, is an overflow */
} AkPacking;

typedef struct
{
  const gchar *name;

  /* The weighted sum of @rows; with shifted rows, any FIR filter. */
  void (*weigh) (gfloat *out, const gfloat *const *rows, const gfloat *weights,
      gsize n_rows);

  /* The margin before @in is zero, and @out is another plane. */
  void (*shelve) (gfloat *out, const gfloat *in, AkShelf shelf);

  /* Fills in the wide band and the luma below it. */
  void (*demodulate) (AkBand *out, const AkSamples *in,
      const AkBandFilter *filter, const AkTone *carrier);

  /* Modulates @chroma again, and subtracts it from @composite. */
  void (*remove_chroma) (AkSamples *luma, const AkSamples *composite,
      const AkPhasors *chroma, const AkBetweenFilter *filter,
      const AkTone *carrier);

  /* The angle from each phasor to the next, up to about 45 degrees. */
  void (*discriminate) (gfloat *out, const AkPhasors *in);

  /* The range in which a signal lies if SECAM's emphasis has made @in of it. */
  void (*bound_emphasis) (gfloat *least, gfloat *most, const gfloat *in);

  /* Adaptive separation: the chroma that is most likely in @lines->own. */
  void (*comb) (
      AkPhasors *out, const AkCombLines *lines, const AkCombFactors *factors);

  /* Averages @own with the lines around it, but less so where those two differ
   * by more than the square root of @tolerance. */
  void (*average_alike) (AkPhasors *out, const AkPhasors *own,
      const AkPhasors *above, const AkPhasors *below, gfloat tolerance);

  /* Adds the part of @detail that is beyond ±@coring. */
  void (*add_cored) (gfloat *out, const gfloat *detail, gfloat coring);

  /* Round AK_PACKED_PAIRS of pixels to UYVY, in bytes or in 16-bit words. */
  AkOverflow (*pack_8) (gpointer uyvy, const AkPacking *packing);
  AkOverflow (*pack_10) (gpointer uyvy, const AkPacking *packing);
} AkKernels;

/* The tables that this CPU can run, from plain C at 0 to the fastest; then
 * NULL. */
const AkKernels *ak_kernels_nth (guint index);

/* The fastest table, unless ORC_CODE=backup asks for plain C. */
const AkKernels *ak_kernels (void);

AK_SIMD_DECLARE (AkKernels, ak_kernels);
