/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The errors of buses and chips, as GStreamer's resource errors. */

#pragma once

#include <gst/gst.h>

/* @type is GST_MESSAGE_ERROR or GST_MESSAGE_WARNING. */
void gst_ak_post_error (
    GstElement *element, GstMessageType type, const GError *error);
