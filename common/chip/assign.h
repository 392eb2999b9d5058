/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sets fields by their datasheet names, for the `registers` property. */

#pragma once

#include "common/chip/config.h"
#include "common/chip/registers.h"

/* @assignments is an array of AkAssignment, or NULL. */
gboolean ak_registers_assign (
    AkRegisters *registers, const GArray *assignments, GError **error);
