/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties that all decoders share. */

#include "gst/shared/gstakdecoder.h"

#include "gst/shared/gstakenums.h"

enum
{
  PROP_NORM = 1,
  PROP_NORM_CANDIDATES,
  PROP_BRIGHTNESS,
  PROP_CONTRAST,
  PROP_SATURATION,
  PROP_HUE,
  PROP_AGC,
  PROP_ACC,
  PROP_COLOR_KILLER,
  PROP_NO_SIGNAL,
  PROP_BUS_WIDTH,
  PROP_SIGNAL,
  PROP_STATUS,
};

G_STATIC_ASSERT (PROP_STATUS < GST_AK_DECODER_PROP_LAST);

#define CONTROLLABLE (GST_AK_ANY_TIME | GST_PARAM_CONTROLLABLE)

static void
install_balance (GObjectClass *klass, const AkBalance *neutral)
{
  g_object_class_install_property (klass, PROP_BRIGHTNESS,
      g_param_spec_double ("brightness", "Brightness",
          "Luma offset; 1 adds half of the full range", -1, 1,
          neutral->brightness, CONTROLLABLE));
  g_object_class_install_property (klass, PROP_CONTRAST,
      g_param_spec_double ("contrast", "Contrast", "Luma gain", 0, 2,
          neutral->contrast, CONTROLLABLE));
  g_object_class_install_property (klass, PROP_SATURATION,
      g_param_spec_double ("saturation", "Saturation", "Chroma gain", 0, 2,
          neutral->saturation, CONTROLLABLE));
  g_object_class_install_property (klass, PROP_HUE,
      g_param_spec_double ("hue", "Hue",
          "Chroma rotation; 1 is 45 degrees. No effect on SECAM or component",
          -1, 1, neutral->hue, CONTROLLABLE));
}

