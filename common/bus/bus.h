/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A board, as the drivers see it: I2C targets, output lines, SPI targets, the
 * parallel port and time. The kernel provides one, and so does the simulator.
 *
 * An implementation puts each struct first in its own. What is opened on a bus
 * is freed before the bus. */

#pragma once

#include "common/bus/error.h"
#include "common/bus/i2c.h"
#include "common/bus/line.h"
#include "common/bus/port.h"
#include "common/bus/spi.h"

typedef struct AkBus AkBus;

struct AkBus
{
  /* @address has 7 bits. Opening sends nothing. */
  AkI2c *(*open_i2c) (
      AkBus *bus, const gchar *device, guint address, GError **error);
  /* @name is a line's name or gpiochipN:offset. It is driven at once. */
  AkLine *(*open_line) (
      AkBus *bus, const gchar *name, gboolean high, GError **error);
  AkSpi *(*open_spi) (
      AkBus *bus, const gchar *device, guint max_hz, GError **error);
  /* Finds what would keep the port from opening, but starts no stream. */
  gboolean (*check_port) (AkBus *bus, const gchar *device, GError **error);
  /* The stream starts at once. */
  AkPort *(*open_port) (AkBus *bus, const gchar *device, GError **error);
  /* Waits at least this long. */
  void (*delay) (AkBus *bus, gulong microseconds);
};

/* The devices under /dev. It has no state, and is never freed. */
AkBus *ak_bus_kernel (void);
