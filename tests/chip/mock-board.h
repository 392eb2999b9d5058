/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A board made of mock device nodes, which answer ioctls as the kernel does
 * and keep a log of what reaches the pins:
 *
 *   /dev/i2c-1      "44:05=0F" for a write, "44:05>" for a read
 *   /dev/gpiochip0  "RESET=1"; lines RESET, PDN, (no name), LED, TWIN
 *   /dev/gpiochip1  lines SEL0, SEL1, SEL2, SWITCH_PDN, TWIN
 *   /dev/spidev0.0  "spi:6025"
 *
 * LED belongs to a kernel driver. The chips only store their registers. */

#pragma once

#include "tests/support/error.h"

#include <umockdev.h>

#define MOCK_I2C "/dev/i2c-1"
#define MOCK_SPI "/dev/spidev0.0"

/* A checked fixture. */
void mock_set_up (void);
void mock_tear_down (void);

/* From now on, this thread may not open @path. */
void mock_forbid (const gchar *path);

/* The log */

void mock_log (const gchar *format, ...) G_GNUC_PRINTF (1, 2);
/* The events that match the glob, with spaces between. */
gchar *mock_events (const gchar *pattern);
/* The first event to match @earlier and the next to match @later have delays of
 * @least microseconds between them. */
void mock_assert_wait (const gchar *earlier, const gchar *later, gdouble least);
void mock_clear_log (void);
/* Compares the whole log with a glob, and clears it. */
void mock_assert_log (const gchar *pattern);

/* I2C */

/* Puts a chip at @address, or resets it, with @size registers from 0 on. */
void mock_i2c_set_chip (guint address, const guint8 *registers, gsize size);
void mock_i2c_remove_chip (guint address);
guint8 mock_i2c_peek (guint address, guint8 reg);
void mock_i2c_poke (guint address, guint8 reg, guint8 value);
/* The register takes no more writes. */
void mock_i2c_jam (guint address, guint8 reg);
void mock_i2c_bind_driver (guint address);
void mock_i2c_set_functions (gulong functions);
/* The next @count transfers fail with the errno @code, and log "44!". */
void mock_i2c_fail (guint count, gint code);

/* GPIO */

guint mock_gpio_count_requested (void);

/* SPI */

typedef struct
{
  guint32 mode;
  guint32 hz; /* the device tree's limit; afterwards, the last transfer's */
  gint failure; /* an errno for transfers */
} MockSpi;

void mock_spi_set (MockSpi spi);
MockSpi mock_spi_get (void);

/* For the devices themselves */

/* Returns a result or a negative errno. Runs under mock_lock. */
typedef gint (*MockHandler) (
    UMockdevIoctlClient *client, UMockdevIoctlData *arg, gpointer user_data);

extern GRecMutex mock_lock;

#define MOCK_LOCKED \
  g_autoptr (GRecMutexLocker) locker = g_rec_mutex_locker_new (&mock_lock)

UMockdevIoctlBase *mock_add_node (const gchar *name, guint major, guint minor,
    MockHandler handler, gpointer user_data);
void mock_add_file (const gchar *path, const gchar *contents);
void mock_add_link (const gchar *path, const gchar *target);
/* The memory behind the pointer at @offset in @data, which owns the result. */
UMockdevIoctlData *mock_follow (
    UMockdevIoctlData *data, gsize offset, gsize size);
/* The same, for an ioctl's own argument. */
#define MOCK_ARG(arg, type) ((type *) mock_follow (arg, 0, sizeof (type))->data)

void mock_i2c_add (void);
void mock_gpio_add (void);
void mock_spi_add (void);
