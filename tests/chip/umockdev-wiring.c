/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The elements' use of the board: addresses, power lines, the switch, faults.
 */

#include "config.h"

#include "tests/chip/umockdev-rig.h"

#include <errno.h>

#define assert_refused(pattern, ...) \
  G_STMT_START \
  { \
    fail_if (rig_start (__VA_ARGS__)); \
    rig_await_message (GST_MESSAGE_ERROR, pattern); \
    rig_stop (); \
  } \
  G_STMT_END

static void
assert_events (const gchar *pattern, const gchar *expected)
{
  g_autofree gchar *events = mock_events (pattern);

  fail_unless_equals_string (events, expected);
}

static void
await_events (const gchar *event, guint count)
{
  gint64 deadline = 0;

  do {
    g_autofree gchar *events = mock_events (event);

    if (strlen (events) >= count * strlen (event))
      return;
  } while (rig_wait (&deadline));
  fail ("%s did not come %u times", event, count);
}

static void
assert_identified (const gchar *properties, const gchar *name)
{
  g_autoptr (GstStructure) values = NULL;

  fail_unless (rig_start ("%s", properties));
  g_object_get (element, "register-values", &values, NULL);
  fail_unless_equals_string (gst_structure_get_name (values), name);
  rig_stop ();
}

/* Each has the ID of a chip with fewer registers in one of its own. */
GST_START_TEST (chip_is_identified_whatever_its_data)
{
  rig_fit (AK8851);
  rig_poke ("21=3B 18=38");
  assert_identified ("", "AK8851");
  rig_fit (AK8858);
  rig_poke ("22=33 21=3B");
  mock_clear_log ();
  assert_identified ("", "AK8858");
  rig_fit (AK8859);
  rig_poke ("18=38 21=7B");
  mock_clear_log ();
  assert_identified ("", "AK8859");
}
GST_END_TEST

GST_START_TEST (wrong_chip_is_only_read)
{
  rig_fit (AK8851);
  assert_refused ("*is an AK8851, not an AK8859*", "chip=ak8859");
  rig_poke ("22=00");
  assert_refused ("*is not a known decoder*", "chip=auto");
  assert_refused ("*is not a known decoder*", "chip=ak8851");
  assert_events ("*=*", "");
}
GST_END_TEST

/* Beyond its own registers, this one happens to read as each larger chip. */
GST_START_TEST (named_chip_is_checked_by_its_own_id_alone)
{
  rig_fit (AK8856);
  rig_poke ("21=3B 22=33 2E=3A");
  assert_identified ("chip=ak8856", "AK8856");
  assert_events ("44:2*", "");
}
GST_END_TEST

/* Register 0x0D is read back, and then again in each search for a reset. */
GST_START_TEST (reserved_bit_that_reads_as_one_is_no_fault)
{
  rig_fit (AK8859);
  rig_poke ("0D=A0");
  mock_i2c_jam (DECODER, 0x0D);
  fail_unless (rig_start ("norm=ntsc-j contrast=0.5"));
  mock_clear_log ();
  await_events ("44:0D>", 2);
  assert_events ("44:0D=*", "");
  rig_stop ();
}
GST_END_TEST

GST_START_TEST (second_address_is_taken_in_either_form)
{
  mock_i2c_set_chip (0x45, (const guint8[]){ [0x21] = 0x3B }, 0x22);
  fail_unless (rig_start ("i2c-address=%s", __i__ ? "0x8A" : "0x45"));
  fail_unless_equals_int (mock_i2c_peek (0x45, 0x11), 0xEB);
  assert_events ("44*", "");
  rig_stop ();
}
GST_END_TEST

GST_START_TEST (failures_to_start_name_the_cause)
{
  assert_refused ("No answer at address 0x44 on /dev/i2c-1*", "chip=auto");
  assert_refused ("*/dev/i2c-999 does not exist*", "i2c-device=/dev/i2c-999");
  rig_fit (AK8859);
  assert_refused (
      "Video switch: No answer at address 0x11*", "switch-address=0x11");

  rig_fit (AK8859);
  mock_i2c_jam (DECODER, 0x05);
  assert_refused ("Register 0x05 * reads 0x0F after 0x00 was*", "chip=auto");
}
GST_END_TEST

