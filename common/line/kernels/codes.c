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

/* Byte @index in memory; @value has had a half added. */
static inline Codes
to_byte (Lanes value, guint index)
{
  guint shift = 8 * (G_BYTE_ORDER == G_LITTLE_ENDIAN ? index : 3 - index);

  return lanes_truncate (lanes_clamp (value, 0, 255)) << shift;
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

AkOverflow
KERNEL (pack) (guint8 *uyvy, const gfloat *const planes[4], AkScale luma)
{
  const gfloat *cbs = planes[0], *evens = planes[1];
  const gfloat *crs = planes[2], *odds = planes[3];
  Lanes luma_peak = { 0 }, chroma_peak = { 0 };

  for (gsize i = 0; i < AK_PACKED_PAIRS; i += AK_LANES) {
    Lanes cb = lanes_load (cbs + i), cr = lanes_load (crs + i);
    Lanes even = lanes_load (evens + i) * luma.gain + (luma.offset + 0.5f);
    Lanes odd = lanes_load (odds + i) * luma.gain + (luma.offset + 0.5f);
    Codes codes = to_byte (cb + 128.5f, 0) | to_byte (even, 1) |
        to_byte (cr + 128.5f, 2) | to_byte (odd, 3);

    memcpy (uyvy + 4 * i, &codes, sizeof codes);
    luma_peak = lanes_max (luma_peak, lanes_max (even, odd));
    chroma_peak = lanes_max (
        chroma_peak, lanes_max (lanes_square (cb), lanes_square (cr)));
  }
  return (any_above (luma_peak, 256) ? AK_OVERFLOW_LUMA : 0) |
      (any_above (chroma_peak, 127 * 127) ? AK_OVERFLOW_CHROMA : 0);
}
