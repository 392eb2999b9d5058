/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The window of input samples that the stages read: signed words for formats of
 * up to 16 bits, which filter twice as fast, and floats for the others.
 * Positions count samples of one channel from the start of the stream.
 *
 * Where the caller's bytes are already such words, the window lies on them, and
 * only what spans two of the caller's buffers is copied. */

#pragma once

#include "common/cvbs/samples.h"

/* The longest line that the stages read, in samples. */
#define AK_MAX_PERIOD 4096

/* How far a stage may read before the position in use. */
#define AK_INPUT_HISTORY (AK_MAX_PERIOD * 5 / 4)

/* How far it may read beyond the end of a finished stream. */
#define AK_INPUT_MARGIN (4 * AK_MAX_PERIOD)

/* How far beyond the position in use the decoder may wait for samples. */
#define AK_INPUT_LOOKAHEAD 3300000

typedef struct
{
  AkSampling sampling;
  gdouble half_range; /* of the format that the samples came in */
  gsize item_size; /* of a gint16 or a gfloat */
  const guint8 *channels[AK_CONNECTION_COMPONENT];
  gint64 origin; /* the position of channels[c][0] */
  gint64 start, end; /* of the samples received */
  gboolean finished;

  guint8 *storage[AK_CONNECTION_COMPONENT];
  gint64 n_lent; /* the last so many samples are in the caller's buffer too */
  guint8 *staged; /* bytes that are split between buffers, or not aligned */
  gsize n_staged;
  guint8 *interleaved;
} AkInput;

/* The first sample to come is at position @start. */
void ak_input_init (AkInput *input, const AkSampling *sampling, gint64 start);
void ak_input_clear (AkInput *input);

/* A window on the caller's own samples, for the resampler. It is neither
 * appended to nor cleared, and has no margin. */
AkInput ak_input_of_words (const gint16 *words, gsize count);

/* Takes a part of @data and returns its size. Samples more than the history
 * before @in_use may be dropped. Until ak_input_release(), @data stays valid,
 * and further calls go on from where this one stopped. */
gsize ak_input_append (
    AkInput *input, const guint8 *data, gsize size, gdouble in_use);

/* Copies what is still needed of the caller's buffer. */
void ak_input_release (AkInput *input, gdouble in_use);

/* Ends the stream, whose last sample is repeated through the margin. */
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
