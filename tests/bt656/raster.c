/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The raster tables, against the line numbers in the AK8858's datasheet. */

#include "common/raster/raster.h"
#include "tests/support/check.h"

static gchar *
list_lines (const AkRaster *raster, gboolean (*bit) (const AkRaster *, guint))
{
  GString *list = g_string_new (NULL);

  for (guint line = 1; line <= raster->lines; line++) {
    if (!bit (raster, line))
      continue;
    if (line == 1 || !bit (raster, line - 1))
      g_string_append_printf (list, " %u", line);
    if (line == raster->lines || !bit (raster, line + 1))
      g_string_append_printf (list, "-%u", line);
  }
  return g_string_free (list, FALSE);
}

static const struct
{
  AkScan scan;
  AkVBits v_bits;
  const gchar *f, *v;
  guint top, second, bottom;
} facts[] = {
  { AK_SCAN_525I, AK_V_BITS_LONG, " 1-3 266-525", " 1-19 264-282", 23, 286,
      525 },
  { AK_SCAN_525I, AK_V_BITS_SHORT, " 1-3 266-525", " 1-9 264-272", 23, 286,
      525 },
  { AK_SCAN_625I, AK_V_BITS_LONG, " 313-625", " 1-22 311-335 624-625", 23, 336,
      623 },
  { AK_SCAN_525P, AK_V_BITS_SHORT, "", " 1-42", 45, 46, 524 },
  { AK_SCAN_525P, AK_V_BITS_LONG, "", " 1-45", 46, 47, 525 },
  { AK_SCAN_625P, AK_V_BITS_LONG, "", " 1-44 621-625", 45, 46, 620 },
};

GST_START_TEST (test_lines)
{
  const AkRaster *raster =
      ak_raster_get (facts[__i__].scan, facts[__i__].v_bits);
  g_autofree gchar *f = list_lines (raster, ak_raster_f_bit);
  g_autofree gchar *v = list_lines (raster, ak_raster_v_bit);

  assert_equals_string (f, facts[__i__].f);
  assert_equals_string (v, facts[__i__].v);
  assert_equals_int (ak_raster_line_of_row (raster, 0), facts[__i__].top);
  assert_equals_int (ak_raster_line_of_row (raster, 1), facts[__i__].second);
  assert_equals_int (
      ak_raster_row_of_line (raster, facts[__i__].bottom), raster->height - 1);
  assert_equals_int (ak_raster_row_of_line (raster, facts[__i__].top - 1), -1);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_lines, 0, G_N_ELEMENTS (facts));
}
