/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mean window of each pattern is estimated in two parts. A linear fit over
 * all patterns captures blur, ringing and ghosts from a single line. Each
 * pattern's own departure from that fit is added as the pattern is seen more
 * often, which captures the clipping and the uneven edges of FM recording. */

#include "common/vbi/channel.h"

#include "common/vbi/cholesky.h"

#include <string.h>

/* The unknowns of the linear fit: each bit of a pattern, and a constant. */
#define N_TERMS (AK_PATTERN_BITS + 1)
/* How often the assumed channel counts as having shown each pattern. */
#define ASSUMED_COUNT 0.125
#define ASSUMED_NOISE 0.2
/* A pattern that was seen this often gets half of its own departure. */
#define HALF_TRUST_COUNT 24
/* Added to the noise, so that the filters do not amplify rounding errors. */
#define NOISE_FLOOR 0.03
/* The model is brought up to date after each of the first lines, and then after
 * every so many. At each update, the past loses a share of its weight. */
#define UPDATE_LINES 8
#define FIRST_LINES_KEPT 0.75
#define KEPT 0.92

static gdouble
term (guint pattern, guint i)
{
  return i == AK_PATTERN_BITS || pattern >> i & 1 ? 1 : -1;
}

/* Sets @weights to the linear fit of each sample of the window. */
static void
fit_linear (const AkChannel *self, gdouble weights[AK_WINDOW][N_TERMS])
{
  AkMatrix normal = { 0 };

  memset (weights, 0, AK_WINDOW * sizeof weights[0]);
  for (guint p = 0; p < AK_N_PATTERNS; p++) {
    for (guint i = 0; i < N_TERMS; i++) {
      for (guint j = 0; j <= i; j++)
        normal.at[i][j] += self->count[p] * term (p, i) * term (p, j);
      for (guint k = 0; k < AK_WINDOW; k++)
        weights[k][i] += term (p, i) * self->sum[p][k];
    }
  }
  for (guint i = 0; i < N_TERMS; i++)
    normal.at[i][i] += 1e-3;
  ak_cholesky_factor (&normal, N_TERMS);
  for (guint k = 0; k < AK_WINDOW; k++)
    ak_cholesky_solve (&normal, N_TERMS, weights[k]);
}

static void
estimate_means (const AkChannel *self, gfloat means[AK_N_PATTERNS][AK_WINDOW])
{
  gdouble weights[AK_WINDOW][N_TERMS];

  fit_linear (self, weights);
  for (guint p = 0; p < AK_N_PATTERNS; p++) {
    for (guint k = 0; k < AK_WINDOW; k++) {
      gdouble linear = 0;

      for (guint i = 0; i < N_TERMS; i++)
        linear += term (p, i) * weights[k][i];
      means[p][k] = (self->sum[p][k] + HALF_TRUST_COUNT * linear) /
          (self->count[p] + HALF_TRUST_COUNT);
    }
  }
}

/* The covariance of the windows about @means. */
static AkMatrix
estimate_noise (const AkChannel *self, gfloat means[AK_N_PATTERNS][AK_WINDOW])
{
  AkMatrix noise = { 0 };
  gdouble total = 0;

  for (guint p = 0; p < AK_N_PATTERNS; p++) {
    const gfloat *mean = means[p], *sum = self->sum[p];

    total += self->count[p];
    for (guint i = 0; i < AK_WINDOW; i++)
      for (guint j = 0; j < AK_WINDOW; j++)
        noise.at[i][j] +=
            mean[i] * (self->count[p] * mean[j] - sum[j]) - sum[i] * mean[j];
  }
  for (guint i = 0; i < AK_WINDOW; i++) {
    for (guint j = 0; j < AK_WINDOW; j++)
      noise.at[i][j] = (noise.at[i][j] + self->products[i][j]) / total;
    noise.at[i][i] += NOISE_FLOOR * NOISE_FLOOR;
  }
  return noise;
}

static inline gfloat
dot (const gfloat *a, const gfloat *b)
{
  gfloat sum = 0;

#pragma GCC unroll 8
  for (guint k = 0; k < AK_WINDOW; k++)
    sum += a[k] * b[k];
  return sum;
}

/* The whitening filters are the last two rows of the inverse of the noise's
 * Cholesky factor. */
