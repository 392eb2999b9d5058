/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/base/gstpushsrc.h>

#define GST_TYPE_AK_DEC_SRC (gst_ak_dec_src_get_type ())
G_DECLARE_FINAL_TYPE (GstAkDecSrc, gst_ak_dec_src, GST, AK_DEC_SRC, GstPushSrc)

GST_ELEMENT_REGISTER_DECLARE (akdecsrc);
