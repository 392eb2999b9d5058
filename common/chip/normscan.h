/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the norm on a chip that cannot, by trying each until there is vertical
 * lock and colour. Times are in microseconds. */

#pragma once

#include "common/decoder/status.h"

typedef struct
{
  AkNorm norm; /* to tune the chip to */
  guint untried; /* 0 between rounds; otherwise @norm is on trial */

  guint candidates;
  AkNorm fallback; /* for when none gives colour */
  gboolean locked; /* @fallback gave vertical lock */
  gboolean expect_color;
  gint64 since;
} AkNormScan;

/* Begins with @first, which is one of @candidates. */
void ak_norm_scan_start (
    AkNormScan *search, guint candidates, AkNorm first, gint64 now);

void ak_norm_scan_update (
    AkNormScan *search, const AkStatus *status, gint64 now);
