/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that finish a line. */

#include "common/line/kernels/table.h"

void
KERNEL (add_cored) (gfloat *out, const gfloat *detail, gfloat coring)
{
  FOR_EACH_VECTOR (i) {
    Lanes value = lanes_load (detail + i);

    value -= lanes_clamp (value, -coring, coring);
    lanes_store (out + i, lanes_load (out + i) + value);
  }
}

/* Truncates @value to a code of @bits bits, and moves it to where element
 * @index of that size lies in a 32-bit lane. */
static inline Codes
to_code (Lanes value, guint bits, guint index)
{
  guint size = bits == 8 ? 8 : 16, shift = index * size % 32;

  if (G_BYTE_ORDER == G_BIG_ENDIAN)
    shift = 32 - size - shift;
  return lanes_truncate (lanes_clamp (value, 0, (1 << bits) - 1)) << shift;
}

static inline gboolean
any_above (Lanes lanes, gfloat limit)
{
  gfloat values[AK_LANES];
  gboolean above = FALSE;

  lanes_store (values, lanes);
  for (gsize i = 0; i < AK_LANES; i++)
    above |= values[i] > limit;
  return above;
}

/* Scales the levels to the depth, and adds a half so that truncation rounds. */
static inline AkLevels
levels_for_depth (AkLevels in, guint bits)
{
  gfloat scale = 1 << (bits - 8);

  return (AkLevels){ { in.luma.gain * scale, in.luma.offset * scale + 0.5f },
    in.cosine * scale, in.sine * scale, in.cb * scale + 0.5f,
    in.cr * scale + 0.5f };
}

static inline __attribute__ ((always_inline)) AkOverflow
pack (guint8 *uyvy, AkPacking in, guint bits)
{
  AkLevels k = levels_for_depth (in.levels, bits);
  Lanes luma_peak = { 0 }, chroma_peak = { 0 };

  for (gsize i = 0; i < AK_PACKED_PAIRS; i += AK_LANES) {
    Lanes cb = lanes_load (in.cb + i), cr = lanes_load (in.cr + i);
    Lanes even = lanes_load (in.even + i), odd = lanes_load (in.odd + i);
    Codes left = to_code (k.cb + cb * k.cosine - cr * k.sine, bits, 0) |
        to_code (even * k.luma.gain + k.luma.offset, bits, 1);
    Codes right = to_code (k.cr + cr * k.cosine + cb * k.sine, bits, 2) |
        to_code (odd * k.luma.gain + k.luma.offset, bits, 3);

    if (bits == 8)
      codes_store (uyvy + 4 * i, left | right);
    else
      codes_store_interleaved (uyvy + 8 * i, left, right);
    luma_peak = lanes_max (luma_peak, lanes_max (even, odd));
    chroma_peak = lanes_max (
        chroma_peak, lanes_max (lanes_square (cb), lanes_square (cr)));
  }
  return (any_above (luma_peak, in.luma_limit) ? AK_OVERFLOW_LUMA : 0) |
      (any_above (chroma_peak, 127 * 127) ? AK_OVERFLOW_CHROMA : 0);
}

AkOverflow
KERNEL (pack_8) (gpointer uyvy, const AkPacking *packing)
{
  return pack (uyvy, *packing, 8);
}

AkOverflow
KERNEL (pack_10) (gpointer uyvy, const AkPacking *packing)
{
  return pack (uyvy, *packing, 10);
}
