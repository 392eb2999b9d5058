/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fields that a user sets by their datasheet names. */

#pragma once

#include "common/chip/config.h"
#include "common/chip/registers.h"

/* @assignments is an array of AkAssignment, or NULL. */
gboolean ak_registers_assign (
    AkRegisters *registers, const GArray *assignments, GError **error);
