/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Decimation. */

#include "common/cvbs/decimator.h"

#include <float.h>
#include <math.h>

/* In samples: a line at 54 MS/s with room to spare, and at 42 MS/s. */
#define LONGEST_KEPT 3600
#define LONGEST_RESULT 2700

#define CHUNK 1024

guint
ak_decimator_factor (gdouble period)
{
  return period > LONGEST_KEPT ? (guint) ceil (period / LONGEST_RESULT) : 1;
}

void
ak_decimator_start (
    AkDecimator *decimator, guint factor, AkInput *input, gdouble position)
{
  AkSampling lowered = { AK_SAMPLE_F32LE, input->sampling.connection,
    input->sampling.rate / factor };

  decimator->source = *input;
  decimator->factor = factor;
  ak_resample_design_sharp (&decimator->filter, factor);
  ak_input_init (input, &lowered, (gint64) (position / factor));
  input->half_range = decimator->source.half_range;
}

gboolean
ak_decimator_run (AkDecimator *decimator, AkInput *output, gdouble in_use)
{
  const AkInput *source = &decimator->source;
  gsize n_channels = source->sampling.connection;
  gint64 left = source->end / decimator->factor - output->end;
  gfloat channel[CHUNK], interleaved[CHUNK * AK_CONNECTION_COMPONENT];

  if (left < (source->finished ? 1 : CHUNK + AK_TAPS))
    return FALSE;
  for (guint c = 0; c < n_channels; c++) {
    AkStretch stretch = { c, ak_decimator_in_use (decimator, output),
      decimator->factor, { 1, 0 } };

    ak_resample (source, &decimator->filter, &stretch, FLT_MAX,
        n_channels > 1 ? channel : interleaved, CHUNK);
    for (gsize i = 0; n_channels > 1 && i < CHUNK; i++)
      interleaved[i * n_channels + c] = channel[i];
  }
  ak_input_append (output, (const guint8 *) interleaved,
      MIN (left, CHUNK) * n_channels * sizeof (gfloat), in_use);
  return TRUE;
}
