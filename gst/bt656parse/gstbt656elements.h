/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What this folder adds to the plugin. */

#pragma once

#include <gst/gst.h>

GST_ELEMENT_REGISTER_DECLARE (bt656parse);
GST_ELEMENT_REGISTER_DECLARE (bt656enc);
GST_TYPE_FIND_REGISTER_DECLARE (bt656);
