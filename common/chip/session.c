/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Ties the driver, the switch and the power lines together, and polls them. */

#include "common/chip/session.h"

#include "common/chip/power.h"

/* Longer than any reset pulse or burst of interference. */
#define TIME_UNTIL_LOST G_USEC_PER_SEC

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
  gint64 last_poll, failing_since; /* -1 for never */

  GMutex lock;
  GCond closing_changed;
  gboolean closing;
  AkChipConfig wanted;
  guint wanted_switch_input;
  gboolean has_wanted;
  AkSessionState state;
  AkWordQueue words;
};

guint
ak_wiring_address (const AkWiring *wiring)
{
  return wiring->address > 0x7F && wiring->address % 2 == 0
      ? wiring->address / 2
      : wiring->address;
}

static gboolean
check_wiring (const AkWiring *wiring, const AkChip *chip, GError **error)
{
  guint pin = ak_wiring_address (wiring) - AK_CHIP_FIRST_ADDRESS;

  if (!wiring->i2c_device)
    g_set_error (error, AK_CHIP_ERROR, AK_CHIP_ERROR_SETTINGS,
        "No i2c-device is set. Name the decoder's bus, such as /dev/i2c-1, or "
        "set simulate=true");
  else if (pin >= (chip ? chip->n_addresses : 2))
    g_set_error (error, AK_CHIP_ERROR, AK_CHIP_ERROR_SETTINGS,
        "The %s has no i2c-address 0x%02x. It has 0x44 (0x88)%s",
        chip ? chip->name : "decoder", wiring->address,
        chip && chip->n_addresses == 1 ? "" : " and 0x45 (0x8a)");
  else if (chip && wiring->reset_gpio && !chip->power.has_reset_pin)
    g_set_error (error, AK_CHIP_ERROR, AK_CHIP_ERROR_SETTINGS,
        "The %s has no pin for reset-gpio. It has powerdown-gpio, which also "
        "resets it",
        chip->name);
  else
    return TRUE;
  return FALSE;
}

static gboolean
open_decoder (AkSession *self, AkBus *bus, const AkWiring *wiring,
    const AkChipConfig *config, GError **error)
{
  const AkChip *chip = ak_chip_get (wiring->chip);

  if (!check_wiring (wiring, chip, error) ||
      (chip && !ak_plan_check (chip, config, error)))
    return FALSE;
  /* This comes first, so as not to reset a chip that a kernel driver owns. */
  self->i2c = bus->open_i2c (
      bus, wiring->i2c_device, ak_wiring_address (wiring), error);
  return self->i2c &&
      ak_power_up (&self->power, bus, chip, wiring->reset_gpio,
          wiring->powerdown_gpio, error) &&
      ak_driver_open (&self->driver, self->i2c, chip, config, error) &&
      check_wiring (wiring, self->driver.target.chip, error);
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

  g_clear_pointer (&self->video_switch, ak_switch_close);
  ak_driver_close (&self->driver);
  ak_power_down (&self->power);
  g_clear_pointer (&self->i2c, ak_i2c_free);

  ak_chip_config_clear (&self->wanted);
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

static void
take_wanted (AkSession *self, gint64 now, GError **refusal)
{
  g_auto (AkChipConfig) config = { 0 };
  gboolean has_wanted;
  AkBalance balance;

  g_mutex_lock (&self->lock);
  has_wanted = self->has_wanted;
  if (has_wanted) {
    ak_chip_config_copy (&config, &self->wanted);
    self->switch_is_stale |= self->switch_input != self->wanted_switch_input;
    self->switch_input = self->wanted_switch_input;
    self->has_wanted = FALSE;
  }
  g_mutex_unlock (&self->lock);

  if (!has_wanted || ak_driver_configure (&self->driver, &config, now, refusal))
    return;
  balance = config.settings.balance;
  ak_chip_config_copy (&config, &self->driver.config);
  config.settings.balance = balance;
  ak_driver_configure (&self->driver, &config, now, NULL);
}

static gboolean
poll_chips (AkSession *self, gint64 now, AkPollResult *result, GError **error)
{
  if (!ak_driver_poll (&self->driver, now, result, error))
    return FALSE;
  /* Whatever reset the decoder may have reset the switch too. */
  self->switch_is_stale |= result->was_reset;
  if (self->video_switch && self->switch_is_stale &&
      !ak_switch_select (self->video_switch, self->switch_input, error))
    return FALSE;
  self->switch_is_stale = FALSE;
  return TRUE;
}

/* Returns an error once @cause, which may be NULL, has lasted too long. */
static GError *
judge_failure (AkSession *self, gint64 now, const GError *cause)
{
  if (!cause)
    self->failing_since = -1;
  else if (self->failing_since < 0)
    self->failing_since = now;
  else if (now - self->failing_since >= TIME_UNTIL_LOST)
    return g_error_new (AK_CHIP_ERROR, AK_CHIP_ERROR_LOST,
        "Lost control of the %s: %s", self->driver.target.chip->name,
        cause->message);
  return NULL;
}

static void
publish (AkSession *self, gint64 now, const AkPollResult *result, gboolean lost)
{
  /* The words came at some time since the last poll. */
  gint64 arrival = self->last_poll < 0 ? now : (self->last_poll + now) / 2;

  self->last_poll = now;
  g_mutex_lock (&self->lock);
  self->state.format = ak_driver_get_format (&self->driver);
  self->state.failed = lost;
  if (result->has_status) {
    self->state.settled = TRUE;
    self->state.signal = self->driver.status.signal;
  }
  ak_word_queue_push (
      &self->words, self->state.format.writer.raster, &result->words, arrival);
  g_mutex_unlock (&self->lock);
}

void
ak_session_poll (AkSession *self, gint64 now)
{
  g_autoptr (GError) warning = NULL;
  g_autoptr (GError) cause = NULL;
  g_autoptr (GError) failure = NULL;
  AkPollResult result;
  AkStatus status;

  if (ak_session_get_state (self).failed)
    return;

  g_mutex_lock (&self->bus_lock);
  take_wanted (self, now, &warning);
  poll_chips (self, now, &result, &cause);
  failure = judge_failure (self, now, cause);
  if (result.was_reset && !warning)
    g_set_error (&warning, AK_CHIP_ERROR, AK_CHIP_ERROR_READBACK,
        "The %s was reset, and is being set up again. Check its supplies and "
        "its reset line",
        self->driver.target.chip->name);
  status = self->driver.status;
  publish (self, now, &result, failure != NULL);
  g_mutex_unlock (&self->bus_lock);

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
  return !self->closing && !self->state.failed;
}

static gpointer
keep_polling (gpointer data)
{
  gint64 now;

  do {
    now = g_get_monotonic_time ();
    ak_session_poll (data, now);
    /* On a slow bus, others still get their turn. */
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
