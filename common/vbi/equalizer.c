/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* VHS passes less bandwidth than teletext needs, so each sample is a blend of
 * several bits and no threshold can read it. A Viterbi search instead finds the
 * sequence of bits whose expected waveform lies nearest to the line. It knows
 * nothing of parity, which therefore still shows where it went wrong. */

#include "common/vbi/equalizer.h"

#include "common/vbi/cholesky.h"
#include "common/vbi/service.h"

/* Step t of a decoding has bit FIRST_BIT + t as the newest of its pattern. The
 * last steps run into the blanking, and the first are in the preamble. */
#define FIRST_BIT \
  (AK_TELETEXT_PREAMBLE_BITS + 8 * AK_TELETEXT_SIZE + AK_LEAD_BITS - \
      AK_MAX_STEPS)
#define KNOWN_STEPS (AK_TELETEXT_PREAMBLE_BITS - FIRST_BIT)
#define N_VALUES (2 * AK_MAX_STEPS)
/* The samples that a decoding keeps on either side, for taking slopes. */
#define SLOPE_MARGIN 2

/* The expected preamble begins with this many samples of blanking. */
#define BLANK_SAMPLES 4
#define EARLIEST_START (-7)

#define TAPS 8
#define PHASES 64

/* How far the bit period may be from the nominal one. */
#define MAX_CLOCK_ERROR 0.03f
#define MIN_SWING 4
/* A correction that removes less of the error is not worth another search. */
#define WORTHWHILE 0.04f
/* The weight of a line in the preamble and the period, once they are known. */
#define SMOOTHING (1.f / 16)

typedef struct
{
  const AkVbiSlot *slot;
  const AkViterbiKernels *kernels;
  gfloat interpolator[PHASES][TAPS];
  AkEqualizer presets[AK_N_PRESETS];
} Tables;

static gboolean
preamble_bit (const AkVbiSlot *slot, guint i)
{
  return slot->coding->preamble >> (AK_TELETEXT_PREAMBLE_BITS - 1 - i) & 1;
}

static void
make_preset (const AkVbiSlot *slot, gdouble cutoff, AkEqualizer *preset)
{
  ak_channel_init (&preset->channel, cutoff);
  preset->period = slot->element;
  for (gint x = 0; x < AK_PREAMBLE_SAMPLES; x++) {
    preset->preamble[x] = -1;
    for (guint i = 0; i < AK_TELETEXT_PREAMBLE_BITS; i++) {
      gdouble time = (x - BLANK_SAMPLES) / slot->element - (i + 0.5);

      if (preamble_bit (slot, i) && fabs (time) < 6)
        preset->preamble[x] += 2 * ak_channel_pulse (cutoff, time);
    }
  }
}

/* A sinc under a Hann window, for a point @fraction past the fourth tap. */
static void
make_interpolator (gdouble fraction, gfloat taps[TAPS])
{
  gdouble total = 0;

  for (gint i = 0; i < TAPS; i++) {
    gdouble x = G_PI * (i + 1 - TAPS / 2. - fraction);

    taps[i] = sin (x) / x * (1 + cos (2 * x / (TAPS + 1)));
    total += taps[i];
  }
  for (gint i = 0; i < TAPS; i++)
    taps[i] /= total;
}

static const Tables *
get_tables (void)
{
  static const gdouble cutoffs[AK_N_PRESETS] = { 0.75, 0.44, 0.36 };
  static Tables tables;
  static gsize ready;

  if (g_once_init_enter (&ready)) {
    tables.slot = ak_vbi_slot_of_service (AK_SCAN_625I, AK_VBI_TELETEXT);
    tables.kernels = ak_viterbi_kernels (ak_simd_choice ());
    for (guint i = 0; i < PHASES; i++)
      make_interpolator ((i + 0.5) / PHASES, tables.interpolator[i]);
    for (guint i = 0; i < AK_N_PRESETS; i++)
      make_preset (tables.slot, cutoffs[i], &tables.presets[i]);
    g_once_init_leave (&ready, 1);
  }
  return &tables;
}

