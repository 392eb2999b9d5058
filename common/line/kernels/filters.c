/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that filter along a line. */

#include "common/line/kernels/table.h"

/* Independent sums, enough to hide the latency of each. */
#define SUMS 8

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

void
KERNEL (resample_words) (const AkResampling *job, gfloat *out, gsize count)
{
  AkResampling scaled = *job;

  scaled.scale.gain /= AK_WORD_TAP_ONE;
  resample (convolve_words, scaled, out, count);
}

void
KERNEL (resample_floats) (const AkResampling *job, gfloat *out, gsize count)
{
  resample (convolve_floats, *job, out, count);
}

void
KERNEL (weigh) (
    gfloat *out, const gfloat *const *rows, const gfloat *weights, gsize n_rows)
{
  for (gsize i = AK_PLANE_FIRST; i < AK_PLANE_END; i += SUMS * AK_LANES) {
    Lanes sums[SUMS] = { 0 };

    for (gsize row = 0; row < n_rows; row++) {
#pragma GCC unroll 8
      for (gsize s = 0; s < SUMS; s++)
        sums[s] += lanes_load (rows[row] + i + s * AK_LANES) * weights[row];
    }
#pragma GCC unroll 8
    for (gsize s = 0; s < SUMS; s++)
      lanes_store (out + i + s * AK_LANES, sums[s]);
  }
}

/* The recursion is unrolled, so that it reaches back a whole vector. */
void
KERNEL (shelve) (gfloat *out, const gfloat *in, AkShelf shelf)
{
  gfloat feeds[AK_LANES], decay = 1;
  Lanes state = { 0 };

  for (gsize t = 0; t < AK_LANES; t++, decay *= shelf.decay)
    feeds[t] = shelf.feed * decay;
  FOR_EACH_VECTOR (i) {
    Lanes fed = { 0 };

#pragma GCC unroll 16
    for (gsize t = 0; t < AK_LANES; t++)
      fed += lanes_load (in + i - 1 - t) * feeds[t];
    state = state * decay + fed;
    lanes_store (out + i, lanes_load (in + i) * shelf.direct + state);
  }
}
