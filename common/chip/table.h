/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Shorthand for the chips' tables, and the register layouts that several chips
 * have in common. A row gives name, register, bits, access and role. */

#pragma once

#include "common/chip/chip.h"

extern const AkChip ak_chip_ak8851, ak_chip_ak8856, ak_chip_ak8858,
    ak_chip_ak8859;

#define RW AK_ACCESS_SETTING
#define RO AK_ACCESS_STATUS
#define ROLE(name) AK_ROLE_##name
#define VBI(part, service) (AK_ROLE_##part + AK_VBI_##service)
#define LIST(member, array) \
  .member = (array), .n_##member = G_N_ELEMENTS (array)

/* clang-format off */

/* The AK8858 and the AK8859 agree on these. */
#define INTERLACED_VBI_ENDS \
  [AK_SCAN_525I] = { AK_END_OF_LINE (19), AK_MIDDLE_OF_LINE (282) }, \
  [AK_SCAN_625I] = { AK_MIDDLE_OF_LINE (23), AK_END_OF_LINE (335) }

#define VIDEO_STANDARD(reg) \
  { "VSCF", reg, 1, 0, RW, ROLE (SUBCARRIER) }, \
  { "VCEN", reg, 3, 2, RW, ROLE (COLOR_SYSTEM), .max = 2 }, \
  { "VLF", reg, 4, 4, RW, ROLE (625_LINES) }, \
  { "BW", reg, 5, 5, RW, ROLE (MONOCHROME), .alias = "B/W" }, \
  { "SETUP", reg, 6, 6, RW, ROLE (SETUP) }, \
  { "AUTODET", reg, 7, 7, RW, ROLE (DETECT) }

#define NDMODE(reg) \
  { "NDPALM", reg, 0, 0, RW, ROLE (NOT_PAL_M) }, \
  { "NDPALNC", reg, 1, 1, RW, ROLE (NOT_PAL_NC) }, \
  { "NDSECAM", reg, 2, 2, RW, ROLE (NOT_SECAM) }, \
  { "NDNTSC443", reg, 4, 4, RW, ROLE (NOT_NTSC_443) }, \
  { "NDPAL60", reg, 5, 5, RW, ROLE (NOT_PAL_60) }, \
  { "ND525L", reg, 6, 6, RW, ROLE (NOT_525_LINES) }, \
  { "ND625L", reg, 7, 7, RW, ROLE (NOT_625_LINES) }

#define NDMODE_RULES \
  { { { ROLE (NOT_NTSC_443), 1, 1 }, { ROLE (NOT_PAL_60), 1, 1 } } }, \
  { { { ROLE (NOT_525_LINES), 1, 1 }, { ROLE (NOT_625_LINES), 1, 1 } } }

#define OUTPUT_FORMAT(reg, shortest_vbi) \
  { "VBIL", reg, 2, 0, RW, ROLE (VBI_LENGTH), .min = (shortest_vbi) }, \
  { "LIMIT601", reg, 3, 3, RW, ROLE (LIMIT_TO_601), .alias = "601LIMIT" }, \
  { "TRSVSEL", reg, 4, 4, RW, ROLE (V_BITS) }, \
  { "SLLVL", reg, 5, 5, RW, ROLE (SLICE_AT_50_IRE) }, \
  { "VBIDEC", reg, 7, 6, RW, ROLE (VBI_OUTPUT), .max = 2 }

#define START_AND_DELAY(reg) \
  { "YCDELAY", reg, 2, 0, RW, ROLE (LUMA_ADVANCE), .min = -3 }, \
  { "ACTSTA", reg, 6, 4, RW, .min = -3, .alias = "ACTSTAT" }

#define AGC_AND_ACC(reg, agcc_high_bit) \
  { "AGCT", reg, 1, 0, RW, ROLE (AGC) }, \
  { "AGCC", reg, agcc_high_bit, 2, RW }, \
  { "AGCFRZ", reg, 4, 4, RW }, \
  { "ACC", reg, 6, 5, RW, ROLE (ACC), .alias = "ACCT" }, \
  { "ACCFRZ", reg, 7, 7, RW }

/* Bits 3 and 2 differ from chip to chip. */
#define CONTROL_1(reg) \
  { "YCSEP", reg, 1, 0, RW, ROLE (SEPARATION), .max = 2 }, \
  { "INTPOL", reg, 5, 4, RW, .max = 2 }, \
  { "CLKMODE", reg, 7, 6, RW, ROLE (CLOCK) }

#define PEDESTAL(reg) \
  { "BKLVL", reg, 3, 0, RW, .min = -8 }, \
  { "DPCT", reg, 5, 4, RW }, \
  { "DPCC", reg, 7, 6, RW }

