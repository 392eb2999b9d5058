/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* spidev. */

#include "tests/chip/mock-board.h"

#include <errno.h>
#include <linux/spi/spidev.h>

static MockSpi device;

void
mock_spi_set (MockSpi spi)
{
  MOCK_LOCKED;

  device = spi;
}

MockSpi
mock_spi_get (void)
{
  MOCK_LOCKED;

  return device;
}

static gint
transfer (UMockdevIoctlData *arg)
{
  const struct spi_ioc_transfer *message;
  const guint8 *bytes;

  arg = mock_follow (arg, 0, sizeof *message);
  message = (gconstpointer) arg->data;
  g_assert_cmpint (message->len, ==, 2);
  g_assert_cmpint (message->bits_per_word, ==, 8);
  g_assert_false (message->cs_change);
  if (device.failure)
    return -device.failure;

  bytes =
      mock_follow (arg, offsetof (struct spi_ioc_transfer, tx_buf), 2)->data;
  mock_log ("spi:%02X%02X", bytes[0], bytes[1]);
  if (message->speed_hz)
    device.hz = message->speed_hz;
  return 2;
}

static gint
handle (UMockdevIoctlClient *client, UMockdevIoctlData *arg, gpointer unused)
{
  switch (umockdev_ioctl_client_get_request (client)) {
    case SPI_IOC_RD_MODE32:
      *MOCK_ARG (arg, guint32) = device.mode;
      return 0;
    case SPI_IOC_WR_MODE32:
      device.mode = *MOCK_ARG (arg, guint32);
      return 0;
    case SPI_IOC_RD_MAX_SPEED_HZ:
      *MOCK_ARG (arg, guint32) = device.hz;
      return 0;
    case SPI_IOC_MESSAGE (1):
      return transfer (arg);
    default:
      return -ENOTTY;
  }
}

void
mock_spi_add (void)
{
  device = (MockSpi){ .hz = 125000000 };
  mock_add_node ("spidev0.0", 153, 0, handle, NULL);
}
