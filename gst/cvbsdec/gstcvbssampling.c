/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* cvbsdec's properties and caps for its input. */

#include "gst/cvbsdec/gstcvbssampling.h"

#include "gst/shared/gstakdecoder.h"
#include "gst/shared/gstakenums.h"

enum
{
  PROP_SAMPLE_RATE = 1,
  PROP_SAMPLE_FORMAT,
  PROP_CONNECTION,
};

static const GEnumValue connections[] = {
  { AK_CONNECTION_COMPOSITE, "One channel", "composite" },
  { AK_CONNECTION_SVIDEO, "Two interleaved channels: Y, C", "svideo" },
  { AK_CONNECTION_COMPONENT, "Three interleaved channels: Y, Pb, Pr",
      "component" },
  { 0 },
};

void
gst_cvbs_sampling_install (GObjectClass *klass)
{
  static gsize connection_type;

  g_object_class_install_property (klass, PROP_SAMPLE_RATE,
      g_param_spec_double ("sample-rate", "Sample rate",
          "Samples a second in each channel, from 2e6 to 200e6, or 0 to work "
          "it out from the line rate. Give it for exact times",
          0, AK_MAX_SAMPLE_RATE, 0, GST_AK_WHILE_STOPPED));
  g_object_class_install_property (klass, PROP_SAMPLE_FORMAT,
      g_param_spec_enum ("sample-format", "Sample format",
          "The format of the input, unless it has audio/x-raw caps",
          GST_TYPE_AK_SAMPLE_FORMAT, AK_SAMPLE_AUTO, GST_AK_WHILE_STOPPED));
  g_object_class_install_property (klass, PROP_CONNECTION,
      g_param_spec_enum ("connection", "Connection",
          "The channels of the input",
          gst_ak_enum_register_once (
              &connection_type, "GstCvbsConnection", connections),
          AK_CONNECTION_COMPOSITE, GST_AK_WHILE_STOPPED));
}

void
gst_cvbs_sampling_set (AkSampling *sampling, guint id, const GValue *value)
{
  if (id == PROP_SAMPLE_RATE)
    sampling->rate = g_value_get_double (value);
  else if (id == PROP_SAMPLE_FORMAT)
    sampling->format = g_value_get_enum (value);
  else if (id == PROP_CONNECTION)
    sampling->connection = g_value_get_enum (value);
}

void
gst_cvbs_sampling_get (const AkSampling *sampling, guint id, GValue *value)
{
  if (id == PROP_SAMPLE_RATE)
    g_value_set_double (value, sampling->rate);
  else if (id == PROP_SAMPLE_FORMAT)
    g_value_set_enum (value, sampling->format);
  else if (id == PROP_CONNECTION)
    g_value_set_enum (value, sampling->connection);
}

gboolean
gst_cvbs_sampling_check (const AkSampling *sampling, GstElement *element)
{
  if (sampling->rate == 0 || sampling->rate >= AK_MIN_SAMPLE_RATE)
    return TRUE;
  GST_ELEMENT_ERROR (element, LIBRARY, SETTINGS,
      ("A sample-rate of %g is too low for video. Give it in samples a "
       "second, from 2e6 to 200e6, or as 0 to have it worked out.",
          sampling->rate),
      (NULL));
  return FALSE;
}

gboolean
gst_cvbs_sampling_read_caps (AkSampling *sampling, const GstStructure *audio,
    gint *nominal_rate, GstElement *element)
{
  const gchar *format = gst_structure_get_string (audio, "format");
  gint channels = sampling->connection, rate = 0;

  gst_structure_get_int (audio, "channels", &channels);
  gst_structure_get_int (audio, "rate", &rate);
  if (channels != (gint) sampling->connection) {
    GST_ELEMENT_ERROR (element, STREAM, FORMAT,
        ("The input has %d channel(s), but the connection has %d. Set "
         "connection to composite for one, svideo for two or component for "
         "three.",
            channels, sampling->connection),
        (NULL));
    return FALSE;
  }
  for (AkSampleFormat f = 0; format && f < AK_N_SAMPLE_FORMATS; f++) {
    if (g_ascii_strcasecmp (format, ak_sample_info (f)->nick) == 0)
      sampling->format = f;
  }
  if (rate < AK_MIN_SAMPLE_RATE || rate > AK_MAX_SAMPLE_RATE)
    *nominal_rate = rate;
  else if (sampling->rate == 0)
    sampling->rate = rate;
  return TRUE;
}
