/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What can go wrong on a bus. Each message names the cause and the remedy. */

#pragma once

#include <glib.h>

#define AK_BUS_ERROR (ak_bus_error_quark ())

typedef enum
{
  AK_BUS_ERROR_SETTINGS, /* a name or number that cannot be right */
  AK_BUS_ERROR_NOT_FOUND,
  AK_BUS_ERROR_FORBIDDEN,
  AK_BUS_ERROR_BUSY, /* a kernel driver or another program owns it */
  AK_BUS_ERROR_UNSUPPORTED, /* by the device, or by this build */
  AK_BUS_ERROR_NO_ANSWER,
  AK_BUS_ERROR_IO,
} AkBusError;

GQuark ak_bus_error_quark (void);
