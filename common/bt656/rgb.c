/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* RGB reordering. ORC does it when pixels keep their size; it cannot go between
 * three bytes and four, so the compiler's vectors do that. */

#include "common/bt656/rgb.h"

#include "common/bt656/kernels.h"

#include <string.h>

typedef guint8 Bytes __attribute__ ((vector_size (16)));

/* Before SSSE3, x86 has no instruction to shuffle bytes. */
#if defined(__x86_64__) || defined(__i386__)
#define SHUFFLING __attribute__ ((target ("ssse3")))
#define CAN_SHUFFLE() __builtin_cpu_supports ("ssse3")
#else
#define SHUFFLING
#define CAN_SHUFFLE() TRUE
#endif

/* Four pixels a step, the last of which may overlap the one before it. An index
 * of 16 stands for 255. */
#define SHUFFLE_LOOP(in_size, out_size, ...) \
  for (gsize next = 0; next < width; next += 4) { \
    gsize x = MIN (next, width - 4); \
    Bytes pixels; \
    memcpy (&pixels, source + x * ((in_size) / 4), sizeof pixels); \
    pixels = __builtin_shufflevector (pixels, ~(Bytes){ 0 }, __VA_ARGS__); \
    memcpy (dest + x * ((out_size) / 4), &pixels, (out_size)); \
  }

#define DEFINE_SHUFFLE(name, ...) \
  SHUFFLING static void name##_fast ( \
      guint8 *dest, const guint8 *source, guint width) \
  { \
    SHUFFLE_LOOP (__VA_ARGS__) \
  } \
  static void name (guint8 *dest, const guint8 *source, guint width) \
  { \
    if (CAN_SHUFFLE ()) \
      name##_fast (dest, source, width); \
    else \
      SHUFFLE_LOOP (__VA_ARGS__) \
  }

DEFINE_SHUFFLE (
    gbr_to_rgbx, 12, 16, 2, 0, 1, 16, 5, 3, 4, 16, 8, 6, 7, 16, 11, 9, 10, 16)
DEFINE_SHUFFLE (
    gbr_to_bgrx, 12, 16, 1, 0, 2, 16, 4, 3, 5, 16, 7, 6, 8, 16, 10, 9, 11, 16)
DEFINE_SHUFFLE (
    gbrx_to_rgb, 16, 12, 2, 0, 1, 6, 4, 5, 10, 8, 9, 14, 12, 13, 16, 16, 16, 16)

/* Red comes from two bytes on, green and blue from one byte back. */
static void
gbr_to_rgb (guint8 *dest, const guint8 *source, guint width)
{
  static guint8 is_red[3 * AK_MAX_WIDTH];
  static gsize filled;

  if (g_once_init_enter (&filled)) {
    for (gsize i = 0; i < sizeof is_red; i += 3)
      is_red[i] = 0xff;
    g_once_init_leave (&filled, 1);
  }
  ak_orc_select (dest, source + 2, source - 1, is_red, 3 * width);
}

void
ak_rgb_to_rgb (
    guint8 *dest, const guint8 *source, AkPacking packing, guint width)
{
  if (packing == AK_PACKING_GBR)
    gbr_to_rgb (dest, source, width);
  else
    gbrx_to_rgb (dest, source, width);
}

void
ak_rgb_to_rgbx (
    guint8 *dest, const guint8 *source, AkPacking packing, guint width)
{
  if (packing == AK_PACKING_GBR)
    gbr_to_rgbx (dest, source, width);
  else
    ak_orc_gbrx_to_rgbx (dest, source, width);
}

void
ak_rgb_to_bgrx (
    guint8 *dest, const guint8 *source, AkPacking packing, guint width)
{
  if (packing == AK_PACKING_GBR)
    gbr_to_bgrx (dest, source, width);
  else
    ak_orc_gbrx_to_bgrx (dest, source, width);
}
