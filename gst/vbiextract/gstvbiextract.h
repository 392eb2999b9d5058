/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The vbiextract element. */

#pragma once

#include <gst/gst.h>

#define GST_TYPE_VBI_EXTRACT (gst_vbi_extract_get_type ())
G_DECLARE_FINAL_TYPE (
    GstVbiExtract, gst_vbi_extract, GST, VBI_EXTRACT, GstElement)

GST_ELEMENT_REGISTER_DECLARE (vbiextract);
