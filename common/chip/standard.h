/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Converts between norms and the register fields that select or report them.
 * Sets of norms have a bit for each
 * AkNorm. */

#pragma once

#include "common/chip/registers.h"

/* What the chip can decode from the input that @registers select. */
guint ak_registers_norms (const AkRegisters *registers);

/* The norm to decode when detection is off. */
AkNorm ak_registers_get_norm (const AkRegisters *registers);
void ak_registers_set_norm (AkRegisters *registers, AkNorm norm);

/* The result of detection, or AK_NORM_AUTO while there is none. The chips do
 * not see setup, so @candidates choose between NTSC and NTSC-J. */
AkNorm ak_registers_get_detected (
    const AkRegisters *registers, guint candidates);
void ak_registers_set_detected (AkRegisters *registers, AkNorm norm);

/* What detection may choose. Setting rules out as much as the chip allows. */
guint ak_registers_get_candidates (const AkRegisters *registers);
void ak_registers_set_candidates (AkRegisters *registers, guint candidates);

guint ak_norms_of_scan (AkScan scan);

/* AK_NORM_AUTO for none. */
static inline AkNorm
ak_norms_first (guint norms)
{
  return norms ? (AkNorm) g_bit_nth_lsf (norms, -1) : AK_NORM_AUTO;
}
