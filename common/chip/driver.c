/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a chip's registers in step with the configuration and the signal. */

#include "common/chip/driver.h"

#include "common/chip/log.h"
#include "common/chip/readout.h"
#include "common/chip/standard.h"

#define STATUS_INTERVAL 30000
/* How long the chip gets to lock before its first status counts. */
#define SETTLING_TIME 400000
/* By then, the chip's detection or the scan has tried both numbers of lines. */
#define DETECTION_TIME 1500000

static gboolean
on_trial (const AkDriver *driver)
{
  return driver->scanning && driver->scan.untried;
}

static gboolean
plan (AkDriver *driver, GError **error)
{
  gboolean detect = !driver->config.settings.norm && !driver->scanning;
  AkTuning tuning = { driver->norm, detect ? driver->norms : 0,
    driver->detected, on_trial (driver) };

  return ak_plan_registers (
      driver->link.seen.chip, &driver->config, &tuning, &driver->target, error);
}

static void
start_scan (AkDriver *driver, gint64 now)
{
  ak_norm_scan_start (&driver->scan, driver->norms, driver->norm, now);
  driver->scanning = TRUE;
  driver->norm = driver->scan.norm;
  AK_DEBUG (
      "Scanning for the norm, from %s on", ak_norm_info (driver->norm)->nick);
}

static void
retune (AkDriver *driver, gint64 now)
{
  driver->detected = driver->scanning = FALSE;
  if (!(driver->norms & 1u << driver->norm))
    driver->norm = ak_norms_first (driver->norms);
  if (!driver->config.settings.norm &&
      !ak_chip_field (driver->link.seen.chip, AK_ROLE_DETECT))
    start_scan (driver, now);
}

gboolean
ak_driver_configure (
    AkDriver *driver, const AkChipConfig *config, gint64 now, GError **error)
{
  AkDriver next = *driver;

  next.config = *config;
  next.norms = ak_plan_check (driver->link.seen.chip, config, error);
  if (!next.norms)
    return FALSE;
  if (next.norms != driver->norms ||
      config->settings.norm != driver->config.settings.norm ||
      g_strcmp0 (config->input, driver->config.input) != 0)
    retune (&next, now);
  if (!plan (&next, error))
    return FALSE;

  next.config = driver->config;
  ak_chip_config_copy (&next.config, config);
  *driver = next;
  return TRUE;
}

gboolean
ak_driver_open (AkDriver *driver, AkI2c *i2c, const AkChip *expected,
    const AkChipConfig *config, GError **error)
{
  driver->started = -1;
  return ak_link_init (&driver->link, i2c, expected, error) &&
      ak_driver_configure (driver, config, 0, error) &&
      ak_link_apply (&driver->link, &driver->target, error);
}

static gboolean
detects (const AkDriver *driver)
{
  return ak_registers_get (&driver->target, AK_ROLE_DETECT);
}

/* The norm that the registers select, since the `registers` property can
 * overrule the driver. A chip without a setup bit cannot tell NTSC from NTSC-J
 * in its registers, so there the driver's norm counts. */
static AkNorm
norm_in_force (const AkDriver *driver)
{
  AkNorm norm = ak_registers_get_norm (&driver->target);

  if (detects (driver) ||
      (norm == AK_NORM_NTSC_J && driver->norm == AK_NORM_NTSC &&
          !ak_chip_field (driver->target.chip, AK_ROLE_SETUP)))
    return driver->norm;
  return norm;
}

AkChipFormat
ak_driver_get_format (const AkDriver *driver)
{
  return ak_registers_get_format (
      &driver->target, ak_norm_info (norm_in_force (driver))->scan);
}

/* Returns whether the norm is known. A chip's detection cannot be told to avoid
 * every norm, so when it picks one that is no candidate, the scan takes over.
 */
