/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AK8859: composite and S-Video, on 8 bits. */

#include "common/chip/table.h"

#include <math.h>

static const AkField fields[] = {
  { "AINSEL", 0x00, 1, 0, RW, ROLE (INPUT) },
  { "CLKMD", 0x00, 7, 7, RW },
  { "CLPG", 0x01, 1, 0, RW },
  { "CLPWIDTH", 0x01, 4, 4, RW },
  VIDEO_STANDARD (0x02),
  NDMODE (0x03),
  OUTPUT_FORMAT (0x04, -3),
  { "DL", 0x05, 0, 0, RW, ROLE (DATA_LOW), 1 },
  { "VD_FL", 0x05, 1, 1, RW, ROLE (SYNC_LOW), 1 },
  { "VARL", 0x05, 2, 2, RW, ROLE (SYNC_LOW), 1 },
  { "HL", 0x05, 3, 3, RW, ROLE (SYNC_LOW), 1 },
  { "OEN", 0x05, 4, 4, RW, ROLE (DATA_FLOATING) },
  { "VD_FSEL", 0x05, 5, 5, RW },
  { "VARSEL", 0x05, 7, 6, RW },
  { "CLKINV", 0x06, 4, 4, RW },
  { "HDP", 0x06, 5, 5, RW },
  { "VD_FP", 0x06, 6, 6, RW },
  { "VARP", 0x06, 7, 7, RW },
  { "DPAL", 0x07, 1, 0, RW, ROLE (PHASE_CORRECTION), .max = 2 },
  { "NSIGMD", 0x07, 3, 2, RW, ROLE (NO_SIGNAL_PICTURE), .max = 2 },
  { "ACTSTA", 0x07, 6, 4, RW, .min = -3 },
  { "VERTS", 0x07, 7, 7, RW },
  CONTROL_1 (0x08),
  { "EAVSAVN", 0x08, 2, 2, RW, ROLE (NO_CODES) },
  { "PGA1", 0x0A, 7, 0, AK_ACCESS_GAIN, ROLE (GAIN), 0x3C },
  { "PGA2", 0x0B, 7, 0, AK_ACCESS_GAIN, .reset = 0x3C },
  { "AGC", 0x0C, 0, 0, RW, ROLE (AGC) },
  { "AGCC", 0x0C, 3, 2, RW },
  { "SHARP", 0x0C, 4, 4, RW, ROLE (SHARPNESS) },
  { "ACC", 0x0C, 5, 5, RW, ROLE (ACC) },
  { "CONTSEL", 0x0C, 6, 6, RW, ROLE (CONTRAST_FROM_BLACK) },
  { "CKILLDIS", 0x0C, 7, 7, RW, ROLE (NO_COLOR_KILLER) },
  { "CONT", 0x0D, 6, 0, RW, ROLE (CONTRAST), 0x40 },
  { "BR", 0x0E, 6, 0, RW, ROLE (BRIGHTNESS), .min = -64 },
  { "SAT", 0x0F, 6, 0, RW, ROLE (SATURATION), 0x40 },
  { "HUE", 0x10, 6, 0, RW, ROLE (HUE), .min = -64 },
  SLICE_LEVELS (0x11),
  REQUESTS (0x13),
  STATUS_1 (0x15),
  ARRIVALS (0x16),
  { "AGCSTS", 0x16, 5, 5, RO, ROLE (IS_PEAK_AGC) },
  MACROVISION (0x17),
  DETECTED_STANDARD (0x18),
  WORDS (0x19),
  IDENTITY ("DID", 0x21, 0x3B, 0),
};

static const AkChipInput inputs[] = {
  { 0, { { 1, 2 } } },
  { 2, { { 1, 1 }, { 2, 2 } } },
};

static const AkRule rules[] = { NDMODE_RULES };

static const AkVbiEnds vbi_ends = { INTERLACED_VBI_ENDS };

static gdouble
gain (guint code)
{
  return 20 * log10 ((2.5 * code + 251.5) / 401.5);
}

const AkChip ak_chip_ak8859 = {
  .name = "AK8859",
  .n_addresses = 2,
  LIST (fields, fields),
  LIST (inputs, inputs),
  .input_off = 3,
  LIST (rules, rules),
  .vbi_ends = &vbi_ends,
  .gain = gain,
  .power = { FALSE, .power_down = 1, .wake = 10000 },
};
