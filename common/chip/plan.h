/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From what a user asks for to the value of every register. */

#pragma once

#include "common/chip/registers.h"
#include "common/decoder/settings.h"

typedef struct
{
  gchar *field;
  gchar *value; /* a number in any of C's bases, true or false */
} AkAssignment;

typedef struct
{
  AkSettings settings;
  gchar *input; /* NULL for the first that can carry the norm */
  AkSize size;
  GArray *assignments; /* applied last; NULL, or constant once it is here */
} AkChipConfig;

/* An empty array of AkAssignment, which owns their strings. */
GArray *ak_assignments_new (void);

/* @to is zeroed, or holds an earlier copy. */
void ak_chip_config_copy (AkChipConfig *to, const AkChipConfig *from);
void ak_chip_config_clear (AkChipConfig *config);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AkChipConfig, ak_chip_config_clear)

/* Where the driver stands with the norm. */
typedef struct
{
  AkNorm norm; /* set, detected or on trial */
  guint candidates; /* for the chip's own detection; 0 turns that off */
  gboolean detected; /* by the chip, now or before */
  gboolean on_trial; /* by the colour killer */
} AkTuning;

/* The norms that @config leaves open: one, unless its norm is automatic. Fails,
 * returning 0, unless the chip has everything that @config asks for. */
guint ak_plan_check (
    const AkChip *chip, const AkChipConfig *config, GError **error);

/* @config has passed ak_plan_check(), and allows the norm of @tuning. This
 * fails on a combination that the chip forbids. */
gboolean ak_plan_registers (const AkChip *chip, const AkChipConfig *config,
    const AkTuning *tuning, AkRegisters *registers, GError **error);
