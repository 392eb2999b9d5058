/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What reaches the AK4254's pins, against its datasheet: register 00H is
 * 0 SEL22-20 0 SEL12-10, and a 3-wire word is C1 C0 1 A4-A0 D7-D0. */

#include "config.h"

#include "common/chip/switch.h"
#include "tests/chip/mock-board.h"

static GError *error;

/* In microseconds. */
#define T_PD 0.15
#define T_PDCS 0.15
#define T_PDSD 1.3

static AkSwitch *
open_switch (AkSwitchConfig config, guint input)
{
  config.i2c_device = MOCK_I2C;
  if (!config.other_input)
    config.other_input = AK_SWITCH_KEEP;
  return ak_switch_open (ak_bus_kernel (), &config, input, &error);
}

GST_START_TEST (i2c_keeps_the_other_output)
{
  AkSwitch *video_switch;

  mock_i2c_set_chip (0x12, (const guint8[]){ 0x61 }, 1);
  video_switch =
      open_switch ((AkSwitchConfig){ .address = 0x12, .output = 1 }, 3);
  mock_assert_log ("12:00> 12:00=63 12:00>");

  mock_i2c_poke (0x12, 0x00, 0x23);
  fail_unless (ak_switch_select (video_switch, 7, NULL));
  mock_assert_log ("12:00> 12:00=27 12:00>");

  ak_switch_close (video_switch);
  mock_assert_log ("12:00> 12:00=20 12:00>");
}
GST_END_TEST

GST_START_TEST (i2c_write_is_checked)
{
  mock_i2c_set_chip (0x10, (const guint8[]){ 0xff }, 1);
  mock_i2c_jam (0x10, 0x00);
  fail_if (open_switch ((AkSwitchConfig){ .address = 0x10, .output = 2 }, 4));
  assert_error (&error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
      "*reads 0xff after 0x47 was written. Check that it is an AK4254*");
}
GST_END_TEST

#ifdef HAVE_GPIO
GST_START_TEST (reset_restores_a_monitor_and_leaves_it_on)
{
  const AkSwitchConfig config = {
    .address = 0x13, .powerdown_gpio = "SWITCH_PDN", .output = 2
  };

  mock_i2c_set_chip (0x13, (const guint8[]){ 0x05 }, 1);
  ak_switch_close (open_switch (config, 1));
  mock_assert_wait ("SWITCH_PDN=1", "13:*", T_PDSD);
  mock_assert_wait ("SWITCH_PDN=0", "SWITCH_PDN=1", T_PD);
  mock_assert_wait ("SWITCH_PDN=0", "13:*", T_PD + T_PDSD);
  mock_assert_log ("SWITCH_PDN=1 13:00> SWITCH_PDN=0 SWITCH_PDN=1 "
                   "13:00=15 13:00> 13:00> 13:00=05 13:00>");
}
GST_END_TEST

GST_START_TEST (parallel_control_never_passes_through_off)
{
  const AkSwitchConfig config = { .select_gpios = "SEL0,gpiochip1:1,SEL2",
    .powerdown_gpio = "SWITCH_PDN",
    .output = 1 };
  AkSwitch *video_switch = open_switch (config, 3);

  mock_assert_log ("SEL0=1 SEL1=1 SEL2=0 SWITCH_PDN=1");
  fail_unless (ak_switch_select (video_switch, 4, NULL));
  mock_assert_log ("SEL2=1 SEL0=0 SEL1=0");
  ak_switch_close (video_switch);
  mock_assert_log ("SEL0=0 SEL1=0 SEL2=0 SWITCH_PDN=0");
}
GST_END_TEST

GST_START_TEST (failure_releases_the_lines)
{
  fail_if (open_switch (
      (AkSwitchConfig){ .select_gpios = "SEL0,SEL1,SEL0", .output = 1 }, 1));
  assert_error (&error, AK_BUS_ERROR, AK_BUS_ERROR_BUSY,
      "Video switch: The GPIO line 'SEL0' is in use by 'akdec'*");
  fail_unless_equals_int (mock_gpio_count_requested (), 0);
}
GST_END_TEST
#endif

#ifdef HAVE_SPI
GST_START_TEST (three_wire_sends_address_and_both_outputs)
{
  static const gchar *const words[] = { "spi:2062 spi:2002",
    "spi:6062 spi:6002", "spi:A062 spi:A002", "spi:E062 spi:E002" };
  const AkSwitchConfig config = { .address = 0x10 + __i__,
    .spi_device = MOCK_SPI,
    .output = 2,
    .other_input = 2 };

  ak_switch_close (open_switch (config, 6));
  mock_assert_log (words[__i__]);
  fail_unless (mock_spi_get ().hz <= 5000000);
}
GST_END_TEST
#endif

#if defined HAVE_GPIO && defined HAVE_SPI
GST_START_TEST (three_wire_resets_first_and_powers_down_last)
{
  const AkSwitchConfig config = { .address = 0x11,
    .spi_device = MOCK_SPI,
    .powerdown_gpio = "SWITCH_PDN",
    .output = 1 };

  ak_switch_close (open_switch (config, 5));
  mock_assert_wait ("SWITCH_PDN=0", "SWITCH_PDN=1", T_PD);
  mock_assert_wait ("SWITCH_PDN=0", "spi:*", T_PD + T_PDCS);
  mock_assert_log ("*SWITCH_PDN=0 SWITCH_PDN=1 spi:6005 spi:6000 SWITCH_PDN=0");
}
GST_END_TEST
#endif

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, mock_set_up, mock_tear_down);
  tcase_add_test (tcase, i2c_keeps_the_other_output);
  tcase_add_test (tcase, i2c_write_is_checked);
#ifdef HAVE_GPIO
  tcase_add_test (tcase, reset_restores_a_monitor_and_leaves_it_on);
  tcase_add_test (tcase, parallel_control_never_passes_through_off);
  tcase_add_test (tcase, failure_releases_the_lines);
#endif
#ifdef HAVE_SPI
  tcase_add_loop_test (tcase, three_wire_sends_address_and_both_outputs, 0, 4);
#endif
#if defined HAVE_GPIO && defined HAVE_SPI
  tcase_add_test (tcase, three_wire_resets_first_and_powers_down_last);
#endif
}
