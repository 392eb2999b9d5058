/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Translates the simulate-* properties into the simulated board's terms. */

#include "gst/chip/gstaksimulation.h"

#include "common/chip/standard.h"
#include "common/sim/card.h"
#include "common/sim/recording.h"

#define GET GST_AK_CHIP_GET

AkSimBoard *
gst_ak_simulation_new_board (const GstAkChipProperties *properties,
    const AkSettings *settings, GError **error)
{
  const gchar *path = GST_AK_CHIP_GET_TEXT (properties, SIMULATE_SIGNAL);
  AkWiring wiring = gst_ak_chip_properties_get_wiring (properties);
  AkChipId id = GET (properties, enum, SIMULATE_CHIP);
  AkSimSignal *signal = path
      ? ak_sim_recording_new (
            path, GET (properties, enum, SIMULATE_SAMPLE_FORMAT), error)
      : ak_sim_card_new ();
  AkSimBoard *board;

  if (!signal)
    return NULL;
  if (id == AK_CHIP_AUTO)
    id = wiring.chip == AK_CHIP_AUTO ? AK_CHIP_AK8859 : wiring.chip;
  board = ak_sim_board_new (ak_chip_get (id), &wiring, signal);
  gst_ak_simulation_update (board, properties, settings);
  return board;
}

void
gst_ak_simulation_update (AkSimBoard *board,
    const GstAkChipProperties *properties, const AkSettings *settings)
{
  /* The card takes the first of these that names a norm. */
  const AkNorm choices[] = { GET (properties, enum, SIMULATE_NORM),
    settings->norm, ak_norms_first (settings->candidates), AK_NORM_NTSC };
  const AkNorm *norm = choices;

  while (*norm == AK_NORM_AUTO)
    norm++;
  ak_sim_board_set_conditions (
      board, *norm, GET (properties, flags, SIMULATE_FAULTS));
}
