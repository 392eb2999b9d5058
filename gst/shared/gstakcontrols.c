/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties of the software decoders' filters. */

#include "gst/shared/gstakcontrols.h"

enum
{
  PROP_SEPARATION = GST_AK_CONTROLS_PROP_FIRST,
  PROP_PHASE_CORRECTION,
  PROP_LUMA_BANDWIDTH,
  PROP_CHROMA_BANDWIDTH,
  PROP_SHARPNESS,
  PROP_CORING,
  PROP_YC_DELAY,
  PROP_MONOCHROME,
  PROP_SEPIA,
  PROP_VBI_MODE,
  PROP_CONCEAL,
  PROP_N_THREADS,
};

static const GEnumValue separations[] = {
  { AK_SEPARATION_ADAPTIVE, "Whichever suits each part of the picture",
      "adaptive" },
  { AK_SEPARATION_1D, "A notch filter along the line", "1d" },
  { AK_SEPARATION_2D, "A comb over 3 lines for NTSC, 5 for PAL", "2d" },
  { AK_SEPARATION_3D,
      "A comb across frames where the picture allows it; adds latency", "3d" },
  { 0 },
};

static const GEnumValue phase_corrections[] = {
  { AK_PHASE_CORRECTION_ADAPTIVE, "Except across edges", "adaptive" },
  { AK_PHASE_CORRECTION_ON, "Everywhere", "on" },
  { AK_PHASE_CORRECTION_OFF, "Nowhere", "off" },
  { 0 },
};

static const GEnumValue bandwidths[] = {
  { AK_BANDWIDTH_FULL, "No filter", "full" },
  { AK_BANDWIDTH_WIDE, "4.0 MHz of luma, 1.3 MHz of chroma", "wide" },
  { AK_BANDWIDTH_MEDIUM, "3.3 MHz of luma, 0.9 MHz of chroma", "medium" },
  { AK_BANDWIDTH_NARROW, "2.9 MHz of luma, 0.5 MHz of chroma", "narrow" },
  { 0 },
};

static const GEnumValue vbi_modes[] = {
  { AK_VBI_MODE_LUMA, "The waveform, as luma", "luma" },
  { AK_VBI_MODE_SLICED, "Black or white, sliced at 25 IRE", "sliced" },
  { AK_VBI_MODE_BLACK, "Black", "black" },
  { 0 },
};

static GType
register_enum (const gchar *name, const GEnumValue *values)
{
  GType type = g_enum_register_static (name, values);

  gst_type_mark_as_plugin_api (type, 0);
  return type;
}

void
gst_ak_controls_set (AkCvbsControls *controls, guint id, const GValue *value)
{
  switch (id) {
    case PROP_SEPARATION:
      controls->separation = g_value_get_enum (value);
      break;
    case PROP_PHASE_CORRECTION:
      controls->phase_correction = g_value_get_enum (value);
      break;
    case PROP_LUMA_BANDWIDTH:
      controls->luma_bandwidth = g_value_get_enum (value);
      break;
    case PROP_CHROMA_BANDWIDTH:
      controls->chroma_bandwidth = g_value_get_enum (value);
      break;
    case PROP_SHARPNESS:
      controls->sharpness = g_value_get_double (value);
      break;
    case PROP_CORING:
      controls->coring = g_value_get_uint (value);
      break;
    case PROP_YC_DELAY:
      controls->yc_delay = g_value_get_int (value);
      break;
    case PROP_MONOCHROME:
      controls->monochrome = g_value_get_boolean (value);
      break;
    case PROP_SEPIA:
      controls->sepia = g_value_get_boolean (value);
      break;
    case PROP_VBI_MODE:
      controls->vbi_mode = g_value_get_enum (value);
      break;
    case PROP_CONCEAL:
      controls->keep_dropouts = !g_value_get_boolean (value);
      break;
    case PROP_N_THREADS:
      controls->n_threads = g_value_get_uint (value);
      break;
    default:
      g_assert_not_reached ();
  }
}