static gboolean
follow_norm (AkDriver *driver, gint64 now)
{
  const AkStatus *status = &driver->status;
  AkNorm detected;

  if (!detects (driver)) {
    if (driver->scanning) {
      ak_norm_scan_update (&driver->scan, status, now);
      driver->norm = driver->scan.norm;
    }
    return status->vertical_lock && !on_trial (driver);
  }

  detected = ak_registers_get_detected (&driver->link.seen, driver->norms);
  if (!status->signal || !detected)
    return FALSE;
  if (!(driver->norms & 1u << detected) && !driver->config.settings.norm &&
      !driver->scanning) {
    AK_DEBUG ("The chip detected %s, which is no candidate",
        ak_norm_info (detected)->nick);
    start_scan (driver, now);
    return FALSE;
  }
  if (!driver->detected || driver->norm != detected)
    AK_DEBUG ("The chip detected %s", ak_norm_info (detected)->nick);
  driver->norm = detected;
  driver->detected = TRUE;
  return TRUE;
}

static gboolean
update_status (AkDriver *driver, gint64 now, GError **error)
{
  gboolean known = follow_norm (driver, now);

  if (!plan (driver, error))
    return FALSE;
  driver->status.norm = known ? norm_in_force (driver) : AK_NORM_AUTO;
  driver->status_time = now;
  if (!driver->settled &&
      (known ||
          (now - driver->started >= SETTLING_TIME && !on_trial (driver)))) {
    AK_DEBUG ("Settled after %" G_GINT64_FORMAT " ms, %s",
        (now - driver->started) / 1000, known ? "locked" : "without a lock");
    driver->settled = TRUE;
  }
  return TRUE;
}

static gboolean
has_lock_timed_out (AkDriver *driver, gint64 now)
{
  gint64 timeout =
      driver->config.settings.norm ? SETTLING_TIME : DETECTION_TIME;

  if (!driver->status.signal || driver->status.vertical_lock)
    driver->unlocked_since = now;
  if (driver->unlocked_since < 0 || now - driver->unlocked_since < timeout)
    return FALSE;
  driver->unlocked_since = -1;
  return TRUE;
}

/* The chip's arrival flags mean nothing until words have been requested, so the
 * first poll, and the first after a change of norm, only makes the request. */
static gboolean
collect_words (AkDriver *driver, AkVbiWords *words, GError **error)
{
  guint services = ak_chip_services (
      driver->target.chip, ak_norm_info (norm_in_force (driver))->scan);
  gboolean ok = driver->requested == services
      ? ak_readout_read_words (&driver->link, services, words, error)
      : ak_readout_request_words (&driver->link, services, error);

  /* If a transfer failed after some words were read, their flags are still up.
   * Starting with a new request keeps them from being read twice. */
  if (ok)
    driver->requested = services;
  else if (words->present)
    driver->requested = 0;
  return ok;
}

gboolean
ak_driver_poll (
    AkDriver *driver, gint64 now, AkPollResult *result, GError **error)
{
  AkLink *link = &driver->link;
  gboolean status_due;
  AkStatus status;

  *result = (AkPollResult){ 0 };
  if (driver->started < 0)
    driver->started = driver->status_time = driver->unlocked_since =
        driver->scan.since = now;
  status_due = now - driver->status_time >= STATUS_INTERVAL;

  if (!link->trusted)
    driver->requested = 0;
  if (!ak_link_apply (link, &driver->target, error) ||
      !collect_words (driver, &result->words, error) ||
      (status_due && !ak_readout_read_status (link, &status, error)))
    return FALSE;

  /* A reset of the chip raises every arrival flag, so what was read is passed
   * on only once a reset has been ruled out. */
  if ((status_due || result->words.present) && !ak_link_check (link, error))
    return FALSE;
  if (!link->trusted) {
    AK_WARNING ("Register 0x%02X has lost its value", link->checked);
    *result = (AkPollResult){ .was_reset = TRUE };
    return TRUE;
  }
  if (!status_due)
    return TRUE;

  driver->status = status;
  if (!update_status (driver, now, error) ||
      !ak_link_apply (link, &driver->target, error))
    return FALSE;
  result->has_status = driver->settled;
  result->cannot_lock = has_lock_timed_out (driver, now);
  return TRUE;
}

void
ak_driver_close (AkDriver *driver)
{
  const AkChip *chip = driver->target.chip;

  if (chip && chip->input_off) {
    ak_registers_set (&driver->target, AK_ROLE_INPUT, chip->input_off);
    ak_link_apply (&driver->link, &driver->target, NULL);
  }
  ak_chip_config_clear (&driver->config);
}
