/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* rfdemod's properties. */

#include "common/rf/rfformat.h"
#include "gst/rfdemod/gstrfdemod.h"
#include "gst/shared/gstakenums.h"

#define SETTING \
  (G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_READY)

enum
{
  PROP_MODULATION = 1,
  PROP_SAMPLE_FORMAT,
  PROP_SAMPLE_RATE,
  PROP_CARRIER_OFFSET,
  PROP_BANDWIDTH,
  PROP_SIDEBAND,
  PROP_EMPHASIS,
  PROP_STATUS,
};

static GType
modulation_get_type (void)
{
  static const GEnumValue values[] = {
    { AK_RF_AM, "Broadcast television, of either polarity", "am" },
    { AK_RF_FM, "Drone, amateur and satellite links", "fm" },
    { AK_RF_LASERDISC, "The RF of a LaserDisc, NTSC or PAL", "laserdisc" },
    { 0 },
  };
  static gsize type;

  return gst_ak_enum_register_once (&type, "GstRfModulation", values);
}

static GType
format_get_type (void)
{
  static GEnumValue values[AK_RF_FORMAT_CF32LE + 2];
  static gsize type;
  AkRfFormatInfo info;

  if (g_once_init_enter (&type)) {
    values[0] = (GEnumValue){ AK_RF_FORMAT_AUTO, "Found from the first samples",
      "auto" };
    for (guint i = 0; ak_rf_format_nth (i, &info); i++)
      values[i + 1] = (GEnumValue){ info.format, info.description, info.nick };
    g_once_init_leave (
        &type, g_enum_register_static ("GstRfSampleFormat", values));
  }
  return type;
}

static GType
sideband_get_type (void)
{
  static const GEnumValue values[] = {
    { AK_RF_SIDEBAND_AUTO, "Found from the spectrum", "auto" },
    { AK_RF_SIDEBAND_UPPER, "Above the carrier, as broadcast", "upper" },
    { AK_RF_SIDEBAND_LOWER, "Below it, in a mirrored spectrum", "lower" },
    { 0 },
  };
  static gsize type;

  return gst_ak_enum_register_once (&type, "GstRfSideband", values);
}

static GType
emphasis_get_type (void)
{
  static const GEnumValue values[] = {
    { AK_RF_EMPHASIS_AUTO, "Found from the edges of sync", "auto" },
    { AK_RF_EMPHASIS_NONE, "None", "none" },
    { AK_RF_EMPHASIS_525, "ITU-R F.405 for 525 lines", "525" },
    { AK_RF_EMPHASIS_625, "ITU-R F.405 for 625 lines", "625" },
    { 0 },
  };
  static gsize type;

  return gst_ak_enum_register_once (&type, "GstRfEmphasis", values);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  AkRfSettings *properties = &GST_RF_DEMOD (object)->properties;

  GST_OBJECT_LOCK (object);
  switch (id) {
    case PROP_MODULATION:
      properties->modulation = g_value_get_enum (value);
      break;
    case PROP_SAMPLE_FORMAT:
      properties->format = g_value_get_enum (value);
      break;
    case PROP_SAMPLE_RATE:
      properties->rate = g_value_get_double (value);
      break;
    case PROP_CARRIER_OFFSET:
      properties->carrier_offset = g_value_get_double (value);
      break;
    case PROP_BANDWIDTH:
      properties->bandwidth = g_value_get_double (value);
      break;
    case PROP_SIDEBAND:
      properties->sideband = g_value_get_enum (value);
      break;
    case PROP_EMPHASIS:
      properties->emphasis = g_value_get_enum (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
  }
  GST_OBJECT_UNLOCK (object);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GstRfDemod *self = GST_RF_DEMOD (object);
  const AkRfSettings *properties = &self->properties;

  GST_OBJECT_LOCK (object);
  switch (id) {
    case PROP_MODULATION:
      g_value_set_enum (value, properties->modulation);
      break;
    case PROP_SAMPLE_FORMAT:
      g_value_set_enum (value, properties->format);
      break;
    case PROP_SAMPLE_RATE:
      g_value_set_double (value, properties->rate);
      break;
    case PROP_CARRIER_OFFSET:
      g_value_set_double (value, properties->carrier_offset);
      break;
    case PROP_BANDWIDTH:
      g_value_set_double (value, properties->bandwidth);
      break;
    case PROP_SIDEBAND:
      g_value_set_enum (value, properties->sideband);
      break;
    case PROP_EMPHASIS:
      g_value_set_enum (value, properties->emphasis);
      break;
    case PROP_STATUS:
      g_value_take_boxed (value, gst_rf_demod_describe_status (self));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
  }
  GST_OBJECT_UNLOCK (object);
}

void
gst_rf_demod_install_properties (GObjectClass *klass)
{
  klass->set_property = set_property;
  klass->get_property = get_property;
  g_object_class_install_property (klass, PROP_MODULATION,
      g_param_spec_enum ("modulation", "Modulation",
          "How the video is put on the carrier", modulation_get_type (),
          AK_RF_AM, SETTING));
  g_object_class_install_property (klass, PROP_SAMPLE_FORMAT,
      g_param_spec_enum ("sample-format", "Sample format",
          "The format of the samples, unless upstream's caps give one",
          format_get_type (), AK_RF_FORMAT_AUTO, SETTING));
  g_object_class_install_property (klass, PROP_SAMPLE_RATE,
      g_param_spec_double ("sample-rate", "Sample rate",
          "Samples a second (0 = that of the caps, or 40e6 for a disc)", 0,
          AK_MAX_SAMPLE_RATE, 0, SETTING));
  g_object_class_install_property (klass, PROP_CARRIER_OFFSET,
      g_param_spec_double ("carrier-offset", "Carrier offset",
          "Roughly where the carrier is in the samples, in Hz (0 = anywhere)",
          -AK_MAX_SAMPLE_RATE / 2, AK_MAX_SAMPLE_RATE / 2, 0, SETTING));
  g_object_class_install_property (klass, PROP_BANDWIDTH,
      g_param_spec_double ("bandwidth", "Bandwidth",
          "The width of the FM channel around carrier-offset, in Hz (0 = the "
          "whole band)",
          0, AK_MAX_SAMPLE_RATE, 0, SETTING));
  g_object_class_install_property (klass, PROP_SIDEBAND,
      g_param_spec_enum ("sideband", "Sideband",
          "The side of an AM carrier that holds the whole picture",
          sideband_get_type (), AK_RF_SIDEBAND_AUTO, SETTING));
  g_object_class_install_property (klass, PROP_EMPHASIS,
      g_param_spec_enum ("emphasis", "Emphasis",
          "The pre-emphasis of an FM link", emphasis_get_type (),
          AK_RF_EMPHASIS_AUTO, SETTING));
  g_object_class_install_property (klass, PROP_STATUS,
      g_param_spec_boxed ("status", "Status",
          "The carrier's offset and level, and what else was found",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}
