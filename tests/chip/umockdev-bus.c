/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernel's bus, through the real libi2c and libgpiod. */

#include "config.h"

#include "common/bus/bus.h"
#include "tests/chip/mock-board.h"

#include <errno.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>

#define assert_bus_error(code, pattern) \
  assert_error (&error, AK_BUS_ERROR, AK_BUS_ERROR_##code, pattern)

static GError *error;

static AkI2c *
open_i2c (const gchar *device, guint address)
{
  mock_i2c_set_chip (0x44, (const guint8[]){ 0x12, 0xff }, 2);
  return ak_bus_kernel ()->open_i2c (ak_bus_kernel (), device, address, &error);
}

GST_START_TEST (i2c_moves_single_bytes)
{
  g_autoptr (AkI2c) i2c = open_i2c (MOCK_I2C, 0x44);
  guint8 value;

  mock_assert_log ("");
  fail_unless (ak_i2c_read (i2c, 0x01, &value, NULL));
  fail_unless_equals_int (value, 0xff);
  fail_unless (ak_i2c_write (i2c, 0x2e, 0x80, NULL));
  mock_assert_log ("44:01> 44:2E=80");
}
GST_END_TEST

static const gint transient[] = { EAGAIN, EBUSY, EIO, ENXIO, EREMOTEIO,
  ETIMEDOUT };

GST_START_TEST (i2c_retries_what_may_pass)
{
  g_autoptr (AkI2c) i2c = open_i2c (MOCK_I2C, 0x44);
  guint8 value;

  mock_i2c_fail (3, transient[__i__]);
  fail_unless (ak_i2c_read (i2c, 0x00, &value, NULL));
  fail_unless_equals_int (value, 0x12);
  mock_i2c_fail (1, transient[__i__]);
  fail_unless (ak_i2c_write (i2c, 0x00, 0x34, NULL));
  mock_assert_log ("44! 44! 44! 44:00> 44! 44:00=34");
}
GST_END_TEST

GST_START_TEST (i2c_gives_up_with_the_cause)
{
  g_autoptr (AkI2c) i2c = open_i2c (MOCK_I2C, 0x45);
  guint8 value;

  fail_if (ak_i2c_read (i2c, 0x00, &value, &error));
  assert_bus_error (NO_ANSWER, "No answer at address 0x45 on /dev/i2c-1. Ch*");
  mock_assert_log ("45! 45! 45! 45!");

  mock_i2c_fail (4, ETIMEDOUT);
  fail_if (ak_i2c_write (i2c, 0x07, 0, &error));
  assert_bus_error (IO, "Cannot write register 0x07 *timed out. *pull-ups*");
  mock_clear_log ();

  mock_i2c_fail (4, EOPNOTSUPP);
  fail_if (ak_i2c_read (i2c, 0x07, &value, NULL));
  mock_assert_log ("45!");
}
GST_END_TEST

GST_START_TEST (i2c_refuses_what_it_cannot_use)
{
  mock_i2c_bind_driver (0x45);
  fail_if (open_i2c (MOCK_I2C, 0x45));
  assert_bus_error (BUSY, "A kernel driver owns address 0x45 *Unbind*");
  fail_if (open_i2c (MOCK_I2C, 0x00));
  assert_bus_error (SETTINGS, "0x00 is no 7-bit I2C address*");
  fail_if (open_i2c (MOCK_I2C, 0x88));
  assert_bus_error (SETTINGS, "0x88 is no 7-bit I2C address*");
  fail_if (open_i2c ("/dev/i2c-9999", 0x44));
  assert_bus_error (NOT_FOUND, "*/dev/i2c-9999 does not exist. *i2c-dev*");
  fail_if (open_i2c (MOCK_SPI, 0x44));
  assert_bus_error (UNSUPPORTED, "/dev/spidev0.0 is no I2C adapter.*");
  mock_i2c_set_functions (I2C_FUNC_SMBUS_READ_BYTE_DATA);
  fail_if (open_i2c (MOCK_I2C, 0x44));
  assert_bus_error (UNSUPPORTED, "*cannot read and write single registers*");
  mock_assert_log ("");
}
GST_END_TEST

#ifdef HAVE_GPIO
static AkLine *
open_line (const gchar *name, gboolean high)
{
  return ak_bus_kernel ()->open_line (ak_bus_kernel (), name, high, &error);
}

GST_START_TEST (lines_are_found_by_name_or_place)
{
  g_autoptr (AkLine) named = open_line ("RESET", FALSE);
  g_autoptr (AkLine) second_chip = open_line ("SEL2", TRUE);
  g_autoptr (AkLine) placed = open_line ("gpiochip0:2", TRUE);
  g_autoptr (AkLine) by_path = open_line ("/dev/gpiochip1:4", FALSE);

  fail_if (error, "%s", error ? error->message : "");
  fail_unless (ak_line_set (named, TRUE, NULL));
  fail_unless (ak_line_set (placed, FALSE, NULL));
  mock_assert_log ("RESET=0 SEL2=1 line0.2=1 TWIN=0 RESET=1 line0.2=0");
  fail_unless_equals_int (mock_gpio_count_requested (), 4);
}
GST_END_TEST

static const struct
{
  const gchar *name;
  AkBusError code;
  const gchar *message;
} bad_lines[] = {
  { "NOWHERE", AK_BUS_ERROR_NOT_FOUND, "No GPIO line is called 'NOWHERE'*" },
  { "TWIN", AK_BUS_ERROR_SETTINGS, "Both gpiochip?:4 and gpiochip?:4 are*" },
  { "LED", AK_BUS_ERROR_BUSY, "*'LED' is in use by 'heartbeat'*" },
  { "gpiochip0:5", AK_BUS_ERROR_NOT_FOUND, "*'gpiochip0:5' does not exist*" },
  { "gpiochip999:0", AK_BUS_ERROR_NOT_FOUND, "*chip999 does not exist*" },
  { MOCK_I2C ":0", AK_BUS_ERROR_UNSUPPORTED, "/dev/i2c-1 is no GPIO chip*" },
  { "gpiochip0", AK_BUS_ERROR_SETTINGS, "*or gpiochipN:offset." },
  { "gpiochip0:-1", AK_BUS_ERROR_SETTINGS, "*or gpiochipN:offset." },
};

GST_START_TEST (bad_lines_are_explained)
{
  fail_if (open_line (bad_lines[__i__].name, TRUE));
  assert_error (
      &error, AK_BUS_ERROR, bad_lines[__i__].code, bad_lines[__i__].message);
  mock_assert_log ("");
}
GST_END_TEST
#else
GST_START_TEST (missing_gpio_support_names_its_option)
{
  fail_if (ak_bus_kernel ()->open_line (ak_bus_kernel (), "PDN", TRUE, &error));
  assert_error (
      &error, AK_BUS_ERROR, AK_BUS_ERROR_UNSUPPORTED, "*-Dgpio=enabled.");
}
GST_END_TEST
#endif

static AkSpi *
open_spi (const gchar *device)
{
  return ak_bus_kernel ()->open_spi (ak_bus_kernel (), device, 1000000, &error);
}

#ifdef HAVE_SPI
static const MockSpi spi_setups[][2] = {
  { { SPI_MODE_0, 125000000 }, { SPI_MODE_0, 1000000 } },
  { { SPI_MODE_1 | SPI_LSB_FIRST, 0 }, { SPI_MODE_0, 1000000 } },
  { { SPI_MODE_2 | SPI_CS_HIGH, 50000 }, { SPI_CS_HIGH, 50000 } },
  { { SPI_MODE_3, 2000000 }, { SPI_MODE_3, 1000000 } },
};

GST_START_TEST (spi_samples_on_the_rising_edge_and_keeps_the_wiring)
{
  g_autoptr (AkSpi) spi = NULL;

  mock_spi_set (spi_setups[__i__][0]);
  spi = open_spi (MOCK_SPI);
  fail_unless (ak_spi_write (spi, (const guint8[]){ 0xa0, 0x35 }, 2, NULL));
  mock_assert_log ("spi:A035");
  fail_unless_equals_int (mock_spi_get ().mode, spi_setups[__i__][1].mode);
  fail_unless_equals_int (mock_spi_get ().hz, spi_setups[__i__][1].hz);
}
GST_END_TEST

GST_START_TEST (spi_failures_are_explained)
{
  g_autoptr (AkSpi) spi = open_spi (MOCK_SPI);

  mock_spi_set ((MockSpi){ .failure = ESHUTDOWN });
  fail_if (ak_spi_write (spi, (const guint8[]){ 0, 0 }, 2, &error));
  assert_bus_error (IO, "Cannot write to /dev/spidev0.0: *");
  fail_if (open_spi ("/dev/spidev999.0"));
  assert_bus_error (NOT_FOUND, "*does not exist. Bind the spidev driver*");
  fail_if (open_spi ("/dev/gpiochip0"));
  assert_bus_error (UNSUPPORTED, "/dev/gpiochip0 is no SPI device.*");
}
GST_END_TEST
#else
GST_START_TEST (missing_spi_support_names_its_option)
{
  fail_if (open_spi (MOCK_SPI));
  assert_error (
      &error, AK_BUS_ERROR, AK_BUS_ERROR_UNSUPPORTED, "*-Dspi=enabled.");
}
GST_END_TEST
#endif

/* A driver that gives a byte for each letter and fails for each digit. */
static gboolean
on_read (UMockdevIoctlBase *base, UMockdevIoctlClient *client, gpointer unused)
{
  static const gint codes[] = { EINTR, EAGAIN, EOVERFLOW, ETIMEDOUT, EIO };
  static const gchar *script = "a0b1c22de3f4";
  gchar step = *script++;

  if (step >= '0' && step <= '4') {
    umockdev_ioctl_client_complete (client, -1, codes[step - '0']);
  } else {
    umockdev_ioctl_client_get_arg (client)->data[0] = step;
    umockdev_ioctl_client_complete (client, 1, 0);
  }
  return TRUE;
}

GST_START_TEST (port_reports_faults_where_they_happened)
{
  g_autoptr (GString) seen = g_string_new (NULL);
  g_autoptr (AkPort) port = NULL;
  AkPortChunk chunk;
  guint8 data[64];

  g_signal_connect (mock_add_node ("capture", 240, 0, NULL, NULL),
      "handle-read", G_CALLBACK (on_read), NULL);
  port = ak_bus_kernel ()->open_port (ak_bus_kernel (), "/dev/capture", NULL);
  while (ak_port_read (port, data, sizeof data, &chunk, &error) == AK_PORT_OK) {
    g_string_append (seen, chunk.overrun ? "!" : "");
    g_string_append_len (seen, (const gchar *) data, chunk.size);
  }
  fail_unless_equals_string (seen->str, "abc!def");
  assert_bus_error (IO, "Cannot read from /dev/capture: Input/output error*");
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, mock_set_up, mock_tear_down);
  tcase_add_test (tcase, i2c_moves_single_bytes);
  tcase_add_loop_test (
      tcase, i2c_retries_what_may_pass, 0, G_N_ELEMENTS (transient));
  tcase_add_test (tcase, i2c_gives_up_with_the_cause);
  tcase_add_test (tcase, i2c_refuses_what_it_cannot_use);
#ifdef HAVE_GPIO
  tcase_add_test (tcase, lines_are_found_by_name_or_place);
  tcase_add_loop_test (
      tcase, bad_lines_are_explained, 0, G_N_ELEMENTS (bad_lines));
#else
  tcase_add_test (tcase, missing_gpio_support_names_its_option);
#endif
#ifdef HAVE_SPI
  tcase_add_loop_test (tcase,
      spi_samples_on_the_rising_edge_and_keeps_the_wiring, 0,
      G_N_ELEMENTS (spi_setups));
  tcase_add_test (tcase, spi_failures_are_explained);
#else
  tcase_add_test (tcase, missing_spi_support_names_its_option);
#endif
  tcase_add_test (tcase, port_reports_faults_where_they_happened);
}
