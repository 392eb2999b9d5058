/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Ties the driver, the switch and the power lines together, and polls them. */

#include "common/chip/session.h"

#include "common/chip/log.h"
#include "common/chip/power.h"

/* Longer than any reset pulse or burst of interference. */
#define FAILURE_TIMEOUT G_USEC_PER_SEC
#define TIME_BETWEEN_SWITCH_CHECKS (G_USEC_PER_SEC / 2)

struct AkSession
{
  const AkSessionEvents *events;
  gpointer data;
  GThread *thread;

  /* Held during transfers, and taken before @lock. */
  GMutex bus_lock;
  AkPower power;
  AkI2c *i2c;
  AkDriver driver;
  AkSwitch *video_switch;
  guint switch_input;
  gboolean switch_is_stale;
  gint64 switched;
  gchar *refusal; /* why @wanted is not in force, or NULL */
  gint64 last_poll, failing_since; /* -1 for never */
  gboolean lost; /* only the poller uses this */

  GMutex lock;
  GCond closing_changed;
  gboolean closing;
  AkChipConfig wanted;
  guint wanted_switch_input;
  gboolean has_wanted;
  AkSessionState state;
  AkWordQueue words;
};

static gboolean
open_decoder (AkSession *self, AkBus *bus, const AkWiring *wiring,
    const AkChipConfig *config, GError **error)
{
  const AkChip *chip = ak_chip_get (wiring->chip);

  if (!ak_wiring_check (wiring, chip, error) ||
      (chip && !ak_plan_check (chip, config, error)))
    return FALSE;
  /* This comes first, so as not to reset a chip that a kernel driver owns. */
  self->i2c = bus->open_i2c (
      bus, wiring->i2c_device, ak_wiring_address (wiring), error);
  return self->i2c &&
      ak_power_up (&self->power, bus, chip, wiring->reset_gpio,
          wiring->powerdown_gpio, error) &&
      ak_driver_open (&self->driver, self->i2c, chip, config, error) &&
      ak_wiring_check (wiring, self->driver.target.chip, error);
}

AkSession *
ak_session_open (AkBus *bus, const AkWiring *wiring, const AkChipConfig *config,
    guint switch_input, const AkSessionEvents *events, gpointer data,
    GError **error)
{
  AkSession *self = g_new0 (AkSession, 1);
  gboolean ok;

  self->events = events;
  self->data = data;
  self->switch_input = switch_input;
  self->last_poll = self->failing_since = -1;
  g_mutex_init (&self->bus_lock);
  g_mutex_init (&self->lock);
  g_cond_init (&self->closing_changed);

  ok = open_decoder (self, bus, wiring, config, error);
  if (ok && ak_switch_is_configured (&wiring->video_switch)) {
    self->video_switch =
        ak_switch_open (bus, &wiring->video_switch, switch_input, error);
    ok = self->video_switch != NULL;
  }
  if (!ok) {
    ak_session_close (self);
    return NULL;
  }
  self->state.format = ak_driver_get_format (&self->driver);
  return self;
}

void
ak_session_close (AkSession *self)
{
  g_mutex_lock (&self->lock);
  self->closing = TRUE;
  g_cond_signal (&self->closing_changed);
  g_mutex_unlock (&self->lock);
  g_clear_pointer (&self->thread, g_thread_join);

  /* The registers come first, since a chip in power-down does not answer. */
  g_clear_pointer (&self->video_switch, ak_switch_close);
  ak_driver_close (&self->driver);
  ak_power_down (&self->power);
  g_clear_pointer (&self->i2c, ak_i2c_free);

  ak_chip_config_clear (&self->wanted);
  g_free (self->refusal);
  g_cond_clear (&self->closing_changed);
  g_mutex_clear (&self->lock);
  g_mutex_clear (&self->bus_lock);
  g_free (self);
}

void
ak_session_configure (
    AkSession *self, const AkChipConfig *config, guint switch_input)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);

  ak_chip_config_copy (&self->wanted, config);
  self->wanted_switch_input = switch_input;
  self->has_wanted = TRUE;
}

/* No chip refuses these, whatever else was wrong with @wanted. */
static void
take_picture_controls (AkSession *self, const AkSettings *wanted, gint64 now)
{
  g_auto (AkChipConfig) config = { 0 };

  ak_chip_config_copy (&config, &self->driver.config);
  config.settings.balance = wanted->balance;
  config.settings.agc = wanted->agc;
  config.settings.acc = wanted->acc;
  config.settings.color_killer = wanted->color_killer;
  ak_driver_configure (&self->driver, &config, now, NULL);
}

/* Applies the configuration that was last asked for. Returns a refusal only the
 * first time, since a control source sets the same one again with every frame.
 */
static GError *
take_wanted (AkSession *self, gint64 now)
{
  g_auto (AkChipConfig) config = { 0 };
  g_autoptr (GError) error = NULL;
  g_autofree gchar *earlier = NULL;
  gboolean has_wanted;

  g_mutex_lock (&self->lock);
  has_wanted = self->has_wanted;
  if (has_wanted) {
    ak_chip_config_copy (&config, &self->wanted);
    self->switch_is_stale |= self->switch_input != self->wanted_switch_input;
    self->switch_input = self->wanted_switch_input;
    self->has_wanted = FALSE;
  }
  g_mutex_unlock (&self->lock);

  if (!has_wanted)
    return NULL;
  earlier = g_steal_pointer (&self->refusal);
  if (ak_driver_configure (&self->driver, &config, now, &error))
    return NULL;
  take_picture_controls (self, &config.settings, now);
  self->refusal = g_strdup (error->message);
  return g_strcmp0 (earlier, self->refusal) != 0 ? g_steal_pointer (&error)
                                                 : NULL;
}

