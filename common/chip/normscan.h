/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the norm on a chip that cannot detect it, by trying the candidates.
 *
 * Each trial tunes the chip to one norm for a few frames. Vertical lock shows
 * whether the number of lines is right, which rules out half of the norms at
 * once. Colour shows that the subcarrier is right too, and ends the scan. If no
 * norm gives colour, the first that locked is kept. The scan starts again when
 * the lock or the colour has been gone for a while.
 *
 * Pass each status to ak_norm_scan_update(), and tune the chip to @norm. Times
 * are in microseconds. */

#pragma once

#include "common/decoder/status.h"

typedef struct
{
  AkNorm norm; /* to tune the chip to */
  guint untried; /* 0 between rounds; otherwise @norm is on trial */

  guint candidates;
  AkNorm fallback; /* for when none gives colour */
  gboolean locked; /* @fallback gave vertical lock */
  gboolean expect_color; /* monochrome is then a reason to scan again */
  gint64 since; /* the start of the trial, or the last good status */
} AkNormScan;

/* Begins with @first, which is one of @candidates. */
void ak_norm_scan_start (
    AkNormScan *scan, guint candidates, AkNorm first, gint64 now);

void ak_norm_scan_update (AkNormScan *scan, const AkStatus *status, gint64 now);
