/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AK4254's driver on its model. The bytes and edges themselves are checked
 * against the datasheet in tests/umockdev. */

#include "common/sim/switch.h"
#include "tests/support/error.h"

static AkSimSwitch *model;
static GError *error;

static AkI2c *
open_i2c (AkBus *bus, const gchar *device, guint address, GError **unused)
{
  return ak_sim_switch_open_i2c (model, address);
}

static AkLine *
open_line (AkBus *bus, const gchar *name, gboolean high, GError **unused)
{
  return ak_sim_switch_open_line (model, name, high);
}

static AkSpi *
open_spi (AkBus *bus, const gchar *device, guint max_hz, GError **unused)
{
  return ak_sim_switch_open_spi (model, device);
}

static void
delay (AkBus *bus, gulong microseconds)
{
}

static AkBus bus = { open_i2c, open_line, open_spi, .delay = delay };

static void
tear_down (void)
{
  g_clear_pointer (&model, ak_sim_switch_free);
}

#define assert_routes(output, input) \
  fail_unless_equals_int (ak_sim_switch_routed_input (model, output), input)

static const AkSwitchConfig wirings[] = {
  { .address = 0x10 },
  { .address = 0x13, .powerdown_gpio = "pdn" },
  { .address = 0x11, .spi_device = "spi" },
  { .address = 0x12, .spi_device = "spi", .powerdown_gpio = "pdn" },
  { .select_gpios = "a,b,c" },
  { .select_gpios = "a, b, c", .powerdown_gpio = "pdn" },
};

GST_START_TEST (every_input_reaches_either_output)
{
  AkSwitchConfig config = wirings[__i__ / 2];
  AkSwitch *video_switch;

  config.output = 1 + __i__ % 2;
  config.other_input = AK_SWITCH_KEEP;
  fail_unless (ak_switch_is_configured (&config));
  model = ak_sim_switch_new (&config);
  video_switch = ak_switch_open (&bus, &config, 5, NULL);
  assert_routes (config.output, 5);

  for (guint input = 0; input <= 7; input++) {
    fail_unless (ak_switch_select (video_switch, input, NULL));
    assert_routes (config.output, input);
    assert_routes (3 - config.output, 0);
  }
  ak_switch_close (video_switch);
  assert_routes (config.output, 0);
}
GST_END_TEST

GST_START_TEST (two_decoders_share_a_switch)
{
  AkSwitchConfig config = { NULL, 0x10, .other_input = AK_SWITCH_KEEP };
  AkSwitch *front, *rear;

  model = ak_sim_switch_new (&config);
  config.output = 1;
  front = ak_switch_open (&bus, &config, 3, NULL);
  config.output = 2;
  rear = ak_switch_open (&bus, &config, 6, NULL);
  fail_unless (ak_switch_select (front, 4, NULL));
  assert_routes (1, 4);
  assert_routes (2, 6);

  ak_switch_close (front);
  assert_routes (2, 6);
  ak_switch_close (rear);
}
GST_END_TEST

GST_START_TEST (monitor_output_outlives_the_capture)
{
  AkSwitchConfig config = wirings[__i__];

  config.output = 2;
  config.other_input = 7;
  model = ak_sim_switch_new (&config);
  ak_switch_close (ak_switch_open (&bus, &config, 1, NULL));
  assert_routes (1, 7);
  assert_routes (2, 0);
}
GST_END_TEST

GST_START_TEST (switch_held_in_power_down_is_an_error)
{
  AkSwitchConfig config = { NULL, 0x10, .powerdown_gpio = "pdn", .output = 1 };

  model = ak_sim_switch_new (&config);
  config.powerdown_gpio = NULL;
  fail_if (ak_switch_open (&bus, &config, 1, &error));
  assert_error (&error, AK_BUS_ERROR, AK_BUS_ERROR_NO_ANSWER,
      "Video switch: No answer at address 0x10*");
}
GST_END_TEST

static const struct
{
  AkSwitchConfig config;
  guint input;
  const gchar *message;
} mistakes[] = {
  { { .address = 0x14, .output = 1 }, 1, "*0x10 to 0x13*" },
  { { .spi_device = "spi", .output = 1 }, 1, "*needs its address*" },
  { { .powerdown_gpio = "pdn", .output = 1 }, 1, "*needs its address*" },
  { { .address = 0x10, .output = 3 }, 1, "*outputs are 1 and 2*" },
  { { .address = 0x10, .output = 1 }, 8, "*inputs are 1 to 7*" },
  { { .address = 0x10, .output = 1, .other_input = 8 }, 1, "*1 to 7*" },
  { { .select_gpios = "a,b", .output = 1, .other_input = AK_SWITCH_KEEP }, 1,
      "*three select lines*" },
  { { .select_gpios = "a,b,c", .address = 0x10, .output = 1 }, 1,
      "*parallel control*" },
};

GST_START_TEST (mistakes_are_explained)
{
  fail_if (ak_switch_open (
      &bus, &mistakes[__i__].config, mistakes[__i__].input, &error));
  assert_error (
      &error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS, mistakes[__i__].message);
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, NULL, tear_down);
  tcase_add_loop_test (
      tcase, every_input_reaches_either_output, 0, 2 * G_N_ELEMENTS (wirings));
  tcase_add_test (tcase, two_decoders_share_a_switch);
  tcase_add_loop_test (tcase, monitor_output_outlives_the_capture, 0, 4);
  tcase_add_test (tcase, switch_held_in_power_down_is_an_error);
  tcase_add_loop_test (
      tcase, mistakes_are_explained, 0, G_N_ELEMENTS (mistakes));
}
