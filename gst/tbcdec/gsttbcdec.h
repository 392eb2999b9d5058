/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tbcdec element and its typefinder. */

#pragma once

#include <gst/gst.h>

#define GST_TBC_MEDIA_TYPE "video/x-tbc"

/* Registering the element registers the typefinder too. */
GST_ELEMENT_REGISTER_DECLARE (tbcdec);
GST_TYPE_FIND_REGISTER_DECLARE (tbc);
