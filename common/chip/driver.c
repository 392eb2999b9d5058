/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a chip's registers in step with the configuration and the signal. */

#include "common/chip/driver.h"

#include "common/chip/report.h"
#include "common/chip/standard.h"

#define STATUS_INTERVAL 30000
/* How long the chip gets to lock before its first status counts. */
#define SETTLING_TIME 400000
/* Detection, or a search, has tried both numbers of lines by then. */
#define DETECTION_TIME 1500000

static gboolean
on_trial (const AkDriver *driver)
{
  return driver->searching && driver->search.untried;
}

static gboolean
plan (AkDriver *driver, GError **error)
{
  gboolean detect = !driver->config.settings.norm && !driver->searching;
  AkTuning tuning = { driver->norm, detect ? driver->norms : 0,
    driver->detected, on_trial (driver) };

  return ak_plan_registers (
      driver->link.seen.chip, &driver->config, &tuning, &driver->target, error);
}

static void
start_search (AkDriver *driver, gint64 now)
{
  ak_norm_scan_start (&driver->search, driver->norms, driver->norm, now);
  driver->searching = TRUE;
  driver->norm = driver->search.norm;
}

static void
retune (AkDriver *driver, gint64 now)
{
  driver->detected = driver->searching = FALSE;
  if (!(driver->norms & 1u << driver->norm))
    driver->norm = ak_norms_first (driver->norms);
  if (!driver->config.settings.norm &&
      !ak_chip_field (driver->link.seen.chip, AK_ROLE_DETECT))
    start_search (driver, now);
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

/* Assignments to fields can overrule the driver's own idea of the norm. */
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

/* Returns whether the norm is known. The chips cannot be told to avoid every
 * norm, so when one picks a norm that is no candidate, the search takes over.
 */
static gboolean
follow_norm (AkDriver *driver, gint64 now)
{
  const AkStatus *status = &driver->status;
  AkNorm detected;

  if (!detects (driver)) {
    if (driver->searching) {
      ak_norm_scan_update (&driver->search, status, now);
      driver->norm = driver->search.norm;
    }
    return status->vertical_lock && !on_trial (driver);
  }

  detected = ak_registers_get_detected (&driver->link.seen, driver->norms);
  if (!status->signal || !detected)
    return FALSE;
  if (!(driver->norms & 1u << detected) && !driver->config.settings.norm &&
      !driver->searching) {
    start_search (driver, now);
    return FALSE;
  }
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
  if (known || (now - driver->started >= SETTLING_TIME && !on_trial (driver)))
    driver->settled = TRUE;
  return TRUE;
}

static gboolean
has_given_up_locking (AkDriver *driver, gint64 now)
{
  gint64 patience =
      driver->config.settings.norm ? SETTLING_TIME : DETECTION_TIME;

  if (!driver->status.signal || driver->status.vertical_lock)
    driver->unlocked_since = now;
  if (driver->unlocked_since < 0 || now - driver->unlocked_since < patience)
    return FALSE;
  driver->unlocked_since = -1;
  return TRUE;
}

/* The flags are stale until the first request, and after a change of norm. */
static gboolean
collect_words (AkDriver *driver, AkVbiWords *words, GError **error)
{
  guint services = ak_chip_services (
      driver->target.chip, ak_norm_info (norm_in_force (driver))->scan);
  gboolean ok = driver->requested == services
      ? ak_report_read_words (&driver->link, services, words, error)
      : ak_report_request_words (&driver->link, services, error);

  /* Words that are in hand must not be read a second time. */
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
        driver->search.since = now;
  status_due = now - driver->status_time >= STATUS_INTERVAL;

  if (!link->trusted)
    driver->requested = 0;
  if (!ak_link_apply (link, &driver->target, error) ||
      !collect_words (driver, &result->words, error) ||
      (status_due && !ak_report_read_status (link, &status, error)))
    return FALSE;

  /* A reset raises every flag, so nothing counts until that is ruled out. */
  if ((status_due || result->words.present) && !ak_link_check (link, error))
    return FALSE;
  if (!link->trusted) {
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
  result->cannot_lock = has_given_up_locking (driver, now);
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
