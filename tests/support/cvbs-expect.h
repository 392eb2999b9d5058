/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Assertions on measurements and on decoded bars. */

#pragma once

#include "tests/support/cvbs-channel.h"
#include "tests/support/cvbs-encoder.h"
#include "tests/support/cvbs-frames.h"
#include "tests/support/check.h"

#include <math.h>

#define assert_between(expression, least, most) \
  G_STMT_START \
  { \
    gdouble measured = (expression); \
\
    fail_unless (measured >= (least) && measured <= (most), \
        "%s is %g, not from %g to %g", #expression, measured, \
        (gdouble) (least), (gdouble) (most)); \
  } \
  G_STMT_END

#define assert_near(expression, value, tolerance) \
  assert_between (expression, (value) - (tolerance), (value) + (tolerance))

/* There are @n_frames, each with bars within @codes and the status of @norm. */
static inline void
assert_bars (const Decoded *decoded, guint n_frames, AkNorm norm, gdouble codes)
{
  assert_equals_int (decoded->n_frames, n_frames);
  for (guint i = 0; i < n_frames; i++) {
    const Frame *frame = decoded->frames[i];

    assert_equals_string (
        ak_norm_info (frame->status.norm)->nick, ak_norm_info (norm)->nick);
    fail_unless (frame->status.signal && frame->status.vertical_lock);
    fail_if (frame->status.monochrome);
    assert_between (frame_bar_error (frame), 0, codes);
  }
}

/* SECAM's limiter costs some codes even on a perfect signal. */
static inline gdouble
bar_tolerance (AkNorm norm)
{
  return norm == AK_NORM_SECAM ? 3 : 1;
}
