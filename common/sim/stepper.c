/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Advances the simulated board between polls of its session. */

#include "common/sim/stepper.h"

/* This matches AK_POLL_INTERVAL: twice in every field. */
#define POLLS_PER_FRAME 4

void
ak_sim_poll (AkSimBoard *board, AkSession *session)
{
  ak_session_poll (session, ak_sim_board_get_time (board));
}

void
ak_sim_settle (AkSimBoard *board, AkSession *session)
{
  AkBus *bus = ak_sim_board_get_bus (board);
  AkSessionState state;

  do {
    bus->delay (bus, AK_POLL_INTERVAL);
    ak_sim_poll (board, session);
    state = ak_session_get_state (session);
  } while (!state.settled && !state.lost);
  ak_sim_board_start_capture (board);
}

AkPortResult
ak_sim_read (AkSimBoard *board, AkSession *session, AkPort *port, guint8 *data,
    gsize size, AkPortChunk *chunk, GError **error)
{
  gsize step = size / POLLS_PER_FRAME + 1;
  AkPortChunk part;

  *chunk = (AkPortChunk){ 0 };
  do {
    AkPortResult result;

    step = MIN (step, size - chunk->size);
    result = ak_port_read (
        port, data + chunk->size, step, &part, chunk->size ? NULL : error);
    if (result != AK_PORT_OK)
      return chunk->size ? AK_PORT_OK : result;
    chunk->size += part.size;
    chunk->overrun |= part.overrun;
    ak_sim_poll (board, session);
  } while (part.size == step && chunk->size < size);
  return AK_PORT_OK;
}

gboolean
ak_sim_skip_frame (AkSimBoard *board, AkSession *session, GError **error)
{
  ak_sim_poll (board, session);
  for (guint step = 1; step <= POLLS_PER_FRAME; step++) {
    if (!ak_sim_board_run_to (board, (gdouble) step / POLLS_PER_FRAME, error))
      return FALSE;
    ak_sim_poll (board, session);
  }
  return TRUE;
}
