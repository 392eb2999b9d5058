/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The GTypes of the decoders' enumerations. */

#include "gst/shared/gstakenums.h"

#include "common/cvbs/input.h"

GType
gst_ak_enum_register_once (
    gsize *type, const gchar *name, const GEnumValue *values)
{
  if (g_once_init_enter (type))
    g_once_init_leave (type, g_enum_register_static (name, values));
  return *type;
}

GType
gst_ak_norm_get_type (void)
{
  static GEnumValue values[AK_N_NORMS + 1];
  static gsize type;

  if (g_once_init_enter (&type)) {
    for (AkNorm norm = 0; norm < AK_N_NORMS; norm++) {
      const AkNormInfo *info = ak_norm_info (norm);

      values[norm] = (GEnumValue){ norm, info->description, info->nick };
    }
    g_once_init_leave (&type, g_enum_register_static ("GstAkNorm", values));
  }
  return type;
}

GType
gst_ak_norms_get_type (void)
{
  static GFlagsValue values[AK_N_NORMS];
  static gsize type;

  if (g_once_init_enter (&type)) {
    for (AkNorm norm = AK_NORM_NTSC; norm < AK_N_NORMS; norm++) {
      const AkNormInfo *info = ak_norm_info (norm);

      values[norm - AK_NORM_NTSC] =
          (GFlagsValue){ 1u << norm, info->description, info->nick };
    }
    g_once_init_leave (&type, g_flags_register_static ("GstAkNorms", values));
  }
  return type;
}

GType
gst_ak_no_signal_get_type (void)
{
  static const GEnumValue values[] = {
    { AK_NO_SIGNAL_BLACK, "A black picture", "black" },
    { AK_NO_SIGNAL_BLUE, "A blue picture", "blue" },
    { AK_NO_SIGNAL_NOISE, "Whatever is at the input", "noise" },
    { 0 },
  };
  static gsize type;

  return gst_ak_enum_register_once (&type, "GstAkNoSignal", values);
}

GType
gst_ak_bus_width_get_type (void)
{
  static const GEnumValue values[] = {
    { 8, "8 bits: Cb Y Cr Y", "8" },
    { 16, "16 bits: chroma and luma side by side", "16" },
    { 24, "24 bits: RGB", "24" },
    { 0 },
  };
  static gsize type;

  return gst_ak_enum_register_once (&type, "GstAkBusWidth", values);
}

GType
gst_ak_sample_format_get_type (void)
{
  static GEnumValue values[AK_SAMPLE_AUTO + 2];
  static gsize type;

  if (g_once_init_enter (&type)) {
    for (AkSampleFormat format = 0; format <= AK_SAMPLE_AUTO; format++) {
      const AkSampleInfo *info = ak_sample_info (format);

      values[format] = (GEnumValue){ format, info->description, info->nick };
    }
    g_once_init_leave (
        &type, g_enum_register_static ("GstAkSampleFormat", values));
  }
  return type;
}
