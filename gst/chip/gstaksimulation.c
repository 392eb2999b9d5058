/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds the board from the properties, and moves it on between polls. */

#include "gst/chip/gstaksimulation.h"

#include "common/chip/standard.h"
#include "common/sim/card.h"
#include "common/sim/recording.h"

#define GET(chip, type, name) GST_AK_CHIP_GET (&(chip)->properties, type, name)

#define POLLS_PER_FRAME 4

gboolean
gst_ak_simulation_build (GstAkChip *chip, const AkWiring *wiring,
    const AkSettings *settings, GError **error)
{
  const gchar *path = GST_AK_CHIP_GET_TEXT (&chip->properties, SIMULATE_SIGNAL);
  AkChipId id = GET (chip, enum, SIMULATE_CHIP);
  AkSimSignal *signal = path
      ? ak_sim_recording_new (
            path, GET (chip, enum, SIMULATE_SAMPLE_FORMAT), error)
      : ak_sim_card_new ();

  if (!signal)
    return FALSE;
  if (id == AK_CHIP_AUTO)
    id = wiring->chip == AK_CHIP_AUTO ? AK_CHIP_AK8859 : wiring->chip;
  chip->board = ak_sim_board_new (ak_chip_get (id), wiring, signal);
  gst_ak_simulation_update (chip, settings);
  return TRUE;
}

void
gst_ak_simulation_update (GstAkChip *chip, const AkSettings *settings)
{
  const AkNorm choices[] = { GET (chip, enum, SIMULATE_NORM), settings->norm,
    ak_norms_first (settings->candidates), AK_NORM_NTSC };
  const AkNorm *norm = choices;

  while (*norm == AK_NORM_AUTO)
    norm++;
  ak_sim_board_set_conditions (
      chip->board, *norm, GET (chip, flags, SIMULATE_FAULTS));
}

void
gst_ak_simulation_poll (GstAkChip *chip)
{
  ak_session_poll (chip->session, ak_sim_board_get_time (chip->board));
}

void
gst_ak_simulation_settle (GstAkChip *chip)
{
  AkBus *bus = ak_sim_board_get_bus (chip->board);

  do {
    bus->delay (bus, AK_POLL_INTERVAL);
    gst_ak_simulation_poll (chip);
  } while (!ak_session_get_state (chip->session).settled &&
      !gst_ak_chip_is_lost (chip));
  ak_sim_board_start_capture (chip->board);
}

AkPortResult
gst_ak_simulation_read (GstAkChip *chip, AkPort *port, guint8 *data, gsize size,
    AkPortChunk *chunk, GError **error)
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
    gst_ak_simulation_poll (chip);
  } while (part.size == step && chunk->size < size);
  return AK_PORT_OK;
}

gboolean
gst_ak_simulation_skip_frame (GstAkChip *chip, GError **error)
{
  gst_ak_simulation_poll (chip);
  for (guint step = 1; step <= POLLS_PER_FRAME; step++) {
    if (!ak_sim_board_run_to (
            chip->board, (gdouble) step / POLLS_PER_FRAME, error))
      return FALSE;
    gst_ak_simulation_poll (chip);
  }
  return TRUE;
}
