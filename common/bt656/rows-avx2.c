/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The row kernels in AVX2. They are bound by memory, so the AVX-512 build uses
 * them as they are. Narrower builds leave the table empty, and get ORC's.
 *
 * A row's last step overlaps the one before it, so there is no scalar tail. */

#include "common/bt656/rows.h"

#include "common/bt656/v210.h"
#include "common/simd/lanes.h"

#if AK_LANES >= 8

#include <immintrin.h>

#define INLINE static inline __attribute__ ((always_inline))

/* Takes @x from 0 to @count less @step, which @count is not below. */
#define FOR_EACH_VECTOR(x, count, step) \
  for (gssize next = 0, (x) = 0; next < (count); \
       next += (step), (x) = MIN (next, (gssize) (count) - (step)))

INLINE __m256i
load (gconstpointer from)
{
  return _mm256_loadu_si256 (from);
}

INLINE void
store (gpointer to, __m256i value)
{
  _mm256_storeu_si256 (to, value);
}

INLINE void
store_halves (gpointer low, gpointer high, __m256i value)
{
  _mm_storeu_si128 (low, _mm256_castsi256_si128 (value));
  _mm_storeu_si128 (high, _mm256_extracti128_si256 (value, 1));
}

/* The even or the odd bytes of @a and @b. Packing works within each half of a
 * vector, so the quarters of the result are in the order 0, 2, 1, 3. */
INLINE __m256i
pack_bytes (__m256i a, __m256i b, gboolean odd)
{
  __m256i low = _mm256_set1_epi16 (0xff);

  return odd
      ? _mm256_packus_epi16 (_mm256_srli_epi16 (a, 8), _mm256_srli_epi16 (b, 8))
      : _mm256_packus_epi16 (a & low, b & low);
}

INLINE __m256i
order_quarters (__m256i packed)
{
  return _mm256_permute4x64_epi64 (packed, 0xd8);
}

INLINE void
to_luma (guint8 *y, const guint8 *source, int width, gboolean uyvy)
{
  FOR_EACH_VECTOR (x, width, 32)
    store (y + x,
        order_quarters (pack_bytes (
            load (source + 2 * x), load (source + 2 * x + 32), uyvy)));
}

/* Stores the luma of 32 samples in two rows, and returns their mean chroma as
 * pack_bytes() orders it. */
INLINE __m256i
split_420 (guint8 *y1, guint8 *y2, const guint8 *source1, const guint8 *source2,
    gboolean uyvy)
{
  __m256i a0 = load (source1), a1 = load (source1 + 32);
  __m256i b0 = load (source2), b1 = load (source2 + 32);

  store (y1, order_quarters (pack_bytes (a0, a1, uyvy)));
  store (y2, order_quarters (pack_bytes (b0, b1, uyvy)));
  return pack_bytes (_mm256_avg_epu8 (a0, b0), _mm256_avg_epu8 (a1, b1), !uyvy);
}

INLINE void
to_nv12 (guint8 *y1, guint8 *y2, guint8 *uv, const guint8 *source1,
    const guint8 *source2, int width, gboolean uyvy)
{
  FOR_EACH_VECTOR (x, width, 32)
    store (uv + x,
        order_quarters (split_420 (
            y1 + x, y2 + x, source1 + 2 * x, source2 + 2 * x, uyvy)));
}

INLINE void
to_i420 (guint8 *y1, guint8 *y2, guint8 *u, guint8 *v, const guint8 *source1,
    const guint8 *source2, int pairs, gboolean uyvy)
{
  __m256i u_then_v = _mm256_broadcastsi128_si256 (
      _mm_setr_epi8 (0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15));
  __m256i in_order = _mm256_setr_epi32 (0, 4, 1, 5, 2, 6, 3, 7);

  FOR_EACH_VECTOR (x, pairs, 16) {
    __m256i chroma = split_420 (
        y1 + 2 * x, y2 + 2 * x, source1 + 4 * x, source2 + 4 * x, uyvy);

    store_halves (u + x, v + x,
        _mm256_permutevar8x32_epi32 (
            _mm256_shuffle_epi8 (chroma, u_then_v), in_order));
  }
}

#define DEFINE_FOR_PACKING(packing, uyvy) \
  static void packing##_to_luma (guint8 *y, const guint8 *source, int width) \
  { \
    to_luma (y, source, width, uyvy); \
  } \
  static void packing##_to_nv12 (guint8 *y1, guint8 *y2, guint8 *uv, \
      const guint8 *source1, const guint8 *source2, int width) \
  { \
    to_nv12 (y1, y2, uv, source1, source2, width, uyvy); \
  } \
  static void packing##_to_i420 (guint8 *y1, guint8 *y2, guint8 *u, guint8 *v, \
      const guint8 *source1, const guint8 *source2, int pairs) \
  { \
    to_i420 (y1, y2, u, v, source1, source2, pairs, uyvy); \
  }

