/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a session for an element, and turns its events into messages. */

#include "gst/akdecsrc/gstakchip.h"

#include "common/chip/standard.h"
#include "common/sim/card.h"
#include "gst/shared/gstakbalance.h"

#define GET(chip, type, name) GST_AK_CHIP_GET (&(chip)->properties, type, name)

/* In microseconds. */
#define MAX_CLOCK_READ_TIME 100

void
gst_ak_chip_class_init (GObjectClass *klass)
{
  gst_ak_decoder_install_properties (klass);
  gst_ak_chip_properties_install (klass);
}

void
gst_ak_chip_init (GstAkChip *chip, GstElement *element)
{
  gst_ak_decoder_init (&chip->decoder, element);
  gst_ak_balance_add_channels (element);
  g_mutex_init (&chip->lock);
  gst_ak_chip_properties_init (&chip->properties);
}

void
gst_ak_chip_clear (GstAkChip *chip)
{
  gst_ak_chip_properties_clear (&chip->properties);
  g_mutex_clear (&chip->lock);
}

static void
set_conditions (GstAkChip *chip, AkSimBoard *board, const AkSettings *settings)
{
  const AkNorm choices[] = { GET (chip, enum, SIMULATE_NORM), settings->norm,
    ak_norms_first (settings->candidates), AK_NORM_NTSC };
  const AkNorm *norm = choices;

  while (*norm == AK_NORM_AUTO)
    norm++;
  ak_sim_board_set_conditions (
      board, *norm, GET (chip, flags, SIMULATE_FAULTS));
}

/* With the lock held. */
static void
pass_on_properties (GstAkChip *chip)
{
  AkSettings settings = gst_ak_decoder_get_settings (&chip->decoder);
  g_auto (AkChipConfig) config =
      gst_ak_chip_properties_get_config (&chip->properties, &settings);

  if (chip->session)
    ak_session_configure (
        chip->session, &config, GET (chip, uint, SWITCH_INPUT));
  if (chip->board)
    set_conditions (chip, chip->board, &settings);
}

gboolean
gst_ak_chip_set_property (GstAkChip *chip, guint id, const GValue *value)
{
  if (id >= GST_AK_CHIP_PROP_LAST)
    return FALSE;

  g_mutex_lock (&chip->lock);
  if (!gst_ak_decoder_set_property (&chip->decoder, id, value))
    g_value_copy (value, &chip->properties.values[id]);
  pass_on_properties (chip);
  g_mutex_unlock (&chip->lock);
  return TRUE;
}

gboolean
gst_ak_chip_get_property (GstAkChip *chip, guint id, GValue *value)
{
  AkRegisters registers;

  if (id >= GST_AK_CHIP_PROP_LAST)
    return FALSE;
  if (gst_ak_decoder_get_property (&chip->decoder, id, value))
    return TRUE;

  g_mutex_lock (&chip->lock);
  if (id != GST_AK_CHIP_PROP_REGISTER_VALUES)
    g_value_copy (&chip->properties.values[id], value);
  else if (chip->session && ak_session_dump (chip->session, &registers, NULL))
    g_value_take_boxed (value, gst_ak_describe_registers (&registers));
  g_mutex_unlock (&chip->lock);
  return TRUE;
}

static GstResourceError
resource_error_of (const GError *error)
{
  static const GstResourceError of_bus[] = {
    [AK_BUS_ERROR_SETTINGS] = GST_RESOURCE_ERROR_SETTINGS,
    [AK_BUS_ERROR_NOT_FOUND] = GST_RESOURCE_ERROR_NOT_FOUND,
    [AK_BUS_ERROR_FORBIDDEN] = GST_RESOURCE_ERROR_NOT_AUTHORIZED,
    [AK_BUS_ERROR_BUSY] = GST_RESOURCE_ERROR_BUSY,
    [AK_BUS_ERROR_UNSUPPORTED] = GST_RESOURCE_ERROR_SETTINGS,
    [AK_BUS_ERROR_NO_ANSWER] = GST_RESOURCE_ERROR_NOT_FOUND,
    [AK_BUS_ERROR_IO] = GST_RESOURCE_ERROR_READ,
  };
  static const GstResourceError of_chip[] = {
    [AK_CHIP_ERROR_SETTINGS] = GST_RESOURCE_ERROR_SETTINGS,
    [AK_CHIP_ERROR_IDENTITY] = GST_RESOURCE_ERROR_NOT_FOUND,
    [AK_CHIP_ERROR_READBACK] = GST_RESOURCE_ERROR_WRITE,
    [AK_CHIP_ERROR_LOST] = GST_RESOURCE_ERROR_READ,
  };

  if (error->domain == AK_BUS_ERROR)
    return of_bus[error->code];
  if (error->domain == AK_CHIP_ERROR)
    return of_chip[error->code];
  return GST_RESOURCE_ERROR_FAILED;
}