static const struct
{
  const gchar *node, *properties;
} nodes[] = {
  { MOCK_I2C, "" },
#ifdef HAVE_GPIO
  { "/dev/gpiochip0", "powerdown-gpio=gpiochip0:1" },
  { "/dev/gpiochip0", "powerdown-gpio=PDN" },
#endif
#ifdef HAVE_SPI
  { MOCK_SPI, "switch-address=0x10 switch-spi-device=" MOCK_SPI },
#endif
};

GST_START_TEST (forbidden_node_is_named)
{
  g_autofree gchar *message = g_strdup_printf (
      "*No permission to open the * %s. *udev rule.", nodes[__i__].node);

  rig_fit (AK8859);
  mock_forbid (nodes[__i__].node);
  assert_refused (message, "%s", nodes[__i__].properties);
}
GST_END_TEST

GST_START_TEST (chip_of_a_kernel_driver_is_left_alone)
{
  rig_fit (AK8858);
  mock_i2c_bind_driver (DECODER);
  assert_refused ("A kernel driver owns address 0x44*", "reset-gpio=RESET");
  mock_assert_log ("");
}
GST_END_TEST

GST_START_TEST (passing_faults_are_outlived)
{
  rig_fit (AK8859);
  mock_i2c_fail (3, EAGAIN);
  fail_unless (rig_start ("norm=ntsc-j"));
  mock_i2c_fail (6, EIO);
  g_object_set (element, "hue", 0.5, NULL);
  rig_await_registers ("10=20");
  fail_if (
      gst_bus_pop_filtered (GST_ELEMENT_BUS (pipeline), GST_MESSAGE_ERROR));
  rig_stop ();
}
GST_END_TEST

GST_START_TEST (chip_that_was_reset_is_set_up_again)
{
  rig_fit (__i__);
  fail_unless (rig_start ("norm=ntsc-j"));
  rig_fit (__i__);
  rig_await_message (GST_MESSAGE_WARNING, "*was reset*");
  rig_await_registers ("");
  rig_stop ();
}
GST_END_TEST

GST_START_TEST (lost_chip_is_an_error)
{
  rig_fit (AK8856);
  fail_unless (rig_start ("norm=pal"));
  mock_i2c_remove_chip (DECODER);
  rig_await_message (GST_MESSAGE_ERROR, "Lost control of the AK8856: No answ*");
  rig_stop ();
}
GST_END_TEST

GST_START_TEST (switch_follows_its_property_over_i2c)
{
  gint64 deadline = 0;

  rig_fit (AK8859);
  mock_i2c_set_chip (0x10, (const guint8[]){ 0x04 }, 1);
  fail_unless (
      rig_start ("switch-address=0x10 switch-output=2 switch-input=3"));
  g_object_set (element, "switch-input", 7, NULL);
  while (mock_i2c_peek (0x10, 0x00) == 0x34 && rig_wait (&deadline))
    ;
  rig_stop ();
  assert_events ("10:*=*", "10:00=34 10:00=74 10:00=04");
}
GST_END_TEST

#ifdef HAVE_SPI
GST_START_TEST (switch_is_reached_over_three_wires)
{
  rig_fit (AK8859);
  fail_unless (rig_start ("switch-address=0x12 switch-spi-device=" MOCK_SPI
                          " switch-input=5 switch-other-input=1"));
  rig_stop ();
  assert_events ("spi:*", "spi:A015 spi:A010");
}
GST_END_TEST
#endif

#ifdef HAVE_GPIO
GST_START_TEST (switch_is_reached_by_its_select_pins)
{
  rig_fit (AK8859);
  fail_unless (rig_start ("switch-select-gpios=SEL0,SEL1,SEL2 switch-input=6 "
                          "switch-powerdown-gpio=SWITCH_PDN"));
  rig_stop ();
  assert_events ("S*",
      "SEL0=0 SEL1=1 SEL2=1 SWITCH_PDN=1 SEL0=0 SEL1=0 SEL2=0 SWITCH_PDN=0");
}
GST_END_TEST

/* In microseconds: sRES, which is 100 and 1024 clocks, and hRES or RESh. */
static const struct
{
  gdouble reset_before_power_down, reset_after_wake;
} power_times[] = {
  [AK8851] = { 100 / 24.576, 10000 },
  [AK8856] = { 1024 / 24.5454, 10000 },
  [AK8858] = { 0, 5000 },
};

