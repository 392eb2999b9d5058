/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Works out the value of every register from what a user asks for, or refuses
 * it. This touches no bus: AkLink writes the result. */

#pragma once

#include "common/chip/config.h"
#include "common/chip/registers.h"

/* The driver's present choice of norm. */
typedef struct
{
  AkNorm norm; /* set, detected or on trial */
  guint candidates; /* for the chip's own detection; 0 turns that off */
  gboolean detected; /* by the chip, now or before */
  gboolean on_trial; /* the scan is trying @norm, and needs the colour killer */
} AkTuning;

/* The norms that @config leaves open: one, unless its norm is automatic. Fails,
 * returning 0, unless the chip has everything that @config asks for. */
guint ak_plan_check (
    const AkChip *chip, const AkChipConfig *config, GError **error);

/* @config has passed ak_plan_check(), and allows the norm of @tuning. This
 * fails on a combination that the chip forbids. */
gboolean ak_plan_registers (const AkChip *chip, const AkChipConfig *config,
    const AkTuning *tuning, AkRegisters *registers, GError **error);
