/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Picture adjustment against the formulas of the AK8859's datasheet. */

#include "common/decoder/picture.h"
#include "tests/support/orc.h"

#include <math.h>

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

static gdouble
adjusted_in_plain_c (const AkBalance *balance, const guint8 *line, gsize at)
{
  const guint8 *pair = line + at / 4 * 4;
  gdouble angle = balance->hue * G_PI / 4, cb = pair[0] - 128,
          cr = pair[2] - 128;

  if (at % 2)
    return 128 + (line[at] - 128) * balance->contrast +
        128 * balance->brightness;
  return 128 +
      balance->saturation *
      (at % 4 ? cb * sin (angle) + cr * cos (angle)
              : cb * cos (angle) - cr * sin (angle));
}

/* At every alignment, and with the first balances at their limits. */
GST_START_TEST (test_adjust_matches_plain_c)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  guint8 before[2 * AK_WIDTH + 8], after[sizeof before];
  gdouble worst = 0;

  for (guint round = 0; round < 200; round++) {
    gsize shift = round % 4, width = 2 * g_rand_int_range (rand, 0, 361);
    gdouble v[4];
    AkPicture picture;

    for (guint i = 0; i < 4; i++)
      v[i] = round < 16 ? (round >> i & 1) * 2 : g_rand_double (rand) * 2;
    picture = (AkPicture){ { v[0] - 1, v[1], v[2], v[3] - 1 } };
    for (gsize i = 0; i < sizeof before; i++)
      after[i] = before[i] = g_rand_int (rand);
    ak_picture_adjust (&picture, after + shift, width);
    for (gsize i = 0; i < 2 * width + 4; i++) {
      gdouble due = i < 2 * width
          ? adjusted_in_plain_c (&picture.balance, before + shift, i)
          : before[shift + i];

      worst = fmax (worst, fabs (after[shift + i] - CLAMP (due, 0, 255)));
    }
  }
  fail_unless (worst < 0.55, "off by %g", worst);
}
GST_END_TEST;

GST_START_TEST (test_adjustment_compiles)
{
  assert_orc_compiles (COMMON_DIR "/decoder/balance.orc");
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
  tcase_add_test (tcase, test_adjust_matches_plain_c);
  if (!g_getenv ("ORC_CODE"))
    tcase_add_test (tcase, test_adjustment_compiles);
  tcase_add_test (tcase, test_slice);
  tcase_add_test (tcase, test_no_signal);
}