const AkEqualizer *
ak_equalizer_preset (guint index)
{
  return &get_tables ()->presets[index];
}

void
ak_padded_line_init (AkPaddedLine *line, const guint8 *luma, guint count)
{
  gfloat *codes = line->codes + AK_LINE_MARGIN;

  for (guint x = 0; x + 16 <= count; x += 16) {
    guint8 block[16];

    memcpy (block, luma + x, sizeof block);
    for (gsize i = 0; i < 16; i++)
      codes[x + i] = block[i];
  }
  for (guint x = 0; x < AK_LINE_MARGIN; x++) {
    line->codes[x] = codes[0];
    codes[count + x] = codes[count - 1];
  }
}

/* Interpolates @n values that lie @step samples apart from sample @x on. */
static void
resample (const AkPaddedLine *line, const AkAlignment *alignment, gfloat x,
    gfloat step, guint n, gfloat *restrict values)
{
  const Tables *tables = get_tables ();
  gfloat scale = 1 / alignment->swing, middle = alignment->middle;
  /* With 20 bits of fraction. */
  guint32 at = lrint ((x + AK_LINE_MARGIN + 1 - TAPS / 2.) * (1 << 20));
  guint32 stride = lrintf (step * (1 << 20));

  for (guint i = 0; i < n; i++, at += stride) {
    const gfloat *codes = line->codes + (at >> 20);
    const gfloat *taps = tables->interpolator[(at & 0xFFFFF) * PHASES >> 20];
    gfloat sums[4];

    for (guint k = 0; k < 4; k++)
      sums[k] = codes[k] * taps[k] + codes[k + 4] * taps[k + 4];
    values[i] = ((sums[0] + sums[2]) + (sums[1] + sums[3]) - middle) * scale;
  }
}

void
ak_sample_bits (const AkPaddedLine *line, const AkAlignment *alignment,
    guint first, guint n, gfloat *values)
{
  resample (line, alignment,
      alignment->start + (first + 0.5f) * alignment->period, alignment->period,
      n, values);
}

static gfloat
mean_of_preamble (const gfloat *samples)
{
  gfloat sums[4] = { 0 };

  for (gsize x = 0; x < AK_PREAMBLE_SAMPLES; x += 4)
    for (gsize k = 0; k < 4; k++)
      sums[k] += samples[x + k];
  return (sums[0] + sums[1] + sums[2] + sums[3]) / AK_PREAMBLE_SAMPLES;
}

AkAlignment
ak_equalizer_find (const AkEqualizer *equalizer, const AkPaddedLine *line)
{
  const gfloat *head =
      line->codes + AK_LINE_MARGIN + EARLIEST_START - BLANK_SAMPLES;
  gfloat products[AK_PREAMBLE_SHIFTS], energies[AK_PREAMBLE_SHIFTS];
  gfloat shape[AK_PREAMBLE_SAMPLES], squares[AK_PREAMBLE_SAMPLES];
  gfloat mean = mean_of_preamble (equalizer->preamble), energy;
  gfloat rise, fall, offset = 0, peak;
  guint best = 1;

  for (guint x = 0; x < AK_PREAMBLE_SAMPLES; x++) {
    shape[x] = equalizer->preamble[x] - mean;
    squares[x] = shape[x] * shape[x];
  }
  energy = mean_of_preamble (squares) * AK_PREAMBLE_SAMPLES + 1e-3f;
  get_tables ()->kernels->correlate (head, shape, products, energies);
  /* The greatest product over the root of the energy, without the root. */
  for (guint i = 2; i < AK_PREAMBLE_SHIFTS - 1; i++)
    if (products[i] * fabsf (products[i]) * (energies[best] + 1) >
        products[best] * fabsf (products[best]) * (energies[i] + 1))
      best = i;

  /* A parabola through the peak and its neighbours. */
  rise = products[best] - products[best - 1];
  fall = products[best] - products[best + 1];
  if (rise + fall > 0)
    offset = CLAMP ((rise - fall) / (2 * (rise + fall)), -0.7f, 0.7f);
  peak = products[best] + offset * (rise - fall) / 4;
  return (AkAlignment){ peak / sqrtf (energy * MAX (energies[best], 1)),
    (gfloat) best + EARLIEST_START + offset, equalizer->period,
    mean_of_preamble (head + best) - mean * peak / energy,
    MAX (peak / energy, MIN_SWING) };
}

