/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The front end's kernels of one vector width. */

#include "common/cvbs/kernels.h"

#include "common/simd/lanes.h"

typedef Lanes (*Convolve) (
    gconstpointer in, gsize first, const AkPolyphase *filter, gsize phase);

static inline Lanes
convolve_words (
    gconstpointer in, gsize first, const AkPolyphase *filter, gsize phase)
{
  return lanes_dot ((const gint16 *) in + first, filter->words[phase]);
}

static inline Lanes
convolve_floats (
    gconstpointer in, gsize first, const AkPolyphase *filter, gsize phase)
{
  const gfloat *samples = (const gfloat *) in + first;
  const gfloat *taps = filter->floats[phase];
  Lanes sum = lanes_load (samples) * lanes_load (taps);

#pragma GCC unroll 32
  for (gsize t = AK_LANES; t < AK_TAPS; t += AK_LANES)
    sum += lanes_load (samples + t) * lanes_load (taps + t);
  return sum;
}

static inline __attribute__ ((always_inline)) void
resample (Convolve convolve, AkResampling job, gfloat *out, gsize count)
{
  for (gsize i = 0; i < count; i += AK_LANES) {
    Lanes sums[AK_LANES], result;

#pragma GCC unroll 16
    for (gsize lane = 0; lane < AK_LANES; lane++, job.position += job.step)
      sums[lane] = convolve (job.in, job.position >> 32, job.filter,
          (guint32) job.position >> (32 - AK_PHASE_BITS));
    result = lanes_total_each (sums) * job.scale.gain + job.scale.offset;
    lanes_store (out + i, lanes_clamp (result, -job.limit, job.limit));
  }
}

static void
resample_words (const AkResampling *job, gfloat *out, gsize count)
{
  AkResampling scaled = *job;

  scaled.scale.gain /= AK_WORD_TAP_ONE;
  resample (convolve_words, scaled, out, count);
}

static void
resample_floats (const AkResampling *job, gfloat *out, gsize count)
{
  resample (convolve_floats, *job, out, count);
}

static void
filter_evenly (
    gfloat *out, const gfloat *in, const gfloat *taps, gsize reach, gsize count)
{
  for (gsize i = 0; i < count; i += 4 * AK_LANES) {
    Lanes sums[4];

#pragma GCC unroll 4
    for (gsize s = 0; s < 4; s++)
      sums[s] = lanes_load (in + i + s * AK_LANES) * taps[0];
    for (gsize t = 1; t <= reach; t++) {
#pragma GCC unroll 4
      for (gsize s = 0; s < 4; s++) {
        const gfloat *centre = in + i + s * AK_LANES;

        sums[s] +=
            (lanes_load (centre - t) + lanes_load (centre + t)) * taps[t];
      }
    }
#pragma GCC unroll 4
    for (gsize s = 0; s < 4; s++)
      lanes_store (out + i + s * AK_LANES, sums[s]);
  }
}

const AkFrontKernels KERNEL (front_kernels) = {
  resample_words,
  resample_floats,
  filter_evenly,
};
