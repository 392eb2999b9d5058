/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that filter along a line. */

#include "common/line/kernels/table.h"

/* Independent sums, enough to hide the latency of each. */
#define SUMS 8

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
