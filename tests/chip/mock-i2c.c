/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* i2c-dev, on an adapter with chips that store their registers. */

#include "tests/chip/mock-board.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

typedef struct
{
  gboolean present, bound;
  guint8 registers[256];
  gboolean jammed[256];
} Chip;

static struct
{
  Chip chips[128];
  gulong functions;
  guint failures;
  gint failure;
} adapter;

void
mock_i2c_set_chip (guint address, const guint8 *registers, gsize size)
{
  MOCK_LOCKED;

  adapter.chips[address] = (Chip){ .present = TRUE };
  memcpy (adapter.chips[address].registers, registers, size);
}

void
mock_i2c_remove_chip (guint address)
{
  MOCK_LOCKED;

  adapter.chips[address].present = FALSE;
}

guint8
mock_i2c_peek (guint address, guint8 reg)
{
  MOCK_LOCKED;

  return adapter.chips[address].registers[reg];
}

void
mock_i2c_poke (guint address, guint8 reg, guint8 value)
{
  MOCK_LOCKED;

  adapter.chips[address].registers[reg] = value;
}

void
mock_i2c_jam (guint address, guint8 reg)
{
  MOCK_LOCKED;

  adapter.chips[address].jammed[reg] = TRUE;
}

void
mock_i2c_bind_driver (guint address)
{
  MOCK_LOCKED;

  adapter.chips[address].bound = TRUE;
}

void
mock_i2c_set_functions (gulong functions)
{
  MOCK_LOCKED;

  adapter.functions = functions;
}

void
mock_i2c_fail (guint count, gint code)
{
  MOCK_LOCKED;

  adapter.failures = count;
  adapter.failure = code;
}

static gint
transfer (guint address, UMockdevIoctlData *arg)
{
  const struct i2c_smbus_ioctl_data *call;
  Chip *chip = &adapter.chips[address];
  guint8 *byte;

  arg = mock_follow (arg, 0, sizeof *call);
  call = (gconstpointer) arg->data;
  g_assert_cmpint (call->size, ==, I2C_SMBUS_BYTE_DATA);
  byte =
      mock_follow (arg, offsetof (struct i2c_smbus_ioctl_data, data), 1)->data;

  if (adapter.failures || !chip->present) {
    mock_log ("%02X!", address);
    if (!adapter.failures)
      return -ENXIO;
    adapter.failures--;
    return -adapter.failure;
  }
  if (call->read_write == I2C_SMBUS_READ) {
    mock_log ("%02X:%02X>", address, call->command);
    *byte = chip->registers[call->command];
  } else {
    mock_log ("%02X:%02X=%02X", address, call->command, *byte);
    if (!chip->jammed[call->command])
      chip->registers[call->command] = *byte;
  }
  return 0;
}

/* Each open file has its own address. Anything that could get past a bound
 * driver, such as I2C_SLAVE_FORCE or I2C_RDWR, ends the test. */
static gint
handle (UMockdevIoctlClient *client, UMockdevIoctlData *arg, gpointer unused)
{
  GObject *file = G_OBJECT (client);
  gulong address = *(gulong *) arg->data;

  switch (umockdev_ioctl_client_get_request (client)) {
    case I2C_FUNCS:
      *MOCK_ARG (arg, gulong) = adapter.functions;
      return 0;
    case I2C_SLAVE:
      if (address > 0x7f)
        return -EINVAL;
      if (adapter.chips[address].bound)
        return -EBUSY;
      g_object_set_data (file, "address", GUINT_TO_POINTER (address));
      return 0;
    case I2C_SMBUS:
      return transfer (
          GPOINTER_TO_UINT (g_object_get_data (file, "address")), arg);
    default:
      g_assert_not_reached ();
  }
}

void
mock_i2c_add (void)
{
  memset (&adapter, 0, sizeof adapter);
  adapter.functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
  mock_add_link ("/sys/dev/char/89:1/subsystem", "../../../class");
  mock_add_node ("i2c-1", 89, 1, handle, NULL);
}