/* A switch that was reset has its outputs off, and not every control mode can
 * read that. So it is set again for as long as there is no signal. */
static gboolean
poll_switch (
    AkSession *self, gint64 now, const AkPollResult *result, GError **error)
{
  self->switch_is_stale |= result->has_status && !self->driver.status.signal &&
      now - self->switched >= TIME_BETWEEN_SWITCH_CHECKS;
  if (!self->video_switch || !self->switch_is_stale)
    return TRUE;
  AK_DEBUG ("Selecting the switch's input %u", self->switch_input);
  self->switched = now;
  self->switch_is_stale =
      !ak_switch_select (self->video_switch, self->switch_input, error);
  return !self->switch_is_stale;
}

/* Returns an error once transfers have been failing for too long. */
static GError *
poll_chips (AkSession *self, gint64 now, AkPollResult *result)
{
  g_autoptr (GError) cause = NULL;
  const gchar *failing = NULL;

  if (!ak_driver_poll (&self->driver, now, result, &cause))
    failing = self->driver.target.chip->name;
  else if (!poll_switch (self, now, result, &cause))
    failing = "AK4254";

  if (failing && self->failing_since < 0)
    AK_WARNING ("The %s is failing: %s", failing, cause->message);
  if (!failing)
    self->failing_since = -1;
  else if (self->failing_since < 0)
    self->failing_since = now;
  else if (now - self->failing_since >= FAILURE_TIMEOUT)
    return g_error_new (AK_CHIP_ERROR, AK_CHIP_ERROR_LOST,
        "Lost control of the %s: %s", failing, cause->message);
  return NULL;
}

/* The warning that @result calls for, or NULL. */
static GError *
explain (const AkDriver *driver, const AkPollResult *result)
{
  const gchar *name = driver->target.chip->name;
  AkNorm norm = driver->config.settings.norm;

  if (result->was_reset)
    return g_error_new (AK_CHIP_ERROR, AK_CHIP_ERROR_READBACK,
        "The %s was reset, and is being set up again. Check its supplies and "
        "its reset line",
        name);
  if (result->cannot_lock)
    return g_error_new (AK_CHIP_ERROR, AK_CHIP_ERROR_NO_LOCK,
        "The %s has a signal, but cannot lock to it as %s. Check %s, and the "
        "signal's level",
        name, norm ? ak_norm_info (norm)->nick : "any norm allowed",
        norm ? "norm" : "norm-candidates");
  return NULL;
}

static void
publish (AkSession *self, gint64 now, const AkPollResult *result)
{
  /* The words came at some time since the last poll. */
  gint64 arrival = self->last_poll < 0 ? now : (self->last_poll + now) / 2;

  self->last_poll = now;
  g_mutex_lock (&self->lock);
  self->state.format = ak_driver_get_format (&self->driver);
  self->state.lost = self->lost;
  if (result->has_status) {
    self->state.settled = TRUE;
    self->state.signal = self->driver.status.signal;
    self->state.locked = self->driver.status.norm != AK_NORM_AUTO;
  }
  ak_word_queue_push (
      &self->words, self->state.format.writer.raster, &result->words, arrival);
  g_mutex_unlock (&self->lock);
}

void
ak_session_poll (AkSession *self, gint64 now)
{
  g_autoptr (GError) refusal = NULL;
  g_autoptr (GError) warning = NULL;
  g_autoptr (GError) failure = NULL;
  AkPollResult result;
  AkStatus status;

  if (self->lost)
    return;

  g_mutex_lock (&self->bus_lock);
  refusal = take_wanted (self, now);
  failure = poll_chips (self, now, &result);
  self->lost = failure != NULL;
  warning = explain (&self->driver, &result);
  status = self->driver.status;
  publish (self, now, &result);
  g_mutex_unlock (&self->bus_lock);

  if (refusal)
    self->events->warning (refusal, self->data);
  if (warning)
    self->events->warning (warning, self->data);
  if (result.has_status)
    self->events->status (&status, self->data);
  if (failure)
    self->events->failure (failure, self->data);
}

static gboolean
sleep_until (AkSession *self, gint64 time)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);

  while (!self->closing &&
      g_cond_wait_until (&self->closing_changed, &self->lock, time))
    ;
  return !self->closing && !self->lost;
}

static gpointer
keep_polling (gpointer data)
{
  gint64 now;

  do {
    now = g_get_monotonic_time ();
    ak_session_poll (data, now);
    /* Sleep a little even after a slow poll, so that others can use the bus. */
  } while (sleep_until (data,
      MAX (now + AK_POLL_INTERVAL,
          g_get_monotonic_time () + AK_POLL_INTERVAL / 8)));
  return NULL;
}

void
ak_session_poll_in_background (AkSession *self)
{
  self->thread = g_thread_new ("akdec-poll", keep_polling, self);
}

AkSessionState
ak_session_get_state (AkSession *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);

  return self->state;
}

gboolean
ak_session_pop_word (AkSession *self, gint64 end, AkTimedWord *word)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);

  return ak_word_queue_pop (&self->words, end, word);
}

AkVbiWords
ak_session_pop_frame (AkSession *self, gint64 end)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);

  return ak_word_queue_pop_frame (&self->words, end);
}

gboolean
ak_session_dump (AkSession *self, AkRegisters *registers, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->bus_lock);

  return ak_link_dump (&self->driver.link, registers, error);
}
