/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A copy of a chip's registers, read and written by field. */

#pragma once

#include "common/chip/chip.h"

typedef struct
{
  const AkChip *chip;
  guint8 value[AK_N_REGISTERS];
} AkRegisters;

/* As after a reset. */
void ak_registers_init (AkRegisters *registers, const AkChip *chip);

gint ak_registers_get_field (
    const AkRegisters *registers, const AkField *field);
void ak_registers_set_field (
    AkRegisters *registers, const AkField *field, gint value);

/* A role that the chip lacks reads as 0 and ignores what is set. Setting
 * changes every field with the role, to the nearest legal value. */
gint ak_registers_get (const AkRegisters *registers, AkRole role);
void ak_registers_set (AkRegisters *registers, AkRole role, gint value);

/* A picture control as AkBalance has it: half of the field's span is 1. */
gdouble ak_registers_get_level (const AkRegisters *registers, AkRole role);
void ak_registers_set_level (
    AkRegisters *registers, AkRole role, gdouble level);

/* A service's word in the order of AkVbiWords. */
guint16 ak_registers_get_word (
    const AkRegisters *registers, AkVbiService service);
void ak_registers_set_word (
    AkRegisters *registers, AkVbiService service, guint16 word);

/* The services that the chip decodes from @scan, a bit for each. */
guint ak_chip_services (const AkChip *chip, AkScan scan);

/* The first forbidden combination in @registers, or NULL. */
const AkRule *ak_registers_broken_rule (const AkRegisters *registers);