static void
post (GstAkChip *chip, GstMessageType type, const GError *error)
{
  gst_element_message_full (chip->decoder.element, type, GST_RESOURCE_ERROR,
      resource_error_of (error), g_strdup (error->message), NULL, __FILE__,
      GST_FUNCTION, __LINE__);
}

void
gst_ak_chip_post_error (GstAkChip *chip, const GError *error)
{
  post (chip, GST_MESSAGE_ERROR, error);
}

static void
on_status (const AkStatus *status, gpointer data)
{
  gst_ak_decoder_set_status (&((GstAkChip *) data)->decoder, status);
}

static void
on_warning (const GError *error, gpointer data)
{
  post (data, GST_MESSAGE_WARNING, error);
}

static void
on_failure (const GError *error, gpointer data)
{
  GstAkChip *chip = data;

  gst_ak_chip_post_error (chip, error);
  if (chip->on_failure)
    chip->on_failure (chip->decoder.element);
}

static AkSimBoard *
build_board (GstAkChip *chip, const AkWiring *wiring)
{
  AkChipId id = GET (chip, enum, SIMULATE_CHIP);

  if (id == AK_CHIP_AUTO)
    id = wiring->chip == AK_CHIP_AUTO ? AK_CHIP_AK8859 : wiring->chip;
  return ak_sim_board_new (ak_chip_get (id), wiring, ak_sim_card_new ());
}

/* With the lock held. */
static gboolean
open_session (GstAkChip *chip, GError **error)
{
  static const AkSessionEvents events = { on_status, on_warning, on_failure };
  AkSettings settings = gst_ak_decoder_get_settings (&chip->decoder);
  AkWiring wiring = gst_ak_chip_properties_get_wiring (&chip->properties);
  g_auto (AkChipConfig) config =
      gst_ak_chip_properties_get_config (&chip->properties, &settings);

  if (GET (chip, boolean, SIMULATE)) {
    chip->board = build_board (chip, &wiring);
    set_conditions (chip, chip->board, &settings);
  }
  chip->session = ak_session_open (gst_ak_chip_get_bus (chip), &wiring, &config,
      GET (chip, uint, SWITCH_INPUT), &events, chip, error);
  return chip->session != NULL;
}

static void
settle_board (GstAkChip *chip)
{
  AkBus *bus = gst_ak_chip_get_bus (chip);
  AkSessionState state;

  do {
    bus->delay (bus, AK_POLL_INTERVAL);
    gst_ak_chip_poll_board (chip);
    state = ak_session_get_state (chip->session);
  } while (!state.settled && !state.failed);
  ak_sim_board_start_capture (chip->board);
}

gboolean
gst_ak_chip_start (GstAkChip *chip)
{
  g_autoptr (GError) error = NULL;

  g_mutex_lock (&chip->lock);
  open_session (chip, &error);
  g_mutex_unlock (&chip->lock);

  if (error) {
    gst_ak_chip_stop (chip);
    gst_ak_chip_post_error (chip, error);
    return FALSE;
  }
  if (chip->board)
    settle_board (chip);
  else
    ak_session_poll_in_background (chip->session);
  return TRUE;
}

/* The lock is not held while closing, since a handler in the polling thread may
 * be waiting for it. */
void
gst_ak_chip_stop (GstAkChip *chip)
{
  AkSession *session;
  AkSimBoard *board;

  g_mutex_lock (&chip->lock);
  session = g_steal_pointer (&chip->session);
  board = g_steal_pointer (&chip->board);
  g_mutex_unlock (&chip->lock);

  g_clear_pointer (&session, ak_session_close);
  g_clear_pointer (&board, ak_sim_board_free);
  gst_ak_decoder_reset_status (&chip->decoder);
}

AkBus *
gst_ak_chip_get_bus (GstAkChip *chip)
{
  return chip->board ? ak_sim_board_get_bus (chip->board) : ak_bus_kernel ();
}

void
gst_ak_chip_poll_board (GstAkChip *chip)
{
  ak_session_poll (chip->session, ak_sim_board_get_time (chip->board));
}

gboolean
gst_ak_chip_get_clock_offset (GstAkChip *chip, GstClockTimeDiff *offset)
{
  for (guint attempt = 0; attempt < 3; attempt++) {
    gint64 before = g_get_monotonic_time ();
    GstClockTime running =
        gst_element_get_current_running_time (chip->decoder.element);

    if (GST_CLOCK_TIME_IS_VALID (running) &&
        g_get_monotonic_time () - before <= MAX_CLOCK_READ_TIME) {
      *offset = GST_CLOCK_DIFF (before * GST_USECOND, running);
      return TRUE;
    }
  }
  return FALSE;
}
