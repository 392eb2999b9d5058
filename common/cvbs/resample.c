/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Polyphase resampling. */

#include "common/cvbs/resample.h"

#include "common/line/filter.h"

#include <math.h>

/* The tap that is at or just before the position being read. */
#define CENTRE_TAP 15
#define FIXED_ONE 4294967296.0

#define KAISER_BETA 4.2

/* Pairs lose a tap for each sample of their step, so that is limited. A line
 * can use them if its own step is this close, in samples. */
#define LONGEST_PAIR_STEP 4.1
#define PAIR_TOLERANCE (1.0 / AK_PHASES)

/* A filter's response to an impulse. */
typedef struct
{
  gdouble cutoff; /* of a windowed sinc, in cycles a sample; 0 for a cosine */
  gdouble reach; /* to either side, in samples */
} Shape;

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

static gdouble
shape_at (Shape shape, gdouble distance)
{
  if (fabs (distance) >= shape.reach)
    return 0;
  if (shape.cutoff == 0)
    return 1 + cos (G_PI * distance / shape.reach);
  return ak_windowed_sinc (distance, shape.cutoff, shape.reach, KAISER_BETA);
}

/* Taps with a sum of 1, for a position @offset after the one of @phase. */
static void
design_taps (Shape shape, guint phase, gdouble offset, gfloat taps[AK_TAPS])
{
  gdouble centre = CENTRE_TAP + (phase + 0.5) / AK_PHASES + offset, sum = 0;

  for (guint t = 0; t < AK_TAPS; t++) {
    taps[t] = shape_at (shape, t - centre);
    sum += taps[t];
  }
  for (guint t = 0; t < AK_TAPS; t++)
    taps[t] /= sum;
}

static void
design (AkPolyphase *filter, Shape shape)
{
  for (guint phase = 0; phase < AK_PHASES; phase++) {
    design_taps (shape, phase, 0, filter->floats[phase]);
    round_taps (filter->floats[phase], filter->words[phase]);
  }
  filter->pair_step = 0;
}

/* The phase is that of the point half way between the two. */
static void
design_pairs (AkPolyphase *filter, Shape shape, gdouble step)
{
  shape.reach -= step / 2;
  for (guint phase = 0; phase < AK_PHASES; phase++) {
    for (gsize side = 0; side < 2; side++) {
      gfloat taps[AK_TAPS];

      design_taps (shape, phase, side ? step / 2 : -step / 2, taps);
      round_taps (taps, filter->pairs[phase] + side * AK_TAPS);
    }
  }
  filter->pair_step = step;
}

void
ak_resample_design_sharp (AkPolyphase *filter, gdouble step)
{
  Shape shape = { 0.5 / MAX (step, 1), AK_TAPS / 2.0 };

  design (filter, shape);
  if (step < LONGEST_PAIR_STEP)
    design_pairs (filter, shape, step);
}

void
ak_resample_design_smooth (AkPolyphase *filter, gdouble period)
{
  /* 0.6 µs of an interlaced line puts the first null just below 3.58 MHz. At
   * the lowest rates, four samples would blur the equalising pulses away. */
  gdouble width = CLAMP (period / 107, period < 256 ? 3 : 4, AK_TAPS);

  design (filter, (Shape){ 0, width / 2 });
}

static AkResampling
plan (const AkInput *input, const AkPolyphase *filter, const AkStretch *stretch,
    gfloat limit, gsize count)
{
  gdouble first = stretch->position - CENTRE_TAP;

  g_assert (first >= input->origin &&
      first + (count - 1) * stretch->step + AK_TAPS < ak_input_limit (input));
  return (AkResampling){ input->channels[stretch->channel],
    (gint64) ((first - input->origin) * FIXED_ONE),
    (gint64) (stretch->step * FIXED_ONE), filter, stretch->scale, limit };
}

void
ak_resample (const AkInput *input, const AkPolyphase *filter,
    const AkStretch *stretch, gfloat limit, gfloat *out, gsize count)
{
  AkResampling job = plan (input, filter, stretch, limit, count);

  if (input->item_size == sizeof (gint16))
    ak_front_kernels ()->resample_words (&job, out, count);
  else
    ak_front_kernels ()->resample_floats (&job, out, count);
}

void
ak_resample_line (const AkInput *input, const AkPolyphase *filter,
    const AkStretch *stretch, AkSamples *samples)
{
  AkStretch later = *stretch;

  if (input->item_size == sizeof (gint16) &&
      fabs (stretch->step / 2 - filter->pair_step) < PAIR_TOLERANCE) {
    AkResampling job;

    later.position += later.step / 4;
    job = plan (input, filter, &later, AK_CODE_LIMIT, AK_PLANE_SIZE);
    ak_front_kernels ()->resample_pairs (&job, samples);
    return;
  }
  later.position += later.step / 2;
  ak_resample (
      input, filter, stretch, AK_CODE_LIMIT, samples->even, AK_PLANE_SIZE);
  ak_resample (
      input, filter, &later, AK_CODE_LIMIT, samples->odd, AK_PLANE_SIZE);
}