static void
update (AkChannel *self)
{
  gfloat means[AK_N_PATTERNS][AK_WINDOW];
  AkMatrix noise;

  estimate_means (self, means);
  noise = estimate_noise (self, means);
  ak_cholesky_factor (&noise, AK_WINDOW);
  for (guint phase = 0; phase < 2; phase++) {
    gdouble row[AK_WINDOW] = { 0 };

    row[AK_WINDOW - 2 + phase] = 1;
    ak_cholesky_back (&noise, AK_WINDOW, row);
    for (guint k = 0; k < AK_WINDOW; k++)
      self->filter[phase][k] = row[k];
  }
  for (guint p = 0; p < AK_N_PATTERNS; p++)
    ak_trellis_set (&self->trellis, p, dot (self->filter[0], means[p]),
        dot (self->filter[1], means[p]));
}

static void
forget (AkChannel *self, gfloat kept)
{
  for (guint p = 0; p < AK_N_PATTERNS; p++) {
    self->count[p] *= kept;
    for (guint k = 0; k < AK_WINDOW; k++)
      self->sum[p][k] *= kept;
    /* Denormal numbers are slow. */
    if (self->count[p] < 1e-6f) {
      self->count[p] = 0;
      memset (self->sum[p], 0, sizeof self->sum[p]);
    }
  }
  for (guint i = 0; i < AK_WINDOW; i++)
    for (guint j = 0; j < AK_WINDOW; j++)
      self->products[i][j] *= kept;
}

static void
add_windows (AkChannel *self, const gfloat *restrict samples,
    const guint8 *patterns, guint n, gfloat weight)
{
  gfloat products[AK_WINDOW][AK_WINDOW] = { 0 };

  for (guint t = 0; t < n; t++, samples += 2) {
    self->count[patterns[t]] += weight;
    for (guint k = 0; k < AK_WINDOW; k++)
      self->sum[patterns[t]][k] += weight * samples[k];
    for (guint i = 0; i < AK_WINDOW; i++)
      for (guint j = 0; j < AK_WINDOW; j++)
        products[i][j] += samples[i] * samples[j];
  }
  for (guint i = 0; i < AK_WINDOW; i++)
    for (guint j = 0; j < AK_WINDOW; j++)
      self->products[i][j] += weight * products[i][j];
}

void
ak_channel_learn (
    AkChannel *channel, const gfloat *samples, const guint8 *patterns, guint n)
{
  gboolean is_new = ++channel->lines < UPDATE_LINES;

  add_windows (channel, samples, patterns, n, 1);
  if (is_new || channel->lines % UPDATE_LINES == 0) {
    update (channel);
    forget (channel, is_new ? FIRST_LINES_KEPT : KEPT);
  }
}

void
ak_channel_whiten (
    const AkChannel *channel, const gfloat *samples, guint n, gfloat *values)
{
  gfloat filter[2][AK_WINDOW];

  memcpy (filter, channel->filter, sizeof filter);
  for (gsize t = 0; t < n; t++) {
    gfloat a = dot (filter[0], samples + 2 * t);
    gfloat b = dot (filter[1], samples + 2 * t);

    values[2 * t] = a;
    values[2 * t + 1] = b;
  }
}

/* The inverse Fourier transform of a square bit times the filter's response. */
gdouble
ak_channel_pulse (gdouble cutoff, gdouble time)
{
  const gdouble step = 1. / 32;
  gdouble sum = 0;

  for (guint i = 0; i < 32; i++) {
    gdouble f = (i + 0.5) * step, ratio = f * f / (cutoff * cutoff);

    sum += sin (G_PI * f) / (G_PI * f) * cos (2 * G_PI * f * time) /
        (1 + ratio * ratio * ratio * ratio * ratio);
  }
  return 2 * step * sum;
}

void
ak_channel_init (AkChannel *channel, gdouble cutoff)
{
  gdouble pulses[AK_WINDOW][AK_PATTERN_BITS];

  memset (channel, 0, sizeof *channel);
  for (guint k = 0; k < AK_WINDOW; k++)
    for (guint i = 0; i < AK_PATTERN_BITS; i++)
      pulses[k][i] = ak_channel_pulse (
          cutoff, (k - (AK_WINDOW - 1.5)) / 2 + i - AK_LEAD_BITS);
  for (guint p = 0; p < AK_N_PATTERNS; p++) {
    gfloat window[AK_WINDOW] = { 0 };

    for (guint k = 0; k < AK_WINDOW; k++)
      for (guint i = 0; i < AK_PATTERN_BITS; i++)
        window[k] += term (p, i) * pulses[k][i];
    add_windows (channel, window, &(guint8){ p }, 1, ASSUMED_COUNT);
  }
  for (guint k = 0; k < AK_WINDOW; k++)
    channel->products[k][k] +=
        AK_N_PATTERNS * ASSUMED_COUNT * ASSUMED_NOISE * ASSUMED_NOISE;
  update (channel);
}
