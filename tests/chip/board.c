/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The simulated chips' quirks, by the datasheets' own addresses and values. The
 * other suites rely on these to catch the driver out. */

#include "common/sim/board.h"
#include "common/sim/card.h"
#include "tests/support/check.h"

#define FRAME_TIME 40000

static AkSimBoard *board;
static AkBus *bus;
static AkI2c *i2c;
static AkPort *port;

static void
fit (AkChipId chip, AkNorm norm)
{
  const AkWiring wiring = { .address = 0x44, .powerdown_gpio = "PDN" };

  board = ak_sim_board_new (ak_chip_get (chip), &wiring, ak_sim_card_new ());
  bus = ak_sim_board_get_bus (board);
  i2c = bus->open_i2c (bus, NULL, 0x44, NULL);
  port = bus->open_port (bus, NULL, NULL);
  ak_sim_board_set_conditions (board, norm, 0);
  ak_sim_board_start_capture (board);
}

static void
tear_down (void)
{
  ak_port_free (port);
  ak_i2c_free (i2c);
  ak_sim_board_free (board);
}

static gint
peek (guint8 reg)
{
  return i2c->ops->read (i2c, reg);
}

static void
poke (guint8 reg, guint8 value)
{
  assert_equals_int (i2c->ops->write (i2c, reg, value), 0);
}

/* In the first bytes of the next frame. */
static gboolean
sends (const gchar *bytes, gsize size)
{
  guint8 data[4096];
  AkPortChunk chunk;

  ak_sim_board_start_capture (board);
  ak_port_read (port, data, sizeof data, &chunk, NULL);
  return memmem (data, sizeof data, bytes, size) != NULL;
}

GST_START_TEST (ak8859_holds_its_outputs_low_until_told)
{
  fit (AK_CHIP_AK8859, AK_NORM_NTSC);
  assert_equals_int (peek (0x05), 0x0F);
  fail_if (sends ("\xff", 1) || sends ("\x80", 1));
  poke (0x05, 0x0E);
  fail_unless (sends ("\xff\0\0", 3));
}
GST_END_TEST

GST_START_TEST (ak8856_starts_without_timing_codes)
{
  fit (AK_CHIP_AK8856, AK_NORM_NTSC);
  fail_unless (sends ("\x80\x10", 2) && !sends ("\xff\0\0", 3));
  poke (0x01, 0x36);
  fail_unless (sends ("\xff\0\0", 3));
}
GST_END_TEST

GST_START_TEST (flag_is_up_after_reset_and_each_request_brings_one_word)
{
  fit (AK_CHIP_AK8859, AK_NORM_NTSC);
  assert_equals_int (peek (0x16) & 0x0F, 0x0F);
  poke (0x13, 0x05);
  assert_equals_int (peek (0x16) & 0x0F, 0x0A);
  bus->delay (bus, 10 * FRAME_TIME);
  assert_equals_int (peek (0x16) & 0x0F, 0x0F);
  assert_equals_int_hex (peek (0x19) << 8 | peek (0x1A), 0x9420);
  /* The card sets VBID's bit 11. */
  assert_equals_int_hex (peek (0x1F) << 8 | peek (0x20), 0x0008);
}
GST_END_TEST

GST_START_TEST (ak8856_has_the_high_byte_of_wss_first)
{
  fit (AK_CHIP_AK8856, AK_NORM_PAL);
  poke (0x00, 0x0F);
  poke (0x0A, 0x04);
  bus->delay (bus, 10 * FRAME_TIME);
  assert_equals_int_hex (peek (0x16) << 8 | peek (0x17), 0x1008);
}
GST_END_TEST

GST_START_TEST (detection_takes_some_frames)
{
  fit (AK_CHIP_AK8858, AK_NORM_SECAM);
  poke (0x04, 0x80);
  bus->delay (bus, 2 * FRAME_TIME);
  assert_equals_int_hex (peek (0x25) & 0x80, 0);
  bus->delay (bus, 4 * FRAME_TIME);
  assert_equals_int_hex (peek (0x25), 0x9B);
}
GST_END_TEST

GST_START_TEST (power_down_resets_and_waking_takes_time)
{
  AkLine *line;

  fit (AK_CHIP_AK8859, AK_NORM_NTSC);
  poke (0x0D, 0x20);
  line = bus->open_line (bus, "PDN", FALSE, NULL);
  fail_unless (peek (0x0D) < 0);
  ak_line_set (line, TRUE, NULL);
  bus->delay (bus, 9000);
  fail_unless (peek (0x0D) < 0);
  bus->delay (bus, 1000);
  assert_equals_int (peek (0x0D), 0x40);
  ak_line_free (line);
}
GST_END_TEST

GST_START_TEST (forbidden_writes_are_caught)
{
  static const guint8 writes[][2] = {
    { 0x09, 0x01 }, /* a reserved register */
    { 0x0D, 0x80 }, /* a reserved bit */
    { 0x08, 0x03 }, /* a reserved value */
    { 0x15, 0x00 }, /* status */
    { 0x03, 0xC0 }, /* neither 525 nor 625 lines */
  };

  fit (AK_CHIP_AK8859, AK_NORM_NTSC);
  for (gsize i = 0; i < G_N_ELEMENTS (writes); i++)
    ASSERT_CRITICAL (poke (writes[i][0], writes[i][1]));
  poke (0x02, 0x80);
  ASSERT_CRITICAL (poke (0x03, 0x01));
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, NULL, tear_down);
  tcase_add_test (tcase, ak8859_holds_its_outputs_low_until_told);
  tcase_add_test (tcase, ak8856_starts_without_timing_codes);
  tcase_add_test (
      tcase, flag_is_up_after_reset_and_each_request_brings_one_word);
  tcase_add_test (tcase, ak8856_has_the_high_byte_of_wss_first);
  tcase_add_test (tcase, detection_takes_some_frames);
  tcase_add_test (tcase, power_down_resets_and_waking_takes_time);
  tcase_add_test (tcase, forbidden_writes_are_caught);
}
