/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* vbidec: captions and teletext to subtitles and archive formats. */

#pragma once

#include <gst/gst.h>

#define GST_TYPE_VBI_DEC (gst_vbi_dec_get_type ())
G_DECLARE_FINAL_TYPE (GstVbiDec, gst_vbi_dec, GST, VBI_DEC, GstElement)

GST_ELEMENT_REGISTER_DECLARE (vbidec);
