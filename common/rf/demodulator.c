/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The demodulator: searching, keeping the lock, and the flow of batches.
 *
 * Without a signal it searches the input that lies just ahead, so the batch in
 * which a search starts is not lost. With one, it checks every few batches that
 * its output still has line sync. When that fails for longer than field sync
 * explains, it searches again. The old receiver runs on meanwhile, since a weak
 * picture is better than none.
 *
 * A search can succeed on a carrier that begins half way through it, and the
 * noise before that misleads it. So each new tuning is reviewed on the survey
 * that follows, which is all signal. */

#include "common/rf/demodulator.h"

#include "common/log/log.h"
#include "common/rf/rfkernels.h"
#include "common/rf/baseband.h"
#include "common/rf/survey.h"
#include "common/rf/backlog.h"

#include <math.h>
#include <string.h>

#define AK_LOG_CATEGORY "rfdemod"

/* These are in surveys, of 4 to 12 ms each. */
#define CHECK_INTERVAL 2
#define SEARCH_INTERVAL 2
#define LOSS_TIMEOUT 2

/* Other settings are tried after 1, 4, 16 ... failed searches, up to this
 * interval, since trying them takes a good part of a second. */
#define LONGEST_DIAGNOSIS_INTERVAL 1024

/* Less noise than this on the sync tips, as a share of their depth, is no
 * reason to tune again. */
#define NOISY_SYNC 0.02

struct AkRfDemodulator
{
  AkRfSettings settings;
  AkRfBacklog backlog;
  AkRfReceiver *receiver; /* NULL until the first signal */
  AkRfBaseband baseband;
  guint survey; /* batches */

  gboolean has_signal;
  gboolean is_unsure; /* after a restart, until the tuning is confirmed */
  gboolean needs_review; /* the next search is the review of the tuning */
  guint until_search, until_check; /* batches */
  guint failed_checks; /* in a row */
  guint64 failed_searches, next_diagnosis;
  gboolean is_diagnosed; /* the settings have given video, and were judged */
  gboolean suspects_mistake; /* other settings gave video in the last search */

  gdouble level;
  guint64 dropouts;
  gchar *mistake;
  guint8 lost[AK_RF_BATCH];
};

AkRfDemodulator *
ak_rf_demodulator_new (const AkRfSettings *settings)
{
  AkRfDemodulator *self = g_new0 (AkRfDemodulator, 1);

  self->settings = *settings;
  ak_rf_backlog_init (&self->backlog, settings);
  self->survey = ak_rf_survey_batches (&self->backlog.rates);
  self->next_diagnosis = 1;
  self->level = AK_RF_SILENCE;
  return self;
}

void
ak_rf_demodulator_free (AkRfDemodulator *self)
{
  ak_rf_backlog_clear (&self->backlog);
  g_clear_pointer (&self->receiver, ak_rf_receiver_free);
  g_free (self->mistake);
  g_free (self);
}

static gboolean
is_search_due (const AkRfDemodulator *self)
{
  return self->is_unsure ||
      ((!self->has_signal || self->needs_review) && self->until_search == 0);
}

static guint
batches_needed (const AkRfDemodulator *self)
{
  return is_search_due (self) ? self->survey : 1;
}

gsize
ak_rf_demodulator_feed (AkRfDemodulator *self, const guint8 *data, gsize size)
{
  return ak_rf_backlog_fill (&self->backlog, batches_needed (self), data, size);
}

void
ak_rf_demodulator_finish (AkRfDemodulator *self)
{
  self->backlog.finished = TRUE;
}

void
ak_rf_demodulator_restart (AkRfDemodulator *self)
{
  ak_rf_backlog_reset (&self->backlog);
  self->is_unsure = TRUE;
  if (self->needs_review)
    self->until_search = self->survey;
  self->baseband.mark_left = 0;
}

gboolean
ak_rf_demodulator_can_read (const AkRfDemodulator *self)
{
  return ak_rf_backlog_has (&self->backlog, batches_needed (self));
}

static void
measure_level (AkRfDemodulator *self, const AkRfSignal *signal)
{
  gsize step = signal->count / 2048 | 1, count = signal->count / step;
  gdouble sum = 0;

  for (gsize i = 0; i < count; i++)
    sum += ak_rf_power (ak_rf_sample (signal, i * step));
  /* A real sine at full scale has half the power of a complex one. */
  sum *= self->backlog.rates.is_iq ? 1 : 2;
  self->level =
      sum > 0 ? MAX (10 * log10 (sum / count), AK_RF_SILENCE) : AK_RF_SILENCE;
}