static void
sample_windows (const AkPaddedLine *line, AkDecoding *decoding)
{
  const AkAlignment *at = &decoding->alignment;
  gfloat bit =
      FIRST_BIT - AK_LEAD_BITS + 0.25f - (AK_WINDOW - 2 + SLOPE_MARGIN) / 2.f;

  resample (line, at, at->start + bit * at->period, at->period / 2,
      G_N_ELEMENTS (decoding->samples), decoding->samples);
}

static void
search (const AkChannel *channel, const gfloat *values, AkDecoding *decoding)
{
  const Tables *tables = get_tables ();
  guint8 *patterns = decoding->patterns;

  for (guint t = 0; t < KNOWN_STEPS; t++)
    patterns[t] = tables->slot->coding->preamble >> (KNOWN_STEPS - 1 - t);
  tables->kernels->search (&channel->trellis, values + (gsize) 2 * KNOWN_STEPS,
      AK_MAX_STEPS - KNOWN_STEPS, patterns[KNOWN_STEPS - 1], AK_LEAD_BITS,
      patterns + KNOWN_STEPS);
  memset (decoding->bytes, 0, sizeof decoding->bytes);
  for (guint i = 0; i < 8 * AK_TELETEXT_SIZE; i++)
    decoding->bytes[i / 8] |= (patterns[KNOWN_STEPS + i] & 1) << i % 8;
}

/* The ways in which an alignment can be wrong. */
enum
{
  OFFSET,
  GAIN,
  DELAY,
  DRIFT, /* a delay that grows along the line */
  N_FAULTS
};

/* The error of each value, and what each fault would add to it. */
typedef struct
{
  gfloat error[N_VALUES], effect[N_FAULTS][N_VALUES];
} Errors;

static gfloat
dot (const gfloat *a, const gfloat *b)
{
  gfloat sums[8] = { 0 }, total = 0;

  for (gsize i = 0; i < N_VALUES; i += 8)
#pragma GCC unroll 8
    for (gsize k = 0; k < 8; k++)
      sums[k] += a[i + k] * b[i + k];
  for (guint k = 0; k < 8; k++)
    total += sums[k];
  return total;
}

static void
measure_errors (const AkChannel *channel, const gfloat *values,
    AkDecoding *decoding, Errors *errors)
{
  gfloat *expected = errors->effect[GAIN];

  for (gsize t = 0; t < AK_MAX_STEPS; t++) {
    guint p = decoding->patterns[t];

    expected[2 * t] = channel->trellis.first[p % 2][p / 2];
    expected[2 * t + 1] = channel->trellis.second[p % 2][p / 2];
  }
  for (guint i = 0; i < N_VALUES; i++)
    errors->error[i] = values[i] - expected[i];
  decoding->error = dot (errors->error, errors->error) / N_VALUES;
}

static void
measure_effects (
    const AkChannel *channel, const AkDecoding *decoding, Errors *errors)
{
  const gfloat *y = decoding->samples;
  gfloat slopes[AK_LINE_SAMPLES], offset[2] = { 0 };

  for (guint i = 0; i < AK_LINE_SAMPLES; i++)
    slopes[i] = 0.75f * (y[i + 3] - y[i + 1]) - 0.125f * (y[i + 4] - y[i]);
  ak_channel_whiten (channel, slopes, AK_MAX_STEPS, errors->effect[DELAY]);
  for (guint k = 0; k < 2 * AK_WINDOW; k++)
    offset[k % 2] += channel->filter[k % 2][k / 2];
  for (gint i = 0; i < N_VALUES; i++) {
    errors->effect[OFFSET][i] = offset[i % 2];
    errors->effect[DRIFT][i] = errors->effect[DELAY][i] * i * (1.f / N_VALUES);
  }
}

