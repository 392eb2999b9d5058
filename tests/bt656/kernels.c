/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The line kernels against plain C, through the functions that call them. */

#include "common/bt656/kernels.h"
#include "common/bt656/rgb.h"
#include "common/bt656/rows.h"
#include "common/bt656/unpack.h"
#include "common/bt656/v210.h"
#include "common/simd/simd.h"
#include "tests/support/orc.h"

#define SIZE (5 * AK_WIDTH)
#define N_BUFFERS 4
#define UNTOUCHED 0xa5

typedef struct
{
  AkLineBuffer a, b;
  AkLineBuffer out[N_BUFFERS];
} Lines;

static Lines lines;
static const guint8 *const a = lines.a.data, *const b = lines.b.data;
static const guint16 *const wa = lines.a.words, *const wb = lines.b.words;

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

/* The same for @count native words. */
#define CHECK_WORDS(index, count, expected) \
  G_STMT_START \
  { \
    for (gsize i = 0; i < (gsize) (count); i++) \
      if (lines.out[index].words[i] != (guint16) (expected)) \
        fail ("word %zu differs", i); \
    assert_equals_int (out (index)[2 * (count)], UNTOUCHED); \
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
  ak_orc_first_of_4_bytes (out (0), a, n);
  CHECK (0, n, a[4 * i]);
  ak_orc_even_words (out (0), a, n);
  CHECK (0, 2 * n, a[i / 2 * 4 + i % 2]);
}
GST_END_TEST;

GST_START_TEST (test_ten_bits)
{
  gsize n = prepare (__i__);
  guint16 *words = lines.out[0].words;

  ak_orc_widen_to_10_bits (words, a, n);
  CHECK_WORDS (0, n, a[i] << 2);
  ak_orc_clamp_words (words, wa, 4, 1019, n);
  CHECK_WORDS (0, n, CLAMP ((gint16) wa[i], 4, 1019));
  ak_orc_shift_words (words, a, 6, n);
  CHECK_WORDS (0, n, wa[i] >> 6);
  ak_orc_swap_and_shift_words (words, a, 6, n);
  CHECK_WORDS (0, n, GUINT16_SWAP_LE_BE (wa[i]) >> 6);
  ak_orc_swap_word_pairs (words, wa, n);
  CHECK_WORDS (0, 2 * n, wa[i ^ 1]);
  ak_orc_average_10_bits (memcpy (words, wa, 2 * n), wb, n);
  CHECK_WORDS (0, n, mean (wa[i] % 1024, wb[i] % 1024));
  ak_orc_planes_to_uyvy10 (words, wa, wb, wb + n, n);
  CHECK_WORDS (0, 4 * n, i % 2 ? wa[i / 2] : wb[i / 4 + i % 4 / 2 * n]);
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

GST_START_TEST (test_y42b)
{
  gsize n = prepare (__i__);

  for (gsize y = 0, c = 1; y < 2; y++, c--) {
    (y ? ak_orc_uyvy_to_y42b : ak_orc_yuyv_to_y42b) (
        out (0), out (1), out (2), a, n);
    CHECK (0, 2 * n, a[2 * i + y]);
    CHECK (1, n, a[4 * i + c]);
    CHECK (2, n, a[4 * i + 2 + c]);
  }
}
GST_END_TEST;

/* @n pairs of samples, with chroma in byte @c of each sample. */
static void
check_8_bit_rows (const AkRowKernels *kernels, gsize n, gsize c)
{
  gsize y = !c;

  kernels->to_luma[c](out (0), a, 2 * n);
  CHECK (0, 2 * n, a[2 * i + y]);
  kernels->to_i420[c](out (0), out (1), out (2), out (3), a, b, n);
  CHECK (0, 2 * n, a[2 * i + y]);
  CHECK (1, 2 * n, b[2 * i + y]);
  CHECK (2, n, mean (a[4 * i + c], b[4 * i + c]));
  CHECK (3, n, mean (a[4 * i + 2 + c], b[4 * i + 2 + c]));
  kernels->to_nv12[c](out (0), out (1), out (2), a, b, 2 * n);
  CHECK (0, 2 * n, a[2 * i + y]);
  CHECK (1, 2 * n, b[2 * i + y]);
  CHECK (2, 2 * n, mean (a[2 * i + c], b[2 * i + c]));
}

/* Byte @index of a row of v210 that has @count components. */
static guint8
v210_byte (gsize index, gsize count)
{
  guint32 word = 0;

  for (gsize k = 0; k < 3; k++) {
    if (index / 4 * 3 + k < count)
      word |= (guint32) (wa[index / 4 * 3 + k] % 1024) << 10 * k;
  }
  return word >> 8 * (index % 4);
}

static void
check_10_bit_rows (const AkRowKernels *kernels, gsize n)
{
  kernels->to_i422_10 (
      lines.out[0].words, lines.out[1].words, lines.out[2].words, wa, n);
  CHECK_WORDS (0, 2 * n, wa[2 * i + 1] % 1024);
  CHECK_WORDS (1, n, wa[4 * i] % 1024);
  CHECK_WORDS (2, n, wa[4 * i + 2] % 1024);
  kernels->to_v210 (out (0), wa, 2 * n);
  ak_v210_unpack (lines.out[1].words, out (0), 2 * n);
  CHECK (0, (n + 2) / 3 * 16, v210_byte (i, 4 * n));
  CHECK_WORDS (1, (n + 2) / 3 * 12, i < 4 * n ? wa[i] % 1024 : 0);
}

/* The portable set, and every other that this CPU can run. */
GST_START_TEST (test_rows)
{
  gsize n = prepare (__i__) % 344 + AK_ROWS_VECTOR_WIDTH / 2 - 1;

  for (guint choice = 0; choice < ak_simd_count (); choice++) {
    const AkRowKernels *kernels = ak_row_kernels_for (choice);

    check_8_bit_rows (kernels, n, 0);
    check_8_bit_rows (kernels, n, 1);
    check_10_bit_rows (kernels, n);
    kernels->gbr_to_rgb (out (0), a, 2 * n);
    CHECK (0, 6 * n, a[i / 3 * 3 + (i + 2) % 3]);
  }
}
GST_END_TEST;

GST_START_TEST (test_rgb)
{
  static const guint8 red_first[] = { 2, 0, 1 }, blue_first[] = { 1, 0, 2 };
  gsize n = 2 * prepare (__i__) + 2;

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
  tcase_add_loop_test (tcase, test_ten_bits, 0, rounds);
  tcase_add_loop_test (tcase, test_y42b, 0, rounds);
  tcase_add_loop_test (tcase, test_rows, 0, rounds);
  tcase_add_loop_test (tcase, test_rgb, 0, rounds);
  if (!g_getenv ("ORC_CODE"))
    tcase_add_test (tcase, test_every_kernel_compiles);
}
