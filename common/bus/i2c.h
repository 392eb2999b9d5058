/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One I2C target with 8-bit registers, reached a byte at a time. */

#pragma once

#include <glib.h>

typedef struct AkI2c AkI2c;

/* One transfer each. A failure is a negative errno, as in libi2c: -ENXIO for
 * no answer, -EIO for a fault on the wires. */
typedef struct
{
  gint (*read) (AkI2c *i2c, guint8 reg);
  gint (*write) (AkI2c *i2c, guint8 reg, guint8 value);
  void (*free) (AkI2c *i2c);
} AkI2cOps;

struct AkI2c
{
  const AkI2cOps *ops;
  const gchar *device; /* for messages */
  guint address;
};

/* A transfer that fails in a way that may pass is made this many times. */
#define AK_I2C_ATTEMPTS 4

gboolean ak_i2c_read (AkI2c *i2c, guint8 reg, guint8 *value, GError **error);
gboolean ak_i2c_write (AkI2c *i2c, guint8 reg, guint8 value, GError **error);

static inline void
ak_i2c_free (AkI2c *i2c)
{
  i2c->ops->free (i2c);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkI2c, ak_i2c_free)
