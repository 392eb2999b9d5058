/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The input window. */

#include "common/cvbs/input.h"

#include <string.h>

#define CHUNK 8192

/* Old samples are dropped in runs this long, to move the rest seldom and yet
 * stay in the cache. */
#define SLACK (1 << 16)

/* Pages are touched only when a search needs them. */
#define CAPACITY (AK_INPUT_LOOKAHEAD + AK_INPUT_LOOKAHEAD / 4)

void
ak_input_init (AkInput *input, const AkSampling *sampling)
{
  gsize n_channels = sampling->connection;

  *input = (AkInput){ *sampling, .origin = -AK_INPUT_MARGIN };
  input->item_size = ak_sample_item_size (sampling->format);
  for (gsize c = 0; c < n_channels; c++) {
    input->channels[c] = g_malloc_n (CAPACITY, input->item_size);
    memset (input->channels[c], 0, AK_INPUT_MARGIN * input->item_size);
  }
  input->staged = g_malloc_n (CHUNK * n_channels, sizeof (gdouble));
  input->interleaved = g_malloc_n (CHUNK * n_channels, input->item_size);
}

AkInput
ak_input_of_words (const gint16 *words, gsize count)
{
  return (AkInput){ .sampling = { AK_SAMPLE_S16LE, AK_CONNECTION_COMPOSITE },
    .item_size = sizeof (gint16),
    .channels = { (guint8 *) words },
    .end = (gint64) count };
}

void
ak_input_clear (AkInput *input)
{
  for (gsize c = 0; c < input->sampling.connection; c++)
    g_free (input->channels[c]);
  g_free (input->staged);
  g_free (input->interleaved);
}

static guint8 *
address_of (const AkInput *input, gsize channel, gint64 position)
{
  return input->channels[channel] +
      (position - input->origin) * input->item_size;
}

static void
drop_old_samples (AkInput *input, gdouble in_use)
{
  gint64 keep = MIN ((gint64) in_use, input->end) - AK_INPUT_MARGIN;
  gint64 old = keep - input->origin, kept = input->end - keep;

  if (old < MAX (SLACK, kept / 8))
    return;
  for (gsize c = 0; c < input->sampling.connection; c++)
    memmove (input->channels[c], address_of (input, c, keep),
        kept * input->item_size);
  input->origin = keep;
}

/* With a constant @size, this compiles to plain moves. */
static inline void
pick (guint8 *out, const guint8 *in, gsize stride, gsize count, gsize size)
{
  for (gsize i = 0; i < count; i++)
    memcpy (out + i * size, in + i * stride, size);
}

static void
convert (AkInput *input, const guint8 *data, gsize count)
{
  const AkSampleInfo *info = ak_sample_info (input->sampling.format);
  gsize n_channels = input->sampling.connection, size = input->item_size;
  gint64 first = input->end;

  input->end += count;
  g_assert (input->end - input->origin + AK_INPUT_MARGIN <= CAPACITY);
  if (n_channels == 1) {
    info->convert (address_of (input, 0, first), data, count);
    return;
  }
  info->convert (input->interleaved, data, count * n_channels);
  for (gsize c = 0; c < n_channels; c++) {
    guint8 *out = address_of (input, c, first);
    const guint8 *in = input->interleaved + c * size;

    if (size == sizeof (gint16))
      pick (out, in, n_channels * size, count, sizeof (gint16));
    else
      pick (out, in, n_channels * size, count, sizeof (gfloat));
  }
}

gsize
ak_input_append (AkInput *input, const guint8 *data, gsize size, gdouble in_use)
{
  gsize sample_size = ak_sample_info (input->sampling.format)->size;
  gsize stride = ak_sampling_stride (&input->sampling);
  gsize count;

  g_assert (sample_size > 0 && stride > 0);
  drop_old_samples (input, in_use);
  size = MIN (size, CHUNK * stride - input->n_staged);
  count = (input->n_staged + size) / stride;
  if (input->n_staged == 0 && count > 0 && (guintptr) data % sample_size == 0) {
    convert (input, data, count);
    return count * stride;
  }

  memcpy (input->staged + input->n_staged, data, size);
  convert (input, input->staged, count);
  input->n_staged += size - count * stride;
  memmove (input->staged, input->staged + count * stride, input->n_staged);
  return size;
}

void
ak_input_finish (AkInput *input)
{
  for (gsize c = 0; c < input->sampling.connection; c++)
    pick (address_of (input, c, input->end),
        address_of (input, c, input->end - 1), 0, AK_INPUT_MARGIN,
        input->item_size);
  input->finished = TRUE;
}
