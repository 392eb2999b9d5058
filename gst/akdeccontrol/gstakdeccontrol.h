/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/base/gstbasetransform.h>

#define GST_TYPE_AK_DEC_CONTROL (gst_ak_dec_control_get_type ())
G_DECLARE_FINAL_TYPE (
    GstAkDecControl, gst_ak_dec_control, GST, AK_DEC_CONTROL, GstBaseTransform)

GST_ELEMENT_REGISTER_DECLARE (akdeccontrol);
