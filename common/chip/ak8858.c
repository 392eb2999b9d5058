/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AK8858: composite, S-Video and component up to 625p, on up to 24 bits. */

#include "common/chip/table.h"

#include <math.h>

static const AkField fields[] = {
  { NULL, 0x00, 6, 0, RW, ROLE (INPUT) },
  { "ADC1SEL", 0x00, 2, 0, RW, .max = 5 },
  { "ADC2SEL", 0x00, 3, 3, RW },
  { "ADC3SEL", 0x00, 4, 4, RW },
  { "SELSRC", 0x00, 6, 5, RW, ROLE (SOURCE) },
  { "CLKMOD", 0x00, 7, 7, RW },
  { "BCLPSTAT", 0x01, 2, 0, RW, .min = -4 },
  { "CLPSTAT", 0x01, 5, 4, RW },
  { "CLPWIDTH", 0x01, 7, 6, RW },
  { "CLPG", 0x02, 1, 0, RW, .reset = 1 },
  { "UDG", 0x02, 3, 2, RW },
  { "YPBPRCP", 0x02, 4, 4, RW },
  /* As in section 7.5 and the errata. Section 9.1.4 has both a bit higher. */
  { "CSSL", 0x03, 1, 1, RW },
  { "CSCL", 0x03, 2, 2, RW },
  { "CSCL_ALT", 0x03, 3, 3, RW },
  { "CMPSEL", 0x03, 4, 4, RW, ROLE (PROGRESSIVE) },
  { "CSCAN", 0x03, 6, 6, RW, ROLE (STRIPE_CANCEL) },
  { "VERTS", 0x03, 7, 7, RW },
  VIDEO_STANDARD (0x04),
  OUTPUT_FORMAT (0x05, -3),
  NDMODE (0x06),
  { "DL", 0x07, 0, 0, RW, ROLE (DATA_LOW) },
  { "VDFL", 0x07, 1, 1, RW },
  { "DVALFL", 0x07, 2, 2, RW },
  { "NL", 0x07, 3, 3, RW },
  { "HL", 0x07, 4, 4, RW },
  { "VDFSEL", 0x07, 5, 5, RW },
  { "DVALFSEL", 0x07, 6, 6, RW },
  { "CLKINV", 0x07, 7, 7, RW },
  START_AND_DELAY (0x08),
  { "ODFMT", 0x09, 0, 0, RW, ROLE (16_BITS) },
  { "RGBO", 0x09, 2, 2, RW, ROLE (RGB), .alias = "RGBCNV" },
  { "EAVSAV", 0x09, 3, 3, RW, ROLE (NO_CODES) },
  AGC_AND_ACC (0x0A, 3),
  { "AGCTL", 0x0B, 0, 0, RW },
  { "C358FIL", 0x0B, 2, 1, RW, .max = 2 },
  { "C443FIL", 0x0B, 4, 3, RW, .max = 2 },
  { "HDP", 0x0B, 5, 5, RW },
  { "VD_FP", 0x0B, 6, 6, RW },
  { "DVAL_FP", 0x0B, 7, 7, RW },
  CONTROL_1 (0x0C),
  { "UVFILSEL", 0x0C, 3, 2, RW, ROLE (CHROMA_FILTER) },
  { "DPAL", 0x0D, 1, 0, RW, ROLE (PHASE_CORRECTION), .max = 2 },
  { "NSIGMD", 0x0D, 3, 2, RW, ROLE (NO_SIGNAL_PICTURE), .max = 2 },
  { "ERRHND", 0x0D, 5, 4, RW, ROLE (SLIP), .max = 2 },
  { "STUPATOFF", 0x0D, 6, 6, RW, ROLE (NO_AUTO_SETUP) },
  { "CONTSEL", 0x0D, 7, 7, RW, ROLE (CONTRAST_FROM_BLACK) },
  { NULL, 0x0E, 7, 0, AK_ACCESS_GAIN, ROLE (GAIN) },
  { "DPGA1", 0x0E, 5, 0, AK_ACCESS_GAIN, .reset = 0x14 },
  { "APGA1", 0x0E, 7, 6, AK_ACCESS_GAIN, .reset = 1 },
  { "DPGA2", 0x0F, 5, 0, AK_ACCESS_GAIN, .reset = 0x14 },
  { "APGA2", 0x0F, 7, 6, AK_ACCESS_GAIN, .reset = 1 },
  PEDESTAL (0x10),
  { "CKLVL", 0x11, 3, 0, RW, .reset = 8 },
  { "CKSCM", 0x11, 5, 4, RW, .max = 2 },
  { "CKILSEL", 0x11, 6, 6, RW, ROLE (KILL_UNLOCKED_COLOR) },
  { "COLKIL", 0x11, 7, 7, RW, ROLE (NO_COLOR_KILLER), .alias = "COLKILL" },
  { "CONT", 0x12, 7, 0, RW, ROLE (CONTRAST), 0x80 },
  { "BR", 0x13, 7, 0, RW, ROLE (BRIGHTNESS), .min = -128 },
  IMAGE_CONTROL (0x14),
  { "SAT", 0x15, 7, 0, RW, ROLE (SATURATION), 0x80, .alias = "UTONE" },
  { "VTONE", 0x16, 7, 0, RW, ROLE (V_SATURATION), 0x80 },
  { "HUE", 0x17, 7, 0, RW, ROLE (HUE), .min = -128 },
  SLICE_LEVELS (0x18),
  REQUESTS (0x1A),
  STATUS_1 (0x22),
  ARRIVALS (0x23),
  { "REALFLD", 0x23, 4, 4, RO },
  { "AGCSTS", 0x23, 5, 5, RO, ROLE (IS_PEAK_AGC) },
  MACROVISION (0x24),
  DETECTED_STANDARD (0x25),
  WORDS (0x26),
  IDENTITY ("DEVID", 0x2E, 0x3A, 0),
};

static const AkChipInput inputs[] = {
  { 0x00, { { 1, 6 } } },
  { 0x20, { { 1, 6 }, { 7, 8, 3 } } },
  { 0x40, { { 1, 6 }, { 7, 8, 3 }, { 9, 10, 4 } } },
};

static const AkRule rules[] = {
  NDMODE_RULES,
  { { { ROLE (STRIPE_CANCEL), 1, 1 }, { ROLE (SUBCARRIER), 1, 3 } } },
  { { { ROLE (STRIPE_CANCEL), 1, 1 }, { ROLE (COLOR_SYSTEM), 1, 3 } } },
  { { { ROLE (STRIPE_CANCEL), 1, 1 }, { ROLE (625_LINES), 1, 1 } } },
  /* No SECAM on a component input. */
  { { { ROLE (SOURCE), 2, 2 }, { ROLE (COLOR_SYSTEM), 2, 2 } } },
};

static const AkVbiEnds vbi_ends = {
  INTERLACED_VBI_ENDS,
  [AK_SCAN_525P] = { AK_END_OF_LINE (42) },
  [AK_SCAN_625P] = { AK_END_OF_LINE (44) },
};

static gdouble
gain (guint code)
{
  guint analog = code >> 6, digital = code & 0x3F;

  return 3.0 * analog - 3 + 20 * log10 ((5.0 * digital + 497) / 512);
}

const AkChip ak_chip_ak8858 = {
  .name = "AK8858",
  .n_addresses = 2,
  LIST (fields, fields),
  LIST (inputs, inputs),
  .input_off = 0x60,
  LIST (rules, rules),
  .component_u = 0x70,
  .component_v = 0x9D,
  .vbi_ends = &vbi_ends,
  .gain = gain,
  .power = { TRUE, .wake = 5000 },
};
