/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fits an ideal waveform to a measured one, by least squares. */

#include "common/vbi/fit.h"

#include "common/vbi/cholesky.h"

/* An ideal waveform that varies less than this says nothing of the level. */
#define MIN_VARIATION 0.1

AkVbiFit
ak_vbi_fit (const AkVbiCell *cells, guint n, gboolean tilted)
{
  /* Sums and sums of products of the place x, the seen y and the ideal m. */
  gdouble x = 0, y = 0, m = 0, xx = 0, yy = 0, mm = 0, xy = 0, xm = 0, ym = 0;
  gdouble y_slope, m_slope;
  AkVbiFit fit = { 0 };

  if (n < 2)
    return fit;
  for (guint i = 0; i < n; i++) {
    gdouble at = cells[i].x, seen = cells[i].seen, ideal = cells[i].ideal;

    x += at, y += seen, m += ideal;
    xx += at * at, yy += seen * seen, mm += ideal * ideal;
    xy += at * seen, xm += at * ideal, ym += seen * ideal;
  }
  /* Take the means, then the slopes, out of the sums. */
  xx -= x * x / n, yy -= y * y / n, mm -= m * m / n;
  xy -= x * y / n, xm -= x * m / n, ym -= y * m / n;
  y_slope = tilted ? xy / xx : 0;
  m_slope = tilted ? xm / xx : 0;
  yy -= y_slope * xy, mm -= m_slope * xm, ym -= y_slope * xm;
  if (mm < MIN_VARIATION || ym < mm)
    return fit;

  fit.level = ym / mm;
  fit.tilt = y_slope - fit.level * m_slope;
  fit.low = (y - fit.level * m - fit.tilt * x) / n;
  fit.misfit = sqrt (MAX (yy - fit.level * ym, 0) / n) / fit.level;
  fit.match = ym / sqrt (yy * mm);
  return fit;
}

gfloat
ak_vbi_fit_worst (const AkVbiFit *fit, const AkVbiCell *cells, guint n)
{
  gfloat worst = 0;

  for (guint i = 0; i < n; i++) {
    gfloat distance = fabsf (fit->low + fit->tilt * cells[i].x +
        fit->level * cells[i].ideal - cells[i].seen);

    worst = MAX (worst, distance);
  }
  return worst / fit->level;
}

/* Blur adds a multiple of the ideal waveform's second difference, and a delay
 * takes away a multiple of its first. */
AkVbiEdges
ak_vbi_fit_edges (const AkVbiCell *cells, guint n)
{
  enum
  {
    LOW,
    TILT,
    LEVEL,
    SPILL,
    DELAY,
    DRIFT,
    N_TERMS
  };
  gfloat sums[N_TERMS][8] = { 0 };
  gdouble weights[N_TERMS];
  AkMatrix normal;

  for (guint i = 1; i + 1 < n; i++) {
    gfloat before = cells[i - 1].ideal, after = cells[i + 1].ideal;
    gfloat slope = (before - after) / 2, x = cells[i].x;
    gfloat terms[8] = { 1, x, cells[i].ideal,
      before + after - 2 * cells[i].ideal, slope, slope * x, cells[i].seen };

    for (guint j = 0; j < N_TERMS; j++)
      for (guint k = 0; k < 8; k++)
        sums[j][k] += terms[j] * terms[k];
  }
  for (guint j = 0; j < N_TERMS; j++) {
    weights[j] = sums[j][N_TERMS];
    for (guint k = 0; k <= j; k++)
      normal.at[j][k] = sums[j][k] + (j == k) * 0.01;
  }
  ak_cholesky_factor (&normal, N_TERMS);
  ak_cholesky_solve (&normal, N_TERMS, weights);
  if (!(weights[LEVEL] >= 1))
    return (AkVbiEdges){ 0 };
  return (AkVbiEdges){ weights[SPILL] / weights[LEVEL],
    weights[DELAY] / weights[LEVEL], weights[DRIFT] / weights[LEVEL] };
}
