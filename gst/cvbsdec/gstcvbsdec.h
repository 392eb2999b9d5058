/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Registers cvbsdec, the software decoder for ADC samples. */

#pragma once

#include <gst/gst.h>

GST_ELEMENT_REGISTER_DECLARE (cvbsdec);
