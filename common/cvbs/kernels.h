/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The front end's inner loops, as one table for each vector width. */

#pragma once

#include "common/line/kernels.h"

#ifndef AK_PHASE_BITS
#define AK_PHASE_BITS 7
#define AK_PHASES (1 << AK_PHASE_BITS)

#define AK_WORD_TAP_ONE (1 << 14)

/* An interpolating filter: its taps for each fraction of a sample. */
typedef struct
{
  gint16 words[AK_PHASES][AK_TAPS] __attribute__ ((aligned (64)));
  gfloat floats[AK_PHASES][AK_TAPS];
} AkPolyphase;

typedef struct
{
  gconstpointer in;
  guint64 position, step; /* of the first tap, in 32.32 fixed point */
  const AkPolyphase *filter;
  AkScale scale;
  gfloat limit; /* of a result's size */
} AkResampling;

#endif

typedef struct
{
  /* From samples that are gint16, or gfloat. */
  void (*resample_words) (const AkResampling *job, gfloat *out, gsize count);
  void (*resample_floats) (const AkResampling *job, gfloat *out, gsize count);
} AkFrontKernels;

AK_SIMD_DECLARE (AkFrontKernels, ak_front_kernels);
