/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Declares the chip's properties. */

#include "gst/chip/gstakchipproperties.h"

#include "common/line/settings.h"
#include "common/sim/board.h"
#include "gst/shared/gstakenums.h"

#define PROP(name) GST_AK_CHIP_PROP_##name

static GType
chip_get_type (void)
{
  static GEnumValue values[AK_N_CHIPS + 1] = { { AK_CHIP_AUTO,
      "Whichever answers", "auto" } };
  static gsize type;

  if (g_once_init_enter (&type)) {
    for (AkChipId id = AK_CHIP_AUTO + 1; id < AK_N_CHIPS; id++) {
      const gchar *name = ak_chip_get (id)->name;

      values[id] = (GEnumValue){ id, name, g_ascii_strdown (name, -1) };
    }
    g_once_init_leave (&type, g_enum_register_static ("GstAkChipId", values));
  }
  return type;
}

/* GStreamer matches nicks before numbers, so size=601 means what it says. */
static GType
size_get_type (void)
{
  static GEnumValue values[AK_N_SIZES + 1];
  static gsize type;

  if (g_once_init_enter (&type)) {
    for (AkSize size = 0; size < AK_N_SIZES; size++) {
      const AkRaster *raster = ak_raster_get_scaled (AK_SCAN_525I, size);

      values[size] = (GEnumValue){ size,
        size == AK_SIZE_601
            ? "720x480 or 720x576, not scaled"
            : g_strdup_printf ("%ux%u", raster->width, raster->height),
        ak_size_nick (size) };
    }
    g_once_init_leave (&type, g_enum_register_static ("GstAkSize", values));
  }
  return type;
}

static GType
faults_get_type (void)
{
  static const GFlagsValue values[] = {
    { AK_SIM_NO_SIGNAL, "The signal is gone", "no-signal" },
    { AK_SIM_NO_COLOR, "The signal is monochrome", "no-color" },
    { AK_SIM_OVERLOAD, "The overflow flags are up", "overload" },
    { AK_SIM_MACROVISION, "The Macrovision flags are up", "macrovision" },
    { AK_SIM_UNSTABLE, "Lines are dropped and repeated", "unstable" },
    { AK_SIM_BUS_ERRORS, "Every third I2C transfer fails", "bus-errors" },
    { AK_SIM_NO_ANSWER, "The decoder does not answer", "no-answer" },
    { AK_SIM_RESET, "The decoder is held in reset", "reset" },
    { AK_SIM_OVERRUN, "The port loses bytes every eighth frame", "overrun" },
    { 0 },
  };
  static gsize type;

  if (g_once_init_enter (&type))
    g_once_init_leave (&type, g_flags_register_static ("GstAkFaults", values));
  return type;
}

static GstAkChipProperties defaults;

static void
install (GObjectClass *klass, GstAkChipProp id, GParamSpec *spec)
{
  g_object_class_install_property (klass, id, spec);
  if (!G_IS_VALUE (&defaults.values[id]))
    gst_value_init_and_copy (
        &defaults.values[id], g_param_spec_get_default_value (spec));
}

static void
install_decoder (GObjectClass *klass)
{
  install (klass, PROP (I2C_DEVICE),
      g_param_spec_string ("i2c-device", "I2C device",
          "The decoder's bus, such as /dev/i2c-1", NULL, GST_AK_WHILE_STOPPED));
  install (klass, PROP (I2C_ADDRESS),
      g_param_spec_uint ("i2c-address", "I2C address",
          "0x44, or 0x45 with the SELA pin high. The datasheets' 0x88 and 0x8A "
          "mean the same",
          0, 0xFF, AK_CHIP_FIRST_ADDRESS, GST_AK_WHILE_STOPPED));
  install (klass, PROP (CHIP),
      g_param_spec_enum ("chip", "Chip",
          "The decoder to expect; finding another is an error",
          chip_get_type (), AK_CHIP_AUTO, GST_AK_WHILE_STOPPED));
  install (klass, PROP (INPUT),
      g_param_spec_string ("input", "Input",
          "The pins to decode: ain1 (composite), ain1+ain2 (S-Video), "
          "ain1+ain7+ain9 (component). When not set, ain1, or the first "
          "component input for a progressive norm",
          NULL, GST_AK_ANY_TIME));
  install (klass, PROP (SIZE),
      g_param_spec_enum ("size", "Size", "The output of the AK8856's scaler",
          size_get_type (), AK_SIZE_601, GST_AK_WHILE_STOPPED));
  install (klass, PROP (REGISTERS),
      g_param_spec_boxed ("registers", "Registers",
          "Fields to set by their datasheet names, after all other properties: "
          "r,YCSEP=1,SHARP=2",
          GST_TYPE_STRUCTURE, GST_AK_ANY_TIME));
  install (klass, PROP (REGISTER_VALUES),
      g_param_spec_boxed ("register-values", "Register values",
          "Every field by its datasheet name, read from the chip now; NULL "
          "while stopped",
          GST_TYPE_STRUCTURE, GST_AK_READABLE));
  install (klass, PROP (RESET_GPIO),
      g_param_spec_string ("reset-gpio", "Reset line",
          "The GPIO on the decoder's reset pin: a line name or "
          "gpiochipN:offset",
          NULL, GST_AK_WHILE_STOPPED));
  install (klass, PROP (POWERDOWN_GPIO),
      g_param_spec_string ("powerdown-gpio", "Power-down line",
          "The GPIO on the decoder's power-down pin: a line name or "
          "gpiochipN:offset. All but the AK8859 then need reset-gpio too",
          NULL, GST_AK_WHILE_STOPPED));
}

