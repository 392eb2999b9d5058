/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a session for an element, and turns its events into messages. */

#include "gst/chip/gstakchip.h"

#include "common/sim/stepper.h"
#include "gst/chip/gstakerror.h"
#include "gst/chip/gstaksimulation.h"
#include "gst/shared/gstakbalance.h"

#define GET(chip, type, name) GST_AK_CHIP_GET (&(chip)->properties, type, name)

/* In microseconds. */
#define MAX_CLOCK_READ_TIME 100

GST_DEBUG_CATEGORY_STATIC (chip_debug);
#define GST_CAT_DEFAULT chip_debug

void
gst_ak_chip_class_init (GObjectClass *klass)
{
  GST_DEBUG_CATEGORY_INIT (chip_debug, "akdecchip", 0, "AKM video decoder");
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
    gst_ak_simulation_update (chip->board, &chip->properties, &settings);
}

void
gst_ak_chip_post_error (GstAkChip *chip, const GError *error)
{
  gst_ak_post_error (chip->decoder.element, GST_MESSAGE_ERROR, error);
}

static void
on_warning (const GError *error, gpointer data)
{
  GstAkChip *chip = data;

  gst_ak_post_error (chip->decoder.element, GST_MESSAGE_WARNING, error);
}

gboolean
gst_ak_chip_set_property (GstAkChip *chip, guint id, const GValue *value)
{
  g_autoptr (GError) error = NULL;

  if (id >= GST_AK_CHIP_PROP_LAST)
    return FALSE;

  g_mutex_lock (&chip->lock);
  if (!gst_ak_decoder_set_property (&chip->decoder, id, value))
    g_value_copy (value, &chip->properties.values[id]);
  pass_on_properties (chip);
  if (chip->session && id == GST_AK_CHIP_PROP_SWITCH_INPUT)
    gst_ak_chip_properties_check (&chip->properties, &error);
  g_mutex_unlock (&chip->lock);
  if (error)
    on_warning (error, chip);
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

static void
on_status (const AkStatus *status, gpointer data)
{
  gst_ak_decoder_set_status (&((GstAkChip *) data)->decoder, status);
}

/* The error is posted first, or else the streaming thread's vaguer one might
 * be all that the application sees. */
static void
on_failure (const GError *error, gpointer data)
{
  GstAkChip *chip = data;

  gst_ak_chip_post_error (chip, error);
  g_atomic_int_set (&chip->lost, TRUE);
  if (chip->on_failure)
    chip->on_failure (chip->decoder.element);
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

  if (!gst_ak_chip_properties_check (&chip->properties, error))
    return FALSE;
  if (GET (chip, boolean, SIMULATE)) {
    chip->board =
        gst_ak_simulation_new_board (&chip->properties, &settings, error);
    if (!chip->board)
      return FALSE;
  }
  chip->session = ak_session_open (gst_ak_chip_get_bus (chip), &wiring, &config,
      GET (chip, uint, SWITCH_INPUT), &events, chip, error);
  return chip->session != NULL;
}

static void
log_registers (GstAkChip *chip)
{
  g_autoptr (GstStructure) values = NULL;

  if (gst_debug_category_get_threshold (chip_debug) < GST_LEVEL_INFO)
    return;
  g_object_get (chip->decoder.element, "register-values", &values, NULL);
  GST_INFO_OBJECT (chip->decoder.element, "Set up %" GST_PTR_FORMAT, values);
}

gboolean
gst_ak_chip_start (GstAkChip *chip)
{
  g_autoptr (GError) error = NULL;

  g_atomic_int_set (&chip->lost, FALSE);
  g_mutex_lock (&chip->lock);
  open_session (chip, &error);
  g_mutex_unlock (&chip->lock);

  if (error) {
    gst_ak_chip_stop (chip);
    gst_ak_chip_post_error (chip, error);
    return FALSE;
  }
  log_registers (chip);
  if (chip->board)
    ak_sim_settle (chip->board, chip->session);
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

gboolean
gst_ak_chip_skip_frame (GstAkChip *chip, GError **error)
{
  return ak_sim_skip_frame (chip->board, chip->session, error);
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
