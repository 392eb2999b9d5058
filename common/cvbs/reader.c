/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From bytes to the input window. */

#include "common/cvbs/reader.h"

#include "common/log/log.h"

#include <string.h>

#define AK_LOG_CATEGORY "cvbsdec"

/* The longest line of any norm, in seconds. */
#define LINE_TIME 64e-6

/* Once the format is clear, it is checked in one block of so many. */
#define RECHECK_INTERVAL 8

/* The window that the bytes go to. */
static AkInput *
first_window (AkReader *reader)
{
  return ak_reader_factor (reader) > 1 ? &reader->decimator.source
                                       : &reader->input;
}

static gdouble
in_use_at_first (const AkReader *reader, gdouble in_use)
{
  return ak_reader_factor (reader) > 1
      ? ak_decimator_in_use (&reader->decimator, &reader->input)
      : in_use;
}

void
ak_reader_decimate (AkReader *reader, guint factor, gdouble position)
{
  AK_DEBUG ("Lowering the sample rate by a factor of %u", factor);
  ak_decimator_start (&reader->decimator, factor, &reader->input, position);
}

static void
clear_windows (AkReader *reader)
{
  ak_input_clear (&reader->input);
  ak_input_clear (&reader->decimator.source);
  reader->decimator.factor = 1;
}

static void
start_windows (AkReader *reader)
{
  guint factor = ak_decimator_factor (reader->sampling.rate * LINE_TIME);
  gint64 start = reader->n_bytes / ak_sampling_stride (&reader->sampling);

  clear_windows (reader);
  ak_input_init (&reader->input, &reader->sampling, start);
  if (factor > 1)
    ak_reader_decimate (reader, factor, start);
  reader->knows_sign = !reader->is_auto ||
      ak_detect_twin (reader->sampling.format) == reader->sampling.format;
}

void
ak_reader_init (AkReader *reader, const AkSampling *sampling)
{
  memset (reader, 0, sizeof *reader);
  reader->sampling = *sampling;
  reader->is_auto = sampling->format == AK_SAMPLE_AUTO;
  if (reader->is_auto)
    reader->sampling.format = AK_SAMPLE_S16LE;
  reader->block = g_malloc (AK_DETECT_BYTES);
  start_windows (reader);
}

void
ak_reader_clear (AkReader *reader)
{
  clear_windows (reader);
  g_free (reader->block);
}

void
ak_reader_feed (AkReader *reader, const guint8 *data, gsize size)
{
  g_return_if_fail (!reader->has_ended);

  reader->fed = (AkBytes){ data, size };
}

void
ak_reader_finish (AkReader *reader)
{
  reader->has_ended = TRUE;
}

void
ak_reader_settle (AkReader *reader)
{
  reader->is_settled = TRUE;
}

static AkBytes
take_bytes (AkBytes *from, gsize most)
{
  AkBytes taken = { from->data, MIN (from->size, most) };

  if (taken.size > 0) {
    from->data += taken.size;
    from->size -= taken.size;
  }
  return taken;
}

static void
log_detection (const AkReader *reader)
{
  const AkDetection *detection = &reader->detection;
  g_autoptr (GString) costs = g_string_new (NULL);

  for (AkSampleFormat format = 0; format < AK_N_SAMPLE_FORMATS; format++)
    g_string_append_printf (costs, " %s=%.2f", ak_sample_info (format)->nick,
        detection->costs[format]);
  AK_DEBUG ("From byte %" G_GUINT64_FORMAT " the samples look like %s; bits "
            "for each byte:%s",
      reader->n_bytes, ak_sample_info (detection->best)->nick, costs->str);
}

/* Detects the format of the block that has been gathered, and empties it. */
static void
detect (AkReader *reader)
{
  AkSampleFormat before = reader->detection.best;

  if (reader->n_blocks++ % RECHECK_INTERVAL == 0 || !reader->detection.is_clear)
    reader->detection = ak_detect_format (
        reader->block, reader->n_gathered, reader->sampling.connection);
  if (reader->detection.best != before || reader->n_blocks == 1)
    log_detection (reader);
  reader->n_gathered = 0;
}

