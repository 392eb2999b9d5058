/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* v210: the components of UYVY in their order, three of ten bits in each
 * little-endian word of 32. Six samples make a group of 16 bytes. ORC has no
 * element of three, so this is plain C. */

#pragma once

#include <glib.h>
#include <string.h>

/* The bytes of the groups that hold @width samples. */
static inline gsize
ak_v210_size (guint width)
{
  return (width + 5) / 6 * 16;
}

static inline void
ak_v210_pack_word (guint8 *v210, const guint16 *three)
{
  guint32 word = GUINT32_TO_LE (
      (three[0] & 1023) | (three[1] & 1023) << 10 | (three[2] & 1023) << 20);

  memcpy (v210, &word, sizeof word);
}

/* Fills the last group up with zeros. */
static inline void
ak_v210_pack (guint8 *v210, const guint16 *uyvy, int width)
{
  gsize whole = width / 6 * 4, rest = width % 6 * 2;
  guint16 last[12] = { 0 };

  for (gsize i = 0; i < whole; i++)
    ak_v210_pack_word (v210 + 4 * i, uyvy + 3 * i);
  memcpy (last, uyvy + 3 * whole, rest * sizeof *last);
  for (gsize i = 0; rest && i < 4; i++)
    ak_v210_pack_word (v210 + 4 * (whole + i), last + 3 * i);
}

/* Writes whole groups, so @uyvy needs room for up to four more samples. */
static inline void
ak_v210_unpack (guint16 *uyvy, const guint8 *v210, guint width)
{
  for (gsize i = 0; i < ak_v210_size (width); i += 4, uyvy += 3) {
    guint32 word;

    memcpy (&word, v210 + i, sizeof word);
    word = GUINT32_FROM_LE (word);
    uyvy[0] = word & 1023;
    uyvy[1] = word >> 10 & 1023;
    uyvy[2] = word >> 20 & 1023;
  }
}
