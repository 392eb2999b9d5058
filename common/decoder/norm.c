/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of norms. */

#include "common/decoder/norm.h"

#define FSC_NTSC (315e6 / 88)
#define FSC_PAL 4433618.75

static const AkNormInfo norms[AK_N_NORMS] = {
  [AK_NORM_AUTO] = { "auto", "Detected from the signal" },
  [AK_NORM_NTSC] = { "ntsc", "NTSC-M, with 7.5 IRE setup", AK_SCAN_525I,
      AK_COLOR_NTSC, FSC_NTSC, TRUE },
  [AK_NORM_NTSC_J] = { "ntsc-j", "NTSC-J, without setup", AK_SCAN_525I,
      AK_COLOR_NTSC, FSC_NTSC, FALSE },
  [AK_NORM_NTSC_443] = { "ntsc-443", "NTSC-4.43", AK_SCAN_525I, AK_COLOR_NTSC,
      FSC_PAL, TRUE },
  [AK_NORM_PAL] = { "pal", "PAL-B, D, G, H, I and N", AK_SCAN_625I,
      AK_COLOR_PAL, FSC_PAL, FALSE },
  [AK_NORM_PAL_M] = { "pal-m", "PAL-M", AK_SCAN_525I, AK_COLOR_PAL,
      909 * 4.5e6 / 286 / 4, TRUE },
  [AK_NORM_PAL_NC] = { "pal-nc", "PAL-Nc", AK_SCAN_625I, AK_COLOR_PAL,
      3582056.25, FALSE },
  [AK_NORM_PAL_60] = { "pal-60", "PAL-60", AK_SCAN_525I, AK_COLOR_PAL, FSC_PAL,
      FALSE },
  [AK_NORM_SECAM] = { "secam", "SECAM", AK_SCAN_625I, AK_COLOR_SECAM, 4286000,
      FALSE },
  [AK_NORM_525P] = { "525p", "525-line progressive component", AK_SCAN_525P,
      AK_COLOR_COMPONENT },
  [AK_NORM_625P] = { "625p", "625-line progressive component", AK_SCAN_625P,
      AK_COLOR_COMPONENT },
};

const AkNormInfo *
ak_norm_info (AkNorm norm)
{
  return &norms[norm];
}

AkCarrier
ak_carrier_of_norm (AkNorm norm)
{
  return ak_norm_info (norm)->subcarrier > 4e6 ? AK_CARRIER_443
                                               : AK_CARRIER_358;
}
