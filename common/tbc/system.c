/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of systems. */

#include "common/tbc/system.h"

#define LINES_525 \
  .scan = AK_SCAN_525I, .height = 263, .sync_tip = 1024, .blanking = 15360, \
  .white = 51200, .burst_start = 74, .first_broad = 6, .n_broad = 6

static const AkTbcSystem systems[AK_TBC_N_SYSTEMS] = {
  [AK_TBC_NTSC] = { .name = "NTSC",
      .norms = AK_ALL_NORMS,
      .width = 910,
      LINES_525 },
  [AK_TBC_PAL] = { .name = "PAL",
      .scan = AK_SCAN_625I,
      .norms = AK_ALL_NORMS,
      .width = AK_TBC_MAX_WIDTH,
      .height = AK_TBC_MAX_HEIGHT,
      .sync_tip = 256,
      .blanking = 16384,
      .white = 54016,
      .burst_start = 98,
      .first_broad = 0,
      .n_broad = 5,
      .locked_drift = 4.0 / 625 },
  [AK_TBC_PAL_M] = { .name = "PAL-M",
      .norms = 1u << AK_NORM_PAL_M,
      .width = 909,
      LINES_525 },
};

const AkTbcSystem *
ak_tbc_system (AkTbcSystemId id)
{
  return &systems[id];
}
