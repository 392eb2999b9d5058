/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The last word of a timing code: 1 F V H P3 P2 P1 P0. */

#pragma once

#include <glib.h>

/* Bus words in a timing code: FF 00 00 XY. */
#define AK_CODE_WORDS 4

typedef enum
{
  AK_CODE_H = 1 << 0, /* EAV, not SAV */
  AK_CODE_V = 1 << 1,
  AK_CODE_F = 1 << 2,
} AkCodeFlags;

static inline guint8
ak_code_encode (guint flags)
{
  static const guint8 words[] = { 0x80, 0x9d, 0xab, 0xb6, 0xc7, 0xda, 0xec,
    0xf1 };

  return words[flags];
}

/* The flags of the code that is nearest to @word. The valid words are four
 * bits apart, so the answer is sure only if @errors comes back as 0 or 1. */
static inline guint
ak_code_decode (guint8 word, guint *errors)
{
  guint flags = (word >> 4) & 7;

  *errors = 0;
  if (G_LIKELY (word == ak_code_encode (flags)))
    return flags;
  for (flags = 0; flags < 8; flags++) {
    *errors = __builtin_popcount (word ^ ak_code_encode (flags));
    if (*errors == 1)
      return flags;
  }
  return 0;
}
