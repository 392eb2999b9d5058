/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The search for the norm. */

#include "common/chip/normscan.h"

#include "common/chip/standard.h"

/* Vertical lock takes about four frames. */
#define TRIAL_TIME 240000
/* A change of channel or a dropout is no reason to search. */
#define PATIENCE 400000

void
ak_norm_scan_start (
    AkNormScan *search, guint candidates, AkNorm first, gint64 now)
{
  /* No flag tells these two apart. */
  if (candidates & 1u << AK_NORM_NTSC) {
    candidates &= ~(1u << AK_NORM_NTSC_J);
    first = first == AK_NORM_NTSC_J ? AK_NORM_NTSC : first;
  }
  *search = (AkNormScan){ first, candidates, candidates, first, .since = now };
}

static void
judge_trial (AkNormScan *search, const AkStatus *status)
{
  guint same_lines = ak_norms_of_scan (ak_norm_info (search->norm)->scan);

  search->expect_color = status->vertical_lock && !status->monochrome;
  if (search->expect_color) {
    search->untried = 0;
    return;
  }
  if (status->vertical_lock && !search->locked) {
    search->fallback = search->norm;
    search->locked = TRUE;
  }
  search->untried &= status->vertical_lock ? same_lines : ~same_lines;
  search->untried &= ~(1u << search->norm);
  search->norm =
      search->untried ? ak_norms_first (search->untried) : search->fallback;
}

/* A signal that stays monochrome is searched only once. */
static gboolean
is_content (AkNormScan *search, const AkStatus *status)
{
  if (!status->vertical_lock || !status->monochrome)
    search->expect_color = TRUE;
  return !status->signal ||
      (status->vertical_lock && !(status->monochrome && search->expect_color));
}

void
ak_norm_scan_update (AkNormScan *search, const AkStatus *status, gint64 now)
{
  if (search->untried) {
    if (now - search->since >= TRIAL_TIME) {
      judge_trial (search, status);
      search->since = now;
    }
  } else if (is_content (search, status)) {
    search->since = now;
  } else if (now - search->since >= PATIENCE) {
    ak_norm_scan_start (search, search->candidates, search->norm, now);
  }
}