void
gst_ak_controls_get (const AkCvbsControls *controls, guint id, GValue *value)
{
  switch (id) {
    case PROP_SEPARATION:
      g_value_set_enum (value, controls->separation);
      break;
    case PROP_PHASE_CORRECTION:
      g_value_set_enum (value, controls->phase_correction);
      break;
    case PROP_LUMA_BANDWIDTH:
      g_value_set_enum (value, controls->luma_bandwidth);
      break;
    case PROP_CHROMA_BANDWIDTH:
      g_value_set_enum (value, controls->chroma_bandwidth);
      break;
    case PROP_SHARPNESS:
      g_value_set_double (value, controls->sharpness);
      break;
    case PROP_CORING:
      g_value_set_uint (value, controls->coring);
      break;
    case PROP_YC_DELAY:
      g_value_set_int (value, controls->yc_delay);
      break;
    case PROP_MONOCHROME:
      g_value_set_boolean (value, controls->monochrome);
      break;
    case PROP_SEPIA:
      g_value_set_boolean (value, controls->sepia);
      break;
    case PROP_VBI_MODE:
      g_value_set_enum (value, controls->vbi_mode);
      break;
    case PROP_CONCEAL:
      g_value_set_boolean (value, !controls->keep_dropouts);
      break;
    case PROP_N_THREADS:
      g_value_set_uint (value, controls->n_threads);
      break;
    default:
      g_assert_not_reached ();
  }
}

static void
install_filters (GObjectClass *klass)
{
  GType bandwidth = register_enum ("GstCvbsBandwidth", bandwidths);

  g_object_class_install_property (klass, PROP_SEPARATION,
      g_param_spec_enum ("separation", "Y/C separation",
          "How composite NTSC and PAL are split into luma and chroma",
          register_enum ("GstCvbsSeparation", separations),
          AK_SEPARATION_ADAPTIVE, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_PHASE_CORRECTION,
      g_param_spec_enum ("phase-correction", "PAL phase correction",
          "Where PAL's chroma is averaged over lines, to cancel hue errors",
          register_enum ("GstCvbsPhaseCorrection", phase_corrections),
          AK_PHASE_CORRECTION_ADAPTIVE, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_LUMA_BANDWIDTH,
      g_param_spec_enum ("luma-bandwidth", "Luma bandwidth",
          "Low-pass filter on luma; twice as wide on 525p and 625p", bandwidth,
          AK_BANDWIDTH_FULL, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_CHROMA_BANDWIDTH,
      g_param_spec_enum ("chroma-bandwidth", "Chroma bandwidth",
          "Low-pass filter on Cb and Cr; twice as wide on 525p and 625p",
          bandwidth, AK_BANDWIDTH_FULL, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_SHARPNESS,
      g_param_spec_double ("sharpness", "Sharpness",
          "Boost of fine luma detail; 1 doubles it at 3.4 MHz", 0, 1, 0,
          GST_AK_ANY_TIME | GST_PARAM_CONTROLLABLE));
  g_object_class_install_property (klass, PROP_CORING,
      g_param_spec_uint ("coring", "Coring",
          "Luma codes taken off what sharpness adds, so that noise is not "
          "sharpened",
          0, 16, 0, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_YC_DELAY,
      g_param_spec_int ("yc-delay", "Y/C delay",
          "Pixels by which luma is moved to the right of chroma",
          -AK_MAX_YC_DELAY, AK_MAX_YC_DELAY, 0, GST_AK_ANY_TIME));
}

void
gst_ak_controls_install (GObjectClass *klass)
{
  install_filters (klass);
  g_object_class_install_property (klass, PROP_CONCEAL,
      g_param_spec_boolean ("conceal", "Conceal",
          "Fill dropouts from the neighboring lines", TRUE, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_N_THREADS,
      g_param_spec_uint ("n-threads", "Threads",
          "Maximum number of threads to use, or 0 for one for each core. The "
          "output does not depend on it",
          0, G_MAXINT, 1, GST_AK_WHILE_STOPPED));
  g_object_class_install_property (klass, PROP_MONOCHROME,
      g_param_spec_boolean ("monochrome", "Monochrome", "Remove the color",
          FALSE, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_SEPIA,
      g_param_spec_boolean ("sepia", "Sepia",
          "Replace the color with a brown tint", FALSE, GST_AK_ANY_TIME));
  g_object_class_install_property (klass, PROP_VBI_MODE,
      g_param_spec_enum ("vbi-mode", "VBI mode",
          "What is output on the lines that carry captions and signalling",
          register_enum ("GstCvbsVbiMode", vbi_modes), AK_VBI_MODE_LUMA,
          GST_AK_ANY_TIME));
}
