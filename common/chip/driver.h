/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One driver for every decoder. It keeps the chip's registers in step with the
 * configuration and with the norm of the signal, and reads its status and data.
 *
 * Open it with ak_driver_open(), and call ak_driver_poll() every
 * AK_POLL_INTERVAL. It has no thread and no clock of its own: the caller gives
 * it the time, in microseconds. */

#pragma once

#include "common/chip/format.h"
#include "common/chip/link.h"
#include "common/chip/plan.h"
#include "common/chip/normscan.h"

/* Twice in every field, so that each word is collected before the next. */
#define AK_POLL_INTERVAL 8000

typedef struct
{
  AkLink link;
  AkChipConfig config;
  guint norms; /* that @config leaves open */
  AkRegisters target; /* what the chip's registers should hold */
  AkNorm norm; /* being decoded */
  gboolean detected; /* the chip's own detection has found @norm */
  gboolean scanning; /* @scan chooses the norm, not the chip */
  AkNormScan scan;
  guint requested; /* the services that the chip is waiting for */
  AkStatus status;
  gboolean settled; /* the chip has locked, or has had time to */
  gint64 started, status_time;
  /* Since when there is a signal but no lock; -1 once that has been reported.
   */
  gint64 unlocked_since;
} AkDriver;

typedef struct
{
  AkVbiWords words;
  gboolean has_status; /* it is settled, and was read just now */
  gboolean cannot_lock; /* to a signal that is there; said once */
  gboolean was_reset; /* the next poll sets the chip up again */
} AkPollResult;

/* Identifies the chip, then writes all its settings. @driver is zeroed, and is
 * to be closed even after a failure. */
gboolean ak_driver_open (AkDriver *driver, AkI2c *i2c, const AkChip *expected,
    const AkChipConfig *config, GError **error);

/* Takes effect with the next poll. After a failure, nothing has changed. */
gboolean ak_driver_configure (
    AkDriver *driver, const AkChipConfig *config, gint64 now, GError **error);

/* @result is valid even after a failure, from which a later poll may recover.
 */
gboolean ak_driver_poll (
    AkDriver *driver, gint64 now, AkPollResult *result, GError **error);

AkChipFormat ak_driver_get_format (const AkDriver *driver);

/* Powers the analog part down, if the chip can and is still there. */
void ak_driver_close (AkDriver *driver);
