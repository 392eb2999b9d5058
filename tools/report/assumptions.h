/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tests what the driver assumes where the datasheets are silent. The list is
 * that of "Unconfirmed on silicon" in docs/hardware.md. */

#pragma once

#include "tools/report/board.h"

/* Prints a verdict on each assumption about the chip of @board, which has been
 * playing for a while. Some tests change a setting for a moment. */
void print_assumptions (Board *board);
