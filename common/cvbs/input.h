/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The window of input samples that the stages read: floats as they come, and
 * any other format as signed words, which filter twice as fast. Positions count
 * samples of one channel from the start of the stream. */

#pragma once

#include "common/cvbs/samples.h"

/* The longest line that is looked for, in samples. */
#define AK_MAX_PERIOD 4096

/* How far a stage may read before the position in use, and beyond the end of a
 * finished stream. */
#define AK_INPUT_MARGIN (4 * AK_MAX_PERIOD)

/* How far beyond the position in use the decoder may wait for samples. */
#define AK_INPUT_LOOKAHEAD 3300000

typedef struct
{
  AkSampling sampling;
  gsize item_size; /* of a gint16 or a gfloat */
  guint8 *channels[AK_CONNECTION_COMPONENT];
  gint64 origin; /* the position of channels[c][0] */
  gint64 end; /* of the samples received */
  gboolean finished;
  guint8 *staged; /* bytes that are split between pushes, or not aligned */
  gsize n_staged;
  guint8 *interleaved;
} AkInput;

void ak_input_init (AkInput *input, const AkSampling *sampling);
void ak_input_clear (AkInput *input);

/* A window on the caller's own samples, for the resampler. It is neither
 * appended to nor cleared, and has no margin. */
AkInput ak_input_of_words (const gint16 *words, gsize count);

/* Takes a cache-sized part of @data and returns its size. Samples more than
 * the margin before @in_use may be dropped. */
gsize ak_input_append (
    AkInput *input, const guint8 *data, gsize size, gdouble in_use);

void ak_input_finish (AkInput *input);

/* Of the first channel; 0 is the middle of the range. */
static inline gfloat
ak_input_sample (const AkInput *input, gint64 position)
{
  gconstpointer samples = input->channels[0];

  return input->item_size == sizeof (gint16)
      ? ((const gint16 *) samples)[position - input->origin]
      : ((const gfloat *) samples)[position - input->origin];
}

/* The position up to which samples can be read. */
static inline gint64
ak_input_limit (const AkInput *input)
{
  return input->end + (input->finished ? AK_INPUT_MARGIN : 0);
}
