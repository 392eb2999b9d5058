/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AK8851: composite and S-Video, on 8 or 16 bits. */

#include "common/chip/table.h"

static const AkField fields[] = {
  { "INSEL", 0x00, 2, 0, RW, ROLE (INPUT) },
  { "EXTCLP", 0x00, 3, 3, RW },
  { "CLPSTAT", 0x00, 5, 4, RW },
  { "CLPWIDTH", 0x00, 7, 6, RW },
  VIDEO_STANDARD (0x01),
  OUTPUT_FORMAT (0x02, -4),
  { "DL", 0x04, 0, 0, RW, ROLE (DATA_LOW) },
  { "FL", 0x04, 1, 1, RW },
  { "SL", 0x04, 2, 2, RW },
  { "NL", 0x04, 3, 3, RW },
  { "HLFCKL", 0x04, 4, 4, RW },
  START_AND_DELAY (0x05),
  { "HALFCKP", 0x05, 3, 3, RW },
  AGC_AND_ACC (0x06, 2),
  CONTROL_1 (0x08),
  { "UVFILSEL", 0x08, 2, 2, RW, ROLE (CHROMA_FILTER) },
  { "16BITOUT", 0x08, 3, 3, RW, ROLE (16_BITS) },
  { "DPAL", 0x09, 1, 0, RW, ROLE (PHASE_CORRECTION), .max = 2 },
  { "BLUEBACK", 0x09, 2, 2, RW, ROLE (NO_SIGNAL_PICTURE) },
  { "ERRHND", 0x09, 5, 4, RW, ROLE (SLIP), .max = 2 },
  { "STUPATOFF", 0x09, 6, 6, RW, ROLE (NO_AUTO_SETUP) },
  { "PGA1", 0x0A, 6, 0, AK_ACCESS_GAIN, ROLE (GAIN), 0x46 },
  { "PGA2", 0x0B, 6, 0, AK_ACCESS_GAIN, .reset = 0x46 },
  PEDESTAL (0x0C),
  { "CKLVL", 0x0D, 3, 0, RW, .reset = 8 },
  { "CKSCM", 0x0D, 5, 4, RW },
  { "COLKILL", 0x0D, 7, 7, RW, ROLE (NO_COLOR_KILLER) },
  { "CONT", 0x0E, 7, 0, RW, ROLE (CONTRAST), 0x80 },
  { "BR", 0x0F, 7, 0, RW, ROLE (BRIGHTNESS), .min = -127 },
  IMAGE_CONTROL (0x10),
  { "SAT", 0x11, 7, 0, RW, ROLE (SATURATION), 0x80 },
  { "HUE", 0x12, 7, 0, RW, ROLE (HUE), .min = -128 },
  SLICE_LEVELS (0x13),
  REQUESTS (0x15),
  /* The datasheet gives both polarities for VLOCK; 0 is taken as locked. */
  STATUS_1 (0x16),
  ARRIVALS (0x17),
  { "REALFLD", 0x17, 4, 4, RO },
  MACROVISION (0x18),
  DETECTED_STANDARD (0x19),
  WORDS (0x1A),
  IDENTITY ("DID", 0x22, 0x33, 0),
};

static const AkChipInput inputs[] = {
  { 0, { { 1, 4 } } },
  { 5, { { 2, 2 }, { 5, 5 } } },
  { 6, { { 3, 3 }, { 6, 6 } } },
};

static const AkVbiEnds vbi_ends = {
  [AK_SCAN_525I] = { AK_END_OF_LINE (19), AK_MIDDLE_OF_LINE (282) },
  [AK_SCAN_625I] = { AK_END_OF_LINE (22), AK_MIDDLE_OF_LINE (335) },
};

/* The amplifier has an offset: code 0 already gives 0.65 dB. */
static gdouble
gain (guint code)
{
  return 0.65 + 0.094 * code;
}

const AkChip ak_chip_ak8851 = {
  .name = "AK8851",
  .n_addresses = 2,
  LIST (fields, fields),
  LIST (inputs, inputs),
  .input_off = 7,
  .vbi_ends = &vbi_ends,
  .gain = gain,
  /* 100 clocks of reset come before a power-down. */
  .power = { TRUE, .reset_before_power_down = 5, .wake = 10000 },
};