void
gst_ak_decoder_install_properties (GObjectClass *klass)
{
  const AkSettings defaults = AK_SETTINGS_DEFAULT;

  g_object_class_install_property (klass, PROP_NORM,
      g_param_spec_enum ("norm", "Norm", "The television norm of the input",
          GST_TYPE_AK_NORM, defaults.norm, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_NORM_CANDIDATES,
      g_param_spec_flags ("norm-candidates", "Norm candidates",
          "The norms that norm=auto chooses from, such as ntsc+pal. With "
          "ntsc-j but not ntsc, NTSC is taken to have no setup",
          GST_TYPE_AK_NORMS, defaults.candidates, GST_AK_ANY_TIME));
  install_balance (klass, &defaults.balance);
  g_object_class_install_property (klass, PROP_AGC,
      g_param_spec_boolean ("agc", "Automatic gain control",
          "Bring the signal to its nominal level", defaults.agc,
          GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_ACC,
      g_param_spec_boolean ("acc", "Automatic color control",
          "Bring the color burst to its nominal level", defaults.acc,
          GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_COLOR_KILLER,
      g_param_spec_boolean ("color-killer", "Color killer",
          "Remove chroma when the color burst is weak or missing",
          defaults.color_killer, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_NO_SIGNAL,
      g_param_spec_enum ("no-signal", "No-signal picture",
          "What is output while there is no signal", GST_TYPE_AK_NO_SIGNAL,
          defaults.no_signal, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_BUS_WIDTH,
      g_param_spec_enum ("bus-width", "Bus width",
          "Data lines of the parallel port", GST_TYPE_AK_BUS_WIDTH,
          defaults.bus_width, GST_AK_WHILE_STOPPED));
  g_object_class_install_property (klass, PROP_SIGNAL,
      g_param_spec_boolean ("signal", "Signal",
          "Whether the decoder is locked to a signal; notifies", FALSE,
          GST_AK_READABLE));
  g_object_class_install_property (klass, PROP_STATUS,
      g_param_spec_boxed ("status", "Status",
          "The detected norm and the decoder's status flags; each change is "
          "also posted as an element message named 'status'",
          GST_TYPE_STRUCTURE, GST_AK_READABLE));

  gst_type_mark_as_plugin_api (GST_TYPE_AK_NORM, 0);
  gst_type_mark_as_plugin_api (GST_TYPE_AK_NORMS, 0);
  gst_type_mark_as_plugin_api (GST_TYPE_AK_NO_SIGNAL, 0);
  gst_type_mark_as_plugin_api (GST_TYPE_AK_BUS_WIDTH, 0);
  gst_type_mark_as_plugin_api (GST_TYPE_AK_SAMPLE_FORMAT, 0);
}

void
gst_ak_decoder_init (GstAkDecoder *decoder, GstElement *element)
{
  *decoder = (GstAkDecoder){ element, AK_SETTINGS_DEFAULT };
}

static gboolean
set_setting (AkSettings *settings, guint id, const GValue *value)
{
  switch (id) {
    case PROP_NORM:
      settings->norm = g_value_get_enum (value);
      return TRUE;
    case PROP_NORM_CANDIDATES:
      settings->candidates = g_value_get_flags (value);
      return TRUE;
    case PROP_BRIGHTNESS:
      settings->balance.brightness = g_value_get_double (value);
      return TRUE;
    case PROP_CONTRAST:
      settings->balance.contrast = g_value_get_double (value);
      return TRUE;
    case PROP_SATURATION:
      settings->balance.saturation = g_value_get_double (value);
      return TRUE;
    case PROP_HUE:
      settings->balance.hue = g_value_get_double (value);
      return TRUE;
    case PROP_AGC:
      settings->agc = g_value_get_boolean (value);
      return TRUE;
    case PROP_ACC:
      settings->acc = g_value_get_boolean (value);
      return TRUE;
    case PROP_COLOR_KILLER:
      settings->color_killer = g_value_get_boolean (value);
      return TRUE;
    case PROP_NO_SIGNAL:
      settings->no_signal = g_value_get_enum (value);
      return TRUE;
    case PROP_BUS_WIDTH:
      settings->bus_width = g_value_get_enum (value);
      return TRUE;
    default:
      return FALSE;
  }
}

gboolean
gst_ak_decoder_set_property (
    GstAkDecoder *decoder, guint id, const GValue *value)
{
  gboolean known;

  GST_OBJECT_LOCK (decoder->element);
  known = set_setting (&decoder->settings, id, value);
  GST_OBJECT_UNLOCK (decoder->element);
  return known;
}

gboolean
gst_ak_decoder_get_property (GstAkDecoder *decoder, guint id, GValue *value)
{
  GstAkDecoder now;

  GST_OBJECT_LOCK (decoder->element);
  now = *decoder;
  GST_OBJECT_UNLOCK (decoder->element);

  switch (id) {
    case PROP_NORM:
      g_value_set_enum (value, now.settings.norm);
      return TRUE;
    case PROP_NORM_CANDIDATES:
      g_value_set_flags (value, now.settings.candidates);
      return TRUE;
    case PROP_BRIGHTNESS:
      g_value_set_double (value, now.settings.balance.brightness);
      return TRUE;
    case PROP_CONTRAST:
      g_value_set_double (value, now.settings.balance.contrast);
      return TRUE;
    case PROP_SATURATION:
      g_value_set_double (value, now.settings.balance.saturation);
      return TRUE;
    case PROP_HUE:
      g_value_set_double (value, now.settings.balance.hue);
      return TRUE;
    case PROP_AGC:
      g_value_set_boolean (value, now.settings.agc);
      return TRUE;
    case PROP_ACC:
      g_value_set_boolean (value, now.settings.acc);
      return TRUE;
    case PROP_COLOR_KILLER:
      g_value_set_boolean (value, now.settings.color_killer);
      return TRUE;
    case PROP_NO_SIGNAL:
      g_value_set_enum (value, now.settings.no_signal);
      return TRUE;
    case PROP_BUS_WIDTH:
      g_value_set_enum (value, now.settings.bus_width);
      return TRUE;
    case PROP_SIGNAL:
      g_value_set_boolean (value, now.status.signal);
      return TRUE;
    case PROP_STATUS:
      g_value_take_boxed (value, gst_ak_describe_status (&now.status));
      return TRUE;
    default:
      return FALSE;
  }
}

AkSettings
gst_ak_decoder_get_settings (GstAkDecoder *decoder)
{
  AkSettings settings;

  GST_OBJECT_LOCK (decoder->element);
  settings = decoder->settings;
  GST_OBJECT_UNLOCK (decoder->element);
  return settings;
}
