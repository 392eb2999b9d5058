/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The front end's kernels of one vector width. */

#include "common/cvbs/kernels.h"

#include "common/simd/words.h"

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

static inline const gint16 *
words_at (const AkResampling *job)
{
  return (const gint16 *) job->in + (job->position >> 32);
}

static inline Lanes
finish_words (const AkResampling *job, const Sums *folded)
{
  return scale (job, words_finish (folded), 1.0f / AK_WORD_TAP_ONE);
}

static void
resample_words (const AkResampling *resampling, gfloat *out, gsize count)
{
  AkResampling job = *resampling;

  for (gsize i = 0; i < count; i += AK_LANES) {
    Sums folded[AK_LANES / WORDS_FOLD];

#pragma GCC unroll 4
    for (gsize f = 0; f < G_N_ELEMENTS (folded); f++) {
      Sums sums[WORDS_FOLD];

#pragma GCC unroll 4
      for (gsize n = 0; n < WORDS_FOLD; n++, job.position += job.step)
        sums[n] = words_dot (
            words_at (&job), job.filter->words[phase_of (job.position)]);
      folded[f] = words_fold (sums);
    }
    lanes_store (out + i, finish_words (&job, folded));
  }
}

/* This takes two passes, because one would be a chain of dependent instructions
 * too long for the CPU to overlap. */
static void
resample_pairs (const AkResampling *resampling, AkSamples *out)
{
  AkResampling job = *resampling;
  Sums evens[AK_PLANE_SIZE / WORDS_FOLD], odds[AK_PLANE_SIZE / WORDS_FOLD];

  for (gsize f = 0; f < G_N_ELEMENTS (evens); f++) {
    Sums even[WORDS_FOLD], odd[WORDS_FOLD];

#pragma GCC unroll 4
    for (gsize n = 0; n < WORDS_FOLD; n++, job.position += job.step) {
      const gint16 *taps = job.filter->pairs[phase_of (job.position)];

      even[n] = words_dot (words_at (&job), taps);
      odd[n] = words_dot (words_at (&job), taps + AK_TAPS);
    }
    evens[f] = words_fold (even);
    odds[f] = words_fold (odd);
  }
  for (gsize i = 0; i < AK_PLANE_SIZE; i += AK_LANES) {
    lanes_store (out->even + i, finish_words (&job, evens + i / WORDS_FOLD));
    lanes_store (out->odd + i, finish_words (&job, odds + i / WORDS_FOLD));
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