static void
note_signal (AkRfDemodulator *self)
{
  if (!self->has_signal)
    AK_DEBUG ("Locked: %s, %u lines, %.1f dBFS", self->receiver->status.system,
        self->receiver->status.lines, self->level);
  self->has_signal = TRUE;
  self->failed_checks = 0;
  self->until_check = CHECK_INTERVAL * self->survey;
}

/* Whether the video of @signal, just demodulated, is still what was tuned to.
 */
static gboolean
confirm_tuning (AkRfDemodulator *self, const AkRfSignal *signal)
{
  AkRfReceiver *receiver = self->receiver;

  if (receiver->is_off_tune ||
      !ak_rf_receiver_find_lines (
          receiver, signal, self->baseband.levels.depth > 0 ? 1 : -1) ||
      !ak_rf_receiver_is_on_rate (receiver) ||
      !ak_rf_baseband_follow (&self->baseband, receiver->lines.levels))
    return FALSE;
  note_signal (self);
  if (self->baseband.n_unconfirmed > 0)
    self->until_check = 0;
  else
    receiver->klass->follow (receiver, signal);
  return TRUE;
}

/* The right settings can fail where a carrier only begins. So without one,
 * other settings must give video in two searches in a row. */
static void
diagnose (AkRfDemodulator *self, const AkRfReceiver *found)
{
  g_autofree gchar *mistake = NULL;

  if (self->mistake || self->is_diagnosed ||
      (!found && ++self->failed_searches < self->next_diagnosis))
    return;
  mistake = ak_rf_search_other_settings (&self->settings,
      (AkRfBytes){ self->backlog.bytes, self->backlog.size }, found);
  if (mistake && (found || self->suspects_mistake))
    self->mistake = g_steal_pointer (&mistake);
  self->is_diagnosed = found != NULL;
  self->suspects_mistake = mistake != NULL;
  if (!mistake)
    self->next_diagnosis +=
        MIN (3 * self->next_diagnosis, LONGEST_DIAGNOSIS_INTERVAL);
}

/* Whether @later has found another kind of signal, or a much cleaner one. */
static gboolean
corrects (const AkRfReceiver *later, const AkRfReceiver *first)
{
  const AkRfStatus *a = &later->status, *b = &first->status;

  return strcmp (a->system, b->system) != 0 || a->lines != b->lines ||
      a->inverted != b->inverted || a->sideband != b->sideband ||
      a->emphasis != b->emphasis ||
      (first->lines.noise > NOISY_SYNC &&
          first->lines.noise > 2 * later->lines.noise);
}

static void
review (AkRfDemodulator *self)
{
  AkRfSignal signal = ak_rf_backlog_load (&self->backlog, self->survey);
  g_autoptr (AkRfReceiver) found = NULL;

  self->needs_review = FALSE;
  /* The end of the stream leaves too little to overrule anything. */
  if (signal.count <
      (gsize) self->survey * AK_RF_BATCH * self->backlog.rates.down)
    return;
  found = ak_rf_search (&self->settings, &signal);
  diagnose (self, found ? found : self->receiver);
  if (!found || !corrects (found, self->receiver))
    return;
  AK_DEBUG ("The review has corrected the tuning");
  ak_rf_receiver_free (self->receiver);
  self->receiver = g_steal_pointer (&found);
  /* Levels that are roughly right stay, since a step would show. */
  if (!ak_rf_baseband_follow (&self->baseband, self->receiver->lines.levels))
    ak_rf_baseband_start (&self->baseband, self->receiver->lines.levels);
}

