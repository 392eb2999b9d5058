/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernel's bus, from the back ends that this build has. */

#include "config.h"

#include "common/bus/kernel.h"

#ifndef HAVE_GPIO
AkLine *
ak_gpio_open (AkBus *bus, const gchar *name, gboolean high, GError **error)
{
  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_UNSUPPORTED,
      "Cannot drive the GPIO line '%s': this build has no GPIO support. "
      "Install libgpiod and build with -Dgpio=enabled.",
      name);
  return NULL;
}
#endif

#ifndef HAVE_SPI
AkSpi *
ak_spidev_open (AkBus *bus, const gchar *device, guint max_hz, GError **error)
{
  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_UNSUPPORTED,
      "Cannot use %s: this build has no SPI support. Build with -Dspi=enabled.",
      device);
  return NULL;
}
#endif

static void
delay (AkBus *bus, gulong microseconds)
{
  g_usleep (microseconds);
}

AkBus *
ak_bus_kernel (void)
{
  static AkBus bus = { ak_i2c_dev_open, ak_gpio_open, ak_spidev_open,
    ak_stream_check, ak_stream_open, delay };

  return &bus;
}
