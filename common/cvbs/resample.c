/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Polyphase resampling. */

#include "common/cvbs/resample.h"

#include "common/line/filter.h"

#include <math.h>

/* The tap that is at or just before the position being read. */
#define CENTRE_TAP 15
#define FIXED_ONE 4294967296.0

typedef gdouble (*Shape) (gdouble distance, gdouble size);

/* Rounding errors are carried on, so that every phase has the same gain. */
static void
round_taps (const gfloat *floats, gint16 *words)
{
  gdouble error = 0;

  for (guint t = 0; t < AK_TAPS; t++) {
    error += floats[t] * AK_WORD_TAP_ONE;
    words[t] = lrint (error);
    error -= words[t];
  }
}

static void
design (AkPolyphase *filter, Shape shape, gdouble size)
{
  for (guint phase = 0; phase < AK_PHASES; phase++) {
    gdouble centre = CENTRE_TAP + (phase + 0.5) / AK_PHASES;
    gfloat *taps = filter->floats[phase];
    gdouble sum = 0;

    for (guint t = 0; t < AK_TAPS; t++) {
      taps[t] = shape (t - centre, size);
      sum += taps[t];
    }
    for (guint t = 0; t < AK_TAPS; t++)
      taps[t] /= sum;
    round_taps (taps, filter->words[phase]);
  }
}

static gdouble
sinc (gdouble distance, gdouble cutoff)
{
  return ak_windowed_sinc (distance, cutoff, AK_TAPS / 2.0, 4.2);
}

static gdouble
raised_cosine (gdouble distance, gdouble width)
{
  return fabs (distance) < width / 2 ? 1 + cos (2 * G_PI * distance / width)
                                     : 0;
}

void
ak_resample_design_sharp (AkPolyphase *filter, gdouble step)
{
  design (filter, sinc, 0.5 / MAX (step, 1));
}

void
ak_resample_design_smooth (AkPolyphase *filter, gdouble period)
{
  /* 0.6 µs of an interlaced line puts the first null just below 3.58 MHz. At
   * the lowest rates, four samples would blur the equalising pulses away. */
  design (filter, raised_cosine,
      CLAMP (period / 107, period < 256 ? 3 : 4, AK_TAPS));
}

void
ak_resample (const AkInput *input, const AkPolyphase *filter,
    const AkStretch *stretch, gfloat limit, gfloat *out, gsize count)
{
  gdouble first = stretch->position - CENTRE_TAP;
  AkResampling job = { input->channels[stretch->channel],
    (gint64) ((first - input->origin) * FIXED_ONE),
    (gint64) (stretch->step * FIXED_ONE), filter, stretch->scale, limit };

  g_assert (first >= input->origin &&
      first + (count - 1) * stretch->step + AK_TAPS < ak_input_limit (input));
  if (input->item_size == sizeof (gint16))
    ak_front_kernels ()->resample_words (&job, out, count);
  else
    ak_front_kernels ()->resample_floats (&job, out, count);
}

void
ak_resample_line (const AkInput *input, const AkPolyphase *filter,
    const AkStretch *stretch, AkSamples *samples)
{
  AkStretch odd = *stretch;

  odd.position += odd.step / 2;
  ak_resample (
      input, filter, stretch, AK_CODE_LIMIT, samples->even, AK_PLANE_SIZE);
  ak_resample (input, filter, &odd, AK_CODE_LIMIT, samples->odd, AK_PLANE_SIZE);
}
