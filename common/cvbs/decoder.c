/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins the stages, and calls on acquisition whenever the lock is in doubt. */

#include "common/cvbs/decoder.h"

#include "common/yc/back.h"
#include "common/cvbs/front.h"
#include "common/cvbs/identify.h"
#include "common/cvbs/misread.h"

#include <math.h>
#include <stdlib.h>

/* How far the line rate may be from what the given sample rate implies. */
#define RATE_TOLERANCE 0.05

/* Why a search failed, in order of how far it got. */
typedef enum
{
  NO_LINE_SYNC,
  NO_FIELD_SYNC,
  WRAPPED,
  INTERLEAVED,
  WRONG_RATE,
  WRONG_NORM,
  NO_FAILURE,
} Failure;

struct AkCvbsDecoder
{
  AkFront front;
  AkBack back;
  AkProbe probe;
  AkInput input;
  AkOutput output;
  AkSettings settings;
  AkCvbsControls controls;
  gboolean running; /* the front end has lines to count */
  gdouble next_search; /* a position */
  gdouble awaited; /* the end of input that the search needs */
  gdouble found_rate;
  AkScan found_scan;
  Failure failure; /* the furthest so far */
};

AkCvbsDecoder *
ak_cvbs_decoder_new (
    const AkSampling *sampling, AkCvbsSink sink, gpointer user_data)
{
  AkCvbsDecoder *decoder = ak_alloc_aligned (sizeof *decoder);

  decoder->settings = AK_SETTINGS_DEFAULT;
  decoder->output = (AkOutput){ sink, user_data };
  ak_input_init (&decoder->input, sampling);
  ak_probe_init (&decoder->probe);
  ak_front_init (&decoder->front, &decoder->settings);
  ak_back_init (&decoder->back, sampling->connection, &decoder->settings,
      &decoder->controls, &decoder->output);
  return decoder;
}

void
ak_cvbs_decoder_free (AkCvbsDecoder *decoder)
{
  ak_input_clear (&decoder->input);
  free (decoder);
}

void
ak_cvbs_decoder_configure (AkCvbsDecoder *decoder, const AkSettings *settings,
    const AkCvbsControls *controls)
{
  decoder->settings = *settings;
  decoder->controls = *controls;
}

static gdouble
position_of (const AkCvbsDecoder *decoder)
{
  return decoder->running ? decoder->front.lock.sync.edge.value
                          : decoder->next_search;
}

static Failure
check_lock (AkCvbsDecoder *decoder, const AkLock *lock)
{
  AkFormat format = lock->counter.format;
  gdouble given = decoder->input.sampling.rate;

  if (ak_misread_wraps (&lock->sync))
    return WRAPPED;
  if (ak_misread_is_interleaved (&lock->sync))
    return INTERLEAVED;
  decoder->found_rate = lock->sync.period * ak_format_line_rate (format);
  decoder->found_scan = format.scan;
  if (given > 0 && fabs (decoder->found_rate / given - 1) > RATE_TOLERANCE)
    return WRONG_RATE;
  if (!ak_first_candidate (ak_front_candidates (&decoder->front), format.scan))
    return WRONG_NORM;
  return NO_FAILURE;
}

/* Given both the norm and the rate, there can be lines before any signal. */
static void
run_free (AkCvbsDecoder *decoder, gdouble position)
{
  AkFormat format =
      ak_format_of_scan (ak_norm_info (decoder->settings.norm)->scan);
  gdouble period = decoder->input.sampling.rate / ak_format_line_rate (format);
  AkLock lock = { { &decoder->input, .polarity = 1, .period = period,
                      .mean_period = { period }, .edge = { position, period } },
    { format, 1 } };

  /* No sample is below this, so only a search can find sync. */
  ak_clamp_init (&lock.sync.clamp, -1e30, 1);
  ak_front_start (&decoder->front, &lock);
  decoder->running = TRUE;
}

