/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties that akdecsrc and akdeccontrol have beyond every decoder's. */

#pragma once

#include "common/chip/session.h"
#include "gst/shared/gstakdecoder.h"

typedef enum
{
  GST_AK_CHIP_PROP_I2C_DEVICE = GST_AK_DECODER_PROP_LAST,
  GST_AK_CHIP_PROP_INPUT,
  GST_AK_CHIP_PROP_RESET_GPIO,
  GST_AK_CHIP_PROP_POWERDOWN_GPIO,
  GST_AK_CHIP_PROP_SWITCH_SPI_DEVICE,
  GST_AK_CHIP_PROP_SWITCH_SELECT_GPIOS,
  GST_AK_CHIP_PROP_SWITCH_POWERDOWN_GPIO,
  GST_AK_CHIP_PROP_I2C_ADDRESS,
  GST_AK_CHIP_PROP_CHIP,
  GST_AK_CHIP_PROP_SIZE,
  GST_AK_CHIP_PROP_REGISTERS,
  GST_AK_CHIP_PROP_REGISTER_VALUES,
  GST_AK_CHIP_PROP_SWITCH_ADDRESS,
  GST_AK_CHIP_PROP_SWITCH_INPUT,
  GST_AK_CHIP_PROP_SWITCH_OUTPUT,
  GST_AK_CHIP_PROP_SWITCH_OTHER_INPUT,
  GST_AK_CHIP_PROP_SIMULATE,
  GST_AK_CHIP_PROP_SIMULATE_CHIP,
  GST_AK_CHIP_PROP_SIMULATE_NORM,
  GST_AK_CHIP_PROP_SIMULATE_FAULTS,
  GST_AK_CHIP_PROP_SIMULATE_SIGNAL,
  GST_AK_CHIP_PROP_SIMULATE_SAMPLE_FORMAT,

  /* An element numbers its own properties from here. */
  GST_AK_CHIP_PROP_LAST
} GstAkChipProp;

/* The value of each, by its number. */
typedef struct
{
  GValue values[GST_AK_CHIP_PROP_LAST];
} GstAkChipProperties;

#define GST_AK_CHIP_GET(properties, type, name) \
  g_value_get_##type (&(properties)->values[GST_AK_CHIP_PROP_##name])

/* A command line has no NULL, so an empty string stands for it. */
static inline const gchar *
gst_ak_unless_empty (const gchar *text)
{
  return text && *text ? text : NULL;
}

#define GST_AK_CHIP_GET_TEXT(properties, name) \
  gst_ak_unless_empty (GST_AK_CHIP_GET (properties, string, name))

void gst_ak_chip_properties_install (GObjectClass *klass);

void gst_ak_chip_properties_init (GstAkChipProperties *properties);
void gst_ak_chip_properties_clear (GstAkChipProperties *properties);

/* Fails if one is set that the others would leave without effect. */
gboolean gst_ak_chip_properties_check (
    const GstAkChipProperties *properties, GError **error);

/* The result borrows its strings from @properties. */
AkWiring gst_ak_chip_properties_get_wiring (
    const GstAkChipProperties *properties);

/* The result is to be cleared. */
AkChipConfig gst_ak_chip_properties_get_config (
    const GstAkChipProperties *properties, const AkSettings *settings);

/* Every field that can be read, by name. */
GstStructure *gst_ak_describe_registers (const AkRegisters *registers);
