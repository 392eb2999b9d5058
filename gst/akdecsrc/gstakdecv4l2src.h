/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The akdecv4l2src element, which handles the URIs of camera ports. */

#pragma once

#include <gst/gst.h>

#define GST_TYPE_AK_DEC_V4L2_SRC (gst_ak_dec_v4l2_src_get_type ())
G_DECLARE_FINAL_TYPE (
    GstAkDecV4l2Src, gst_ak_dec_v4l2_src, GST, AK_DEC_V4L2_SRC, GstBin)

GST_ELEMENT_REGISTER_DECLARE (akdecv4l2src);
