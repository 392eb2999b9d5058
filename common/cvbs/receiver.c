/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the front end, and searches for a signal when the lock is in doubt. */

#include "common/cvbs/receiver.h"

#include "common/cvbs/diagnosis.h"
#include "common/cvbs/front.h"
#include "common/cvbs/identify.h"
#include "common/cvbs/misread.h"
#include "common/log/log.h"

#include <math.h>
#include <stdlib.h>

#define AK_LOG_CATEGORY "cvbsdec"

/* How far the line rate may be from what the given sample rate implies. */
#define RATE_TOLERANCE 0.05

#define LOWEST_USUAL_RATE 7e6

/* While lines go out, a search that found no sync is repeated at least this
 * often. */
#define SEARCH_INTERVAL 128

struct AkReceiver
{
  AkReader reader;
  AkFront front;
  AkProbe probe;
  gdouble next_search; /* a position */
  gdouble awaited; /* the end of input that the search needs */
  AkSearchResult best; /* of the search that got furthest */
  AkFailure last_failure;
  gboolean running; /* the front end has lines to count */
  gchar *warning, *note;
};

AkReceiver *
ak_receiver_new (const AkSampling *sampling, const AkSettings *settings,
    const AkCvbsControls *controls)
{
  AkReceiver *self = ak_alloc_aligned (sizeof *self);

  ak_reader_init (&self->reader, sampling);
  ak_front_init (&self->front, settings);
  self->last_failure = AK_FAILURE_NONE;
  return self;
}

void
ak_receiver_free (AkReceiver *self)
{
  ak_reader_clear (&self->reader);
  g_free (self->warning);
  g_free (self->note);
  free (self);
}

static gdouble
position_of (const AkReceiver *self)
{
  return self->running ? self->front.lock.sync.edge.value : self->next_search;
}

static gboolean
has_had_lock (const AkReceiver *self)
{
  return self->best.failure == AK_FAILURE_NONE;
}

/* For an input that has been started anew. */
static void
restart (AkReceiver *self)
{
  self->running = FALSE;
  self->next_search = self->reader.input.start;
  self->awaited = 0;
  ak_probe_reset (&self->probe);
}

/* Samples that are read too wide or too narrow can still have sync, at a low or
 * a high rate or with pulses of an odd width. If the samples look like another
 * format too, that is the likelier cause. */
static gboolean
is_unlikely (const AkReader *reader, const AkLock *lock, gdouble rate)
{
  return ak_reader_doubts_format (reader) && reader->sampling.rate == 0 &&
      (rate < LOWEST_USUAL_RATE || ak_reader_factor (reader) > 1 ||
          lock->sync.finder.width != AK_STANDARD_WIDTH);
}

static AkSearchResult
check_lock (const AkReceiver *self, const AkLock *lock)
{
  AkFormat format = lock->counter.format;
  gdouble given = self->reader.sampling.rate;
  AkSearchResult result = { AK_FAILURE_NONE,
    lock->sync.finder.period * ak_reader_factor (&self->reader) *
        ak_format_line_rate (format),
    format.scan };

  if (ak_misread_wraps (&lock->sync))
    result.failure = AK_FAILURE_WRAPPED;
  else if (ak_misread_is_interleaved (&lock->sync))
    result.failure = AK_FAILURE_INTERLEAVED;
  else if (!has_had_lock (self) &&
      is_unlikely (&self->reader, lock, result.rate))
    result.failure = AK_FAILURE_UNLIKELY_FORMAT;
  else if (given > 0 && fabs (result.rate / given - 1) > RATE_TOLERANCE)
    result.failure = AK_FAILURE_WRONG_RATE;
  else if (!ak_first_candidate (
               ak_front_candidates (&self->front), format.scan))
    result.failure = AK_FAILURE_WRONG_NORM;
  return result;
}

static void
take_lock (AkReceiver *self, const AkLock *lock, const AkSearchResult *result)
{
  AkFormat format = lock->counter.format;

  if (self->running && ak_front_confirm (&self->front, lock)) {
    AK_DEBUG ("The lock still holds at sample %.0f", lock->sync.edge.value);
    return;
  }
  AK_DEBUG ("Locked at sample %.0f, line %u: %s with %u lines a frame, %s at "
            "%.4f MS/s, blanking at %.4g, sync %.4g deep",
      lock->sync.edge.value, lock->counter.line,
      ak_raster_get (format.scan, AK_V_BITS_LONG)->name, format.lines,
      ak_sample_info (self->reader.sampling.format)->nick, result->rate / 1e6,
      lock->sync.finder.polarity * lock->sync.clamp.blanking.value,
      lock->sync.clamp.depth.value);
  if (!has_had_lock (self)) {
    ak_reader_settle (&self->reader);
    self->warning = ak_diagnose_doubt (&self->reader);
    self->note = ak_diagnose_tie (&self->reader);
  }
  ak_front_start (&self->front, lock);
  self->running = TRUE;
}

/* Given both the norm and the rate, there can be lines before any signal. */
static void
run_free (AkReceiver *self, gdouble position)
{
  const AkInput *input = &self->reader.input;
  AkFormat format =
      ak_format_of_scan (ak_norm_info (self->front.settings->norm)->scan);
  gdouble period = input->sampling.rate / ak_format_line_rate (format);
  AkLock lock = { { .finder = { input, NULL, 1, period, AK_STANDARD_WIDTH },
                      .mean_period = { period },
                      .edge = { position, period },
                      .slice = -1e30f },
    { format, 1 } };

  AK_DEBUG ("Sending lines without a signal from sample %.0f", position);
  /* No pulse is as deep as this, so only a search can find sync. */
  ak_clamp_init (&lock.sync.clamp, -1e18, 1e18);
  ak_front_start (&self->front, &lock);
  self->running = TRUE;
}

