/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds the simulated board that the simulate-* properties describe, and keeps
 * it in step with them. common/sim/stepper.h runs it. */

#pragma once

#include "common/sim/board.h"
#include "gst/chip/gstakchipproperties.h"

/* Fails if simulate-signal cannot be opened. */
AkSimBoard *gst_ak_simulation_new_board (const GstAkChipProperties *properties,
    const AkSettings *settings, GError **error);

/* Passes on the properties that can change while playing. */
void gst_ak_simulation_update (AkSimBoard *board,
    const GstAkChipProperties *properties, const AkSettings *settings);
