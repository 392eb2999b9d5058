/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Translates between the chip's properties and the driver's terms. */

#include "common/chip/refuse.h"
#include "gst/chip/gstakchipproperties.h"

#define GET GST_AK_CHIP_GET
#define GET_TEXT GST_AK_CHIP_GET_TEXT

AkWiring
gst_ak_chip_properties_get_wiring (const GstAkChipProperties *properties)
{
  const gchar *i2c_device = GET (properties, boolean, SIMULATE)
      ? "the simulated board"
      : GET_TEXT (properties, I2C_DEVICE);

  return (AkWiring){
    .i2c_device = i2c_device,
    .address = GET (properties, uint, I2C_ADDRESS),
    .chip = GET (properties, enum, CHIP),
    .reset_gpio = GET_TEXT (properties, RESET_GPIO),
    .powerdown_gpio = GET_TEXT (properties, POWERDOWN_GPIO),
    .video_switch = {
        .i2c_device = i2c_device,
        .address = GET (properties, uint, SWITCH_ADDRESS),
        .spi_device = GET_TEXT (properties, SWITCH_SPI_DEVICE),
        .select_gpios = GET_TEXT (properties, SWITCH_SELECT_GPIOS),
        .powerdown_gpio = GET_TEXT (properties, SWITCH_POWERDOWN_GPIO),
        .output = GET (properties, uint, SWITCH_OUTPUT),
        .other_input = GET (properties, int, SWITCH_OTHER_INPUT),
    },
  };
}

gboolean
gst_ak_chip_properties_check (
    const GstAkChipProperties *properties, GError **error)
{
  AkSwitchConfig video_switch =
      gst_ak_chip_properties_get_wiring (properties).video_switch;

  if (GET_TEXT (properties, SIMULATE_SIGNAL) &&
      !GET (properties, boolean, SIMULATE))
    return ak_refuse (error, "simulate-signal needs simulate=true");
  if (!ak_switch_is_configured (&video_switch) &&
      (GET (properties, uint, SWITCH_INPUT) != 1 || video_switch.output != 1 ||
          video_switch.other_input != AK_SWITCH_KEEP))
    return ak_refuse (error,
        "There is no switch to route. Set switch-address or "
        "switch-select-gpios, or choose the decoder's own pins with input");
  return TRUE;
}

static gboolean
add_assignment (GQuark field, const GValue *value, gpointer assignments)
{
  gchar *text = gst_value_serialize (value);
  AkAssignment assignment = { g_strdup (g_quark_to_string (field)),
    text ? text : g_strdup (G_VALUE_TYPE_NAME (value)) };

  g_array_append_val (assignments, assignment);
  return TRUE;
}

AkChipConfig
gst_ak_chip_properties_get_config (
    const GstAkChipProperties *properties, const AkSettings *settings)
{
  const GstStructure *registers = GET (properties, boxed, REGISTERS);
  AkChipConfig config = { *settings, g_strdup (GET_TEXT (properties, INPUT)),
    GET (properties, enum, SIZE), ak_assignments_new () };

  if (registers)
    gst_structure_foreach (registers, add_assignment, config.assignments);
  return config;
}

GstStructure *
gst_ak_describe_registers (const AkRegisters *registers)
{
  const AkChip *chip = registers->chip;
  GstStructure *values = gst_structure_new_empty (chip->name);

  for (gsize i = 0; i < chip->n_fields; i++) {
    const AkField *field = &chip->fields[i];
    gint value = ak_registers_get_field (registers, field);

    if (field->name && field->access != AK_ACCESS_STROBE)
      gst_structure_set (values, field->name, G_TYPE_INT, value, field->alias,
          G_TYPE_INT, value, NULL);
  }
  return values;
}
