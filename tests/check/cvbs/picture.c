/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Picture adjustment against the formulas of the AK8859's datasheet. */

#include "common/decoder/picture.h"
#include "tests/check/support/check.h"

static const struct
{
  AkPicture picture;
  guint8 expected[4];
} adjustments[] = {
  { { { 0, 1, 1, 0 } }, { 168, 60, 128, 200 } },
  { { { 0, 0.5, 1, 0 } }, { 168, 94, 128, 164 } },
  { { { 0, 0.5, 1, 0 }, .contrast_from_black = TRUE }, { 168, 30, 128, 100 } },
  { { { 0, 2, 1, 0 } }, { 168, 0, 128, 255 } },
  { { { 0.25, 1, 1, 0 } }, { 168, 92, 128, 232 } },
  { { { 0.25, 0.5, 1, 0 } }, { 168, 126, 128, 196 } },
  { { { 0, 1, 1.5, 0 } }, { 188, 60, 128, 200 } },
  { { { 0, 1, 1, 1 } }, { 156, 60, 156, 200 } },
  { { { 0, 1, 1, -1 } }, { 156, 60, 100, 200 } },
  { { { 0, 1, 1, 0 }, .monochrome = TRUE }, { 128, 60, 128, 200 } },
  { { { 0, 1, 1, 0 }, .sepia = TRUE }, { 108, 60, 144, 200 } },
};

GST_START_TEST (test_adjust)
{
  guint8 line[] = { 168, 60, 128, 200 };

  ak_picture_adjust (&adjustments[__i__].picture, line, 2);
  for (guint i = 0; i < 4; i++)
    fail_unless_equals_int (line[i], adjustments[__i__].expected[i]);
}
GST_END_TEST;

GST_START_TEST (test_slice)
{
  static const guint8 expected[] = { 16, 16, 235, 235 };
  guint8 line[] = { 200, 63, 20, 64 };

  ak_picture_slice (&(AkSlicer){ AK_SLICE_25_IRE, 16, 235 }, line, 2);
  fail_unless (memcmp (line, expected, 4) == 0);
}
GST_END_TEST;

GST_START_TEST (test_no_signal)
{
  guint8 first[2 * AK_WIDTH], second[2 * AK_WIDTH];
  guint32 seed = 0;

  ak_picture_draw_no_signal (AK_NO_SIGNAL_BLACK, &seed, first, AK_WIDTH);
  fail_unless (first[1436] == 128 && first[1439] == 16);
  ak_picture_draw_no_signal (AK_NO_SIGNAL_BLUE, &seed, first, AK_WIDTH);
  fail_unless (first[1436] > 200 && first[1438] < 128);

  ak_picture_draw_no_signal (AK_NO_SIGNAL_NOISE, &seed, first, AK_WIDTH);
  ak_picture_draw_no_signal (AK_NO_SIGNAL_NOISE, &seed, second, AK_WIDTH);
  fail_if (memcmp (first, second, sizeof first) == 0);
  for (gsize i = 0; i < sizeof first; i += 2)
    fail_unless (first[i] == 128 && first[i + 1] >= 16 && first[i + 1] <= 235);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_adjust, 0, G_N_ELEMENTS (adjustments));
  tcase_add_test (tcase, test_slice);
  tcase_add_test (tcase, test_no_signal);
}
