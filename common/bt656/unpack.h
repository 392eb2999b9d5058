/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns the stored samples of a line, in any form, into plain 8- or 10-bit
 * components in the order of the form's packing. */

#pragma once

#include "common/bt656/form.h"

/* Kernels may read a little beyond either end of a line. */
typedef struct
{
  guint8 before[32];
  union
  {
    _Alignas(32) guint8 data[AK_MAX_LINE_SIZE];
    guint16 words[AK_MAX_LINE_SIZE / 2];
  };
  guint8 after[32];
} AkLineBuffer;

/* Returns the top eight bits of @width samples, aligned, either in place or in
 * @scratch. @samples is the position of SAV plus the size of a code. */
const guint8 *ak_unpack_8_bits (const AkForm *form, const guint8 *samples,
    guint width, AkLineBuffer *scratch);

/* The same in the low ten bits of native words, for YCbCr. The other six bits
 * are as the capture has them. Eight-bit samples gain two zero bits. */
const guint16 *ak_unpack_10_bits (const AkForm *form, const guint8 *samples,
    guint width, AkLineBuffer *scratch);
