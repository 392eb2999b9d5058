/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The functions that make up ak_bus_kernel(). Call them through that. */

#pragma once

#include "common/bus/bus.h"

AkI2c *ak_i2c_dev_open (
    AkBus *bus, const gchar *device, guint address, GError **error);
AkLine *ak_gpio_open (
    AkBus *bus, const gchar *name, gboolean high, GError **error);
AkSpi *ak_spidev_open (
    AkBus *bus, const gchar *device, guint max_hz, GError **error);
gboolean ak_stream_check (AkBus *bus, const gchar *device, GError **error);
AkPort *ak_stream_open (AkBus *bus, const gchar *device, GError **error);
