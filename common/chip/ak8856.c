/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AK8856: composite only, with a scaler and no norm detection. */

#include "common/chip/table.h"

static const AkField fields[] = {
  { "VSCF", 0x00, 1, 0, RW, ROLE (SUBCARRIER) },
  { "VCEN", 0x00, 2, 2, RW, ROLE (COLOR_SYSTEM) },
  { "VLF", 0x00, 3, 3, RW, ROLE (625_LINES) },
  { "AINSEL", 0x00, 4, 4, RW, ROLE (INPUT) },
  { "OFORM", 0x01, 2, 0, RW, ROLE (SIZE), .max = 6 },
  { "LIMIT601", 0x01, 3, 3, RW, ROLE (LIMIT_TO_601) },
  { "OIF", 0x01, 5, 4, RW, ROLE (INTERFACE) },
  { "TRSVSEL", 0x01, 6, 6, RW, ROLE (V_BITS) },
  { "VDPSUP", 0x01, 7, 7, RW },
  { "HDP", 0x02, 0, 0, RW },
  { "VDP", 0x02, 1, 1, RW },
  { "DVALIDP", 0x02, 2, 2, RW, .alias = "DVALDP" },
  { "CLKINV", 0x02, 3, 3, RW },
  { "HVACT", 0x02, 4, 4, RW },
  { "DVALACT", 0x02, 5, 5, RW },
  { "NSIGMD", 0x02, 7, 6, RW, ROLE (NO_SIGNAL_PICTURE), .max = 2 },
  { "YCSEP", 0x03, 0, 0, RW, ROLE (COMB) },
  { "CKILSEL", 0x03, 2, 1, RW, .max = 2 },
  { "AGCC", 0x03, 4, 3, RW },
  { "AGCTR", 0x03, 5, 5, RW },
  { "VDFLD", 0x03, 6, 6, RW },
  { "AGC", 0x04, 0, 0, RW, ROLE (AGC) },
  { "ACC", 0x04, 1, 1, RW, ROLE (ACC) },
  { "COLKIL", 0x04, 2, 2, RW, ROLE (NO_COLOR_KILLER), .alias = "COLKILL" },
  { "FRMRT", 0x04, 4, 3, RW, ROLE (RATE), .max = 2 },
  { "ODEV", 0x04, 5, 5, RW },
  { "NSIGDEF", 0x04, 6, 6, RW },
  { "CNTSEL", 0x04, 7, 7, RW, ROLE (CONTRAST_FROM_BLACK) },
  { "PGA", 0x05, 6, 0, AK_ACCESS_GAIN, ROLE (GAIN), 0x15 },
  { "CONT", 0x06, 7, 0, RW, ROLE (CONTRAST), 0x80 },
  { "BR", 0x07, 7, 0, RW, ROLE (BRIGHTNESS), .min = -127 },
  { "SAT", 0x08, 7, 0, RW, ROLE (SATURATION), 0x80 },
  { "HUE", 0x09, 7, 0, RW, ROLE (HUE), .min = -128 },
  { "CCRQ", 0x0A, 0, 0, AK_ACCESS_STROBE, VBI (REQUEST, CC1) },
  { "EXTRQ", 0x0A, 1, 1, AK_ACCESS_STROBE, VBI (REQUEST, CC2) },
  { "VBWSRQ", 0x0A, 2, 2, AK_ACCESS_STROBE, VBI (REQUEST, VBID) },
  { NULL, 0x0A, 2, 2, AK_ACCESS_STROBE, VBI (REQUEST, WSS) },
  { "YCDELAY", 0x0B, 2, 0, RW, ROLE (LUMA_ADVANCE), .min = -3 },
  { "NOSIG", 0x10, 0, 0, RO, ROLE (IS_WITHOUT_SIGNAL), .alias = "NSIG" },
  { "COLKILST", 0x10, 1, 1, RO, ROLE (IS_COLOR_KILLED) },
  /* The datasheet gives both polarities; 1 is taken as overflow. */
  { "PKWHITE", 0x10, 2, 2, RO, ROLE (IS_LUMA_OVERFLOW) },
  { "VLOCKSTS", 0x10, 3, 3, RO, ROLE (IS_UNLOCKED) },
  { "AGCSTS", 0x10, 4, 4, RO, ROLE (IS_PEAK_AGC) },
  { "CCDET", 0x10, 5, 5, RO, VBI (ARRIVED, CC1), 1 },
  { "EXTDET", 0x10, 6, 6, RO, VBI (ARRIVED, CC2), 1 },
  { "VBWSSDET", 0x10, 7, 7, RO, VBI (ARRIVED, VBID), 1 },
  { NULL, 0x10, 7, 7, RO, VBI (ARRIVED, WSS), 1 },
  MACROVISION (0x11),
  { "SYNCRED", 0x11, 3, 3, RO },
  { "BPPDET", 0x11, 4, 4, RO },
  { "AGCPDET", 0x11, 5, 5, RO },
  { "PSPDET", 0x11, 6, 6, RO },
  WORD_LOW_FIRST ("CC", CC1, 0x12, 7),
  WORD_LOW_FIRST ("EXT", CC2, 0x14, 7),
  WORD_HIGH_FIRST ("VBID", VBID, 0x16),
  WORD_HIGH_FIRST ("WSS", WSS, 0x16),
  IDENTITY ("DEV", 0x18, 0x38, 1),
};

static const AkChipInput inputs[] = {
  { 0, { { 1, 2 } } },
};

static gdouble
gain (guint code)
{
  return 0.094 * code;
}

const AkChip ak_chip_ak8856 = {
  .name = "AK8856",
  .n_addresses = 1,
  LIST (fields, fields),
  LIST (inputs, inputs),
  .early_picture = TRUE,
  .gain = gain,
  /* 1024 clocks of reset come before a power-down. */
  .power = { TRUE, .reset_before_power_down = 42, .wake = 10000 },
};
