/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The GTypes of the decoders' enumerations. */

#pragma once

#include <gst/gst.h>

#define GST_TYPE_AK_NORM (gst_ak_norm_get_type ())
#define GST_TYPE_AK_NORMS (gst_ak_norms_get_type ())
#define GST_TYPE_AK_NO_SIGNAL (gst_ak_no_signal_get_type ())
#define GST_TYPE_AK_BUS_WIDTH (gst_ak_bus_width_get_type ())
#define GST_TYPE_AK_SAMPLE_FORMAT (gst_ak_sample_format_get_type ())

GType gst_ak_norm_get_type (void);
GType gst_ak_norms_get_type (void); /* flags, a bit for each AkNorm */
GType gst_ak_no_signal_get_type (void);
GType gst_ak_bus_width_get_type (void);
GType gst_ak_sample_format_get_type (void);

/* Registers @values on the first call for @type, which starts as 0. */
GType gst_ak_enum_register_once (
    gsize *type, const gchar *name, const GEnumValue *values);