/* Takes one Gauss-Newton step towards the alignment with the least error.
 * Returns the share of the error that this should remove. */
static gfloat
correct_alignment (const Errors *errors, gfloat error, AkAlignment *at)
{
  gfloat nominal = get_tables ()->slot->element, delay, drift;
  gdouble gradient[N_FAULTS], fault[N_FAULTS], removed = 0;
  AkMatrix normal;

  for (guint i = 0; i < N_FAULTS; i++) {
    fault[i] = gradient[i] = dot (errors->effect[i], errors->error);
    for (guint j = 0; j <= i; j++)
      normal.at[i][j] = dot (errors->effect[i], errors->effect[j]) + (i == j);
  }
  ak_cholesky_factor (&normal, N_FAULTS);
  ak_cholesky_solve (&normal, N_FAULTS, fault);
  for (guint i = 0; i < N_FAULTS; i++)
    removed += fault[i] * gradient[i];

  /* These limits keep every sample within the line's margins. */
  delay = CLAMP (fault[DELAY], -1, 1) * at->period / 2;
  drift = CLAMP (fault[DRIFT], -1, 1) * at->period / N_VALUES;
  at->start -= delay - drift * (FIRST_BIT - AK_LEAD_BITS);
  at->period = CLAMP (at->period - drift, nominal * (1 - MAX_CLOCK_ERROR),
      nominal * (1 + MAX_CLOCK_ERROR));
  at->middle += CLAMP (fault[OFFSET], -1, 1) * at->swing;
  at->swing = MAX (at->swing * (1 + CLAMP (fault[GAIN], -0.5, 1)), MIN_SWING);
  return removed / (N_VALUES * error + 1);
}

void
ak_equalizer_decode (const AkEqualizer *equalizer, const AkPaddedLine *line,
    const AkAlignment *alignment, guint passes, AkDecoding *decoding)
{
  const AkChannel *channel = &equalizer->channel;
  gfloat values[N_VALUES];
  Errors errors;

  decoding->alignment = *alignment;
  while (passes--) {
    AkAlignment corrected = decoding->alignment;

    sample_windows (line, decoding);
    ak_channel_whiten (
        channel, decoding->samples + SLOPE_MARGIN, AK_MAX_STEPS, values);
    search (channel, values, decoding);
    measure_errors (channel, values, decoding, &errors);
    if (!passes)
      return;
    measure_effects (channel, decoding, &errors);
    if (correct_alignment (&errors, decoding->error, &corrected) < WORTHWHILE)
      return;
    decoding->alignment = corrected;
  }
}

void
ak_equalizer_learn (AkEqualizer *equalizer, const AkPaddedLine *line,
    const AkDecoding *decoding)
{
  const AkAlignment *at = &decoding->alignment;
  gfloat weight = MAX (1.f / (equalizer->channel.lines + 2), SMOOTHING);
  gfloat preamble[AK_PREAMBLE_SAMPLES];

  resample (
      line, at, at->start - BLANK_SAMPLES, 1, AK_PREAMBLE_SAMPLES, preamble);
  for (guint x = 0; x < AK_PREAMBLE_SAMPLES; x++)
    equalizer->preamble[x] += weight * (preamble[x] - equalizer->preamble[x]);
  equalizer->period += 2 * weight * (at->period - equalizer->period);
  ak_channel_learn (&equalizer->channel, decoding->samples + SLOPE_MARGIN,
      decoding->patterns, AK_MAX_STEPS);
}
