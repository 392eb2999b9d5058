/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The input window. */

#include "common/cvbs/input.h"

#include <string.h>

/* Samples at a time: those converted, few enough to stay in the cache; those
 * copied until the window can move onto the caller's buffer; and those then
 * borrowed, few enough for the resampler's fixed point. */
#define CHUNK 8192
#define BRIDGE_CHUNK 1024
#define MOST_BORROWED (1 << 24)

/* Old samples are dropped in runs this long, to move the rest seldom and yet
 * stay in the cache. */
#define SLACK (1 << 16)

/* Pages are touched only when a search needs them. */
#define CAPACITY (AK_INPUT_LOOKAHEAD + AK_INPUT_LOOKAHEAD / 4)

void
ak_input_init (AkInput *input, const AkSampling *sampling, gint64 start)
{
  gsize n_channels = sampling->connection;

  *input = (AkInput){ .sampling = *sampling,
    .half_range = ak_sample_info (sampling->format)->half_range,
    .item_size = ak_sample_item_size (sampling->format),
    .origin = start - AK_INPUT_HISTORY,
    .start = start,
    .end = start };
  for (gsize c = 0; c < n_channels; c++) {
    input->storage[c] = g_malloc_n (CAPACITY, input->item_size);
    input->channels[c] =
        memset (input->storage[c], 0, AK_INPUT_HISTORY * input->item_size);
  }
  input->staged = g_malloc_n (CHUNK * n_channels, sizeof (gdouble));
  input->interleaved = g_malloc_n (CHUNK * n_channels, input->item_size);
}

AkInput
ak_input_of_words (const gint16 *words, gsize count)
{
  return (AkInput){ .sampling = { AK_SAMPLE_S16LE, AK_CONNECTION_COMPOSITE },
    .item_size = sizeof (gint16),
    .channels = { (const guint8 *) words },
    .end = (gint64) count };
}

void
ak_input_clear (AkInput *input)
{
  for (gsize c = 0; c < input->sampling.connection; c++)
    g_free (input->storage[c]);
  g_free (input->staged);
  g_free (input->interleaved);
  *input = (AkInput){ 0 };
}

static gboolean
is_borrowing (const AkInput *input)
{
  return input->channels[0] != input->storage[0];
}

/* In the storage, while the window lies there. */
static guint8 *
address_of (const AkInput *input, gsize channel, gint64 position)
{
  return input->storage[channel] +
      (position - input->origin) * input->item_size;
}

static gint64
oldest_needed (const AkInput *input, gdouble in_use)
{
  return MAX (
      MIN ((gint64) in_use, input->end) - AK_INPUT_HISTORY, input->origin);
}

/* Moves the samples from @keep on to the start of the storage. */
static void
keep_from (AkInput *input, gint64 keep)
{
  g_assert (input->end - keep + AK_INPUT_MARGIN <= CAPACITY);
  for (gsize c = 0; c < input->sampling.connection; c++)
    input->channels[c] = memmove (input->storage[c],
        input->channels[c] + (keep - input->origin) * input->item_size,
        (input->end - keep) * input->item_size);
  input->origin = keep;
}

static void
drop_old_samples (AkInput *input, gint64 keep)
{
  if (is_borrowing (input) ||
      keep - input->origin >= MAX (SLACK, (input->end - keep) / 8))
    keep_from (input, keep);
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

/* Takes bytes that are not whole, aligned samples. Where the next ones are, it
 * takes only the rest of the sample that was split. */
static gsize
append_staged (AkInput *input, const guint8 *data, gsize size)
{
  gsize sample_size = ak_sample_info (input->sampling.format)->size;
  gsize stride = ak_sampling_stride (&input->sampling), count;
  gsize missing = stride - input->n_staged;

  size = MIN (size,
      ((guintptr) data + missing) % sample_size == 0
          ? missing
          : CHUNK * stride - input->n_staged);
  count = (input->n_staged + size) / stride;
  memcpy (input->staged + input->n_staged, data, size);
  convert (input, input->staged, count);
  input->n_staged += size - count * stride;
  memmove (input->staged, input->staged + count * stride, input->n_staged);
  input->n_lent = 0;
  return size;
}

/* Moves the window onto the caller's buffer, in which @count words follow. */
static void
borrow (AkInput *input, const guint8 *data, gsize count, gint64 keep)
{
  input->channels[0] = data - (input->end - keep) * sizeof (gint16);
  input->origin = keep;
  input->end += count;
}

gsize
ak_input_append (AkInput *input, const guint8 *data, gsize size, gdouble in_use)
{
  gsize sample_size = ak_sample_info (input->sampling.format)->size;
  gsize stride = ak_sampling_stride (&input->sampling), count;
  gint64 keep = oldest_needed (input, in_use);
  gboolean is_whole, can_borrow;

  g_assert (sample_size > 0 && stride > 0);
  count = size / stride;
  is_whole =
      input->n_staged == 0 && count > 0 && (guintptr) data % sample_size == 0;
  can_borrow = input->sampling.format == AK_SAMPLE_S16LE &&
      stride == sizeof (gint16) && count > CHUNK;

  if (is_whole && can_borrow && input->n_lent >= input->end - keep) {
    count = MIN (count, MOST_BORROWED);
    borrow (input, data, count, keep);
  } else {
    drop_old_samples (input, keep);
    if (!is_whole)
      return append_staged (input, data, size);
    count = MIN (count, can_borrow ? BRIDGE_CHUNK : CHUNK);
    convert (input, data, count);
  }
  input->n_lent += count;
  return count * stride;
}

void
ak_input_release (AkInput *input, gdouble in_use)
{
  if (is_borrowing (input))
    keep_from (input, oldest_needed (input, in_use));
  input->n_lent = 0;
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
