/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The profile kernels of one vector width; profile.h says what they do. */

#include "common/dropout/profile.h"
#include "common/simd/lanes.h"

static inline void
add_planes (gfloat *pairs, const AkSamples *samples)
{
  for (gsize i = AK_PLANE_FIRST - AK_MAX_LANES; i < AK_PLANE_SIZE;
       i += AK_LANES)
    lanes_store (pairs + i,
        lanes_load (samples->even + i) + lanes_load (samples->odd + i));
}

/* From the sums of even and odd samples. It passes at most 4 % of anything from
 * 3.5 to 4.8 MHz. */
static inline Lanes
load_luma (const gfloat *pairs)
{
  return (lanes_load (pairs - 2) + lanes_load (pairs + 2) +
             3 * (lanes_load (pairs - 1) + lanes_load (pairs + 1)) +
             4 * lanes_load (pairs)) *
      (1.0f / 24);
}

static inline Lanes
least_near (const gfloat *at)
{
  return lanes_min (
      lanes_min (lanes_load (at - 1), lanes_load (at + 1)), lanes_load (at));
}

static inline Lanes
greatest_near (const gfloat *at)
{
  return lanes_max (
      lanes_max (lanes_load (at - 1), lanes_load (at + 1)), lanes_load (at));
}

static inline gfloat
greatest_lane (Lanes lanes)
{
  gfloat values[AK_LANES];

  lanes_store (values, lanes);
  for (gsize width = AK_LANES / 2; width > 0; width /= 2) {
    for (gsize i = 0; i < width; i++)
      values[i] = MAX (values[i], values[i + width]);
  }
  return values[0];
}

static AkExtremes
extremes (const AkSamples *samples, gsize end)
{
  Lanes low = lanes_splat (G_MAXFLOAT), high = -low;
  Lanes luma_low = low, luma_high = high;
  AkPlane pairs;

  add_planes (pairs, samples);
  for (gsize next = AK_PLANE_FIRST; next < end; next += AK_LANES) {
    gsize i = MIN (next, end - AK_LANES);
    Lanes even = lanes_load (samples->even + i);
    Lanes odd = lanes_load (samples->odd + i), luma = load_luma (pairs + i);

    low = lanes_min (low, lanes_min (even, odd));
    high = lanes_max (high, lanes_max (even, odd));
    luma_low = lanes_min (luma_low, luma);
    luma_high = lanes_max (luma_high, luma);
  }
  return (AkExtremes){ -greatest_lane (-low), greatest_lane (high),
    -greatest_lane (-luma_low), greatest_lane (luma_high) };
}

static void
repeat_ends (gfloat *plane)
{
  plane[AK_PLANE_FIRST - 1] = plane[AK_PLANE_FIRST];
  plane[AK_PLANE_END] = plane[AK_PLANE_END - 1];
}

static void
profile (AkProfile *out, const AkSamples *samples)
{
  AkPlane pairs;

  add_planes (pairs, samples);
  for (gsize i = AK_PLANE_FIRST; i < AK_PLANE_END; i += AK_LANES) {
    const gfloat *even = samples->even + i, *odd = samples->odd + i;

    lanes_store (out->luma + i, load_luma (pairs + i));
    lanes_store (out->low + i, lanes_min (least_near (even), least_near (odd)));
    lanes_store (
        out->high + i, lanes_max (greatest_near (even), greatest_near (odd)));
  }
  repeat_ends (out->luma);
  repeat_ends (out->low);
  repeat_ends (out->high);
}

/* How far @own is below both @a and @b, each taken with its neighbours. */
static inline Lanes
shortfall (const gfloat *own, const gfloat *a, const gfloat *b)
{
  return lanes_min (least_near (a), least_near (b)) - lanes_load (own);
}

static inline Lanes
excess (const gfloat *own, const gfloat *a, const gfloat *b)
{
  return lanes_load (own) - lanes_max (greatest_near (a), greatest_near (b));
}

static gfloat
departure (
    gfloat *out, const AkProfile *own, const AkProfile *a, const AkProfile *b)
{
  Lanes greatest = lanes_splat (0);

  for (gsize i = AK_PLANE_FIRST; i < AK_PLANE_END; i += AK_LANES) {
    Lanes luma = lanes_max (shortfall (own->luma + i, a->luma + i, b->luma + i),
        excess (own->luma + i, a->luma + i, b->luma + i));
    Lanes envelope =
        lanes_max (shortfall (own->low + i, a->low + i, b->low + i),
            excess (own->high + i, a->high + i, b->high + i));
    /* The envelope varies with the subcarrier's phase, so it counts less. */
    Lanes either = lanes_max (luma, envelope * 0.6f);

    lanes_store (out + i, either);
    greatest = lanes_max (greatest, either);
  }
  return greatest_lane (greatest);
}

const AkProfileKernels KERNEL (profile_kernels) = {
  extremes,
  profile,
  departure,
};
