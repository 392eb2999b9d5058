/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The front end's kernels of one vector width. */

#include "common/cvbs/kernels.h"

#include "common/simd/words.h"

/* Pairs that are made at a time, and the vectors that they fill. */
#define PAIRS ((gsize) (AK_LANES + 1) / 2)
#define PAIR_VECTORS (2 * PAIRS / AK_LANES)

static inline gsize
phase_of (guint64 position)
{
  return (guint32) position >> (32 - AK_PHASE_BITS);
}

static inline Lanes
scale (const AkResampling *job, Lanes totals, gfloat unit)
{
  return lanes_clamp (totals * (job->scale.gain * unit) + job->scale.offset,
      -job->limit, job->limit);
}

static void
resample_words (const AkResampling *resampling, gfloat *out, gsize count)
{
  AkResampling job = *resampling;
  const gint16 *in = job.in;

  for (gsize i = 0; i < count; i += AK_LANES) {
    Sums sums[AK_LANES];

#pragma GCC unroll 16
    for (gsize lane = 0; lane < AK_LANES; lane++, job.position += job.step)
      sums[lane] = words_dot (in + (job.position >> 32),
          job.filter->words[phase_of (job.position)]);
    lanes_store (
        out + i, scale (&job, words_total_each (sums), 1.0f / AK_WORD_TAP_ONE));
  }
}

static void
resample_pairs (const AkResampling *resampling, AkSamples *out)
{
  AkResampling job = *resampling;

  for (gsize i = 0; i < AK_PLANE_SIZE; i += PAIRS) {
    Sums sums[2 * PAIRS];
    gfloat results[2 * PAIRS];

#pragma GCC unroll 8
    for (gsize n = 0; n < PAIRS; n++, job.position += job.step) {
      const gint16 *in = (const gint16 *) job.in + (job.position >> 32);
      const gint16 *taps = job.filter->pairs[phase_of (job.position)];

      sums[n] = words_dot (in, taps);
      sums[PAIRS + n] = words_dot (in, taps + AK_TAPS);
    }
    for (gsize v = 0; v < PAIR_VECTORS; v++)
      lanes_store (results + v * AK_LANES,
          scale (&job, words_total_each (sums + v * AK_LANES),
              1.0f / AK_WORD_TAP_ONE));
    memcpy (out->even + i, results, sizeof results / 2);
    memcpy (out->odd + i, results + PAIRS, sizeof results / 2);
  }
}

static inline Lanes
floats_dot (const gfloat *samples, const gfloat *taps)
{
  Lanes sum = lanes_load (samples) * lanes_load (taps);

#pragma GCC unroll 32
  for (gsize t = AK_LANES; t < AK_TAPS; t += AK_LANES)
    sum += lanes_load (samples + t) * lanes_load (taps + t);
  return sum;
}

static void
resample_floats (const AkResampling *resampling, gfloat *out, gsize count)
{
  AkResampling job = *resampling;
  const gfloat *in = job.in;

  for (gsize i = 0; i < count; i += AK_LANES) {
    Lanes sums[AK_LANES];

#pragma GCC unroll 16
    for (gsize lane = 0; lane < AK_LANES; lane++, job.position += job.step)
      sums[lane] = floats_dot (in + (job.position >> 32),
          job.filter->floats[phase_of (job.position)]);
    lanes_store (out + i, scale (&job, lanes_total_each (sums), 1));
  }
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
  resample_pairs,
  filter_evenly,
};