static void
note_result (AkReceiver *self, const AkSearchResult *result, gdouble position)
{
  if (result->failure != self->last_failure &&
      result->failure != AK_FAILURE_NONE) {
    g_autofree gchar *reason = ak_diagnose_failure (result, &self->reader);

    AK_DEBUG ("No lock at sample %.0f. %s", position, reason);
  }
  self->last_failure = result->failure;
  if (result->failure >= self->best.failure)
    self->best = *result;
}

/* Without a given rate, the lines may be too long for the usual search. */
static gboolean
may_have_long_lines (const AkReceiver *self)
{
  return !has_had_lock (self) && !self->running &&
      ak_reader_factor (&self->reader) == 1;
}

/* Returns TRUE if it has lowered the rate, for the search to start again. */
static gboolean
lower_rate (AkReceiver *self, gdouble position)
{
  guint factor = ak_decimator_factor (
      ak_probe_find_long_lines (&self->probe, &self->reader.input, position));

  if (factor == 1)
    return FALSE;
  ak_reader_decimate (&self->reader, factor, position);
  restart (self);
  return TRUE;
}

static void
go_on_without_lock (AkReceiver *self, gdouble position)
{
  if (self->running && self->last_failure == AK_FAILURE_NO_LINE_SYNC)
    self->next_search = MIN (self->next_search,
        position + SEARCH_INTERVAL * self->front.lock.sync.finder.period);
  if (!self->running && self->front.settings->norm != AK_NORM_AUTO &&
      self->reader.sampling.rate > 0)
    run_free (self, position);
}

static gboolean
is_waiting (const AkReceiver *self)
{
  const AkInput *input = &self->reader.input;

  return input->end < self->awaited && !input->finished;
}

/* Either settles a search at the position, or sets the input to wait for. */
static void
search (AkReceiver *self)
{
  gdouble position = position_of (self), retry;
  AkSearchResult result = { AK_FAILURE_NO_LINE_SYNC };
  AkLock lock;
  AkProbeResult found =
      ak_probe_run (&self->probe, &self->reader.input, position, &lock, &retry);

  if (found == AK_PROBE_NEEDS_MORE) {
    self->awaited = retry;
    return;
  }
  if (found != AK_PROBE_FOUND && may_have_long_lines (self)) {
    self->awaited = ak_probe_long_lines_end (position);
    if (is_waiting (self) || lower_rate (self, position))
      return;
  }
  if (found == AK_PROBE_FOUND)
    result = check_lock (self, &lock);
  else if (found == AK_PROBE_NO_FIELD_SYNC)
    result.failure = AK_FAILURE_NO_FIELD_SYNC;

  self->next_search = retry;
  if (result.failure == AK_FAILURE_NONE)
    take_lock (self, &lock, &result);
  note_result (self, &result, position);
  if (result.failure != AK_FAILURE_NONE)
    go_on_without_lock (self, position);
}

static gboolean
is_search_due (const AkReceiver *self)
{
  gdouble position = position_of (self);

  return position >= self->next_search && position < self->reader.input.end &&
      (!self->running || ak_front_is_doubtful (&self->front));
}

void
ak_receiver_feed (AkReceiver *self, const guint8 *data, gsize size)
{
  ak_reader_feed (&self->reader, data, size);
}

void
ak_receiver_finish (AkReceiver *self)
{
  ak_reader_finish (&self->reader);
}

/* Returns FALSE if all that was fed has been taken. */
static gboolean
take_input (AkReceiver *self)
{
  AkReadResult result = ak_reader_read (&self->reader, position_of (self));

  if (result == AK_READ_ANEW)
    restart (self);
  return result != AK_READ_NOTHING;
}

gboolean
ak_receiver_read_line (AkReceiver *self, AkLine *line, AkLine *previous)
{
  for (;;) {
    gboolean is_due = is_search_due (self);

    if (is_due && !is_waiting (self)) {
      search (self);
    } else if (!is_due && self->running &&
        ak_sync_has_line (&self->front.lock.sync)) {
      ak_front_read_line (&self->front, line, previous);
      line->position *= ak_reader_factor (&self->reader);
      return TRUE;
    } else if (!take_input (self)) {
      return FALSE;
    }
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
  AkSampling sampling = self->reader.sampling;

  /* Until there is video, s16le may be no more than the first guess. */
  if (self->reader.is_auto && !has_had_lock (self) &&
      sampling.format == AK_SAMPLE_S16LE)
    sampling.format = AK_SAMPLE_AUTO;
  return sampling;
}

gdouble
ak_receiver_get_sample_rate (const AkReceiver *self)
{
  gdouble given = self->reader.sampling.rate;

  return given > 0 ? given : self->best.rate;
}

gchar *
ak_receiver_take_warning (AkReceiver *self)
{
  return g_steal_pointer (&self->warning);
}

gchar *
ak_receiver_take_note (AkReceiver *self)
{
  return g_steal_pointer (&self->note);
}

gchar *
ak_receiver_explain_no_signal (const AkReceiver *self)
{
  return ak_diagnose_failure (&self->best, &self->reader);
}