static void
install_switch (GObjectClass *klass)
{
  install (klass, PROP (SWITCH_ADDRESS),
      g_param_spec_uint ("switch-address", "Switch address",
          "The AK4254's address, 0x10 to 0x13, on i2c-device or "
          "switch-spi-device; 0 for none",
          0, 0xFF, 0, GST_AK_WHILE_STOPPED));
  install (klass, PROP (SWITCH_INPUT),
      g_param_spec_uint ("switch-input", "Switch input",
          "The AK4254's input that reaches the decoder, or 0 for off", 0,
          AK_SWITCH_N_INPUTS, 1, GST_AK_ANY_TIME));
  install (klass, PROP (SWITCH_OUTPUT),
      g_param_spec_uint ("switch-output", "Switch output",
          "The AK4254's output that is wired to the decoder", 1,
          AK_SWITCH_N_OUTPUTS, 1, GST_AK_WHILE_STOPPED));
  install (klass, PROP (SWITCH_OTHER_INPUT),
      g_param_spec_int ("switch-other-input", "Switch input for the monitor",
          "The input for the AK4254's other output, 0 for off, or -1 to keep "
          "it. 3-wire control cannot keep it, and turns it off",
          AK_SWITCH_KEEP, AK_SWITCH_N_INPUTS, AK_SWITCH_KEEP,
          GST_AK_WHILE_STOPPED));
  install (klass, PROP (SWITCH_SPI_DEVICE),
      g_param_spec_string ("switch-spi-device", "Switch SPI device",
          "For 3-wire control of the AK4254: a node such as /dev/spidev0.0",
          NULL, GST_AK_WHILE_STOPPED));
  install (klass, PROP (SWITCH_SELECT_GPIOS),
      g_param_spec_string ("switch-select-gpios", "Switch select lines",
          "For parallel control of the AK4254: the GPIOs on switch-output's "
          "three select pins, lowest first, with commas between",
          NULL, GST_AK_WHILE_STOPPED));
  install (klass, PROP (SWITCH_POWERDOWN_GPIO),
      g_param_spec_string ("switch-powerdown-gpio", "Switch power-down line",
          "The GPIO on the AK4254's PDN pin: a line name or gpiochipN:offset",
          NULL, GST_AK_WHILE_STOPPED));
}

static void
install_simulation (GObjectClass *klass)
{
  install (klass, PROP (SIMULATE),
      g_param_spec_boolean ("simulate", "Simulate",
          "Run against a simulated board with a test card; no device is opened",
          FALSE, GST_AK_WHILE_STOPPED));
  install (klass, PROP (SIMULATE_CHIP),
      g_param_spec_enum ("simulate-chip", "Simulated chip",
          "The decoder on the simulated board; auto follows chip, or else is "
          "the AK8859",
          chip_get_type (), AK_CHIP_AUTO, GST_AK_WHILE_STOPPED));
  install (klass, PROP (SIMULATE_NORM),
      g_param_spec_enum ("simulate-norm", "Simulated norm",
          "The norm of the test card; auto follows norm, or else is the first "
          "of norm-candidates",
          GST_TYPE_AK_NORM, AK_NORM_AUTO, GST_AK_ANY_TIME));
  install (klass, PROP (SIMULATE_FAULTS),
      g_param_spec_flags ("simulate-faults", "Simulated faults",
          "What is wrong on the simulated board, for as long as it is set",
          faults_get_type (), 0, GST_AK_ANY_TIME));
  install (klass, PROP (SIMULATE_SIGNAL),
      g_param_spec_string ("simulate-signal", "Simulated signal",
          "A file of ADC samples, at 8 to 54 MS/s, for the simulated chip to "
          "decode in place of the test card. It has a channel for each pin of "
          "input",
          NULL, GST_AK_WHILE_STOPPED));
  install (klass, PROP (SIMULATE_SAMPLE_FORMAT),
      g_param_spec_enum ("simulate-sample-format", "Simulated sample format",
          "The format of simulate-signal's samples", GST_TYPE_AK_SAMPLE_FORMAT,
          AK_SAMPLE_S16LE, GST_AK_WHILE_STOPPED));
}

void
gst_ak_chip_properties_install (GObjectClass *klass)
{
  install_decoder (klass);
  install_switch (klass);
  install_simulation (klass);
  gst_type_mark_as_plugin_api (chip_get_type (), 0);
  gst_type_mark_as_plugin_api (size_get_type (), 0);
  gst_type_mark_as_plugin_api (faults_get_type (), 0);
}

void
gst_ak_chip_properties_init (GstAkChipProperties *properties)
{
  for (guint id = GST_AK_DECODER_PROP_LAST; id < GST_AK_CHIP_PROP_LAST; id++)
    gst_value_init_and_copy (&properties->values[id], &defaults.values[id]);
}

void
gst_ak_chip_properties_clear (GstAkChipProperties *properties)
{
  for (guint id = GST_AK_DECODER_PROP_LAST; id < GST_AK_CHIP_PROP_LAST; id++)
    g_value_unset (&properties->values[id]);
}