static void
search (AkRfDemodulator *self)
{
  AkRfSignal signal = ak_rf_backlog_load (&self->backlog, self->survey);
  AkRfReceiver *found;

  measure_level (self, &signal);
  if (self->is_unsure && self->receiver) {
    ak_rf_receiver_detect (self->receiver, &signal);
    if (confirm_tuning (self, &signal))
      return;
  }
  self->until_search = SEARCH_INTERVAL * self->survey;
  found = ak_rf_search (&self->settings, &signal);
  self->needs_review = found != NULL;
  if (!found) {
    if (!self->receiver)
      diagnose (self, NULL);
    AK_LOG ("No video in a signal of %.1f dBFS", self->level);
    self->has_signal = FALSE;
    return;
  }
  self->until_search = self->survey;
  g_clear_pointer (&self->receiver, ak_rf_receiver_free);
  self->receiver = found;
  ak_rf_baseband_start (&self->baseband, found->lines.levels);
  note_signal (self);
}

static void
check_lock (AkRfDemodulator *self, const AkRfSignal *batch)
{
  if (self->until_check > 0 && --self->until_check > 0)
    return;
  measure_level (self, batch);
  if (confirm_tuning (self, batch) || !self->has_signal ||
      ++self->failed_checks < LOSS_TIMEOUT * self->survey)
    return;
  AK_DEBUG ("The line sync is lost, at a level of %.1f dBFS", self->level);
  self->has_signal = FALSE;
  self->until_search = 0;
}

static void
mark_dropouts (AkRfDemodulator *self, gint16 *samples, gsize n_steps)
{
  const guint8 *lost = self->has_signal ? self->receiver->dropouts : NULL;

  /* The silence after the stream, and its ringing, are no dropout. */
  if (n_steps < AK_RF_BATCH)
    n_steps -= MIN (n_steps, 16);
  if (self->backlog.has_invalid) {
    for (gsize i = 0; i < AK_RF_BATCH; i++)
      self->lost[i] = lost && lost[i];
    ak_rf_backlog_flag_invalid (&self->backlog, self->lost);
    lost = self->lost;
  }
  self->dropouts += ak_rf_baseband_mark (
      &self->baseband, &self->backlog.rates, lost, lost ? n_steps : 0, samples);
}

gsize
ak_rf_demodulator_read (AkRfDemodulator *self, gint16 *samples)
{
  const AkRfRates *rates = &self->backlog.rates;
  gsize length = AK_RF_BATCH * rates->up;
  AkRfSignal batch;

  if (self->needs_review && self->until_search == 0)
    review (self);
  else if (is_search_due (self))
    search (self);
  self->is_unsure = FALSE;
  self->until_search -= self->until_search > 0;
  batch = ak_rf_backlog_load (&self->backlog, 1);
  if (self->receiver) {
    ak_rf_receiver_detect (self->receiver, &batch);
    ak_rf_baseband_scale (
        &self->baseband, self->receiver->video, samples, length);
    /* The beat of a wrong tuning would lead cvbsdec's gain control astray. */
    if (self->receiver->is_off_tune)
      memset (samples, 0, length * sizeof *samples);
    mark_dropouts (self, samples, batch.count / rates->down);
    check_lock (self, &batch);
  } else {
    memset (samples, 0, length * sizeof *samples);
  }
  ak_rf_backlog_advance (&self->backlog);
  return batch.count / rates->down * rates->up;
}

AkRfStatus
ak_rf_demodulator_get_status (const AkRfDemodulator *self)
{
  AkRfStatus status =
      self->receiver ? self->receiver->status : (AkRfStatus){ 0 };

  status.has_signal = self->has_signal;
  status.level = self->level;
  status.dropouts = self->dropouts;
  return status;
}

const gchar *
ak_rf_demodulator_get_mistake (const AkRfDemodulator *self)
{
  return self->mistake;
}

gchar *
ak_rf_demodulator_explain_silence (const AkRfDemodulator *self)
{
  if (self->failed_searches == 0 && !self->receiver)
    return g_strdup ("No carrier was found, since there are too few samples.");
  if (self->level == AK_RF_SILENCE)
    return g_strdup ("No carrier was found: the samples are all zero or "
                     "invalid. Check the receiver and sample-format.");
  return g_strdup_printf (
      "No carrier with video was found in samples at %.0f dBFS. Check the "
      "receiver's frequency and gain, and modulation, sample-format%s.",
      self->level,
      self->settings.carrier_offset != 0 ? ", sample-rate and carrier-offset"
                                         : " and sample-rate");
}

gdouble
ak_rf_latency (const AkRfRates *rates)
{
  return (ak_rf_survey_batches (rates) * AK_RF_BATCH + AK_RF_MARGIN) *
      rates->down / rates->input;
}
