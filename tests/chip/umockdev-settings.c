/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the elements' properties write, in values from the datasheets. */

#include "tests/chip/umockdev-rig.h"

/* Gains of 1 / 0.925, and the offset that brings code 32 back to 16. */
#define LESS_SETUP "06=8A 07=F7 08=8A"
#define BALANCE "brightness=-0.25 contrast=1.5 saturation=0.5 hue=0.5"
#define MANUAL "agc=false acc=false color-killer=false"

static const struct
{
  Chip chip;
  const gchar *properties; /* after norm=ntsc-j */
  const gchar *changes;
} cases[] = {
  { AK8851, "norm=auto", "01=80" },
  { AK8851, "norm=ntsc input=ain4", "00=03 01=40" },
  { AK8851, "norm=ntsc-443 input=ain2+ain5", "00=05 01=43" },
  { AK8851, "norm=pal input=ain3+ain6", "00=06 01=17 02=51" },
  { AK8851, "norm=pal-m", "01=45" },
  { AK8851, "norm=pal-nc", "01=16 02=51" },
  { AK8851, "norm=pal-60", "01=07" },
  { AK8851, "norm=secam", "01=1B 02=51" },
  { AK8851, BALANCE, "0E=C0 0F=E0 11=40 12=40" },
  { AK8851, MANUAL, "06=00 0D=88" },
  { AK8851, "bus-width=16 no-signal=blue", "08=08 09=04" },

  { AK8856, "norm=ntsc input=ain2", "00=10 " LESS_SETUP },
  { AK8856, "norm=ntsc-443", "00=03 03=00 " LESS_SETUP },
  { AK8856, "norm=pal", "00=0F" },
  { AK8856, "norm=pal-m", "00=05 " LESS_SETUP },
  { AK8856, "norm=pal-nc", "00=0E" },
  { AK8856, "norm=pal-60", "00=07" },
  { AK8856, BALANCE, "06=C0 07=E0 08=40 09=40" },
  { AK8856, MANUAL, "04=04" },
  { AK8856, "no-signal=noise size=vga", "01=71 02=80" },
  { AK8856, "no-signal=blue size=qvga", "01=50 02=40" },
  { AK8856, "size=cif", "01=52" },
  { AK8856, "size=qcif", "01=53" },
  { AK8856, "size=rotated-qvga", "01=54" },
  { AK8856, "size=rotated-cif", "01=55" },

  { AK8858, "norm=auto", "04=80" },
  { AK8858, "norm=ntsc input=ain6", "00=05 04=40" },
  { AK8858, "norm=secam input=ain3+ain8", "00=2A 04=1B 05=50" },
  { AK8858, "input=ain2+ain7+ain10", "00=51 15=70 16=9D" },
  { AK8858, "registers=r,SELSRC=2", "00=40 15=70 16=9D" },
  { AK8858, "registers=r,SELSRC=2,VTONE=0x90", "00=40 15=70 16=90" },
  { AK8858, "input=ain1+ain7+ain9 registers=r,SELSRC=0", "" },
  { AK8858, "norm=525p bus-width=16", "00=40 03=10 05=50 09=01 15=70 16=9D" },
  { AK8858, "norm=625p bus-width=24",
      "00=40 03=10 04=10 05=50 09=04 15=70 16=9D" },
  { AK8858, BALANCE, "12=C0 13=E0 15=40 17=40" },
  { AK8858, MANUAL, "0A=00 11=C8" },
  { AK8858, "no-signal=noise", "0D=08" },

  { AK8859, "norm=auto", "02=80" },
  { AK8859, "norm=ntsc input=ain2", "00=01 02=40" },
  { AK8859, "norm=pal input=ain1+ain2", "00=02 02=17 04=50" },
  { AK8859, BALANCE, "0D=60 0E=70 0F=20 10=20" },
  { AK8859, "brightness=1 contrast=2 saturation=2 hue=-1",
      "0D=7F 0E=3F 0F=7F 10=40" },
  { AK8859, MANUAL, "0C=80" },
  { AK8859, "no-signal=blue", "07=04" },
};

/* An earlier run has left every setting at the opposite of its reset value. */
GST_START_TEST (properties_give_the_datasheets_values)
{
  Chip chip = cases[__i__].chip;

  rig_fit (chip);
  for (const Register *reg = datasheets[chip].registers; reg->bits; reg++)
    if (reg->access == 'w')
      mock_i2c_poke (DECODER, reg->address, ~reg->reset);
  fail_unless (rig_start ("norm=ntsc-j %s", cases[__i__].properties));
  rig_await_registers (cases[__i__].changes);
  rig_stop ();
}
GST_END_TEST

GST_START_TEST (changes_while_running_write_only_what_differs)
{
  g_autofree gchar *writes = NULL;

  rig_fit (AK8859);
  fail_unless (rig_start ("norm=ntsc-j"));
  mock_clear_log ();
  g_object_set (element, "contrast", 0.5, NULL);
  rig_await_registers ("0D=20");
  g_object_set (element, "input", "ain2", NULL);
  rig_await_registers ("00=01 0D=20");
  writes = mock_events ("44:0?=*");
  fail_unless_equals_string (writes, "44:0D=20 44:00=01");
  rig_stop ();
}
GST_END_TEST

/* Detection off and a norm that stays a candidate, NDMODE, detection on. */
GST_START_TEST (candidates_are_limited_in_the_required_order)
{
  static const struct
  {
    Chip chip;
    const gchar *before, *order;
  } chips[] = {
    { AK8858, "04=80", "*44:04=17*44:06=*44:04=97*" },
    { AK8859, "02=80", "*44:02=17*44:03=*44:02=97*" },
  };
  guint8 ndmode;

  rig_fit (chips[__i__].chip);
  rig_poke (chips[__i__].before);
  fail_unless (rig_start ("norm-candidates=pal+secam"));
  mock_assert_log (chips[__i__].order);

  ndmode = mock_i2c_peek (DECODER, __i__ ? 0x03 : 0x06);
  fail_unless_equals_int_hex (ndmode & 0xC6, 0x42);
  fail_if ((ndmode & 0x30) == 0x30);
  rig_stop ();
}
GST_END_TEST

GST_START_TEST (stopping_powers_the_analog_part_down)
{
  static const gchar *const off[] = { "00=07", "", "00=60", "00=03" };

  rig_fit (__i__);
  fail_unless (rig_start ("norm=ntsc-j chip=%s", datasheets[__i__].nick));
  rig_stop ();
  rig_await_registers (off[__i__]);
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, mock_set_up, mock_tear_down);
  tcase_add_loop_test (
      tcase, properties_give_the_datasheets_values, 0, G_N_ELEMENTS (cases));
  tcase_add_test (tcase, changes_while_running_write_only_what_differs);
  tcase_add_loop_test (
      tcase, candidates_are_limited_in_the_required_order, 0, 2);
  tcase_add_loop_test (tcase, stopping_powers_the_analog_part_down, 0, N_CHIPS);
}