/* Until the signal passes the middle of the range, the two readings differ only
 * by an offset. So a change of sign is a step in level, which the clamp takes
 * out. */
static void
watch_sign (AkReader *reader)
{
  AkSampling *sampling = &reader->sampling;
  gsize stride = ak_sampling_stride (sampling);
  AkSampleFormat before = sampling->format;
  AkBytes bytes = reader->pending;

  if (reader->knows_sign)
    return;
  take_bytes (&bytes, (stride - reader->n_bytes % stride) % stride);
  reader->knows_sign = ak_detect_sign (
      bytes.data, bytes.size, sampling->connection, &sampling->format);
  if (sampling->format != before)
    AK_DEBUG ("Only as %s do the samples not wrap around",
        ak_sample_info (sampling->format)->nick);
  first_window (reader)->sampling.format = sampling->format;
}

/* Returns TRUE if the block has made it start anew. */
static gboolean
pass_block (AkReader *reader)
{
  AkSampleFormat format = reader->sampling.format;
  gboolean is_first = reader->n_bytes == 0, is_new;

  reader->pending = (AkBytes){ reader->block, reader->n_gathered };
  if (reader->is_settled) {
    reader->n_gathered = 0;
    watch_sign (reader);
    return FALSE;
  }
  detect (reader);
  is_new = is_first ? reader->detection.best != format
                    : ak_detection_rules_out (&reader->detection, format);
  if (is_new) {
    reader->sampling.format = reader->detection.best;
    start_windows (reader);
  }
  /* Without video, what has been taken for a sign may have been noise. */
  reader->knows_sign =
      ak_detect_twin (reader->sampling.format) == reader->sampling.format;
  watch_sign (reader);
  return is_new;
}

static AkBytes
gather (AkReader *reader)
{
  AkBytes bytes =
      take_bytes (&reader->fed, AK_DETECT_BYTES - reader->n_gathered);

  if (bytes.size > 0)
    memcpy (reader->block + reader->n_gathered, bytes.data, bytes.size);
  reader->n_gathered += bytes.size;
  return bytes;
}

/* Chooses the next bytes for the window. Returns TRUE if that starts anew. */
static gboolean
refill (AkReader *reader)
{
  if (reader->is_auto && reader->is_settled && reader->n_gathered > 0)
    return pass_block (reader);
  if (reader->is_settled) {
    reader->pending = take_bytes (&reader->fed, G_MAXSIZE);
    watch_sign (reader);
  } else if (!reader->is_auto) {
    reader->pending = gather (reader);
    if (reader->n_gathered == AK_DETECT_BYTES)
      detect (reader);
  } else {
    gather (reader);
    if (reader->n_gathered == AK_DETECT_BYTES ||
        (reader->has_ended && reader->n_gathered > 0))
      return pass_block (reader);
  }
  return FALSE;
}

/* Finishes one window at a time. */
static AkReadResult
finish_window (AkReader *reader)
{
  AkInput *window =
      first_window (reader)->finished ? &reader->input : first_window (reader);

  if (window->finished)
    return AK_READ_NOTHING;
  ak_input_finish (window);
  return AK_READ_MORE;
}

AkReadResult
ak_reader_read (AkReader *reader, gdouble in_use)
{
  gdouble first_in_use = in_use_at_first (reader, in_use);
  gsize taken;

  if (ak_reader_factor (reader) > 1 && !reader->input.finished &&
      ak_decimator_run (&reader->decimator, &reader->input, in_use))
    return AK_READ_MORE;
  if (reader->pending.size == 0) {
    ak_input_release (first_window (reader), first_in_use);
    if (refill (reader))
      return AK_READ_ANEW;
  }
  if (reader->pending.size == 0)
    return reader->has_ended ? finish_window (reader) : AK_READ_NOTHING;

  taken = ak_input_append (first_window (reader), reader->pending.data,
      reader->pending.size, first_in_use);
  take_bytes (&reader->pending, taken);
  reader->n_bytes += taken;
  return AK_READ_MORE;
}
