/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The simulated board: a decoder, a signal and perhaps a switch, behind AkBus.
 * Its time passes only as its port is read or its bus is told to wait, so the
 * same calls always give the same bytes. Any thread may call in. */

#pragma once

#include "common/chip/wiring.h"
#include "common/sim/signal.h"

typedef enum
{
  AK_SIM_NO_SIGNAL = 1 << 0,
  AK_SIM_NO_COLOR = 1 << 1,
  AK_SIM_OVERLOAD = 1 << 2,
  AK_SIM_MACROVISION = 1 << 3,
  AK_SIM_UNSTABLE = 1 << 4, /* every fourth frame slips */
  AK_SIM_BUS_ERRORS = 1 << 5, /* every third transfer fails */
  AK_SIM_NO_ANSWER = 1 << 6,
  AK_SIM_RESET = 1 << 7,
  AK_SIM_OVERRUN = 1 << 8, /* the port loses part of every eighth frame */
} AkSimFaults;

typedef struct AkSimBoard AkSimBoard;

/* A board with @chip, strapped and wired as @wiring says. Takes @signal. */
AkSimBoard *ak_sim_board_new (
    const AkChip *chip, const AkWiring *wiring, AkSimSignal *signal);
void ak_sim_board_free (AkSimBoard *self);

AkBus *ak_sim_board_get_bus (AkSimBoard *self);

/* @faults are AkSimFaults. The signal changes with the next frame. */
void ak_sim_board_set_conditions (
    AkSimBoard *self, AkNorm card_norm, guint faults);

/* Skips to the start of a frame, and lets the signal play from there. */
void ak_sim_board_start_capture (AkSimBoard *self);

/* Lets time pass until @fraction of a frame has gone out. Fails if the signal
 * has ended in an error. */
gboolean ak_sim_board_run_to (
    AkSimBoard *self, gdouble fraction, GError **error);

/* In microseconds. */
gint64 ak_sim_board_get_time (AkSimBoard *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkSimBoard, ak_sim_board_free)
