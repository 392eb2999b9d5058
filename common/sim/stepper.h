/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a simulated board and the session that drives it in step.
 *
 * Real hardware is polled by a thread, by the clock. The simulated board's time
 * passes only when it is told to, so each call here advances the board by a
 * fraction of a frame at a time and polls the session in between. */

#pragma once

#include "common/chip/session.h"
#include "common/sim/board.h"

/* Polls @session once, at the board's present time. */
void ak_sim_poll (AkSimBoard *board, AkSession *session);

/* Runs until the driver has its first status or has lost the chip, and then
 * starts the capture. */
void ak_sim_settle (AkSimBoard *board, AkSession *session);

/* As ak_port_read() on the board's @port, for about a frame of bytes. */
AkPortResult ak_sim_read (AkSimBoard *board, AkSession *session, AkPort *port,
    guint8 *data, gsize size, AkPortChunk *chunk, GError **error);

/* Lets a frame go by unread. Fails if the signal has ended in an error. */
gboolean ak_sim_skip_frame (
    AkSimBoard *board, AkSession *session, GError **error);
