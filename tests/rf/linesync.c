/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The search for line sync, by which the demodulator judges a tuning. */

#include "common/rf/linesync.h"
#include "tests/support/check.h"

#include <math.h>

#define RATE 4e6

/* Grey lines with the timing of BT.470, from 12 µs after a sync edge. */
static gfloat *
draw_lines (gdouble line_rate, gsize count)
{
  gfloat *video = g_new (gfloat, count);

  for (gsize i = 0; i < count; i++) {
    gdouble time = fmod (12e-6 + i / RATE, 1 / line_rate);
    gboolean is_blank = time < 10.5e-6 || time > 1 / line_rate - 1.5e-6;

    video[i] = time < 4.7e-6 ? -0.3f : is_blank ? 0 : 0.4f;
  }
  return video;
}

/* The length of the search follows from the user's sample rate, so none may be
 * a blind spot. */
GST_START_TEST (test_lines_are_found_at_any_length)
{
  gdouble line_rate = __i__ ? 15734.266 : 15625, period = RATE / line_rate;
  g_autofree gfloat *video =
      draw_lines (line_rate, (AK_RF_MAX_LINES + 1) * period);

  for (guint halves = 40; halves <= 2 * AK_RF_MAX_LINES; halves++) {
    AkRfLines lines;

    fail_unless (
        ak_rf_lines_find (&lines, video, halves * period / 2 + 4, RATE, 1),
        "nothing in %.1f lines", halves / 2.0);
    fail_unless (fabs (lines.line_rate - line_rate) < 10);
    fail_unless (fabs (lines.levels.depth - 0.3) < 0.01);
  }
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_lines_are_found_at_any_length, 0, 2);
}
