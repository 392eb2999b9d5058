/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The trials of the scan for the norm. */

#include "common/chip/normscan.h"

#include "common/chip/log.h"
#include "common/chip/standard.h"

/* Vertical lock takes about four frames. */
#define TRIAL_TIME 240000
/* A change of channel or a dropout is no reason to scan again. */
#define RESCAN_DELAY 400000

void
ak_norm_scan_start (
    AkNormScan *scan, guint candidates, AkNorm first, gint64 now)
{
  /* No status flag tells NTSC from NTSC-J, so only one of them is tried. */
  if (candidates & 1u << AK_NORM_NTSC) {
    candidates &= ~(1u << AK_NORM_NTSC_J);
    first = first == AK_NORM_NTSC_J ? AK_NORM_NTSC : first;
  }
  *scan = (AkNormScan){ first, candidates, candidates, first, .since = now };
}

static void
judge_trial (AkNormScan *scan, const AkStatus *status)
{
  guint same_lines = ak_norms_of_scan (ak_norm_info (scan->norm)->scan);

  AK_DEBUG ("Tried %s: %s lock, %s colour", ak_norm_info (scan->norm)->nick,
      status->vertical_lock ? "with" : "no",
      status->monochrome ? "no" : "with");
  scan->expect_color = status->vertical_lock && !status->monochrome;
  if (scan->expect_color) {
    scan->untried = 0;
    return;
  }
  if (status->vertical_lock && !scan->locked) {
    scan->fallback = scan->norm;
    scan->locked = TRUE;
  }
  scan->untried &= status->vertical_lock ? same_lines : ~same_lines;
  scan->untried &= ~(1u << scan->norm);
  scan->norm = scan->untried ? ak_norms_first (scan->untried) : scan->fallback;
}

/* A signal that stays monochrome is scanned only once. */
static gboolean
can_keep_norm (AkNormScan *scan, const AkStatus *status)
{
  if (!status->vertical_lock || !status->monochrome)
    scan->expect_color = TRUE;
  return !status->signal ||
      (status->vertical_lock && !(status->monochrome && scan->expect_color));
}

void
ak_norm_scan_update (AkNormScan *scan, const AkStatus *status, gint64 now)
{
  if (scan->untried) {
    if (now - scan->since >= TRIAL_TIME) {
      judge_trial (scan, status);
      scan->since = now;
    }
  } else if (can_keep_norm (scan, status)) {
    scan->since = now;
  } else if (now - scan->since >= RESCAN_DELAY) {
    AK_DEBUG ("The lock or the colour is gone; scanning again");
    ak_norm_scan_start (scan, scan->candidates, scan->norm, now);
  }
}
