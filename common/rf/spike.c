/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Estimates a receiver's DC by recursive least squares. */

#include "common/rf/spike.h"

#include <math.h>

/* The share of what is known that is kept at each update. */
#define MEMORY 0.8

/* An update in progress: the normal equations for a correction of the DC. */
typedef struct
{
  AkRfSpike *spike;
  double complex gradient;
} Fit;

static Fit
fit_start (AkRfSpike *spike)
{
  spike->xx *= MEMORY;
  spike->xy *= MEMORY;
  spike->yy *= MEMORY;
  return (Fit){ spike };
}

/* Says that the scalar product of the correction and @direction is @value. */
static void
fit_add (Fit *fit, double complex direction, gdouble value)
{
  fit->spike->xx += creal (direction) * creal (direction);
  fit->spike->xy += creal (direction) * cimag (direction);
  fit->spike->yy += cimag (direction) * cimag (direction);
  fit->gradient += direction * value;
}

/* If all but @least_share of what is known lies along one direction, the rest
 * is taken for noise, and the correction keeps to that direction. */
static void
fit_finish (const Fit *fit, gdouble least_share)
{
  AkRfSpike *spike = fit->spike;
  gdouble xx = spike->xx, xy = spike->xy, yy = spike->yy;
  gdouble x = creal (fit->gradient), y = cimag (fit->gradient);
  gdouble determinant = xx * yy - xy * xy, scale = (xx + yy) * (xx + yy);

  if (determinant > least_share * scale)
    spike->dc += (yy * x - xy * y + I * (xx * y - xy * x)) / determinant;
  else if (scale > 0)
    spike->dc += (xx * x + xy * y + I * (xy * x + yy * y)) / scale;
}

/* Weighted means over 3 µs of a line. */
typedef struct
{
  double complex plain; /* of the samples */
  double complex carrier; /* of the samples mixed down by the carrier */
  double complex leak; /* of a DC of 1 mixed down in the same way */
} Gate;

/* @frequency is in cycles a sample. The mixer's phase is 0 at @origin. */
static Gate
measure_gate (const AkRfSignal *signal, double complex dc, gdouble frequency,
    gdouble origin, gssize first, gssize length)
{
  double complex step = ak_rf_phasor (-frequency);
  double complex mixer = ak_rf_phasor (-frequency * (first - origin));
  gdouble total = 0;
  Gate gate = { 0 };

  for (gssize i = 0; i < length; i++, mixer *= step) {
    gdouble parabola = (i + 0.5) * (length - i - 0.5);
    gdouble weight = parabola * parabola;
    double complex sample = weight * (ak_rf_sample (signal, first + i) - dc);

    gate.plain += sample;
    gate.carrier += sample * mixer;
    gate.leak += weight * mixer;
    total += weight;
  }
  return (Gate){ gate.plain / total, gate.carrier / total, gate.leak / total };
}

/* On a sync tip there is only the carrier, so whatever else is at 0 Hz is the
 * spike. This says nothing when the carrier is near 0 Hz itself. */
static void
add_tip (Fit *fit, const Gate *tip)
{
  gdouble share = sqrt (MAX (1 - ak_rf_power (tip->leak), 0));
  double complex rest = tip->plain - tip->carrier * conj (tip->leak);

  if (share < 0.05)
    return;
  fit_add (fit, share, creal (rest) / share);
  fit_add (fit, I * share, cimag (rest) / share);
}

/* The carrier has the same phase on the tip as anywhere else. This holds at 0
 * Hz too. There it cannot show DC that is in phase with the carrier, but that
 * only shifts the level of the video. */
static void
add_step (Fit *fit, const Gate *tip, const Gate *other)
{
  gdouble size =
      sqrt (ak_rf_power (tip->carrier) + ak_rf_power (other->carrier) + 1e-60);
  gdouble error = cimag (tip->carrier * conj (other->carrier)) / size;
  /* These are the derivatives of the error's numerator and of its size. */
  double complex turn = I *
      (conj (tip->leak) * other->carrier - conj (other->leak) * tip->carrier);
  double complex growth =
      (conj (tip->leak) * tip->carrier + conj (other->leak) * other->carrier) /
      size;

  fit_add (fit, (turn - error * growth) / size, error);
}

void
ak_rf_spike_update_am (AkRfSpike *spike, const AkRfSignal *signal, gdouble rate,
    gdouble frequency, const AkRfLines *lines)
{
  static const gdouble others[] = { AK_RF_PORCH_START, 13e-6, -15e-6 };
  gssize length = lround ((AK_RF_TIP_END - AK_RF_TIP_START) * rate);
  Fit fit = fit_start (spike);

  for (guint line = 0; line < lines->count; line++) {
    gdouble edge = lines->edges[line] * rate;
    Gate tip = measure_gate (signal, spike->dc, frequency / rate, edge,
        lround (edge + AK_RF_TIP_START * rate), length);

    add_tip (&fit, &tip);
    for (gsize i = 0; i < G_N_ELEMENTS (others); i++) {
      Gate other = measure_gate (signal, spike->dc, frequency / rate, edge,
          lround (edge + others[i] * rate), length);

      add_step (&fit, &tip, &other);
    }
  }
  /* A carrier that hardly turns shows the DC from one side only. */
  fit_finish (&fit, fabs (frequency) < 1e3 ? 0.08 : 0.004);
}

/* FM samples lie on a circle, whose centre is the DC. Off centre, their power
 * rises with twice their component along the offset. */
void
ak_rf_spike_update_fm (AkRfSpike *spike, const AkRfSignal *signal)
{
  gsize step = signal->count / 4096 | 1, count = signal->count / step;
  Fit fit = fit_start (spike);
  double complex mean = 0;
  gdouble mean_power = 0;

  for (gsize i = 0; i < count; i++) {
    double complex sample = ak_rf_sample (signal, i * step) - spike->dc;

    mean += sample;
    mean_power += ak_rf_power (sample);
  }
  mean /= MAX (count, 1);
  mean_power /= MAX (count, 1);
  for (gsize i = 0; i < count; i++) {
    double complex sample = ak_rf_sample (signal, i * step) - spike->dc;

    fit_add (&fit, sample - mean, (ak_rf_power (sample) - mean_power) / 2);
  }
  fit_finish (&fit, 0.08);
}
