/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* SPI through /dev/spidevB.C. */

#include "common/bus/kernel.h"
#include "common/bus/node.h"

#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

typedef struct
{
  AkSpi parent;
  gchar *path;
  gint fd;
  guint32 hz;
} Spidev;

static const AkNodeKind kind = { "SPI device",
  "Bind the spidev driver to the chip select and name its /dev/spidevB.C" };

static gboolean
spidev_write (AkSpi *spi, const guint8 *data, gsize size, GError **error)
{
  Spidev *self = (Spidev *) spi;
  struct spi_ioc_transfer transfer = {
    .tx_buf = (guintptr) data,
    .len = size,
    .speed_hz = self->hz,
    .bits_per_word = 8,
  };

  if (ioctl (self->fd, SPI_IOC_MESSAGE (1), &transfer) >= 0)
    return TRUE;

  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
      "Cannot write to %s: %s. See the kernel's log for its controller.",
      self->path, g_strerror (errno));
  return FALSE;
}

static void
spidev_free (AkSpi *spi)
{
  Spidev *self = (Spidev *) spi;

  close (self->fd);
  g_free (self->path);
  g_free (self);
}

/* The mode outlasts whoever set it last. Its other bits, and a lower speed,
 * describe the board's wiring and are kept. */
static gboolean
configure (Spidev *self, GError **error)
{
  guint32 mode = 0, board_hz = 0;

  if (ioctl (self->fd, SPI_IOC_RD_MODE32, &mode) < 0 ||
      ioctl (self->fd, SPI_IOC_RD_MAX_SPEED_HZ, &board_hz) < 0) {
    ak_node_set_error (error, &kind, self->path, ENOTTY);
    return FALSE;
  }
  if (board_hz)
    self->hz = MIN (self->hz, board_hz);

  /* Modes 0 and 3 both present data to the rising edge. */
  if ((mode & SPI_MODE_3) != SPI_MODE_3)
    mode &= ~SPI_MODE_3;
  mode &= ~(SPI_LSB_FIRST | SPI_LOOP);
  if (ioctl (self->fd, SPI_IOC_WR_MODE32, &mode) == 0)
    return TRUE;

  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_UNSUPPORTED,
      "%s refuses SPI mode %u, highest bit first: %s. Connect the chip to "
      "another controller, such as spi-gpio.",
      self->path, (guint) (mode & SPI_MODE_3), g_strerror (errno));
  return FALSE;
}

AkSpi *
ak_spidev_open (AkBus *bus, const gchar *device, guint max_hz, GError **error)
{
  static const AkSpiOps ops = { spidev_write, spidev_free };
  gint fd = ak_node_open (&kind, device, O_RDWR, error);
  Spidev *self;

  if (fd < 0)
    return NULL;

  self = g_new (Spidev, 1);
  *self = (Spidev){ { &ops }, g_strdup (device), fd, max_hz };
  if (configure (self, error))
    return &self->parent;

  spidev_free (&self->parent);
  return NULL;
}