DEFINE_FOR_PACKING (uyvy, TRUE)
DEFINE_FOR_PACKING (yuyv, FALSE)

/* Red comes from two bytes on, green and blue from one byte back. */
static void
gbr_to_rgb (guint8 *rgb, const guint8 *source, int width)
{
#define RED_4 255, 0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0
  static const guint8 is_red[96] = { RED_4, RED_4, RED_4, RED_4, RED_4, RED_4,
    RED_4, RED_4 };

  FOR_EACH_VECTOR (x, width, 32) {
    for (gssize i = 0; i < 96; i += 32) {
      const guint8 *from = source + 3 * x + i;

      store (rgb + 3 * x + i,
          _mm256_blendv_epi8 (
              load (from - 1), load (from + 2), load (is_red + i)));
    }
  }
}

/* Eight components from @uyvy on, and the same of the next group of v210. */
INLINE __m256i
load_two_groups (const guint16 *uyvy)
{
  return _mm256_loadu2_m128i (
             (gconstpointer) (uyvy + 12), (gconstpointer) uyvy) &
      _mm256_set1_epi16 (1023);
}

/* Each word gets its first two components by a multiply and add, and its third
 * by a shift. A group's twelve are in two loads that overlap: @head has those
 * of words 0 and 1, and @tail, from its third component on, of words 2 and 3.
 */
static void
to_v210 (guint8 *v210, const guint16 *uyvy, int width)
{
  __m256i pairs_then_thirds = _mm256_broadcastsi128_si256 (
      _mm_setr_epi8 (0, 1, 2, 3, 6, 7, 8, 9, 4, 5, -1, -1, 10, 11, -1, -1));
  __m256i of_tail = _mm256_broadcastsi128_si256 (
      _mm_setr_epi8 (4, 5, 6, 7, 10, 11, 12, 13, 8, 9, -1, -1, 14, 15, -1, -1));
  __m256i weights = _mm256_set1_epi32 (1024 << 16 | 1);
  gssize groups = width / 6;

  FOR_EACH_VECTOR (x, groups, 2) {
    __m256i head = _mm256_shuffle_epi8 (
        load_two_groups (uyvy + 12 * x), pairs_then_thirds);
    __m256i tail =
        _mm256_shuffle_epi8 (load_two_groups (uyvy + 12 * x + 4), of_tail);

    store (v210 + 16 * x,
        _mm256_madd_epi16 (_mm256_unpacklo_epi64 (head, tail), weights) |
            _mm256_slli_epi32 (_mm256_unpackhi_epi64 (head, tail), 20));
  }
  if (width % 6)
    ak_v210_pack (v210 + 16 * groups, uyvy + 12 * groups, width % 6);
}

static void
to_i422_10 (guint16 *y, guint16 *u, guint16 *v, const guint16 *uyvy, int pairs)
{
  __m256i y_u_v = _mm256_broadcastsi128_si256 (
      _mm_setr_epi8 (2, 3, 6, 7, 10, 11, 14, 15, 0, 1, 8, 9, 4, 5, 12, 13));
  __m256i in_order = _mm256_setr_epi32 (0, 4, 2, 6, 1, 5, 3, 7);
  __m256i ten_bits = _mm256_set1_epi16 (1023);

  FOR_EACH_VECTOR (x, pairs, 8) {
    __m256i a = _mm256_shuffle_epi8 (load (uyvy + 4 * x) & ten_bits, y_u_v);
    __m256i b =
        _mm256_shuffle_epi8 (load (uyvy + 4 * x + 16) & ten_bits, y_u_v);

    store (y + 2 * x, order_quarters (_mm256_unpacklo_epi64 (a, b)));
    store_halves (u + x, v + x,
        _mm256_permutevar8x32_epi32 (_mm256_unpackhi_epi64 (a, b), in_order));
  }
}

const AkRowKernels KERNEL (rows) = {
  { uyvy_to_luma, yuyv_to_luma },
  { uyvy_to_nv12, yuyv_to_nv12 },
  gbr_to_rgb,
  to_v210,
  { uyvy_to_i420, yuyv_to_i420 },
  to_i422_10,
};

#else

const AkRowKernels KERNEL (rows) = { .to_v210 = NULL };

#endif