/* Returns FALSE if it needs more input first. */
static gboolean
search (AkCvbsDecoder *decoder)
{
  gdouble position = position_of (decoder), retry;
  Failure failure = NO_LINE_SYNC;
  AkLock lock;

  if (decoder->input.end < decoder->awaited && !decoder->input.finished)
    return FALSE;
  switch (ak_probe_run (
      &decoder->probe, &decoder->input, position, &lock, &retry)) {
    case AK_PROBE_NEEDS_MORE:
      decoder->awaited = retry;
      return FALSE;
    case AK_PROBE_FOUND:
      failure = check_lock (decoder, &lock);
      break;
    case AK_PROBE_NO_FIELD_SYNC:
      failure = NO_FIELD_SYNC;
      break;
    case AK_PROBE_NO_LINE_SYNC:
      break;
  }

  decoder->next_search = retry;
  decoder->failure = MAX (decoder->failure, failure);
  if (failure == NO_FAILURE) {
    ak_front_start (&decoder->front, &lock);
    decoder->running = TRUE;
  } else if (!decoder->running && decoder->settings.norm != AK_NORM_AUTO &&
      decoder->input.sampling.rate > 0) {
    run_free (decoder, position);
  }
  return TRUE;
}

static gboolean
is_search_due (const AkCvbsDecoder *decoder)
{
  gdouble position = position_of (decoder);

  return position >= decoder->next_search && position < decoder->input.end &&
      (!decoder->running || ak_front_is_doubtful (&decoder->front));
}

static void
run (AkCvbsDecoder *decoder)
{
  AkBack *back = &decoder->back;

  for (;;) {
    if (is_search_due (decoder)) {
      if (!search (decoder))
        return;
    } else if (decoder->running &&
        ak_sync_has_line (&decoder->front.lock.sync)) {
      ak_front_read_line (&decoder->front, ak_back_free_line (back),
          ak_back_newest_line (back));
      ak_back_advance (back);
    } else {
      return;
    }
  }
}

void
ak_cvbs_decoder_push (AkCvbsDecoder *decoder, const guint8 *data, gsize size)
{
  g_return_if_fail (!decoder->input.finished);

  while (size > 0) {
    gsize taken =
        ak_input_append (&decoder->input, data, size, position_of (decoder));

    data += taken;
    size -= taken;
    run (decoder);
  }
}

void
ak_cvbs_decoder_finish (AkCvbsDecoder *decoder)
{
  ak_input_finish (&decoder->input);
  run (decoder);
  ak_back_drain (&decoder->back);
}

AkStatus
ak_cvbs_decoder_get_status (const AkCvbsDecoder *decoder)
{
  AkStatus status = ak_front_get_status (&decoder->front);

  status.luma_overflow = status.signal && decoder->back.luma_overflow;
  status.chroma_overflow = status.signal && decoder->back.chroma_overflow;
  return status;
}

gdouble
ak_cvbs_decoder_get_sample_rate (const AkCvbsDecoder *decoder)
{
  gdouble given = decoder->input.sampling.rate;

  return given > 0 ? given : decoder->found_rate;
}

gchar *
ak_cvbs_decoder_explain_no_signal (const AkCvbsDecoder *decoder)
{
  const AkSampling *sampling = &decoder->input.sampling;

  switch (decoder->failure) {
    case NO_LINE_SYNC:
      return g_strdup_printf (
          "No line sync in %" G_GINT64_FORMAT " samples read as %s with %u "
          "channel(s). Check sample-format and connection, and that this is "
          "baseband video at 8 to 54 MS/s, not the RF of a tape or a tuner",
          decoder->input.end, ak_sample_info (sampling->format)->nick,
          sampling->connection);
    case NO_FIELD_SYNC:
      return g_strdup ("There is line sync, but no field sync of a 525- or "
                       "625-line signal. The input may be shorter than a "
                       "field, or sample-format or connection may be wrong");
    case INTERLEAVED:
      return g_strdup_printf (
          "Read as %s with %u channel(s), only some of the samples are video. "
          "Set sample-format to a wider one, or connection to more channels",
          ak_sample_info (sampling->format)->nick, sampling->connection);
    case WRAPPED:
      return g_strdup_printf (
          "Read as %s, the samples wrap around. Set sample-format to what they "
          "are, which for an 8-bit card is usually u8",
          ak_sample_info (sampling->format)->nick);
    case WRONG_RATE:
      return g_strdup_printf (
          "The lines are those of a signal at about %.2f MS/s, not %.2f. Check "
          "sample-format and connection, and correct sample-rate or set it to "
          "0",
          decoder->found_rate / 1e6, sampling->rate / 1e6);
    case WRONG_NORM:
      return g_strdup_printf (
          "The signal is %s, which norm or norm-candidates rules out",
          ak_raster_get (decoder->found_scan, AK_V_BITS_LONG)->name);
    default:
      return NULL;
  }
}