/* Reset is held from before power-down until the references have settled. */
GST_START_TEST (power_lines_keep_order_and_time)
{
  Chip chip = __i__ / 2;
  gdouble before = power_times[chip].reset_before_power_down;

  rig_fit (chip);
  fail_unless (rig_start ("reset-gpio=RESET powerdown-gpio=gpiochip0:1 chip=%s",
      __i__ % 2 ? datasheets[chip].nick : "auto"));
  mock_assert_wait ("RESET=0", "PDN=0", before);
  mock_assert_wait ("PDN=1", "RESET=1", power_times[chip].reset_after_wake);
  /* The AK8851 reads its address pin for ten more clocks. */
  mock_assert_wait ("RESET=1", "44*", 10 / 24.576);
  mock_assert_log ("RESET=0 PDN=0 PDN=1 RESET=1 44:*");
  rig_stop ();
  mock_assert_wait ("RESET=0", "PDN=0", before);
  mock_assert_log ("*RESET=0 PDN=0");
}
GST_END_TEST

/* Power may have just come on, and then the same time applies. */
GST_START_TEST (reset_line_alone_is_pulsed_and_left_high)
{
  rig_fit (__i__);
  fail_unless (rig_start ("reset-gpio=RESET chip=%s", datasheets[__i__].nick));
  rig_stop ();
  mock_assert_wait ("RESET=0", "RESET=1", power_times[__i__].reset_after_wake);
  assert_events ("RESET*", "RESET=0 RESET=1");
}
GST_END_TEST

GST_START_TEST (power_down_without_the_reset_it_needs_is_refused)
{
  rig_fit (__i__);
  assert_refused ("*needs a reset after every power-down*",
      "powerdown-gpio=PDN chip=%s", datasheets[__i__].nick);
  mock_assert_log ("");
}
GST_END_TEST

/* aPDN and sVREF. */
GST_START_TEST (ak8859_is_not_addressed_until_its_reference_is_stable)
{
  rig_fit (AK8859);
  fail_unless (
      rig_start ("powerdown-gpio=PDN chip=%s", __i__ ? "ak8859" : "auto"));
  mock_assert_wait ("PDN=0", "PDN=1", 0.5);
  mock_assert_wait ("PDN=1", "44*", 10000);
  mock_assert_log ("PDN=0 PDN=1 44:*");
  rig_stop ();
  mock_assert_log ("*PDN=0");
}
GST_END_TEST

GST_START_TEST (busy_line_is_an_error)
{
  rig_fit (AK8858);
  assert_refused ("*'LED' is in use by 'heartbeat'*",
      "reset-gpio=RESET powerdown-gpio=LED");
}
GST_END_TEST
#endif

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, mock_set_up, mock_tear_down);
  tcase_add_test (tcase, chip_is_identified_whatever_its_data);
  tcase_add_test (tcase, wrong_chip_is_only_read);
  tcase_add_test (tcase, named_chip_is_checked_by_its_own_id_alone);
  tcase_add_test (tcase, reserved_bit_that_reads_as_one_is_no_fault);
  tcase_add_loop_test (tcase, second_address_is_taken_in_either_form, 0, 2);
  tcase_add_test (tcase, failures_to_start_name_the_cause);
  tcase_add_loop_test (tcase, forbidden_node_is_named, 0, G_N_ELEMENTS (nodes));
  tcase_add_test (tcase, chip_of_a_kernel_driver_is_left_alone);
  tcase_add_test (tcase, passing_faults_are_outlived);
  tcase_add_loop_test (tcase, chip_that_was_reset_is_set_up_again, 0, N_CHIPS);
  tcase_add_test (tcase, lost_chip_is_an_error);
  tcase_add_test (tcase, switch_follows_its_property_over_i2c);
#ifdef HAVE_SPI
  tcase_add_test (tcase, switch_is_reached_over_three_wires);
#endif
#ifdef HAVE_GPIO
  tcase_add_test (tcase, switch_is_reached_by_its_select_pins);
  tcase_add_loop_test (tcase, power_lines_keep_order_and_time, 0, 2 * AK8859);
  tcase_add_loop_test (
      tcase, ak8859_is_not_addressed_until_its_reference_is_stable, 0, 2);
  tcase_add_loop_test (
      tcase, reset_line_alone_is_pulsed_and_left_high, 0, AK8859);
  tcase_add_loop_test (
      tcase, power_down_without_the_reset_it_needs_is_refused, 0, AK8859);
  tcase_add_test (tcase, busy_line_is_an_error);
#endif
}