#define IMAGE_CONTROL(reg) \
  { "SHARP", reg, 1, 0, RW, ROLE (SHARPNESS) }, \
  { "SHCORE", reg, 3, 2, RW, ROLE (CORING) }, \
  { "LUMFIL", reg, 5, 4, RW, ROLE (LUMA_FILTER) }, \
  { "SEPIA", reg, 6, 6, RW, ROLE (SEPIA) }, \
  { "VBIIMGCTL", reg, 7, 7, RW }

/* 0 and 255 would be taken for timing codes. */
#define SLICE_LEVELS(reg) \
  { "H", reg, 7, 0, RW, ROLE (SLICE_HIGH), 0xEB, .min = 1, .max = 254 }, \
  { "L", (reg) + 1, 7, 0, RW, ROLE (SLICE_LOW), 0x10, .min = 1, .max = 254 }

#define REQUESTS(reg) \
  { "CCRQ", reg, 0, 0, AK_ACCESS_REQUEST, VBI (REQUEST, CC1) }, \
  { "EXTRQ", reg, 1, 1, AK_ACCESS_REQUEST, VBI (REQUEST, CC2) }, \
  { "VBIDRQ", reg, 2, 2, AK_ACCESS_REQUEST, VBI (REQUEST, VBID) }, \
  { "WSSRQ", reg, 3, 3, AK_ACCESS_REQUEST, VBI (REQUEST, WSS) }

#define STATUS_1(reg) \
  { "NOSIG", reg, 0, 0, RO, ROLE (IS_WITHOUT_SIGNAL) }, \
  { "VLOCK", reg, 1, 1, RO, ROLE (IS_UNLOCKED) }, \
  { "FRMSTD", reg, 2, 2, RO, ROLE (IS_NOT_INTERLACED) }, \
  { "COLKILON", reg, 3, 3, RO, ROLE (IS_COLOR_KILLED) }, \
  { "SCLKMODE", reg, 5, 4, RO, ROLE (IS_CLOCK), .max = 2 }, \
  { "PKWHITE", reg, 6, 6, RO, ROLE (IS_LUMA_OVERFLOW) }, \
  { "OVCOL", reg, 7, 7, RO, ROLE (IS_CHROMA_OVERFLOW) }

#define ARRIVALS(reg) \
  { "CCDET", reg, 0, 0, RO, VBI (ARRIVED, CC1), 1 }, \
  { "EXTDET", reg, 1, 1, RO, VBI (ARRIVED, CC2), 1 }, \
  { "VBIDDET", reg, 2, 2, RO, VBI (ARRIVED, VBID), 1 }, \
  { "WSSDET", reg, 3, 3, RO, VBI (ARRIVED, WSS), 1 }

#define MACROVISION(reg) \
  { "AGCDET", reg, 0, 0, RO, ROLE (IS_MACROVISION_AGC) }, \
  { "CSDET", reg, 1, 1, RO, ROLE (IS_STRIPED) }, \
  { "CSTYPE", reg, 2, 2, RO, ROLE (IS_STRIPE_TYPE_3) }

#define DETECTED_STANDARD(reg) \
  { "ST_VSCF", reg, 1, 0, RO, ROLE (IS_SUBCARRIER) }, \
  { "ST_VCEN", reg, 3, 2, RO, ROLE (IS_COLOR_SYSTEM) }, \
  { "ST_VLF", reg, 4, 4, RO, ROLE (IS_625_LINES) }, \
  { "ST_BW", reg, 5, 5, RO, ROLE (IS_MONOCHROME), .alias = "ST_B/W" }, \
  { "UNDEF", reg, 6, 6, RO, ROLE (IS_UNKNOWN_NORM) }, \
  { "FIXED", reg, 7, 7, RO, ROLE (IS_DETECTED) }

/* Two registers, numbered as in the datasheets. */
#define WORD_LOW_FIRST(name, service, reg, high_bit) \
  { name "1", reg, 7, 0, RO, VBI (WORD_LOW, service) }, \
  { name "2", (reg) + 1, high_bit, 0, RO, VBI (WORD_HIGH, service) }

#define WORD_HIGH_FIRST(name, service, reg) \
  { name "1", reg, 5, 0, RO, VBI (WORD_HIGH, service) }, \
  { name "2", (reg) + 1, 7, 0, RO, VBI (WORD_LOW, service) }

#define WORDS(reg) \
  WORD_LOW_FIRST ("CC", CC1, reg, 7), \
  WORD_LOW_FIRST ("WSS", WSS, (reg) + 2, 5), \
  WORD_LOW_FIRST ("EXT", CC2, (reg) + 4, 7), \
  WORD_HIGH_FIRST ("VBID", VBID, (reg) + 6)

#define IDENTITY(name, reg, id, revision) \
  { name, reg, 5, 0, RO, ROLE (ID), id }, \
  { "REV", reg, 7, 6, RO, .reset = (revision) }

/* clang-format on */
