/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of capture forms, and reading codes and lines in each. */

#include "common/bt656/form.h"

#include "common/bt656/kernels.h"

#include <string.h>

const AkForm ak_forms[AK_N_FORMS] = {
  { AK_LAYOUT_8, 8, 1, 1 },
  { AK_LAYOUT_24_IN_32, 24, 4, 3 },
  { AK_LAYOUT_24, 24, 3, 3 },
  { AK_LAYOUT_16, 16, 2, 2 },
  { AK_LAYOUT_16, 16, 2, 1 },
  { AK_LAYOUT_8_IN_16, 8, 2, 1 },
  { AK_LAYOUT_10_IN_16LE, 8, 2, 1 },
  { AK_LAYOUT_10_IN_16BE, 8, 2, 1 },
  { AK_LAYOUT_8_REVERSED, 8, 1, 1 },
  { AK_LAYOUT_8_SWAP16, 8, 1, 1, 1, 0 },
  { AK_LAYOUT_8_SWAP16, 8, 1, 1, 1, 1 },
  { AK_LAYOUT_8_SWAP32, 8, 1, 1, 3, 0 },
  { AK_LAYOUT_8_SWAP32, 8, 1, 1, 3, 1 },
  { AK_LAYOUT_8_SWAP32, 8, 1, 1, 3, 2 },
  { AK_LAYOUT_8_SWAP32, 8, 1, 1, 3, 3 },
};

gboolean
ak_form_has_layout (const AkForm *form, AkLayout layout)
{
  if (layout == AK_LAYOUT_16_CY || layout == AK_LAYOUT_16_YC)
    layout = AK_LAYOUT_16;
  return layout == AK_LAYOUT_AUTO || layout == form->layout;
}

AkPacking
ak_form_packing (const AkForm *form, gboolean luma_first)
{
  if (form->bus_width == 24)
    return form->word_size == 4 ? AK_PACKING_GBRX : AK_PACKING_GBR;
  return form->bus_width == 16 && luma_first ? AK_PACKING_YUYV
                                             : AK_PACKING_UYVY;
}

static inline __attribute__ ((always_inline)) AkCode
read_lane (const AkForm *form, const guint8 *code)
{
  guint wrong = (ak_form_word (form, code, 0) ^ 0xff) |
      ak_form_word (form, code, 1) << 8 | ak_form_word (form, code, 2) << 16;
  guint errors, flags;

  if (wrong & (wrong - 1))
    return (AkCode){ .found = FALSE };
  flags = ak_code_decode (ak_form_word (form, code, 3), &errors);
  errors += wrong != 0;
  return (AkCode){ errors <= 1, errors == 1, flags };
}

AkCode
ak_form_read_code (const AkForm *form, const guint8 *code)
{
  AkCode first;

  /* The same reading, compiled for the usual form. */
  if (G_LIKELY (form == ak_forms))
    return read_lane (ak_forms, code);
  first = read_lane (form, code);
  for (guint lane = 1; first.found && lane < form->code_lanes; lane++) {
    AkCode other = read_lane (form, code + lane);

    first.found = other.found && other.flags == first.flags &&
        !(other.corrected && first.corrected);
    first.corrected |= other.corrected;
  }
  return first;
}

static const guint8 *
align (const guint8 *samples, gsize size, AkLineBuffer *scratch)
{
  if (GPOINTER_TO_SIZE (samples) % AK_LINE_ALIGNMENT == 0)
    return samples;
  return memmove (scratch->data, samples, size);
}

static void
unpack_words (const AkForm *form, const guint8 *stored, gint count, guint8 *out)
{
  gboolean big_endian = G_BYTE_ORDER == G_BIG_ENDIAN;

  if (form->layout == AK_LAYOUT_8_SWAP16)
    ak_orc_swap_16 (out, stored, count / 2 + (form->skew != 0));
  else if (form->layout == AK_LAYOUT_8_SWAP32)
    ak_orc_swap_32 (out, stored, count / 4 + (form->skew != 0));
  else if (form->layout == AK_LAYOUT_8_REVERSED)
    ak_orc_reverse_bits (out, stored, count);
  else if (form->layout == AK_LAYOUT_8_IN_16)
    ak_orc_even_bytes (out, stored, count);
  else if ((form->layout == AK_LAYOUT_10_IN_16BE) == big_endian)
    ak_orc_top_of_10_bits (out, stored, count);
  else
    ak_orc_top_of_10_bits_swapped (out, stored, count);
}

const guint8 *
ak_form_unpack (const AkForm *form, const guint8 *samples, guint width,
    AkLineBuffer *scratch)
{
  gsize size = width * ak_form_sample_size (form);
  AkLineBuffer stored;

  if (form->layout == AK_LAYOUT_24)
    return samples;
  if (form->layout == AK_LAYOUT_8 || form->bus_width > 8)
    return align (samples, size, scratch);
  unpack_words (form,
      align (samples, size + (form->skew ? form->swap + 1 : 0), &stored),
      2 * width, scratch->data);
  return align (scratch->data + form->skew, 2 * width, scratch);
}
