/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The line kernels against plain C, through the functions that call them. */

#include "common/bt656/kernels.h"
#include "common/bt656/rgb.h"
#include "tests/support/orc.h"

#define SIZE (4 * AK_WIDTH)
#define N_BUFFERS 4
#define UNTOUCHED 0xa5

typedef struct
{
  AkLineBuffer a, b;
  AkLineBuffer out[N_BUFFERS];
} Lines;

static Lines lines;
static const guint8 *const a = lines.a.data, *const b = lines.b.data;

/* Every length of loop head and tail, and a whole line. */
static const guint counts[] = { 1, 2, 3, 7, 8, 9, 15, 16, 17, 31, 33, 88, 360 };

static guint
prepare (guint round)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (round);

  memset (&lines, UNTOUCHED, sizeof lines);
  for (guint i = 0; i < SIZE; i++) {
    /* Every other round has only the values next to the limits. */
    lines.a.data[i] = round % 2 ? g_rand_int_range (random, 0, 256)
                                : g_rand_int_range (random, -2, 2);
    lines.b.data[i] = round % 2 ? g_rand_int_range (random, 0, 256)
                                : g_rand_int_range (random, -2, 2);
  }
  return counts[round / 2];
}

static guint8 *
out (guint index)
{
  return lines.out[index].data;
}

/* Output @index has @count bytes that are @expected, a function of i. */
#define CHECK(index, count, expected) \
  G_STMT_START \
  { \
    for (gsize i = 0; i < (gsize) (count); i++) \
      if (out (index)[i] != (guint8) (expected)) \
        fail ("byte %zu differs", i); \
    assert_equals_int (out (index)[count], UNTOUCHED); \
    memset (out (index), UNTOUCHED, SIZE); \
  } \
  G_STMT_END

static guint
mean (guint x, guint y)
{
  return (x + y + 1) / 2;
}

static guint
mirror (guint byte)
{
  guint result = 0;

  for (guint bit = 0; bit < 8; bit++)
    result = result << 1 | (byte >> bit & 1);
  return result;
}

GST_START_TEST (test_unpacking)
{
  gsize n = prepare (__i__);

  ak_orc_even_bytes (out (0), a, n);
  CHECK (0, n, a[2 * i]);
  ak_orc_odd_bytes (out (0), a, n);
  CHECK (0, n, a[2 * i + 1]);
  ak_orc_swap_16 (out (0), a, n);
  CHECK (0, 2 * n, a[i ^ 1]);
  ak_orc_swap_32 (out (0), a, n);
  CHECK (0, 4 * n, a[i ^ 3]);
  ak_orc_reverse_bits (out (0), a, n);
  CHECK (0, n, mirror (a[i]));
  ak_orc_top_of_10_bits (out (0), a, n);
  CHECK (0, n, ((const guint16 *) a)[i] >> 2);
  ak_orc_top_of_10_bits_swapped (out (0), a, n);
  CHECK (0, n, GUINT16_SWAP_LE_BE (((const guint16 *) a)[i]) >> 2);
}
GST_END_TEST;

GST_START_TEST (test_filling)
{
  gsize n = prepare (__i__);

  ak_orc_average (memcpy (out (0), a, n), b, n);
  CHECK (0, n, mean (a[i], b[i]));
  ak_orc_clear_of_codes (memcpy (out (0), a, n), n);
  CHECK (0, n, CLAMP (a[i], 1, 254));
  ak_orc_fill_16 (out (0), GUINT16_TO_BE (0x8010), n);
  CHECK (0, 2 * n, i % 2 ? 0x10 : 0x80);
}
GST_END_TEST;

GST_START_TEST (test_planar)
{
  gsize n = prepare (__i__);

  for (gsize y = 0, c = 1; y < 2; y++, c--) {
    (y ? ak_orc_uyvy_to_y42b : ak_orc_yuyv_to_y42b) (
        out (0), out (1), out (2), a, n);
    CHECK (0, 2 * n, a[2 * i + y]);
    CHECK (1, n, a[4 * i + c]);
    CHECK (2, n, a[4 * i + 2 + c]);
    (y ? ak_orc_uyvy_to_i420 : ak_orc_yuyv_to_i420) (
        out (0), out (1), out (2), out (3), a, b, n);
    CHECK (0, 2 * n, a[2 * i + y]);
    CHECK (1, 2 * n, b[2 * i + y]);
    CHECK (2, n, mean (a[4 * i + c], b[4 * i + c]));
    CHECK (3, n, mean (a[4 * i + 2 + c], b[4 * i + 2 + c]));
    (y ? ak_orc_uyvy_to_nv12 : ak_orc_yuyv_to_nv12) (
        out (0), out (1), out (2), a, b, n);
    CHECK (0, n, a[2 * i + y]);
    CHECK (1, n, b[2 * i + y]);
    CHECK (2, n, mean (a[2 * i + c], b[2 * i + c]));
  }
}
GST_END_TEST;

GST_START_TEST (test_rgb)
{
  static const guint8 red_first[] = { 2, 0, 1 }, blue_first[] = { 1, 0, 2 };
  gsize n = GST_ROUND_UP_4 (prepare (__i__));

  for (gsize size = 3; size <= 4; size++) {
    AkPacking packing = size == 3 ? AK_PACKING_GBR : AK_PACKING_GBRX;

    ak_rgb_to_rgb (out (0), a, packing, n);
    CHECK (0, 3 * n, a[i / 3 * size + red_first[i % 3]]);
    ak_rgb_to_rgbx (out (0), a, packing, n);
    CHECK (0, 4 * n, i % 4 == 3 ? 255 : a[i / 4 * size + red_first[i % 4]]);
    ak_rgb_to_bgrx (out (0), a, packing, n);
    CHECK (0, 4 * n, i % 4 == 3 ? 255 : a[i / 4 * size + blue_first[i % 4]]);
  }
}
GST_END_TEST;

GST_START_TEST (test_every_kernel_compiles)
{
  assert_orc_compiles (KERNELS_ORC);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  gint rounds = 2 * G_N_ELEMENTS (counts);

  tcase_add_loop_test (tcase, test_unpacking, 0, rounds);
  tcase_add_loop_test (tcase, test_filling, 0, rounds);
  tcase_add_loop_test (tcase, test_planar, 0, rounds);
  tcase_add_loop_test (tcase, test_rgb, 0, rounds);
  if (!g_getenv ("ORC_CODE"))
    tcase_add_test (tcase, test_every_kernel_compiles);
}
