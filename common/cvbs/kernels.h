/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The front end's inner loops, as one table for each vector width. */

#pragma once

#include "common/line/kernels.h"

/* Positions are rounded to one of this many fractions of a sample. */
#define AK_PHASE_BITS 7
#define AK_PHASES (1 << AK_PHASE_BITS)

/* A tap of 1, as a word. */
#define AK_WORD_TAP_ONE (1 << 14)

/* An interpolating filter: its taps for each fraction of a sample. */
typedef struct
{
  gint16 words[AK_PHASES][AK_TAPS] __attribute__ ((aligned (64)));
  gfloat floats[AK_PHASES][AK_TAPS];

  /* Two filters over the same words: for a position, and for the one that is
   * pair_step later. They share their loads, which makes them faster. */
  gint16 pairs[AK_PHASES][2 * AK_TAPS];
  gdouble pair_step; /* 0 if there are none */
} AkPolyphase;

typedef struct
{
  gconstpointer in;
  guint64 position, step; /* of the first tap, in 32.32 fixed point */
  const AkPolyphase *filter;
  AkScale scale;
  gfloat limit; /* of a result's size */
} AkResampling;

typedef struct
{
  /* From samples that are gint16, or gfloat. */
  void (*resample_words) (const AkResampling *job, gfloat *out, gsize count);
  void (*resample_floats) (const AkResampling *job, gfloat *out, gsize count);

  /* Fills both planes from words. The step is that of the even one. */
  void (*resample_pairs) (const AkResampling *job, AkSamples *out);

  /* A symmetrical FIR filter, whose @taps go from the centre out to @reach.
   * @count is a multiple of 4 * AK_MAX_LANES. */
  void (*filter_evenly) (gfloat *out, const gfloat *in, const gfloat *taps,
      gsize reach, gsize count);
} AkFrontKernels;

AK_SIMD_DECLARE (AkFrontKernels, ak_front_kernels);

/* The table for this CPU. */
static inline const AkFrontKernels *
ak_front_kernels (void)
{
  static const AkFrontKernels *const tables[] =
      AK_SIMD_TABLES (ak_front_kernels);

  return tables[ak_simd_choice ()];
}
