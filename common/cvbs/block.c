/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sums over a block of bursts. */

#include "common/cvbs/block.h"

#include <math.h>
#include <string.h>

/* The frequency is measured on one line in so many. It is odd, so that both of
 * PAL's alternations count. */
#define FREQUENCY_INTERVAL 3

/* The samples between which chroma is looked at. */
#define FIRST_PATCH 152
#define LAST_PATCH 824
enum
{
  PATCH_STEP = AK_CHROMA_LAG / 2
};

/* In codes: weaker chroma tells nothing, and stronger counts for no more. */
#define LEAST_CHROMA 5
#define AMPLE_CHROMA 20

/* How far flat chroma may be from a steady tone, as a share of its power. */
#define FLATNESS 0.15

/* The most that it may be from the carrier, in radians a step: about 4 %. */
#define MOST_DETUNING 1.3

void
ak_burst_block_start (AkBurstBlock *block, gboolean measures_frequency)
{
  memset (block, 0, offsetof (AkBurstBlock, lines));
  block->measures_frequency = measures_frequency;
}

/* Only the angle counts, so that a dropout weighs no more than a burst. */
static void
add_turn (AkBurstBlock *block, AkComplex turn)
{
  turn *= 1 / (sqrt (ak_power (turn)) + 1e-9);
  block->turn_swing =
      cimag (turn * conj (block->last_turn)) - block->turn_swing;
  block->last_turn = turn;
}

/* Whether three phasors in a row have one size and turn evenly. */
static gboolean
is_flat (AkComplex before, AkComplex middle, AkComplex after)
{
  gdouble power = ak_power (middle), slack = FLATNESS * power;

  return power > LEAST_CHROMA * LEAST_CHROMA &&
      ak_power (before * after - middle * middle) < slack * slack &&
      fabs (ak_power (before) - ak_power (after)) < 2 * slack;
}

/* In an area of one colour, chroma is a tone at just the subcarrier's
 * frequency. This finds such areas and sums how fast their phase turns. */
static void
add_picture (AkChromaTurn *sum, const AkGate *gate, AkCarrier carrier,
    const AkSamples *samples)
{
  AkComplex back =
      cexp (-2 * G_PI * I * ak_gate_frequency (carrier) * PATCH_STEP);
  AkComplex before = 0, middle = 0;

  for (gint x = FIRST_PATCH; x <= LAST_PATCH; x += PATCH_STEP) {
    AkComplex after = ak_gate_measure_at (gate, carrier, samples, x);

    if (is_flat (before, middle, after) &&
        creal (after * conj (middle) * back) >
            cos (MOST_DETUNING) * ak_power (middle)) {
      AkComplex turn = after * conj (before);
      gdouble weight = MIN (sqrt (ak_power (middle)), AMPLE_CHROMA);

      sum->turn += turn * (weight / sqrt (ak_power (turn)));
      sum->weight += weight;
    }
    before = middle;
    middle = after;
  }
}

static void
add_burst_spectrum (AkSpectrum *spectrum, const AkSamples *samples)
{
  gint first = AK_BURST_CENTRE - AK_SPECTRUM_RUN / 2 - AK_PLANE_ORIGIN;
  gfloat run[AK_SPECTRUM_RUN];

  for (gint i = 0; i < AK_SPECTRUM_RUN; i++)
    run[i] = *ak_samples_shifted (samples, first + i);
  ak_spectrum_add (spectrum, run);
}

void
ak_burst_block_add (AkBurstBlock *block, const AkGate *gate,
    const AkSamples *samples, const AkBurst bursts[AK_N_CARRIERS],
    AkBurstTiming timing)
{
  AkBlockLine *line = &block->lines[block->n_lines];

  line->elapsed = timing.elapsed;
  line->n_before = block->n_in_a_row++;
  for (AkCarrier c = 0; c < AK_N_CARRIERS; c++) {
    line->phasors[c] = ak_burst_phasor (bursts[c]);
    block->power[c] += ak_power (line->phasors[c]);
  }
  add_turn (block, ak_burst_turn (bursts[AK_CARRIER_443]));
  if (block->measures_frequency && block->n_lines % FREQUENCY_INTERVAL == 0) {
    AkCarrier carrier = ak_burst_block_carrier (block);

    add_burst_spectrum (&block->bursts, samples);
    add_picture (&block->picture[carrier], gate, carrier, samples);
  }
  block->length += timing.length;
  block->n_lines++;
}

void
ak_burst_block_skip (AkBurstBlock *block)
{
  block->n_in_a_row = 0;
  add_turn (block, 0);
}

AkCarrier
ak_burst_block_carrier (const AkBurstBlock *block)
{
  return block->power[AK_CARRIER_443] > block->power[AK_CARRIER_358]
      ? AK_CARRIER_443
      : AK_CARRIER_358;
}

AkCoherence
ak_burst_block_coherence (const AkBurstBlock *block, gboolean from_crystal)
{
  AkCarrier carrier = ak_burst_block_carrier (block);
  gdouble period = ak_burst_block_period (block), extra = 0, size = 0;
  /* The scans' lines differ by less than matters here. */
  gdouble cycles = ak_gate_frequency (carrier) * AK_PIXEL_RATE * 63.8e-6;
  AkComplex last[2] = { 0 };
  AkCoherence sums = { 0 };

  for (guint n = 0; n < block->n_lines; n++) {
    const AkBlockLine *line = &block->lines[n];
    AkComplex phasor = line->phasors[carrier];

    if (from_crystal) {
      extra += cycles * (line->elapsed / period - 1);
      phasor *= cexpf (-2 * (gfloat) G_PI * I * (gfloat) extra);
    }
    for (guint lag = 0; lag < MIN (line->n_before, 2); lag++)
      sums.lagged[lag] += phasor * conj (last[lag]);
    if (line->n_before >= 2)
      size += sqrt (ak_power (phasor) * ak_power (last[1]));
    last[1] = last[0];
    last[0] = phasor;
  }
  sums.scatter = 1 - sqrt (ak_power (sums.lagged[1])) / (size + 1e-9);
  return sums;
}
