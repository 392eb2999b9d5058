/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Faults of real signals. */

#include "tests/support/cvbs-channel.h"

#include <math.h>

#define PHASES 1024
#define N_NORMALS (1 << 16)

static gdouble
random_normal (GRand *rand)
{
  gdouble radius = sqrt (-2 * log (1 - g_rand_double (rand)));

  return radius * cos (2 * G_PI * g_rand_double (rand));
}

/* A Blackman-windowed sinc for each fraction of a sample. */
static gfloat *
design_interpolator (gint n_taps, gdouble bandwidth)
{
  gfloat *taps = g_new (gfloat, PHASES * n_taps);

  for (gint phase = 0; phase < PHASES; phase++) {
    for (gint t = 0; t < n_taps; t++) {
      gdouble x = t + 1 - n_taps / 2.0 - (phase + 0.5) / PHASES;
      gdouble edge = 2 * G_PI * x / n_taps;

      taps[phase * n_taps + t] = sin (G_PI * bandwidth * x) / (G_PI * x) *
          (0.42 + 0.5 * cos (edge) + 0.08 * cos (2 * edge));
    }
  }
  return taps;
}

/* How far ahead of its time the signal is at the start of each line. */
static gdouble *
plan_timing (const Wave *wave, const Channel *channel, GRand *rand)
{
  gsize n_lines = wave_duration (wave) / wave->line_time + 3;
  gdouble *leads = g_new0 (gdouble, n_lines);
  gdouble wow_rate = channel->wow_rate > 0 ? channel->wow_rate : 27;

  for (gsize line = 0; line < n_lines; line++)
    leads[line] = channel->jitter * random_normal (rand) +
        channel->wow * sin (2 * G_PI * wow_rate * line * wave->line_time);
  return leads;
}

/* The position in @wave of what arrives at @time. */
static inline gdouble
warp (const Wave *wave, const Channel *channel, const gdouble *leads,
    gdouble time)
{
  gdouble lines = time / wave->line_time;
  gsize line = lines, field = (time + 6.6 * wave->line_time) / wave->field_time;

  time += leads[line] + (leads[line + 1] - leads[line]) * (lines - line);
  return (time + field % 2 * channel->head_switch) * wave->rate;
}

static Wave *
resample (const Wave *wave, const Channel *channel, GRand *rand)
{
  gdouble rate = channel->rate > 0 ? channel->rate : wave->rate;
  gdouble bandwidth = MIN (rate / wave->rate, 1);
  gint n_taps = bandwidth < 0.7 ? 4 * (gint) (10 / bandwidth) : 16;
  g_autofree gfloat *all_taps = design_interpolator (n_taps, bandwidth);
  gdouble *leads = plan_timing (wave, channel, rand);
  Wave *out = wave_new_like (wave, wave_duration (wave) * rate);
  gsize n = wave->connection;

  out->rate = rate;
  for (gsize i = 0; i < out->length; i++) {
    gdouble position = warp (wave, channel, leads, i / rate) + 1 - n_taps / 2.0;
    gdouble first = CLAMP (position, 0, wave->length - n_taps);
    const gfloat *in = wave->volts + (gsize) first * n;
    const gfloat *taps =
        all_taps + (gsize) ((first - (gsize) first) * PHASES) * n_taps;

    for (gsize c = 0; c < n; c++) {
      gfloat sum = 0;

      for (gint t = 0; t < n_taps; t++)
        sum += taps[t] * in[t * n + c];
      out->volts[i * n + c] = sum;
    }
  }
  g_free (leads);
  return out;
}

static void
add_ghost (Wave *wave, gdouble share, gdouble time)
{
  gsize delay =
      lround ((time > 0 ? time : 1.5e-6) * wave->rate) * wave->connection;

  for (gsize i = wave->length * wave->connection; i-- > delay;)
    wave->volts[i] += share * wave->volts[i - delay];
}

/* Mixes the signal with its mean over about the last @time. */
static void
mix_with_mean (Wave *wave, gdouble own, gdouble share, gdouble time)
{
  gdouble mean = 0, step = 1 / (time * wave->rate);

  for (gsize i = 0; i < wave->length * wave->connection;
       i += wave->connection) {
    mean += step * (wave->volts[i] - mean);
    wave->volts[i] = own * wave->volts[i] + share * mean;
  }
}

static void
add_tone (Wave *wave, gdouble peak, gdouble frequency)
{
  gdouble step = frequency / wave->connection / wave->rate;

  for (gsize i = 0; i < wave->length * wave->connection; i++)
    wave->volts[i] += peak * sinf (2 * G_PI * (step * i - floor (step * i)));
}

static void
add_noise (Wave *wave, gdouble rms, GRand *rand)
{
  g_autofree gfloat *normals = g_new (gfloat, N_NORMALS);

  for (gsize i = 0; i < N_NORMALS; i++)
    normals[i] = rms * random_normal (rand);
  for (gsize i = 0; i < wave->length * wave->connection; i++)
    wave->volts[i] += normals[g_rand_int (rand) % N_NORMALS];
}

static void
add_dropouts (Wave *wave, guint per_field, GRand *rand)
{
  guint count = per_field * wave_duration (wave) / wave->field_time;
  gsize length = 20e-6 * wave->rate;

  for (guint n = 0; n < count; n++) {
    gsize start = g_rand_int_range (rand, 0, wave->length - length);

    for (gsize i = start; i < start + length; i++)
      wave->volts[i * wave->connection] = n % 2 ? -0.3 : 0.7;
  }
}

Wave *
transmit (Wave *wave, Channel channel)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  gfloat gain = channel.gain != 0 ? channel.gain : 1;

  if (channel.rate > 0 || channel.wow > 0 || channel.jitter > 0 ||
      channel.head_switch != 0) {
    g_autoptr (Wave) original = wave;

    wave = resample (original, &channel, rand);
  }
  if (channel.ghost != 0)
    add_ghost (wave, channel.ghost, channel.ghost_delay);
  if (channel.smear != 0)
    mix_with_mean (wave, 1 - channel.smear, channel.smear, 0.75e-6);
  if (channel.coupling > 0)
    mix_with_mean (wave, 1, -1, channel.coupling);
  if (channel.tone > 0)
    add_tone (wave, channel.tone, channel.tone_rate);
  if (channel.hum > 0)
    add_tone (wave, channel.hum, 50);
  add_dropouts (wave, channel.dropouts, rand);
  if (channel.noise > 0)
    add_noise (wave, channel.noise, rand);
  for (gsize i = 0; i < wave->length * wave->connection; i++)
    wave->volts[i] = wave->volts[i] * gain + (gfloat) channel.offset;
  return wave;
}
