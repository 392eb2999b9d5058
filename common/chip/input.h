/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's inputs, by the names of their pins: ain1, ain1+ain2 and so on. */

#pragma once

#include "common/chip/registers.h"

#define AK_COMPONENT_PINS 3

typedef struct
{
  guint n_pins; /* 0 when the analog part is off */
  guint pin[AK_COMPONENT_PINS];
} AkPins;

gboolean ak_registers_set_input (
    AkRegisters *registers, const gchar *name, GError **error);

AkPins ak_registers_get_input (const AkRegisters *registers);

static inline gboolean
ak_registers_is_component (const AkRegisters *registers)
{
  return ak_registers_get_input (registers).n_pins == AK_COMPONENT_PINS;
}
