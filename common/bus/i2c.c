/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Repeats I2C transfers that fail in passing, and explains the others. */

#include "common/bus/i2c.h"

#include "common/bus/error.h"

#include <errno.h>

#define FIRST_PAUSE_US 500

/* The kernel's convention is ENXIO, but many adapters say EREMOTEIO, and
 * i2c-stub says ENODEV. */
static gboolean
is_no_answer (gint code)
{
  return code == ENXIO || code == EREMOTEIO || code == ENODEV;
}

static gboolean
is_transient (gint code)
{
  return is_no_answer (code) || code == EAGAIN || code == EBUSY ||
      code == EINTR || code == EIO || code == EPROTO || code == ETIMEDOUT;
}

static gboolean
should_retry (gint result, guint attempt)
{
  if (result >= 0 || !is_transient (-result) || attempt == AK_I2C_ATTEMPTS)
    return FALSE;
  g_usleep (FIRST_PAUSE_US << (attempt - 1));
  return TRUE;
}

static gboolean
check (AkI2c *i2c, const gchar *action, guint8 reg, gint result, GError **error)
{
  if (result >= 0)
    return TRUE;

  if (is_no_answer (-result))
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_NO_ANSWER,
        "No answer at address 0x%02x on %s. Check the bus number, the address "
        "pins, and that the chip has power and its clock and is out of reset.",
        i2c->address, i2c->device);
  else
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
        "Cannot %s register 0x%02x at address 0x%02x on %s: %s. Check the "
        "chip's power, the wiring and pull-ups of SDA and SCL, and that the "
        "bus runs at 400 kHz or less.",
        action, reg, i2c->address, i2c->device, g_strerror (-result));
  return FALSE;
}

gboolean
ak_i2c_read (AkI2c *i2c, guint8 reg, guint8 *value, GError **error)
{
  guint attempt = 0;
  gint result;

  do
    result = i2c->ops->read (i2c, reg);
  while (should_retry (result, ++attempt));

  if (result >= 0)
    *value = result;
  return check (i2c, "read", reg, result, error);
}

gboolean
ak_i2c_write (AkI2c *i2c, guint8 reg, guint8 value, GError **error)
{
  guint attempt = 0;
  gint result;

  do
    result = i2c->ops->write (i2c, reg, value);
  while (should_retry (result, ++attempt));

  return check (i2c, "write", reg, result, error);
}
