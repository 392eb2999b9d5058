/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One write-only SPI target, which takes each bit on the clock's rising edge,
 * highest first, while its chip select is low. */

#pragma once

#include <glib.h>

typedef struct AkSpi AkSpi;

typedef struct
{
  gboolean (*write) (
      AkSpi *spi, const guint8 *data, gsize size, GError **error);
  void (*free) (AkSpi *spi);
} AkSpiOps;

struct AkSpi
{
  const AkSpiOps *ops;
};

/* Sends @data within one chip select. */
static inline gboolean
ak_spi_write (AkSpi *spi, const guint8 *data, gsize size, GError **error)
{
  return spi->ops->write (spi, data, size, error);
}

static inline void
ak_spi_free (AkSpi *spi)
{
  spi->ops->free (spi);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkSpi, ak_spi_free)
