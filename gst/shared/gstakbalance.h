/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstColorBalance for any element with the properties of gstakdecoder.h. The
 * element needs only G_IMPLEMENT_INTERFACE (GST_TYPE_COLOR_BALANCE, ...) with
 * one of these. */

#pragma once

#include <gst/video/colorbalance.h>

void gst_ak_hardware_balance_init (GstColorBalanceInterface *iface);
void gst_ak_software_balance_init (GstColorBalanceInterface *iface);

/* Call in the instance's init function. */
void gst_ak_balance_add_channels (GstElement *element);
