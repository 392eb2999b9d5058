/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* I2C through /dev/i2c-N. SMBus byte transfers are the datasheets' single
 * write and random read, and work on adapters that offer nothing more. */

#include "common/bus/kernel.h"
#include "common/bus/node.h"

#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>

/* The I2C specification reserves the rest, the general call among them. */
#define FIRST_ADDRESS 0x08
#define LAST_ADDRESS 0x77

typedef struct
{
  AkI2c parent;
  gchar *path;
  gint fd;
} I2cDev;

static const AkNodeKind kind = { "I2C adapter",
  "Load the i2c-dev module and name a /dev/i2c-N that 'i2cdetect -l' lists" };

static gint
i2c_dev_read (AkI2c *i2c, guint8 reg)
{
  return i2c_smbus_read_byte_data (((I2cDev *) i2c)->fd, reg);
}

static gint
i2c_dev_write (AkI2c *i2c, guint8 reg, guint8 value)
{
  return i2c_smbus_write_byte_data (((I2cDev *) i2c)->fd, reg, value);
}

static void
i2c_dev_free (AkI2c *i2c)
{
  I2cDev *self = (I2cDev *) i2c;

  close (self->fd);
  g_free (self->path);
  g_free (self);
}

static gboolean
check_adapter (I2cDev *self, GError **error)
{
  gulong functions = 0;

  if (ioctl (self->fd, I2C_FUNCS, &functions) < 0) {
    ak_node_set_error (error, &kind, self->path, ENOTTY);
    return FALSE;
  }
  if (~functions & I2C_FUNC_SMBUS_BYTE_DATA) {
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_UNSUPPORTED,
        "The I2C adapter %s cannot read and write single registers. Connect "
        "the chip to another adapter, such as i2c-gpio.",
        self->path);
    return FALSE;
  }
  return TRUE;
}

static gboolean
claim_address (I2cDev *self, GError **error)
{
  guint address = self->parent.address;

  /* Unlike I2C_SLAVE_FORCE and I2C_RDWR, this yields to a bound driver. */
  if (ioctl (self->fd, I2C_SLAVE, (gulong) address) == 0)
    return TRUE;

  if (errno == EBUSY)
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_BUSY,
        "A kernel driver owns address 0x%02x on %s. Unbind it under "
        "/sys/bus/i2c/drivers, or take the chip out of the device tree.",
        address, self->path);
  else
    ak_node_set_error (error, &kind, self->path, errno);
  return FALSE;
}

AkI2c *
ak_i2c_dev_open (AkBus *bus, const gchar *device, guint address, GError **error)
{
  static const AkI2cOps ops = { i2c_dev_read, i2c_dev_write, i2c_dev_free };
  I2cDev *self;
  gint fd;

  if (address < FIRST_ADDRESS || address > LAST_ADDRESS) {
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS,
        "0x%02x is no 7-bit I2C address. Give one from 0x%02x to 0x%02x.",
        address, FIRST_ADDRESS, LAST_ADDRESS);
    return NULL;
  }
  fd = ak_node_open (&kind, device, O_RDWR, error);
  if (fd < 0)
    return NULL;

  self = g_new (I2cDev, 1);
  self->fd = fd;
  self->path = g_strdup (device);
  self->parent = (AkI2c){ &ops, self->path, address };
  if (check_adapter (self, error) && claim_address (self, error))
    return &self->parent;

  i2c_dev_free (&self->parent);
  return NULL;
}
