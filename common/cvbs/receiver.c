/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the front end, and searches for a signal when the lock is in doubt. */

#include "common/cvbs/receiver.h"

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

struct AkReceiver
{
  AkFront front;
  AkProbe probe;
  AkInput input;
  const guint8 *data; /* what has been fed and is not in the input yet */
  gsize size;
  gchar *warning;
  gboolean running; /* the front end has lines to count */
  gdouble next_search; /* a position */
  gdouble awaited; /* the end of input that the search needs */
  gdouble found_rate;
  AkScan found_scan;
  Failure failure; /* the furthest so far */
};

AkReceiver *
ak_receiver_new (const AkSampling *sampling, const AkSettings *settings,
    const AkCvbsControls *controls)
{
  AkReceiver *self = ak_alloc_aligned (sizeof *self);

  ak_input_init (&self->input, sampling);
  ak_probe_init (&self->probe);
  ak_front_init (&self->front, settings);
  self->front.controls = controls;
  return self;
}

void
ak_receiver_free (AkReceiver *self)
{
  ak_input_clear (&self->input);
  g_free (self->warning);
  free (self);
}

static gdouble
position_of (const AkReceiver *self)
{
  return self->running ? self->front.lock.sync.edge.value : self->next_search;
}

static Failure
check_lock (AkReceiver *self, const AkLock *lock)
{
  AkFormat format = lock->counter.format;
  gdouble given = self->input.sampling.rate;

  if (ak_misread_wraps (&lock->sync))
    return WRAPPED;
  if (ak_misread_is_interleaved (&lock->sync))
    return INTERLEAVED;
  self->found_rate = lock->sync.period * ak_format_line_rate (format);
  self->found_scan = format.scan;
  if (given > 0 && fabs (self->found_rate / given - 1) > RATE_TOLERANCE)
    return WRONG_RATE;
  if (!ak_first_candidate (ak_front_candidates (&self->front), format.scan))
    return WRONG_NORM;
  return NO_FAILURE;
}

/* Given both the norm and the rate, there can be lines before any signal. */
static void
run_free (AkReceiver *self, gdouble position)
{
  AkFormat format =
      ak_format_of_scan (ak_norm_info (self->front.settings->norm)->scan);
  gdouble period = self->input.sampling.rate / ak_format_line_rate (format);
  AkLock lock = { { &self->input, .polarity = 1, .period = period,
                      .mean_period = { period }, .edge = { position, period } },
    { format, 1 } };

  /* No sample is below this, so only a search can find sync. */
  ak_clamp_init (&lock.sync.clamp, -1e30, 1);
  ak_front_start (&self->front, &lock);
  self->running = TRUE;
}

/* Returns FALSE if it needs more input first. */
static gboolean
search (AkReceiver *self)
{
  gdouble position = position_of (self), retry;
  Failure failure = NO_LINE_SYNC;
  AkLock lock;

  if (self->input.end < self->awaited && !self->input.finished)
    return FALSE;
  switch (ak_probe_run (&self->probe, &self->input, position, &lock, &retry)) {
    case AK_PROBE_NEEDS_MORE:
      self->awaited = retry;
      return FALSE;
    case AK_PROBE_FOUND:
      failure = check_lock (self, &lock);
      break;
    case AK_PROBE_NO_FIELD_SYNC:
      failure = NO_FIELD_SYNC;
      break;
    case AK_PROBE_NO_LINE_SYNC:
      break;
  }

  self->next_search = retry;
  self->failure = MAX (self->failure, failure);
  if (failure == NO_FAILURE) {
    ak_front_start (&self->front, &lock);
    self->running = TRUE;
  } else if (!self->running && self->front.settings->norm != AK_NORM_AUTO &&
      self->input.sampling.rate > 0) {
    run_free (self, position);
  }
  return TRUE;
}

static gboolean
is_search_due (const AkReceiver *self)
{
  gdouble position = position_of (self);

  return position >= self->next_search && position < self->input.end &&
      (!self->running || ak_front_is_doubtful (&self->front));
}

void
ak_receiver_feed (AkReceiver *self, const guint8 *data, gsize size)
{
  g_return_if_fail (!self->input.finished);

  self->data = data;
  self->size = size;
}

void
ak_receiver_finish (AkReceiver *self)
{
  ak_input_finish (&self->input);
}

/* Returns FALSE if all that was fed has been taken. */
static gboolean
take_input (AkReceiver *self)
{
  gsize taken;

  if (self->size == 0)
    return FALSE;
  taken = ak_input_append (
      &self->input, self->data, self->size, position_of (self));
  self->data += taken;
  self->size -= taken;
  return TRUE;
}

gboolean
ak_receiver_read_line (AkReceiver *self, AkLine *line, AkLine *previous)
{
  for (;;) {
    if (is_search_due (self)) {
      if (search (self))
        continue;
    } else if (self->running && ak_sync_has_line (&self->front.lock.sync)) {
      ak_front_read_line (&self->front, line, previous);
      return TRUE;
    }
    if (!take_input (self))
      return FALSE;
  }
}

AkStatus
ak_receiver_get_status (const AkReceiver *self)
{
  return ak_front_get_status (&self->front);
}

AkSampling
ak_receiver_get_sampling (const AkReceiver *self)
{
  return self->input.sampling;
}

gdouble
ak_receiver_get_sample_rate (const AkReceiver *self)
{
  gdouble given = self->input.sampling.rate;

  return given > 0 ? given : self->found_rate;
}

gchar *
ak_receiver_take_warning (AkReceiver *self)
{
  return g_steal_pointer (&self->warning);
}

gchar *
ak_receiver_explain_no_signal (const AkReceiver *self)
{
  const AkSampling *sampling = &self->input.sampling;

  switch (self->failure) {
    case NO_LINE_SYNC:
      return g_strdup_printf (
          "No line sync in %" G_GINT64_FORMAT " samples read as %s with %u "
          "channel(s). Check sample-format and connection, and that this is "
          "baseband video at 8 to 54 MS/s, not the RF of a tape or a tuner",
          self->input.end, ak_sample_info (sampling->format)->nick,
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
          self->found_rate / 1e6, sampling->rate / 1e6);
    case WRONG_NORM:
      return g_strdup_printf (
          "The signal is %s, which norm or norm-candidates rules out",
          ak_raster_get (self->found_scan, AK_V_BITS_LONG)->name);
    default:
      return NULL;
  }
}
