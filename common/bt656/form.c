/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of capture forms, and reading a timing code in each. */

#include "common/bt656/form.h"

#define FORM(name, layout, storage, ...) \
  { \
    name, AK_LAYOUT_##layout, AK_STORAGE_##storage, __VA_ARGS__ \
  }

/* Then come the bus width, the word size, the code lanes, swap and skew. */
const AkForm ak_forms[AK_N_FORMS] = {
  FORM ("8-bit bus", 8, BYTE, 8, 1, 1),
  FORM ("24-bit bus in 32 bits", 24_IN_32, BYTE, 24, 4, 3),
  FORM ("24-bit bus", 24, BYTE, 24, 3, 3),
  FORM ("16-bit bus", 16, BYTE, 16, 2, 2),
  FORM ("16-bit bus, codes on one lane", 16, BYTE, 16, 2, 1),
  FORM ("10-bit bus atop 16 bits, LE", 10_MSB_16LE, HIGH_LE, 8, 2, 1),
  FORM ("10-bit bus atop 16 bits, BE", 10_MSB_16BE, HIGH_BE, 8, 2, 1),
  FORM ("8-bit bus in 16 bits", 8_IN_16, BYTE, 8, 2, 1),
  FORM ("10-bit bus in 16 bits, LE", 10_IN_16LE, LOW_LE, 8, 2, 1),
  FORM ("10-bit bus in 16 bits, BE", 10_IN_16BE, LOW_BE, 8, 2, 1),
  FORM ("8-bit bus, bits reversed", 8_REVERSED, REVERSED, 8, 1, 1),
  FORM ("8-bit bus, swapped in pairs", 8_SWAP16, BYTE, 8, 1, 1, 1, 0),
  FORM ("8-bit bus, swapped in pairs", 8_SWAP16, BYTE, 8, 1, 1, 1, 1),
  FORM ("8-bit bus, reversed in fours", 8_SWAP32, BYTE, 8, 1, 1, 3, 0),
  FORM ("8-bit bus, reversed in fours", 8_SWAP32, BYTE, 8, 1, 1, 3, 1),
  FORM ("8-bit bus, reversed in fours", 8_SWAP32, BYTE, 8, 1, 1, 3, 2),
  FORM ("8-bit bus, reversed in fours", 8_SWAP32, BYTE, 8, 1, 1, 3, 3),
  FORM ("16-bit bus in 32 bits", 16_IN_32, BYTE, 16, 4, 2),
  FORM ("20-bit bus, LE", 10_IN_16LE, LOW_LE, 16, 4, 2),
  FORM ("20-bit bus, BE", 10_IN_16BE, LOW_BE, 16, 4, 2),
  FORM ("20-bit bus atop 16 bits, LE", 10_MSB_16LE, HIGH_LE, 16, 4, 2),
  FORM ("20-bit bus atop 16 bits, BE", 10_MSB_16BE, HIGH_BE, 16, 4, 2),
  FORM ("20-bit bus, LE, codes on one lane", 10_IN_16LE, LOW_LE, 16, 4, 1),
  FORM ("10-bit bus in 32 bits, LE", 10_IN_32LE, LOW_LE, 8, 4, 1),
  FORM ("10-bit bus in 32 bits, BE", 10_IN_32BE, LOW_BE, 8, 4, 1),
  FORM ("8-bit bus in 32 bits", 8_IN_32, BYTE, 8, 4, 1),
};

const AkForm *
ak_form_for_channel (const AkForm *form, guint channel)
{
  static AkForm numbered[AK_N_CHANNELS][AK_N_FORMS];
  static gsize filled;

  if (g_once_init_enter (&filled)) {
    for (guint i = 0; i < AK_N_CHANNELS * AK_N_FORMS; i++) {
      AkForm *copy = &numbered[i / AK_N_FORMS][i % AK_N_FORMS];

      *copy = ak_forms[i % AK_N_FORMS];
      copy->numbered = TRUE;
      copy->channel = i / AK_N_FORMS;
    }
    g_once_init_leave (&filled, 1);
  }
  return &numbered[channel][form - ak_forms];
}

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
  return luma_first ? AK_PACKING_YUYV : AK_PACKING_UYVY;
}

/* Without protection bits, the last word is either right or no code. */
static AkCode
read_numbered (const AkForm *form, guint8 word, gboolean corrected)
{
  guint flags = (word >> 4) & 7;
  gboolean foreign = (word & 0x0f) != form->channel;

  return (AkCode){ (word & 0x80) && (!foreign || (flags & AK_CODE_H)),
    corrected, foreign, flags };
}

static inline __attribute__ ((always_inline)) AkCode
read_lane (const AkForm *form, const guint8 *code)
{
  guint wrong = (ak_form_word (form, code, 0) ^ 0xff) |
      ak_form_word (form, code, 1) << 8 | ak_form_word (form, code, 2) << 16;
  guint errors, flags;

  if (wrong & (wrong - 1))
    return (AkCode){ .found = FALSE };
  if (form->numbered)
    return read_numbered (form, ak_form_word (form, code, 3), wrong != 0);
  flags = ak_code_decode (ak_form_word (form, code, 3), &errors);
  errors += wrong != 0;
  return (AkCode){ errors <= 1, errors == 1, .flags = flags };
}

AkCode
ak_form_read_code (const AkForm *form, const guint8 *code)
{
  AkCode first;

  /* The same reading, compiled for the usual form. */
  if (G_LIKELY (form == ak_forms))
    return read_lane (ak_forms, code);
  first = read_lane (form, code);
  for (gint lane = 1; first.found && lane < form->code_lanes; lane++) {
    AkCode other = read_lane (form, code + lane * ak_form_lane_size (form));

    first.found = other.found && other.flags == first.flags &&
        !(other.corrected && first.corrected);
    first.corrected |= other.corrected;
  }
  return first;
}
