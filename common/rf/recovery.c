/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Carrier recovery.
 *
 * There is no phase-locked loop, which would have to run sample by sample and
 * could lose its lock. The signal is mixed down by the carrier's approximate
 * frequency and summed in cells of about 4 µs. A low-pass of 40 kHz over the
 * cells leaves the carrier alone: so near to it, the two sidebands are equal
 * and change only its amplitude. Its phase at each boundary between cells is
 * then interpolated across the cells and taken off the signal. */

#include "common/rf/recovery.h"

#include <math.h>

/* The low-pass reaches this many cells to each side. */
#define REACH 4

/* The sum of its weights. */
#define GAIN 5

/* A sideband of the line rate can hold the tuning, and even gives sync. But in
 * most cells it has less than this share of the power, and a carrier has more.
 */
#define LEAST_SHARE 0.3

/* One in this many cells is enough to tell. */
#define VOTE_STEP 7

void
ak_rf_recovery_init (AkRfRecovery *recovery, const AkRfRates *rates)
{
  gsize length = MAX (64 * rates->down / rates->up, AK_MAX_LANES);

  recovery->rates = *rates;
  recovery->out =
      ak_rf_planes_new (AK_RF_BATCH * rates->down, AK_RF_MARGIN * rates->down);
  recovery->oscillator = ak_rf_planes_new (length, 0);
  recovery->ramp = g_new (gfloat, length);
  for (gsize i = 0; i < length; i++)
    recovery->ramp[i] = (i + 0.5) / length;
}

void
ak_rf_recovery_clear (AkRfRecovery *recovery)
{
  ak_rf_planes_clear (&recovery->out);
  ak_rf_planes_clear (&recovery->oscillator);
  g_free (recovery->ramp);
}

static void
mix_cells (AkRfRecovery *recovery, const AkRfCell *cell, const AkRfSignal *in,
    const AkRfSignal *out)
{
  const AkRfKernels *kernels = ak_rf_kernels ();
  gsize length = cell->oscillator.count;
  double complex step =
      ak_rf_phasor (-recovery->frequency / recovery->rates.input);
  double complex cell_step = 1, phase = 1;

  g_assert (length > 0);
  for (gsize i = 0; i < length; i++, cell_step *= step) {
    cell->oscillator.re[i] = creal (cell_step);
    cell->oscillator.im[i] = cimag (cell_step);
  }
  for (gsize c = 0; c < in->count / length; c++, phase *= cell_step) {
    AkRfSignal from = ak_rf_signal_at (in, c * length, length);
    AkRfSignal to = ak_rf_signal_at (out, c * length, length);

    kernels->mix (cell, &from, ak_rf_value (phase), &to, recovery->sums[c]);
  }
}

/* The carrier at the start of cell @c. The weights rise and fall in straight
 * lines within the cells, since steps would let the sound carrier through. */
static double complex
carrier_at (const AkRfRecovery *recovery, gsize c)
{
  static const gfloat weights[2 * REACH + 3] = { 0, 0.1f, 0.35f, 0.65f, 0.9f, 1,
    0.9f, 0.65f, 0.35f, 0.1f, 0 };
  AkRfValue sum = { 0 };

  for (gsize i = 0; i < 2 * REACH + 2; i++) {
    const AkRfValue *sums = recovery->sums[c + i - REACH - 1];
    gfloat slope = weights[i + 1] - weights[i];

    sum.re += weights[i] * sums[0].re + slope * sums[1].re;
    sum.im += weights[i] * sums[0].im + slope * sums[1].im;
  }
  return ak_rf_complex (sum);
}

static gboolean
fills_cell (const AkRfRecovery *recovery, gsize c, double complex carrier)
{
  return ak_rf_power (carrier) >= LEAST_SHARE * GAIN * GAIN *
      ak_rf_power (ak_rf_complex (recovery->sums[c][0]));
}

static AkRfValue
opposite_turn (double complex value)
{
  return ak_rf_value (conj (value) * (1 / sqrt (ak_rf_power (value) + 1e-60)));
}

void
ak_rf_recovery_run (AkRfRecovery *recovery, const AkRfSignal *batch)
{
  const AkRfKernels *kernels = ak_rf_kernels ();
  AkRfCell cell = { recovery->oscillator.signal, recovery->ramp,
    ak_rf_value (recovery->dc) };
  gssize margin = AK_RF_MARGIN * recovery->rates.down;
  gsize length = cell.oscillator.count, count = batch->count + 2 * margin;
  AkRfSignal in = ak_rf_signal_at (batch, -margin, count);
  AkRfSignal out = ak_rf_signal_at (&recovery->out.signal, -margin, count);
  double complex start, advance = 0;
  gssize votes = 0; /* for a carrier, less those against */
  AkRfValue turns[2];

  mix_cells (recovery, &cell, &in, &out);
  start = carrier_at (recovery, REACH + 1);
  turns[1] = opposite_turn (start);
  for (gsize c = REACH + 1; c + REACH + 1 < count / length; c++) {
    AkRfSignal samples = ak_rf_signal_at (&out, c * length, length);
    double complex end = carrier_at (recovery, c + 1);

    turns[0] = turns[1];
    turns[1] = opposite_turn (end);
    kernels->rotate (&cell, &samples, turns);
    advance += end * conj (start);
    if (c % VOTE_STEP == 0)
      votes += fills_cell (recovery, c, end) ? 1 : -1;
    start = end;
  }
  recovery->is_off_tune = votes < 0;
  recovery->error =
      carg (advance) / (2 * G_PI * length) * recovery->rates.input;
}
